//! `scale`.

use super::keyed::Keyed;
use super::{Reader, keys, number};
use crate::diagnostic::Code;
use crate::model::{Curve, FieldDecl, Scale};
use crate::yaml::{Entry, Node};

impl Reader<'_> {
    pub(super) fn scale(&mut self, entry: &Entry, decl: &FieldDecl) -> Option<Scale> {
        let map = self.keyed_as(&entry.node, entry.span, "a scale", &[keys::SCALE]);
        let unit = map
            .get("unit")
            .and_then(|node| self.text(node))
            .unwrap_or_default();
        let approximate = self.flag(map, "approximate");
        for key in ["step", "offset"] {
            self.excludes(
                map,
                "points",
                key,
                "a scale is one straight line, or a list of points",
            );
        }
        let curve = match map.get("points") {
            Some(node) => self.points(node, decl)?,
            None => self.line(map, decl)?,
        };
        let [(_, first), (_, last)] = curve.ends();
        if !(last - first).is_finite() {
            let message = "the scale's quantities are too large to compute with";
            self.report.add(Code::BadScale, entry.span, message);
            return None;
        }
        Some(Scale {
            unit: unit.trim().to_owned(),
            approximate,
            curve,
        })
    }

    /// A decimal or a fraction, as a numerator and a denominator.
    fn fraction(&mut self, node: &Node) -> Option<(f64, f64)> {
        let text = self.text(node)?;
        let (above, below) = text.split_once('/').unwrap_or((text, "1"));
        let above = self.checked(node.span, number::decimal(above))?;
        let below = self.checked(node.span, number::decimal(below))?;
        if !(above / below).is_finite() {
            self.report
                .add(Code::BadNumber, node.span, format!("`{text}` has no value"));
            return None;
        }
        Some((above, below))
    }

    fn quantity(&mut self, node: &Node) -> Option<f64> {
        self.fraction(node).map(|(above, below)| above / below)
    }

    fn line(&mut self, map: Keyed<'_>, decl: &FieldDecl) -> Option<Curve> {
        let offset = map
            .get("offset")
            .map_or(Some(0.0), |node| self.quantity(node));
        let node = self.required(map, "step")?;
        let step = self.fraction(node)?;
        if step.0 / step.1 == 0.0 {
            let message = "with a step of 0, every code has the same quantity";
            self.report.add(Code::BadScale, node.span, message);
            return None;
        }
        let listed = decl.values.map(|id| self.device[id].codes().ranges());
        let listed = listed.and_then(|all| Some((all.first()?.0.into(), all.last()?.1.into())));
        let (min, max) = listed.or(decl.range).unwrap_or(decl.bounds());
        Some(Curve::Linear {
            step,
            offset: offset?,
            min,
            max,
        })
    }

    fn points(&mut self, node: &Node, decl: &FieldDecl) -> Option<Curve> {
        let errors = self.report.errors();
        let mut points = Vec::new();
        for entry in self.named(Some(node)) {
            let code = self.checked(entry.span, number::integer(&entry.key));
            let code = code.filter(|code| self.fits(*code, entry.span, decl));
            if let (Some(code), Some(quantity)) = (code, self.quantity(&entry.node)) {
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
