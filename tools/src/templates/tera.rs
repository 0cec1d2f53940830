//! `.tera` templates.

use std::collections::BTreeMap;
use std::path::Path;

use tera::{Context, Error, ErrorKind, Kwargs, State, Tera, TeraResult, Value};

use super::{fault, filters, name_of, read};
use crate::Result;

pub fn render(path: &Path, source: String, data: &serde_json::Value) -> Result<String> {
    let failure = |error: Error| match error.kind() {
        ErrorKind::SyntaxError(report) | ErrorKind::RenderingError(report) => {
            let line = report.span().start_line;
            fault(path, report.filename(), line, report.message())
        }
        other => other.to_string().trim_start_matches("error: ").to_owned(),
    };
    let (name, sources) = (name_of(path), with_included(path, source)?);
    let mut engine = engine();
    engine.add_raw_templates(&sources).map_err(failure)?;
    let context = Context::from_serialize(data).map_err(failure)?;
    let text = engine.render(&name, &context).map_err(failure)?;

    // In a condition, Tera takes an undefined variable for false.
    let variables = engine.get_template_variables(&name).map_err(failure)?;
    let undefined = |word: &&str| variables.contains(word) && !context.contains_key(word);
    let own = sources.get(&name).map_or("", String::as_str);
    for (line, tag) in tags(own).filter(|(_, tag)| !tag.contains("defined")) {
        let mut words = tag.split(|c: char| !c.is_alphanumeric() && !"_.\"'".contains(c));
        if matches!(words.next(), Some("if" | "elif"))
            && let Some(word) = words
                .filter_map(|path| path.split('.').next())
                .find(undefined)
        {
            let message = format!("Variable `{word}` is not defined");
            return Err(fault(path, &name, line, &message));
        }
    }
    Ok(text)
}

fn engine() -> Tera {
    let mut engine = Tera::new();
    engine.autoescape_on(Vec::<&str>::new());
    for (name, filter) in filters::NUMBERS {
        engine.register_filter(name, move |value: Value, named: Kwargs, _: &State| {
            filter(&plain(value)?, named.get("digits")?).map_err(Error::message)
        });
    }
    for (name, filter) in filters::TEXTS {
        engine.register_filter(name, move |text: &str, _: Kwargs, _: &State| filter(text));
    }
    engine.register_filter("mask", |value: Value, _: Kwargs, _: &State| {
        filters::mask::<Value>(&plain(value)?).map_err(Error::message)
    });
    engine
}

fn plain(value: Value) -> TeraResult<serde_json::Value> {
    if value.is_undefined() {
        return Err(Error::message("the filter's input is not defined"));
    }
    serde_json::to_value(value).map_err(Error::message)
}

/// What stands inside each `{% %}`, with the number of its line.
fn tags(source: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut line = 1;
    let parts = source.split("{%").map(move |part| {
        let start = line;
        line += part.matches('\n').count();
        let (tag, _) = part.split_once("%}").unwrap_or_default();
        (start, tag.trim_matches('-').trim())
    });
    parts.skip(1)
}

/// The template at `path` and all that it includes or extends, by name. Tera needs them beforehand,
/// and loading the whole folder would let a fault in an unrelated template stop this one.
fn with_included(path: &Path, source: String) -> Result<BTreeMap<String, String>> {
    let (mut sources, mut pending) = (BTreeMap::new(), vec![(name_of(path), source)]);
    while let Some((name, source)) = pending.pop() {
        for (_, tag) in tags(&source) {
            let mut parts = tag.split(['"', '\'', '`']);
            let (keyword, other) = (parts.next().map(str::trim), parts.next());
            if let (Some("include" | "extends"), Some(other)) = (keyword, other)
                && other != name
                && !sources.contains_key(other)
                // Tera reports one that is missing, unless the tag is in a comment.
                && path.with_file_name(other).exists()
            {
                pending.push((other.to_owned(), read(&path.with_file_name(other))?));
            }
        }
        sources.insert(name, source);
    }
    Ok(sources)
}
