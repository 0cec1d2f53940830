//! What the codes of a field mean.

use regsmith_codegen::emit::prose;
use regsmith_codegen::model::{
    Case, CodeSet, Curve, Enum, EnumValue, FieldDecl, Name, Resets, Rest, Scale, spelling,
};
use regsmith_codegen::names::snake;
use regsmith_codegen::read::keys::{ENCODINGS, ROUNDINGS, keyword};

use super::Class::{Breaking, Harmless, Wire};
use super::pairs::{Pair, pair};
use super::{Differ, PUBLIC, listed, or_none};

/// Whether every code of `inner` is in `outer`.
pub(super) fn is_within(inner: &CodeSet, outer: &CodeSet) -> bool {
    let patterns = outer.0.iter();
    let rest = patterns.fold(inner.clone(), |rest, pattern| rest.without(*pattern));
    rest.0.is_empty()
}

impl Differ<'_> {
    pub(super) fn enums(&mut self) {
        let shared = self
            .models()
            .map(|model| model.enums.iter().filter(|named| named.shared));
        for pair in pair(shared, &[&|_, named: &Enum| snake(&named.name.text)]) {
            if let Some(enums) = self.open("enum", pair, |named| &named.name, PUBLIC) {
                self.values(enums);
            }
        }
    }

    /// Everything about a field but its name and its place.
    pub(super) fn meaning(&mut self, decls @ [old, new]: [&FieldDecl; 2]) {
        let models = self.models();
        self.compare(Breaking, "signed", decls.map(|decl| decl.signed));
        self.compare(Wire, "fixed", decls.map(|decl| or_none(decl.fixed)));
        let effect = |decl: &FieldDecl| {
            let words = decl.effect.map(spelling);
            or_none(words.map(|(key, keyword)| format!("`{key}: {keyword}`")))
        };
        self.compare(Wire, "side effect", decls.map(effect));
        let resets = |decl: &FieldDecl| match decl.resets {
            Resets::Nothing => "false",
            Resets::Others => "true",
            Resets::All => "all",
        };
        self.compare(Wire, "resets", decls.map(resets));
        let on_read = |decl: &FieldDecl| or_none(decl.clear_on_read.then_some("clear"));
        self.compare(Wire, "on_read", decls.map(on_read));

        self.compare(
            Wire,
            "wait",
            decls.map(|decl| or_none(decl.wait.map(prose::time))),
        );
        let encoding = |decl: &FieldDecl| or_none(decl.encoding.map(|it| keyword(&ENCODINGS, it)));
        self.compare(Wire, "encoding", decls.map(encoding));

        let is_kept = |(low, high): &(i128, i128)| {
            new.runs()
                .iter()
                .any(|(min, max)| min <= low && high <= max)
        };
        let range = |decl: &FieldDecl| listed(decl.range.iter().map(|(a, b)| format!("{a}..{b}")));
        self.compare(
            Breaking.when(!old.runs().iter().all(is_kept)),
            "range",
            decls.map(range),
        );

        match (&old.scale, &new.scale) {
            (Some(before), Some(after)) => self.scale([before, after]),
            (Some(_), None) => self.add(Breaking, "scale removed"),
            (None, Some(_)) => self.add(Harmless, "scale added"),
            (None, None) => {}
        }
        self.notes(decls.map(|decl| &decl.notes));

        match [0, 1].map(|v| decls[v].values.map(|id| &models[v][id])) {
            [Some(before), Some(after)] => {
                let enums = [before, after];
                let same = snake(&before.name.text) == snake(&after.name.text);
                let names = enums.map(|named| {
                    if named.shared {
                        &named.name.text
                    } else {
                        "its own"
                    }
                });
                self.compare(Breaking.when(!same), "values", names);
                // The changes of a shared enum are listed once, under its own name.
                if !(same && before.shared && after.shared) {
                    self.values(enums);
                }
            }
            [Some(_), None] => self.add(Breaking, "values removed, so its type is a number"),
            [None, Some(_)] => self.add(Breaking, "values added, so its type is an enum"),
            [None, None] => {}
        }
    }

    fn scale(&mut self, scales: [&Scale; 2]) {
        let curve = |curve: &Curve| match curve {
            Curve::Linear { step, offset, .. } => {
                format!("{{step: {}, offset: {offset}}}", step.0 / step.1)
            }
            Curve::Points(points) => {
                let points = points
                    .iter()
                    .map(|(code, quantity)| format!("{code}: {quantity}"));
                format!("{{{}}}", points.collect::<Vec<_>>().join(", "))
            }
        };
        if scales.iter().all(|scale| scale.by.is_none()) {
            // The same quantity now gives another code.
            let all = |scale: &Scale| listed(scale.curves.iter().map(|case| curve(&case.value)));
            self.compare(Wire, "scale", scales.map(all));
        } else if scales.iter().all(|scale| scale.by.is_some()) {
            let key = |_, case: &Case<Curve>| format!("{:?}", case.codes);
            for pair in pair(scales.map(|scale| &scale.curves), &[&key]) {
                match pair {
                    Pair::Added(case) => {
                        self.add(Harmless, format!("scale for {} added", case.name))
                    }
                    Pair::Removed(case) => {
                        self.add(Breaking, format!("scale for {} removed", case.name))
                    }
                    Pair::Both(old, new) => {
                        let key = format!("scale for {}", new.name);
                        self.compare(Wire, &key, [old, new].map(|case| curve(&case.value)));
                    }
                }
            }
        }
        self.chooser("scale by", scales.map(|scale| scale.by));
        self.compare(
            Wire,
            "round",
            scales.map(|scale| keyword(&ROUNDINGS, scale.rounding)),
        );
        self.compare(
            Harmless,
            "unit",
            scales.map(|scale| format!("{:?}", scale.unit)),
        );
        self.compare(
            Harmless,
            "approximate",
            scales.map(|scale| scale.approximate),
        );
    }

    fn values(&mut self, enums: [&Enum; 2]) {
        let parent = self.subject.clone();
        let pairs = pair(
            enums.map(|named| &named.values),
            &[
                &|_, value: &EnumValue| snake(&value.name.text),
                &|_, value| value.code.to_string(),
            ],
        );
        for pair in pairs {
            let kind = format!("{parent}, value");
            if let Pair::Added(value) = pair {
                self.about(&kind, &value.name);
                self.add(Breaking, "added, so a `match` on the enum lacks an arm");
            } else if let Some(values) = self.open(&kind, pair, |value| &value.name, PUBLIC) {
                self.value(values);
            }
        }
        let kind = format!("{parent}, rest");
        let rests = enums.map(|named| named.rest.as_ref());
        for pair in self::pair(rests, &[&|_, _: &Rest| String::new()]) {
            // A rest is an arm of the enum, and a getter has no error to give beside it.
            if let Some(rests) = self.open(&kind, pair, |rest| &rest.name, [Breaking; 2]) {
                self.notes(rests.map(|rest| &rest.notes));
            }
        }
        self.subject = parent;
    }

    fn value(&mut self, values @ [old, new]: [&EnumValue; 2]) {
        self.compare(Wire, "code", values.map(|value| value.code));
        if old.code == new.code {
            // More codes can leave none unnamed, and the getter then has no error to give.
            let class = match is_within(&old.codes, &new.codes) {
                true => Breaking.when(self.api_is_broken),
                false => Wire,
            };
            let text = |(low, high): (u64, u64)| match low == high {
                true => low.to_string(),
                false => format!("{low}..{high}"),
            };
            let codes = |value: &EnumValue| listed(value.codes.ranges().into_iter().map(text));
            self.compare(class, "read from the codes", values.map(codes));
        }
        let is_kept = |alias: &Name| new.names().any(|it| snake(&it.text) == snake(&alias.text));
        let class = Breaking.when(!old.aliases.iter().all(is_kept));
        self.compare(class, "aliases", values.map(|value| listed(&value.aliases)));
        self.notes(values.map(|value| &value.notes));
    }
}
