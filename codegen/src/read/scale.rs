//! `scale`.

use super::keyed::Keyed;
use super::keys::Level;
use super::number::NumberError;
use super::{Reader, keys, number, unit};
use crate::diagnostic::Code;
use crate::model::{Case, CodeSet, Curve, FieldDecl, FieldId, Scale};
use crate::yaml::{Entry, Node};

impl Reader<'_> {
    /// Reads a scale. `by` is the field that its `by` names.
    pub(super) fn scale(
        &mut self,
        entry: &Entry,
        decl: &FieldDecl,
        by: Option<FieldId>,
    ) -> Option<Scale> {
        let map = self.keyed(entry, Level::Scale);
        let unit = map
            .get("unit")
            .and_then(|node| self.text(node))
            .unwrap_or_default();
        let approximate = self.flag(map, "approximate");
        let rounding = self
            .keyword(map, "round", &keys::ROUNDINGS)
            .unwrap_or_default();
        for key in ["step", "offset", "by"] {
            self.excludes(
                map,
                "points",
                key,
                "a scale is one straight line, or a list of points",
            );
        }
        let only = |value| {
            vec![Case {
                name: String::new(),
                codes: CodeSet::default(),
                value,
            }]
        };
        let curves = match (map.get("points"), by) {
            (Some(node), _) => only(self.points(node, decl, unit)?),
            (_, Some(by)) => self.lines(map, by, decl, unit)?,
            _ if map.get("step").is_some_and(|node| node.entries().is_some()) => {
                self.required(map, "by");
                return None;
            }
            _ => {
                let step = self.required(map, "step");
                only(self.line(step, map.get("offset"), decl, unit)?)
            }
        };
        let spans = |case: &Case<Curve>| {
            let [(_, first), (_, last)] = case.value.ends();
            (last - first).is_finite()
        };
        if !curves.iter().all(spans) {
            let message = "the scale's quantities are too large to compute with";
            self.report.add(Code::BadScale, entry.span, message);
            return None;
        }
        let gaps = Vec::from_iter(decl.range.windows(2).map(|pair| (pair[0].1, pair[1].0)));
        let is_lost = |case: &Case<Curve>| {
            let [(first, _), (last, _)] = case.value.ends();
            gaps.iter().any(|gap| gap.0 < first && last < gap.1)
        };
        if curves.iter().any(is_lost) {
            let message = "all of the scale's points lie between two runs of the `range`";
            self.report.add(Code::BadScale, entry.span, message);
            return None;
        }
        Some(Scale {
            unit: unit.trim().to_owned(),
            approximate,
            rounding,
            gaps,
            by,
            curves,
        })
    }

    /// A line for each value of the field `by` that `step` lists.
    fn lines(
        &mut self,
        map: Keyed<'_>,
        by: FieldId,
        decl: &FieldDecl,
        unit: &str,
    ) -> Option<Vec<Case<Curve>>> {
        let (steps, offset) = (self.required(map, "step")?, map.get("offset"));
        let entries = steps.entries().unwrap_or_default();
        if entries.is_empty() {
            self.report
                .add(
                    Code::BadValue,
                    steps.span,
                    "with `by`, `step` gives a step for each value of that field",
                )
                .help("write `step: {g2: 1/16384, g4: 1/8192}`");
            return None;
        }
        let offsets = offset.and_then(Node::entries).unwrap_or_default();
        if let Some(stray) = offsets.iter().find(|it| steps.get(&it.key).is_none()) {
            let message = format!("`step` has no `{}`", stray.key);
            let known = entries.iter().map(|it| &*it.key);
            self.report
                .unknown(Code::UnknownName, stray.span, message, &stray.key, known);
            return None;
        }
        self.cases(entries.iter(), by, |this, entry| {
            let offset = offset.and_then(|it| {
                if offsets.is_empty() {
                    Some(it)
                } else {
                    it.get(&entry.key)
                }
            });
            this.line(Some(&entry.node), offset, decl, unit)
        })
    }

    /// A decimal or a fraction, as a numerator in `unit` and a denominator.
    fn fraction(&mut self, node: &Node, unit: &str) -> Option<(f64, f64)> {
        let text = self.text(node)?;
        let (above, below) = self.checked(node.span, fraction(text, unit))?;
        if !(above / below).is_finite() {
            self.report
                .add(Code::BadNumber, node.span, format!("`{text}` has no value"));
            return None;
        }
        Some((above, below))
    }

    fn quantity(&mut self, node: &Node, unit: &str) -> Option<f64> {
        self.fraction(node, unit)
            .map(|(above, below)| above / below)
    }

    fn line(
        &mut self,
        step: Option<&Node>,
        offset: Option<&Node>,
        decl: &FieldDecl,
        unit: &str,
    ) -> Option<Curve> {
        let offset = offset.map_or(Some(0.0), |node| self.quantity(node, unit));
        let node = step?;
        let step = self.fraction(node, unit)?;
        if step.0 / step.1 == 0.0 {
            let message = "with a step of 0, every code has the same quantity";
            self.report.add(Code::BadScale, node.span, message);
            return None;
        }
        let listed = decl
            .values
            .map(|_| self.device.writable_codes(decl).ranges());
        let listed = listed.and_then(|all| Some((all.first()?.0.into(), all.last()?.1.into())));
        let (min, max) = listed.unwrap_or(decl.ends());
        Some(Curve::Linear {
            step,
            offset: offset?,
            min,
            max,
        })
    }

    fn points(&mut self, node: &Node, decl: &FieldDecl, unit: &str) -> Option<Curve> {
        let errors = self.report.errors();
        let mut points = Vec::new();
        for entry in self.named(Some(node)) {
            let code = self.checked(entry.span, number::integer(&entry.key));
            let code = code.filter(|code| self.fits(*code, entry.span, decl));
            if let (Some(code), Some(quantity)) = (code, self.quantity(&entry.node, unit)) {
                points.push((code, quantity, entry.span));
            }
        }
        if self.report.errors() > errors {
            return None;
        }
        points.sort_by_key(|(code, ..)| *code);
        let [(_, first, _), (_, second, _), ..] = points[..] else {
            self.report.add(
                Code::BadScale,
                node.span,
                "a scale needs at least two points",
            );
            return None;
        };
        for pair in points.windows(2) {
            let ((from, start, earlier), (to, end, span)) = (pair[0], pair[1]);
            let message = if from == to {
                format!("the code {to} has two points")
            } else if start == end || (end > start) != (second > first) {
                "the quantities must all rise or all fall".to_owned()
            } else {
                continue;
            };
            self.report
                .add(Code::BadScale, span, message)
                .also(earlier, "the point before")
                .note("each quantity must lead back to one code");
            return None;
        }
        Some(Curve::Points(
            points
                .into_iter()
                .map(|(code, quantity, _)| (code, quantity))
                .collect(),
        ))
    }
}

/// Reads `0.15`, `1/16`, and the same with a unit: `150ns`, `32MHz/4096` or `1/16 °C`.
fn fraction(text: &str, unit: &str) -> Result<(f64, f64), NumberError> {
    let (above, below) = text.split_once('/').unwrap_or((text, "1"));
    let with_unit = |above: &str, below: &str| {
        let above = unit::quantity(above, unit).filter(|_| !unit.is_empty())?;
        Some((above, number::decimal(below).ok()?))
    };
    let tail = below.trim_start_matches(|c: char| c.is_ascii_digit() || " ._".contains(c));
    let divisor = &below[..below.len() - tail.len()];
    let bare = number::decimal(above).and_then(|above| Ok((above, number::decimal(below)?)));
    bare.or_else(|mut error| {
        if text.contains(char::is_alphabetic) {
            error.help = match unit {
                "" => "write a decimal such as `0.15`, or give the scale its `unit`".to_owned(),
                _ => format!("write a decimal such as `0.15` or `0.15 {unit}`"),
            };
        }
        with_unit(text, "1")
            .or_else(|| with_unit(above, below))
            .or_else(|| with_unit(&format!("{above}{tail}"), divisor))
            .ok_or(error)
    })
}
