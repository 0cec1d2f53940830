//! Fields of more than 64 bits.

use super::keyed::Keyed;
use super::keys::Level;
use super::slices::Scope;
use super::{Reader, number};
use crate::diagnostic::Code;
use crate::model::{Access, ByteString, LayoutId, LayoutKind, Name, RegisterId, Side};
use crate::yaml::Node;

/// The keys that a byte string may have.
const KEYS: [&str; 5] = ["bits", "access", "doc", "source", "uncertain"];

impl Reader<'_> {
    /// Whether `bits` is one span that is too wide for a number.
    pub(super) fn is_string(bits: &Node) -> bool {
        let span = || {
            let [only] = bits.items() else { return None };
            let bits = only.scalar()?.trim_matches(['[', ']']).rsplit('.').next()?;
            let (msb, lsb) = bits.split_once(':')?;
            Some(number::integer(msb).ok()? - number::integer(lsb).ok()?)
        };
        span().is_some_and(|span| span >= 64)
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
        let own = |scope: &Scope| {
            self.holder(&part, scope)
                .map(|id| (Some(id) == scope.own).then_some(id))
        };
        let holders: Vec<_> = scopes.iter().map(own).collect::<Option<_>>()?;
        let in_command = matches!(
            self.device[layout].kind,
            LayoutKind::Input | LayoutKind::Output
        );
        let is_refused = |key: &str| !KEYS.contains(&key) || (in_command && key == "access");
        let known = map
            .entries
            .iter()
            .filter(|it| Level::Field.key(&it.key).is_some());
        for entry in known.filter(|entry| is_refused(&entry.key)) {
            let message = format!("this byte string cannot have `{}`", entry.key);
            self.report.add(Code::Conflict, entry.span, message).also(
                node.span,
                format!("{} bits are too many for a number", bits.count()),
            );
        }
        let Some(holders) = holders.into_iter().collect::<Option<Vec<_>>>() else {
            let message = "a byte string lies in the register that declares it";
            self.report.add(Code::BadBits, node.span, message);
            return None;
        };
        if bits.lsb % 8 != 0 || bits.count() % 8 != 0 {
            let message = format!("`{name}` has more than 64 bits, so it must be whole bytes");
            let (msb, lsb) = (bits.msb | 7, bits.lsb & !7);
            self.report.add(Code::BadBits, node.span, message).help(
                match msb < self.device[layout].width {
                    true => format!("write `{msb}:{lsb}`, or make it several fields"),
                    false => "make it several fields".to_owned(),
                },
            );
        }
        let have = |side| holders.iter().map(move |id| (*id, side));
        let has = |(id, side): (RegisterId, Side)| self.device[id].access.has(side);
        let access = stated.unwrap_or(match Side::BOTH.map(|side| have(side).any(has)) {
            [true, false] => Access::WriteOnly,
            [false, true] => Access::ReadOnly,
            _ => Access::ReadWrite,
        });
        let lacking = |side| access.has(side) && !have(side).all(has);
        if let Some(entry) = map
            .entry("access")
            .filter(|_| !in_command && Side::BOTH.into_iter().any(lacking))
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
