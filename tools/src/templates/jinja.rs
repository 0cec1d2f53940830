//! `.j2` templates.

use std::path::Path;

use minijinja::syntax::SyntaxConfig;
use minijinja::value::{Kwargs, Serde};
use minijinja::{AutoEscape, Environment, Error, ErrorKind, UndefinedBehavior, Value};

use super::{fault, filters, name_of};
use crate::file_error;

pub fn render(path: &Path, source: String, data: &serde_json::Value) -> crate::Result<String> {
    run(path, source, data).map_err(|error| {
        // A fault in an included template is the cause of one at the `include`.
        let mut error = &error;
        while let Some(cause) = std::error::Error::source(error).and_then(|e| e.downcast_ref()) {
            error = cause;
        }
        let culprit = error.template_source().zip(error.range());
        let culprit = culprit.and_then(|(source, range)| source.get(range));
        let message = match (error.detail(), culprit) {
            (Some(detail), _) => format!("{}: {detail}", error.kind()),
            (None, Some(culprit)) => format!("{} in `{culprit}`", error.kind()),
            (None, None) => error.kind().to_string(),
        };
        match error.name().zip(error.line()) {
            Some((name, line)) => fault(path, name, line, &message),
            None => file_error("render", path, message),
        }
    })
}

fn run(path: &Path, source: String, data: &serde_json::Value) -> Result<String, Error> {
    let mut engine = Environment::new();
    engine.set_debug(true);
    engine.set_undefined_behavior(UndefinedBehavior::Strict);
    engine.set_auto_escape_callback(|_| AutoEscape::None);
    engine.set_syntax(
        SyntaxConfig::builder()
            .keep_trailing_newline(true)
            .build()?,
    );
    engine.set_loader(minijinja::path_loader(path.with_file_name("")));
    for (name, filter) in filters::NUMBERS {
        engine.add_filter(name, move |value, digits: Option<u16>, named: Kwargs| {
            let digits = digits.or(named.get("digits")?);
            named.assert_all_used()?;
            filter(&plain(value)?, digits).map_err(invalid)
        });
    }
    for (name, filter) in filters::TEXTS {
        engine.add_filter(name, move |value| match plain(value)? {
            serde_json::Value::String(text) => Ok(filter(&text)),
            other => Err(invalid(format!("text is needed, not {other}"))),
        });
    }
    engine.add_filter("mask", |value| {
        filters::mask::<Value>(&plain(value)?).map_err(invalid)
    });
    // Tera has this built in.
    engine.add_function("throw", |named: Kwargs| -> Result<(), Error> {
        Err(invalid(named.get("message")?))
    });
    let name = name_of(path);
    engine.add_template_owned(name.clone(), source)?;
    engine.get_template(&name)?.render(Serde(data))
}

fn plain(value: Value) -> Result<serde_json::Value, Error> {
    if value.is_undefined() {
        return Err(ErrorKind::UndefinedError.into());
    }
    serde_json::to_value(value).map_err(|error| invalid(error.to_string()))
}

fn invalid(message: String) -> Error {
    Error::new(ErrorKind::InvalidOperation, message)
}
