//! `bits`, `read_bits` and `mirrors`.

use super::{Reader, number};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::model::{Bits, RegisterId, Slice};
use crate::source::Span;
use crate::yaml::Node;

/// Where a name is looked up.
#[derive(Clone, Default)]
pub(super) struct Scope {
    /// Inside a block, what the names of this element's registers start with.
    pub prefix: String,
    /// The register that bare bit numbers mean.
    pub own: Option<RegisterId>,
    /// Inside an array, this element's number and the array's length.
    pub element: Option<(usize, usize)>,
}

/// Bits as they were written, before their register is looked up.
pub(super) struct Written<'n> {
    pub parts: Vec<Part<'n>>,
    pub width: u8,
    pub span: Span,
}

pub(super) struct Part<'n> {
    pub register: Option<&'n str>,
    pub bits: Bits,
    pub span: Span,
}

impl Reader<'_> {
    pub(super) fn written<'n>(&mut self, node: &'n Node) -> Option<Written<'n>> {
        let items = node.items();
        let parts: Vec<_> = items.iter().map(|item| self.part(item)).collect();
        let parts: Vec<Part<'n>> = parts.into_iter().collect::<Option<_>>()?;
        let bare = |item: &Node| item.scalar().is_some_and(|text| !text.contains([':', '.']));
        if let [first, .., last] = &parts[..]
            && items.iter().all(bare)
            // One bit that stands twice, as it may in a mirror, is no span.
            && parts.iter().any(|part| part.bits != first.bits)
        {
            let (one, other) = (first.bits.msb, last.bits.msb);
            let apart: Vec<String> = parts
                .iter()
                .map(|p| format!("{0}:{0}", p.bits.msb))
                .collect();
            self.report
                .add(
                    Code::BadBits,
                    node.span,
                    "this could be a span of bits or separate bits",
                )
                .help(format!(
                    "write `{}:{}` for the span, or `[{}]` for just these bits",
                    one.max(other),
                    one.min(other),
                    apart.join(", ")
                ));
            return None;
        }
        let width: usize = parts
            .iter()
            .map(|part| usize::from(part.bits.count()))
            .sum();
        if !(1..=64).contains(&width) {
            let message = format!("a field has 1 to 64 bits, not {width}");
            let found = self.report.add(Code::BadBits, node.span, message);
            if width > 64 {
                found.help("a longer one is a byte string: one span of whole bytes, under the `fields` of its register")
.derive_help("a longer one needs a spec");
            }
            return None;
        }
        Some(Written {
            parts,
            width: width as u8,
            span: node.span,
        })
    }

    pub(super) fn part<'n>(&mut self, node: &'n Node) -> Option<Part<'n>> {
        let spelling = |found: &mut Diagnostic| {
            found
                .help("write `6`, `5:0` or `register.5:0`, with no space after the colon")
                .derive_help("write `6`, `5:0` or `[7:6, 1:0]`");
        };
        let Some(text) = node.scalar() else {
            let message = "bits are needed here";
            spelling(self.report.add(Code::BadBits, node.span, message));
            return None;
        };
        let text = text.trim();
        let inner = text
            .strip_prefix('[')
            .and_then(|rest| rest.strip_suffix(']'))
            .unwrap_or(text);
        let (register, bits) = match inner.rsplit_once('.') {
            Some((register, bits)) if !register.ends_with('.') => (Some(register), bits),
            _ => (None, inner),
        };
        let (high, low) = bits.split_once(':').unwrap_or((bits, bits));
        let bit = |text: &str| number::integer(text).ok().filter(|bit| *bit >= 0);
        let (Some(msb), Some(lsb)) = (bit(high), bit(low)) else {
            let message = format!("`{text}` does not name bits");
            let found = self.report.add(Code::BadBits, node.span, message);
            match respelt(text) {
                Some(bits) => _ = found.help(format!("write `{bits}`")),
                None => spelling(found),
            }
            return None;
        };
        let prefix = register.map_or(String::new(), |register| format!("{register}."));
        if !bits.contains(':') && !number::is_decimal(bits) {
            let mask = Bits::of_mask(msb as u64);
            let readings = [
                mask.map(|bits| format!("`{prefix}{bits}` for the bits of this mask")),
                (msb < 64).then(|| format!("`{prefix}{msb}` for the bit of this number")),
            ];
            let readings: Vec<String> = readings.into_iter().flatten().collect();
            let code = match msb {
                ..64 => Code::BadBits,
                _ => Code::BitsOutside,
            };
            let message = format!("`{bits}` looks like a mask, but bits are given by number");
            let found = self.report.add(code, node.span, message);
            match readings.is_empty() {
                true => spelling(found),
                false => _ = found.help(format!("write {}", readings.join(", or "))),
            }
            return None;
        }
        if msb < lsb {
            self.report
                .add(
                    Code::BadBits,
                    node.span,
                    format!("`{text}` runs from the low bit to the high"),
                )
                .help(format!("write `{prefix}{lsb}:{msb}`"));
            return None;
        }
        if msb >= 8 * i128::from(limits::VALUE_BYTES) {
            self.report
                .add(
                    Code::BitsOutside,
                    node.span,
                    format!("no register has a bit {msb}"),
                )
                .help("write a bit's number, from 0 up, and not its mask");
            return None;
        }
        let bits = Bits {
            msb: msb as u16,
            lsb: lsb as u16,
        };
        Some(Part {
            register,
            bits,
            span: node.span,
        })
    }

    /// Looks up the registers of `written`.
    pub(super) fn slices(&mut self, written: &Written<'_>, scope: &Scope) -> Option<Vec<Slice>> {
        let (mut slices, mut shift, mut sound) = (Vec::new(), written.width, true);
        for part in &written.parts {
            shift -= part.bits.width();
            match self.holder(part, scope) {
                Some(register) => slices.push(Slice {
                    register,
                    bits: part.bits,
                    shift,
                }),
                None => sound = false,
            }
        }
        sound.then_some(slices)
    }

    /// The register that holds `part`.
    pub(super) fn holder(&mut self, part: &Part<'_>, scope: &Scope) -> Option<RegisterId> {
        let id = match (part.register, scope.own) {
            (Some(name), _) => self.one_register(name, part.span, scope)?,
            (None, Some(own)) => own,
            (None, None) => {
                self.report
                    .add(
                        Code::BadBits,
                        part.span,
                        "these bits do not say which register they are in",
                    )
                    .help(format!("write `register.{}`", part.bits));
                return None;
            }
        };
        let register = &self.device[id];
        if part.bits.msb >= register.width {
            let decl = &self.device[register.decl];
            let message = format!("bit {} lies outside `{}`", part.bits.msb, decl.name);
            self.report
                .add(Code::BitsOutside, part.span, message)
                .also(
                    decl.name.span,
                    format!("it has the bits {}:0", register.width - 1),
                )
                .help(match part.bits.msb {
                    64.. if register.width <= 64 => {
                        "write a bit's number and not its mask, or give the register its `width`"
                    }
                    _ => "give the register its `width`, or split the field: `[high.1:0, low.7:0]`",
                })
                .derive_help("give the register its `width`");
            return None;
        }
        Some(id)
    }

    pub(super) fn one_register(
        &mut self,
        name: &str,
        span: Span,
        scope: &Scope,
    ) -> Option<RegisterId> {
        let first = match (self.registers_named(name, span, scope)?, scope.element) {
            ([only], _) => return Some(*only),
            (all, Some((index, length))) if all.len() == length => {
                let (first, same_place) = (all[0], all[index]);
                return self.namesake(first, index, scope).or(Some(same_place));
            }
            (all, _) => *all.first()?,
        };
        self.report
            .add(
                Code::AmbiguousName,
                span,
                format!("`{name}` is several registers"),
            )
            .help(format!(
                "name one of them, such as `{}`",
                self.device[first].name
            ));
        None
    }

    /// In the array that starts with `first`, the element that `index` names as it does the scope's
    /// own. The two arrays may list their names in different orders.
    fn namesake(&self, first: RegisterId, index: usize, scope: &Scope) -> Option<RegisterId> {
        let labels = |id: RegisterId| {
            let repeat = self.device[self.device[id].decl].repeats.last()?;
            repeat.named.then_some(&repeat.labels)
        };
        let (own, theirs) = (labels(scope.own?)?.get(index)?, labels(first)?.first()?);
        let stem = self.device[first].name.strip_suffix(&theirs.text)?;
        let id = *self.registers.get(&format!("{stem}{own}"))?.first()?;
        (self.device[id].decl == self.device[first].decl).then_some(id)
    }

    /// The register called `name`, or the elements of the array of that name. Inside a block, the
    /// block's own registers come first.
    pub(super) fn registers_named(
        &mut self,
        name: &str,
        span: Span,
        scope: &Scope,
    ) -> Option<&[RegisterId]> {
        let name = name.trim();
        let sibling = self.registers.get(&format!("{}{name}", scope.prefix));
        // A register outside the blocks may start with a block's name too.
        let first_in_block = self.device.blocks.first().and_then(|b| b.registers.first());
        let in_block = |ids: &&Vec<RegisterId>| {
            let decl = ids.first().map(|id| &self.device[*id].decl);
            decl >= first_in_block
        };
        let found = sibling
            .filter(in_block)
            .or_else(|| self.registers.get(name));
        if found.is_none() && !self.sections_lost {
            let all = self
                .device
                .registers
                .iter()
                .map(|register| register.name.as_str());
            let known = all.map(|known| known.strip_prefix(&scope.prefix).unwrap_or(known));
            let arrays = self
                .device
                .register_decls
                .iter()
                .filter(|decl| !decl.repeats.is_empty());
            let known = known.chain(arrays.map(|decl| decl.name.text.as_str()));
            let message = format!("there is no register `{name}`");
            self.report
                .unknown(Code::UnknownName, span, message, name, known);
        }
        found.map(Vec::as_slice)
    }
}

/// This format's spelling of bits that are written as datasheets do: `7..4`, `7-4`, `status[7:4]`.
fn respelt(text: &str) -> Option<String> {
    let (register, bits) = match text.split_once('[') {
        Some((register, rest)) => (register.trim_end_matches('.'), rest.strip_suffix(']')?),
        None => ("", text),
    };
    let ends = ["..", "-", ":"]
        .iter()
        .find_map(|mark| bits.split_once(mark));
    let (one, other) = ends.unwrap_or((bits, bits));
    let (one, other): (u16, u16) = (one.trim().parse().ok()?, other.trim().parse().ok()?);
    let bits = Bits {
        msb: one.max(other),
        lsb: one.min(other),
    };
    let dot = if register.is_empty() { "" } else { "." };
    Some(format!("{register}{dot}{bits}"))
}
