//! Warning of a hexadecimal number that looks like a quantity or like a value's name.

use super::keyed::Keyed;
use super::unit::{self, Lookalike};
use super::{Reader, number};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::FieldDecl;
use crate::source::Span;
use crate::yaml::Node;

impl Reader<'_> {
    /// Looks at the codes and the quantities in the field's own keys.
    pub(super) fn lookalikes_in_field(&mut self, map: Keyed<'_>, decl: &FieldDecl) {
        let Some(scale) = &decl.scale else { return };
        let in_scale = |key: &str| map.get("scale")?.get(key);
        let [points, values] = [in_scale("points"), map.get("values")]
            .map(|node| node.and_then(Node::entries).unwrap_or_default());

        let named = values.iter().map(|value| &value.node);
        let named = named.flat_map(|node| node.get("code").unwrap_or(node).items());
        let codes = named.chain(map.get("range").into_iter().flat_map(Node::items));
        let codes = codes.filter_map(|node| Some((node.scalar()?, node.span)));
        for (text, span) in codes.chain(points.iter().map(|point| (&*point.key, point.span))) {
            self.lookalike_code(map.span, (text, span), decl, false);
        }

        let line = ["step", "offset"].into_iter().filter_map(in_scale);
        for node in line.chain(points.iter().map(|point| &point.node)) {
            for text in node.scalar().unwrap_or_default().split('/') {
                // In hours, `5h` is 5 either way.
                if let Some(found) = Lookalike::of(text, Some(scale), &[])
                    && unit::quantity(text, &scale.unit) != number::decimal(text).ok()
                {
                    let (quantity, number) = (found.as_quantity(), found.as_number());
                    self.read_as_hexadecimal(map.span, text, node.span)
                        .help(format!(
                            "write `{quantity}` for the quantity, or `{number}` for the number"
                        ));
                }
            }
        }
    }

    /// Looks at a code of `decl`, or a range of them, in a place that `takes_names` of values or not.
    pub(super) fn lookalike_code(
        &mut self,
        owner: Span,
        (text, span): (&str, Span),
        decl: &FieldDecl,
        takes_names: bool,
    ) {
        let values = decl.values.filter(|_| takes_names);
        let values = values.map_or(&[][..], |id| &self.device[id].values);
        let mut ends = text.split("..").map(|end| end.trim_start_matches('='));
        let first =
            ends.find_map(|end| Some((end, Lookalike::of(end, decl.scale.as_ref(), values)?)));
        let Some((end, found)) = first else { return };
        let (note, other) = match values.is_empty() {
            true => ("a code is needed here, not a quantity".to_owned(), ""),
            false => (
                format!("`{}` has no value `{}`", decl.name, text.trim()),
                "a value's name, or ",
            ),
        };
        self.read_as_hexadecimal(owner, end, span)
            .note(note)
            .help(format!(
                "write {other}`{}` for this code",
                found.as_number()
            ));
    }

    fn read_as_hexadecimal(&mut self, owner: Span, text: &str, span: Span) -> &mut Diagnostic {
        let message = format!("`{}` is read as a hexadecimal number", text.trim());
        self.report.warn(Code::HexOrUnit, owner, span, message)
    }
}
