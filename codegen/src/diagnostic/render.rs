//! Diagnostics as text, in the style of rustc.

use std::iter;

use annotate_snippets::{AnnotationKind, Level, Origin, Renderer, Snippet};

use super::{Diagnostic, Report};

/// A line longer than this is no help on a screen, so only its place is given.
const LONGEST_LINE: usize = 2000;

impl Report {
    /// Every fault, with a blank line after each; with ANSI colours if `colour` is set.
    pub fn render(&self, colour: bool) -> String {
        let mut text = String::new();
        for diagnostic in &self.diagnostics {
            text += &self.render_one(diagnostic, colour);
            text += "\n\n";
        }
        if self.omitted > 0 {
            text += &format!(
                "note: at least {} more faults are not shown\n\n",
                self.omitted
            );
        }
        text
    }

    /// One fault, with the lines that it points at.
    pub fn render_one(&self, diagnostic: &Diagnostic, colour: bool) -> String {
        let level = match diagnostic.code.is_warning() {
            true => Level::WARNING,
            false => Level::ERROR,
        };
        let title = level.primary_title(&diagnostic.message);
        let mut group = annotate_snippets::Group::with_title(title.id(diagnostic.code.id()));

        let others = diagnostic.others.iter();
        let labels: Vec<_> = iter::once((AnnotationKind::Primary, &diagnostic.primary))
            .chain(others.map(|label| (AnnotationKind::Context, label)))
            .collect();
        let mut files_done = Vec::new();
        for (_, first) in &labels {
            let Some(source) = self.source(first.span) else {
                continue;
            };
            if files_done.contains(&first.span.file) {
                continue;
            }
            files_done.push(first.span.file);
            let path = source.path.display().to_string();
            let here = labels
                .iter()
                .filter(|(_, l)| l.span.file == first.span.file);
            let lines = here.clone().map(|(_, label)| source.line(label.span));
            if source.text.is_empty() {
                group = group.element(Origin::path(path));
                continue;
            }
            if lines.clone().any(|line| line.len() > LONGEST_LINE) {
                let (line, column) = source.position(first.span);
                group = group.element(Origin::path(path).line(line).char_column(column));
                continue;
            }
            // Only the lines concerned go to the renderer, which would otherwise index the file.
            let start = lines.clone().map(|line| line.start).min().unwrap_or(0);
            let end = lines.map(|line| line.end).max().unwrap_or(0);
            let snippet = Snippet::source(&source.text[start..(end + 1).min(source.text.len())])
                .path(path)
                .line_start(source.text[..start].matches('\n').count() + 1)
                .annotations(here.map(|(kind, label)| {
                    let range = source.range(label.span);
                    let end = range.end.min(source.line(label.span).end);
                    let text = Some(label.text.as_str()).filter(|text| !text.is_empty());
                    kind.span(range.start - start..end - start).label(text)
                }));
            group = group.element(snippet);
        }
        for note in &diagnostic.notes {
            group = group.element(Level::NOTE.message(note));
        }
        if let Some(help) = &diagnostic.help {
            group = group.element(Level::HELP.message(help));
        }
        let renderer = match colour {
            true => Renderer::styled(),
            false => Renderer::plain(),
        };
        renderer.render(&[group])
    }
}
