//! The files of a spec, and places in them.

use std::ops::Range;
use std::path::PathBuf;

/// A stretch of one source file, in bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The file's index among the spec's sources.
    pub file: u32,
    /// The first byte.
    pub start: u32,
    /// The byte after the last.
    pub end: u32,
}

impl Span {
    /// The bytes `range` of the source `file`. Files are far smaller than 4 GiB.
    pub fn new(file: u32, range: Range<usize>) -> Self {
        Self {
            file,
            start: range.start as u32,
            end: range.end as u32,
        }
    }
}

/// One file that was read for a spec.
#[derive(Clone, Debug)]
pub struct Source {
    /// Its path, as the user gave it or as `extends` leads to it.
    pub path: PathBuf,
    /// Its text; empty if it could not be read.
    pub text: String,
}

impl Source {
    /// The bytes of `span`, moved onto character boundaries inside the text.
    pub fn range(&self, span: Span) -> Range<usize> {
        let floor = |offset: u32| {
            let mut offsets = (0..=self.text.len().min(offset as usize)).rev();
            offsets
                .find(|at| self.text.is_char_boundary(*at))
                .unwrap_or(0)
        };
        floor(span.start)..floor(span.end.max(span.start))
    }

    /// The line and the column, both from 1, at which `span` starts.
    pub fn position(&self, span: Span) -> (usize, usize) {
        let before = &self.text[..self.range(span).start];
        let line = before.rsplit('\n').next().unwrap_or_default();
        (before.matches('\n').count() + 1, line.chars().count() + 1)
    }

    /// The bytes of the line on which `span` starts, without the line end.
    pub fn line(&self, span: Span) -> Range<usize> {
        let at = self.range(span).start;
        let start = self.text[..at].rfind('\n').map_or(0, |found| found + 1);
        let end = self.text[at..].find('\n').map(|found| at + found);
        start..end.unwrap_or(self.text.len())
    }
}
