//! The keys that say what a field's codes mean and what writing them does.

use super::keyed::Keyed;
use super::{Reader, keys, number};
use crate::diagnostic::Code;
use crate::model::{Effect, Encoding, FieldDecl, LayoutKind, Name, Owner, Resets};
use crate::source::Span;
use crate::yaml::Node;

impl Reader<'_> {
    /// Reads the keys that say what a field means.
    pub(super) fn declaration(
        &mut self,
        name: Name,
        map: Keyed<'_>,
        owner: &Owner,
        (width, write_span, read_span): (u8, Span, Span),
    ) -> FieldDecl {
        self.exclusions(map);
        let (full_name, in_command) = match owner {
            Owner::Device => (name.text.clone(), false),
            Owner::Block(block) => (format!("{block}_{name}"), false),
            Owner::Layout(id) => {
                let layout = &self.device[*id];
                let in_command = matches!(layout.kind, LayoutKind::Input | LayoutKind::Output);
                (format!("{}_{name}", layout.name), in_command)
            }
        };
        if in_command {
            let keys = ["read_bits", "access", "on_read", "mirrors", "when"].into_iter();
            for entry in (keys.chain(keys::effect_keys())).filter_map(|key| map.entry(key)) {
                let message = format!("a command's field cannot have `{}`", entry.key);
                self.report.add(Code::Conflict, entry.span, message);
            }
        }
        let bare = self.device.flat && !in_command && matches!(owner, Owner::Layout(_));
        let short_name = if bare {
            name.text.clone()
        } else {
            full_name.clone()
        };
        let encoding = self.encoding(map, width);
        let mut decl = FieldDecl {
            notes: self.notes(map),
            owner: owner.clone(),
            local: None,
            elements: Vec::new(),
            width,
            signed: self.flag(map, "signed") || encoding == Some(Encoding::SignMagnitude),
            encoding,
            values: None,
            range: Vec::new(),
            scale: None,
            fixed: None,
            effect: self.effect(map),
            wait: self.wait(map),
            is_view: map.get("when").is_some(),
            resets: self.resets_key(map),
            clear_on_read: self.keyword(map, "on_read", &keys::ON_READ).is_some(),
            declared_write_only: false,
            write_span,
            read_span,
            image_name: (!in_command).then(|| short_name.clone()),
            full_name,
            name,
        };
        if let Some(entry) = map.entry("wait").filter(|_| !map.flawed)
            && keys::effect_keys().all(|key| map.get(key).is_none())
        {
            self.report
                .add(
                    Code::MissingKey,
                    entry.span,
                    "`wait` needs a `trigger` or another side effect",
                )
                .help("to wait after a setting, use a procedure; after every write, a frame");
        }
        if decl.signed {
            self.excludes(
                map,
                "signed",
                "values",
                "named codes are bit patterns, not numbers",
            );
        }
        if let Some(node) = map.get("values") {
            let name = Name {
                text: short_name,
                span: decl.name.span,
            };
            let values = self.values(node, name, width, write_span);
            decl.values = values.filter(|id| !self.faulty_enums.contains(id));
            if decl.values.is_none() {
                self.faulty_fields.insert(decl.name.text.clone());
            }
        }
        decl.range = map
            .get("range")
            .and_then(|node| self.runs(node, &decl))
            .unwrap_or_default();
        decl.fixed = map.get("fixed").and_then(|node| self.fixed(node, &decl));
        decl.scale = map
            .entry("scale")
            .filter(|entry| entry.node.get("by").is_none())
            .and_then(|entry| self.scale(entry, &decl, None));
        self.lookalikes_in_field(map, &decl);
        decl
    }

    /// Reports the keys that cannot stand together.
    fn exclusions(&mut self, map: Keyed<'_>) {
        if map.entries.len() < 2 {
            return;
        }
        self.excludes(
            map,
            "values",
            "range",
            "only the listed codes may be written",
        );
        self.excludes(
            map,
            "encoding",
            "values",
            "named codes are bit patterns, not numbers",
        );
        let why = "a fixed field is always written as one code, and has no accessors";
        let settings = ["values", "range", "scale", "on_read", "read_bits"];
        for key in settings.into_iter().chain(keys::effect_keys()) {
            self.excludes(map, "fixed", key, why);
        }
        let why = "a fixed field is written in every view; give the register the `when`";
        self.excludes(map, "fixed", "when", why);
        let mut effects = keys::effect_keys();
        while let Some(key) = effects.next() {
            for other in effects.clone() {
                self.excludes(map, key, other, "a write does one thing");
            }
            self.excludes(
                map,
                "encoding",
                key,
                "a side effect acts on bits, not on a number",
            );
        }
        let why = "a mirror always shows the bits that it repeats";
        self.excludes(map, "mirrors", "on_read", why);
    }

    /// Reads every key of a side effect, and gives the first that is sound.
    fn effect(&mut self, map: Keyed<'_>) -> Option<Effect> {
        let given = keys::effect_keys().filter(|key| map.get(key).is_some());
        let effects = given.map(|key| self.keyword(map, key, &keys::effects(key)));
        effects.fold(None, Option::or)
    }

    fn resets_key(&mut self, map: Keyed<'_>) -> Resets {
        let Some(entry) = map.entry("resets") else {
            return Resets::Nothing;
        };
        let choices = [
            ("true", Resets::Others),
            ("false", Resets::Nothing),
            ("all", Resets::All),
        ];
        let resets = match entry.node.scalar().and_then(number::boolean) {
            Some(true) => Resets::Others,
            Some(false) => Resets::Nothing,
            None => self.keyword(map, "resets", &choices).unwrap_or_default(),
        };
        if resets != Resets::Nothing && map.get("trigger").is_none() && !map.flawed {
            self.report
                .add(Code::MissingKey, entry.span, "`resets` needs a `trigger`");
        }
        resets
    }

    fn encoding(&mut self, map: Keyed<'_>, width: u8) -> Option<Encoding> {
        let encoding = self.keyword(map, "encoding", &keys::ENCODINGS)?;
        let signed = map
            .get("signed")
            .and_then(Node::scalar)
            .and_then(number::boolean);
        let fault = match encoding {
            Encoding::SignMagnitude if width < 2 => "a sign and a magnitude need at least 2 bits",
            Encoding::SignMagnitude => return Some(encoding),
            _ if signed == Some(true) => {
                "this encoding has no sign, so the field cannot be `signed`"
            }
            Encoding::Bcd if width > 32 => "BCD has at most 32 bits; declare several fields",
            _ => return Some(encoding),
        };
        self.report
            .add(Code::Conflict, map.get("encoding")?.span, fault);
        None
    }

    /// The runs of a `range`, ascending, and joined where they touch.
    fn runs(&mut self, node: &Node, decl: &FieldDecl) -> Option<Vec<(i128, i128)>> {
        let items = node.items();
        // `[4, 59]` could be the two ends, so a lone number needs a run beside it.
        let has_run = items
            .iter()
            .filter_map(Node::scalar)
            .any(|it| number::range(it).is_some());
        if !has_run {
            return self.range(node, decl).map(|run| vec![run]);
        }
        let read = |item: &Node| match item.scalar().map(number::integer) {
            Some(Ok(number)) => self
                .fits(number, item.span, decl)
                .then_some((number, number)),
            _ => self.range(item, decl),
        };
        let mut runs: Vec<_> = items.iter().map(read).collect::<Option<_>>()?;
        runs.sort_unstable();
        runs.dedup_by(|next, run| {
            let touches = next.0 <= run.1 + 1;
            run.1 = if touches { run.1.max(next.1) } else { run.1 };
            touches
        });
        Some(runs)
    }

    fn range(&mut self, node: &Node, decl: &FieldDecl) -> Option<(i128, i128)> {
        let Some(range) = node.scalar().and_then(number::range) else {
            self.report
                .add(
                    Code::BadValue,
                    node.span,
                    "`range` takes two numbers joined by `..`",
                )
                .help("write `4..59`; both ends are included");
            return None;
        };
        let (low, high) = self.checked(node.span, range)?;
        (self.fits(low, node.span, decl) && self.fits(high, node.span, decl)).then_some((low, high))
    }

    fn fixed(&mut self, node: &Node, decl: &FieldDecl) -> Option<u64> {
        let spelt = node
            .scalar()
            .and_then(number::boolean)
            .filter(|_| decl.is_flag());
        let number = spelt.map(i128::from).or_else(|| self.integer(node))?;
        self.fits(number, node.span, decl)
            .then(|| decl.code(number))
    }

    /// Says whether the field can hold `number`, and reports it if not.
    pub(super) fn fits(&mut self, number: i128, span: Span, decl: &FieldDecl) -> bool {
        let (low, high) = decl.bounds();
        let fits = (low..=high).contains(&number);
        if !fits {
            let found = self.report.add(
                Code::CodeTooWide,
                span,
                format!("{number} does not fit `{}`", decl.name),
            );
            found.also(decl.write_span, format!("these bits hold {low} to {high}"));
            if number < 0 && !decl.signed && decl.encoding.is_none() {
                found.help("for two's complement, give the field `signed: true`");
            }
        }
        fits
    }
}
