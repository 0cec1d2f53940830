//! Fields of more than 64 bits.

use super::Reader;
use super::keyed::Keyed;
use super::slices::Scope;
use crate::diagnostic::Code;
use crate::model::{Access, ByteString, LayoutId, Name, Side};
use crate::yaml::Node;

/// The keys that a byte string may have.
const KEYS: [&str; 5] = ["bits", "access", "doc", "source", "uncertain"];

impl Reader<'_> {
    /// Whether `bits` is one span of a long layout, and too wide for a number.
    pub(super) fn is_string(&self, layout: LayoutId, bits: &Node) -> bool {
        let span = || {
            let [only] = bits.items() else { return None };
            let (msb, lsb) = only.scalar()?.trim_matches(['[', ']']).split_once(':')?;
            msb.parse::<u16>().ok()?.checked_sub(lsb.parse().ok()?)
        };
        self.device[layout].is_long() && span().is_some_and(|span| span >= 64)
    }

    pub(super) fn string(
        &mut self,
        name: Name,
        map: Keyed<'_>,
        node: &Node,
        layout: LayoutId,
        scopes: &[Scope],
    ) -> Option<()> {
        let (errors, part) = (self.report.errors(), self.part(node.items().first()?)?);
        let (bits, stated) = (part.bits, self.access(map));
        for entry in map
            .entries
            .iter()
            .filter(|entry| !KEYS.contains(&&*entry.key))
        {
            let message = format!("a byte string cannot have `{}`", entry.key);
            self.report.add(Code::Conflict, entry.span, message).also(
                node.span,
                format!("{} bits are too many for a number", bits.count()),
            );
        }
        if bits.lsb % 8 != 0 || bits.count() % 8 != 0 {
            let message = format!("`{name}` has more than 64 bits, so it must be whole bytes");
            let (msb, lsb) = (bits.msb | 7, bits.lsb & !7);
            self.report
                .add(Code::BadBits, node.span, message)
                .help(format!("write `{msb}:{lsb}`, or make it several fields"));
        }
        let holders: Vec<_> = scopes
            .iter()
            .map(|scope| self.holder(&part, scope))
            .collect::<Option<_>>()?;
        let sides =
            Side::BOTH.map(|side| holders.iter().any(|id| self.device[*id].access.has(side)));
        let access = stated.unwrap_or(match sides {
            [true, false] => Access::WriteOnly,
            [false, true] => Access::ReadOnly,
            _ => Access::ReadWrite,
        });
        if let Some(entry) = map.entry("access")
            && Side::BOTH
                .into_iter()
                .zip(sides)
                .any(|(side, has)| access.has(side) && !has)
        {
            let message = format!("`{name}` has a direction that its register lacks");
            self.report.add(Code::WrongDirection, entry.span, message);
        }
        let string = ByteString {
            notes: self.notes(map),
            span: node.span,
            name,
            bits,
            access,
        };
        (self.report.errors() == errors).then(|| self.device[layout].strings.push(string))
    }
}
