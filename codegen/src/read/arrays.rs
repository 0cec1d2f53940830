//! `count`, `index` and `stride`, which repeat a register or a block.

use super::Reader;
use super::keyed::Keyed;
use crate::diagnostic::Code;
use crate::limits;
use crate::model::{Name, Repeat};
use crate::yaml::{Node, Value};

impl Reader<'_> {
    /// Reads `count` or `index`, and `stride`, which is required where there is no `default`.
    pub(super) fn repeat(
        &mut self,
        map: Keyed<'_>,
        name: &str,
        default: Option<u32>,
    ) -> Option<Repeat> {
        self.excludes(
            map,
            "count",
            "index",
            "`index` names the elements, and so counts them",
        );
        let labels: Vec<Name> = if let Some(node) = map.get("index") {
            if !matches!(&node.value, Value::List(items) if !items.is_empty()) {
                self.report
                    .add(Code::BadValue, node.span, "`index` takes a list of names")
                    .help("write `index: [red, green, blue]`, or `count: 3`");
                return None;
            }
            let label = |item: &Node| {
                let text = self.text(item)?;
                Some(self.undotted(text, item.span))
            };
            node.items().iter().map(label).collect::<Option<_>>()?
        } else if let Some(node) = map.get("count") {
            let count = self.bounded(node, 1..=u64::MAX)?.min(u32::MAX.into()) as usize;
            self.within(count, limits::REGISTERS, "registers", node.span)
                .then_some(())?;
            let label = |index: usize| Name {
                text: index.to_string(),
                span: map.span,
            };
            (0..count).map(label).collect()
        } else {
            if let Some(entry) = map.entry("stride").filter(|_| !map.flawed) {
                self.report.add(
                    Code::MissingKey,
                    entry.span,
                    "`stride` needs `count` or `index`",
                );
            }
            return None;
        };
        if default.is_none() {
            self.required(map, "stride");
        }
        Some(Repeat {
            name: name.to_owned(),
            labels,
            named: map.get("index").is_some(),
            stride: self
                .number(map, "stride", 1..=u32::MAX)
                .or(default)
                .unwrap_or(0),
        })
    }
}
