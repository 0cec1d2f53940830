//! What the parts of a device's page share: their prose, and the list of doubts.

use std::collections::{HashMap, HashSet};

use serde::Serialize;

use super::outline::Outline;
use super::text;
use crate::emit::prose;
use crate::model::{Device, EnumId, FieldDeclId, FieldId, LayoutId, LayoutKind, Notes};

/// [`Notes`] in Markdown.
#[derive(Serialize)]
pub(super) struct Prose {
    paragraphs: Vec<String>,
    source: Option<String>,
    doubt: Option<String>,
}

impl Prose {
    /// All of it on one line, for a table cell.
    pub fn inline(self) -> String {
        let source = self.source.map(|source| format!("(Source: {source})"));
        let doubt = self.doubt.map(|doubt| format!("**Uncertain:** {doubt}"));
        let parts: Vec<String> = self
            .paragraphs
            .into_iter()
            .chain(source)
            .chain(doubt)
            .collect();
        parts.join(" ")
    }
}

#[derive(Clone, PartialEq, Eq, Hash, Serialize)]
pub(super) struct Doubt {
    subject: String,
    reason: String,
}

/// Makes the parts of a page in their order, and remembers what they have shown.
pub(super) struct Writer<'a> {
    pub device: &'a Device,
    pub outline: &'a Outline<'a>,
    mentions: HashMap<&'a str, Option<&'a str>>,
    /// The field whose section has the codes of a long enum, by the enum and the field's width.
    pub listed: HashMap<(EnumId, u8), FieldDeclId>,
    pub doubts: Vec<Doubt>,
    doubted: HashSet<Doubt>,
}

impl<'a> Writer<'a> {
    pub fn new(outline: &'a Outline<'a>) -> Self {
        Self {
            device: outline.device,
            outline,
            mentions: mentions(outline),
            listed: HashMap::new(),
            doubts: Vec::new(),
            doubted: HashSet::new(),
        }
    }

    /// `notes` in Markdown. A doubt among them is also listed at the page's end, under `subject`.
    pub fn prose(&mut self, notes: &Notes, subject: impl FnOnce() -> String) -> Prose {
        let doubt = notes.uncertain.as_deref().map(|text| self.linked(text));
        if let Some(reason) = doubt.clone() {
            let subject = subject();
            let doubt = Doubt { subject, reason };
            if self.doubted.insert(doubt.clone()) {
                self.doubts.push(doubt);
            }
        }
        let paragraphs = prose::paragraphs(notes.doc.as_deref().unwrap_or_default());
        Prose {
            paragraphs: paragraphs.iter().map(|text| self.linked(text)).collect(),
            source: notes.source.as_deref().map(text::markdown),
            doubt,
        }
    }

    pub fn field_link(&self, id: FieldId) -> String {
        let anchor = self.outline.anchor(self.device[id].decl);
        text::link(self.device.short_name(id), anchor)
    }

    /// One line of Markdown. The only markup that a spec's text can cause is this: one of the spec's
    /// own names between backticks is set as code, and links to the field or register.
    fn linked(&self, text: &str) -> String {
        let line = text::line(text);
        let (mut markdown, mut done, mut open) = (String::new(), 0, None);
        for (at, _) in line.match_indices('`') {
            let quoted = open.map(|open: usize| (open, &line[open + 1..at]));
            match quoted.and_then(|(open, name)| Some((open, name, self.mentions.get(name)?))) {
                // Two code spans that touch would read as one.
                Some((start, name, anchor)) if done == 0 || done < start => {
                    markdown += &text::escape(&line[done..start]);
                    markdown += &anchor.map_or_else(|| text::code(name), |to| text::link(name, to));
                    (done, open) = (at + 1, None);
                }
                _ => open = Some(at),
            }
        }
        markdown + &text::escape(&line[done..])
    }
}

/// The names that prose may mention, each with its anchor if it means one place.
fn mentions<'a>(outline: &'a Outline<'a>) -> HashMap<&'a str, Option<&'a str>> {
    let device = outline.device;
    let values = device.enums.iter().flat_map(|named| &named.values);
    let mut mentions: HashMap<_, _> = values.map(|value| (&*value.name.text, None)).collect();
    let groups = outline.groups.iter();
    mentions.extend(groups.map(|group| (group.name, Some(&*group.anchor))));
    let mut seen = HashSet::new();
    for (index, decl) in device.field_decls.iter().enumerate() {
        let unique = seen.insert(&decl.name.text) && !decl.elements.is_empty();
        let anchor = outline.anchor(FieldDeclId(index));
        mentions.insert(&decl.name.text, unique.then_some(anchor));
    }
    for (index, layout) in device.layouts.iter().enumerate() {
        for (string, anchor) in outline.strings(LayoutId(index)) {
            let shown = !layout.users.is_empty() || layout.kind != LayoutKind::Shared;
            let unique = seen.insert(&string.name.text) && shown;
            mentions.insert(&string.name.text, unique.then_some(anchor));
        }
    }
    mentions
}
