//! The regsmith compiler: it checks a register spec and generates code from it.
//!
//! [`Build`] does that from a build script.
//!
//! The hidden modules serve the command line and the derives, which are released together with
//! this crate. They are no stable interface.

mod build_script;
mod check;
#[doc(hidden)]
pub mod diagnostic;
#[doc(hidden)]
pub mod emit;
#[doc(hidden)]
pub mod limits;
#[doc(hidden)]
pub mod manifest;
#[doc(hidden)]
pub mod model;
#[doc(hidden)]
pub mod names;
#[doc(hidden)]
pub mod read;
#[doc(hidden)]
pub mod source;
#[doc(hidden)]
pub mod tables;
#[doc(hidden)]
pub mod text;
#[doc(hidden)]
pub mod yaml;

use std::path::Path;

pub use build_script::{Build, Error};
use diagnostic::Report;
use model::Model;

/// What came of a spec.
#[doc(hidden)]
#[derive(Debug)]
pub struct Compiled {
    /// The model, if there is no error.
    pub model: Option<Model>,
    /// The files that were read, and the errors and warnings.
    pub report: Report,
}

/// Reads and checks the spec at `path`.
#[doc(hidden)]
pub fn compile(path: &Path) -> Compiled {
    let mut report = Report::default();
    let root = yaml::load(path, None, &mut report);
    compile_tree(root, report)
}

/// Checks `text` as the spec at `path`.
#[doc(hidden)]
pub fn compile_text(path: &Path, text: &str) -> Compiled {
    let mut report = Report::default();
    let root = yaml::parse(path, text::normalise(text.to_owned()), &mut report);
    compile_tree(root, report)
}

/// Checks the spec `root`, which `builder` has made.
#[doc(hidden)]
pub fn compile_built<O>(root: yaml::Node, builder: &mut yaml::Builder<O>) -> Compiled {
    compile_tree(Some(root), std::mem::take(&mut builder.report))
}

fn compile_tree(root: Option<yaml::Node>, mut report: Report) -> Compiled {
    let model = root
        .and_then(|root| read::with_bases(root, &mut report))
        .and_then(|root| read::device(&root, &mut report))
        .and_then(|draft| check::model(draft, &mut report));
    report.finish();
    Compiled { model, report }
}
