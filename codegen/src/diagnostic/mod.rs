//! What is wrong with a spec, where, and how to mend it.

mod accept;
mod codes;
mod hints;
mod render;

use std::collections::HashSet;

pub use codes::Code;
pub(crate) use hints::nearest;
pub use hints::offer;

use crate::limits;
use crate::source::{Source, Span};

/// A place that a diagnostic points at.
#[derive(Clone, Debug)]
pub struct Label {
    /// The place.
    pub span: Span,
    /// What is there; may be empty.
    pub text: String,
}

/// One fault.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    /// Its kind.
    pub code: Code,
    /// What is wrong.
    pub message: String,
    /// Where.
    pub primary: Label,
    /// The other places of a conflict.
    pub others: Vec<Label>,
    /// Facts that explain it.
    pub notes: Vec<String>,
    /// How to mend it.
    pub help: Option<String>,
    /// How to mend it in a derive's attributes, if that differs.
    pub derive_help: Option<String>,
    /// Whether some part of a spec can accept it.
    has_owner: bool,
}

impl Diagnostic {
    fn new(code: Code, span: Span, message: impl Into<String>) -> Self {
        Self {
            code,
            message: message.into(),
            primary: Label {
                span,
                text: String::new(),
            },
            others: Vec::new(),
            notes: Vec::new(),
            help: None,
            derive_help: None,
            has_owner: false,
        }
    }

    /// Says what is at the main place.
    pub fn here(&mut self, text: impl Into<String>) -> &mut Self {
        self.primary.text = text.into();
        self
    }

    /// Points at another place.
    pub fn also(&mut self, span: Span, text: impl Into<String>) -> &mut Self {
        let text = text.into();
        self.others.push(Label { span, text });
        self
    }

    /// Adds a fact.
    pub fn note(&mut self, text: impl Into<String>) -> &mut Self {
        self.notes.push(text.into());
        self
    }

    /// Says how to mend it.
    pub fn help(&mut self, text: impl Into<String>) -> &mut Self {
        self.help = Some(text.into());
        self
    }

    /// Says the same for a derive, which writes `key = value` and has only some of the keys.
    pub fn derive_help(&mut self, text: impl Into<String>) -> &mut Self {
        self.derive_help = Some(text.into());
        self
    }
}

/// The files of one spec and the faults found in them.
#[derive(Debug, Default)]
pub struct Report {
    /// The files that were read, the one that was asked for first.
    pub sources: Vec<Source>,
    /// The faults, in the order of their places; at most [`limits::DIAGNOSTICS`].
    pub diagnostics: Vec<Diagnostic>,
    /// How many more were found. Some checks stop looking once the list is full.
    pub omitted: usize,
    errors: usize,
    /// How many of the listed faults are warnings.
    warnings: usize,
    accepted: accept::Accepted,
    seen: HashSet<(Code, Span, String)>,
    discarded: Option<Diagnostic>,
}

impl Report {
    /// Records a fault, unless the very same one is recorded already.
    pub fn add(&mut self, code: Code, span: Span, message: impl Into<String>) -> &mut Diagnostic {
        let diagnostic = Diagnostic::new(code, span, message);
        self.errors += usize::from(!code.is_warning());
        if self.is_full() || (code.is_warning() && self.warnings >= limits::DIAGNOSTICS) {
            self.omitted += 1;
        } else if self.seen.insert((code, span, diagnostic.message.clone())) {
            self.warnings += usize::from(code.is_warning());
            let index = self.diagnostics.len();
            self.diagnostics.push(diagnostic);
            return &mut self.diagnostics[index];
        }
        self.discarded.insert(diagnostic)
    }

    /// Records that `name` is none of `known`, and offers the nearest.
    pub fn unknown<'a>(
        &mut self,
        code: Code,
        span: Span,
        message: String,
        name: &str,
        known: impl IntoIterator<Item = &'a str>,
    ) -> &mut Diagnostic {
        let help = (!self.is_full()).then(|| hints::offer(name, known));
        let diagnostic = self.add(code, span, message);
        diagnostic.help = help.flatten();
        diagnostic
    }

    /// How many errors were found so far. A step compares two counts to learn whether it failed.
    pub fn errors(&self) -> usize {
        self.errors
    }

    /// Whether the spec has failed and no further fault will be shown, so that a check may stop.
    pub fn is_full(&self) -> bool {
        self.diagnostics.len() - self.warnings >= limits::DIAGNOSTICS
    }

    /// The file that `span` lies in.
    pub fn source(&self, span: Span) -> Option<&Source> {
        self.sources.get(span.file as usize)
    }

    /// Puts the faults in order, and adds what the look of their lines suggests.
    pub fn finish(&mut self) {
        self.report_unused_accepts();
        // Warnings must not crowd out an error.
        let listed = &mut self.diagnostics;
        listed.sort_by_key(|found| found.code.is_warning());
        for dropped in listed.drain(limits::DIAGNOSTICS.min(listed.len())..) {
            self.warnings -= usize::from(dropped.code.is_warning());
            self.omitted += 1;
        }
        listed.sort_by_key(|found| found.primary.span);
        for diagnostic in listed {
            diagnostic.offer_accept();
            if let Some(source) = self.sources.get(diagnostic.primary.span.file as usize) {
                hints::explain_typing(diagnostic, source);
            }
        }
    }
}
