//! What the `regsmith` command does with a checked spec, apart from generating code.
//!
//! Nothing here prints or ends the process. This crate has no stable interface: use the command.

pub mod capture;
pub mod decode;
pub mod diff;
pub mod dump;
pub mod encode;
mod meaning;
pub mod schema;
mod strings;
pub mod templates;

use std::fmt::Display;
use std::path::Path;

/// An error is a finished message for the user.
pub type Result<T> = std::result::Result<T, String>;

/// The message for a failure to `action` the file at `path`.
pub fn file_error(action: &str, path: &Path, error: impl Display) -> String {
    format!("cannot {action} {}: {error}", path.display())
}
