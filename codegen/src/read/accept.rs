//! `accept`.

use super::Reader;
use super::keyed::Keyed;
use crate::diagnostic::Code;
use crate::yaml::Node;

impl Reader<'_> {
    pub(super) fn accept(&mut self, map: Keyed<'_>) {
        for node in map.get("accept").map_or(&[][..], Node::items) {
            let Some(text) = self.text(node).map(str::trim) else {
                continue;
            };
            let mut codes = Code::ALL.iter();
            let message = match codes.find(|code| code.id().eq_ignore_ascii_case(text)) {
                Some(code) if code.owner().is_some() => {
                    self.report.accept(map.span, *code, node.span);
                    continue;
                }
                Some(code) if code.is_warning() => format!("the warning {text} cannot be accepted"),
                Some(_) => format!("{text} is an error, and only a warning can be accepted"),
                None => format!("`{text}` is not the code of a warning"),
            };
            let known = Code::ALL.iter().filter(|code| code.owner().is_some());
            let known = known.map(|code| code.id());
            // The nearest code would be another warning, so all are listed.
            self.report
                .unknown(Code::BadValue, node.span, message, "", known);
        }
    }
}
