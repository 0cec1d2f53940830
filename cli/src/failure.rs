//! How a command ends when it cannot do its job.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

/// What a command gives.
pub type Outcome<T = ()> = Result<T, Failure>;

/// Why a command stopped.
#[derive(Debug)]
pub enum Failure {
    /// A fault in the input, with its message.
    Input(String),
    /// A fault in the input that has been printed already.
    Reported,
    /// The reader of the output has gone, as `head` does. That is no fault.
    ClosedPipe,
}

impl Failure {
    /// A failure to `action` the file at `path`.
    pub fn file(action: &str, path: &Path, error: impl Display) -> Self {
        Self::Input(regsmith_tools::file_error(action, path, error))
    }

    /// Prints the message, and gives the exit status.
    pub fn report(self) -> ExitCode {
        match self {
            Self::Input(message) => error(message),
            Self::Reported => {}
            Self::ClosedPipe => return ExitCode::SUCCESS,
        }
        ExitCode::FAILURE
    }
}

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Self::Input(message)
    }
}

/// A failure to write to standard output.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Input(format!("cannot write the output: {error}")),
        }
    }
}

/// Writes to standard error, with colours only on a terminal.
pub fn tell(text: impl Display) {
    // If standard error is closed, there is nobody left to tell.
    let _ = write!(anstream::stderr(), "{text}");
}

/// Tells of a fault.
pub fn error(text: impl Display) {
    tell(format_args!("\x1b[1;91merror\x1b[0m: {text}\n"));
}

/// Tells of something that does not stop the command.
pub fn warn(text: impl Display) {
    tell(format_args!("\x1b[1;33mwarning\x1b[0m: {text}\n"));
}

/// Writes a command's whole result to standard output.
pub fn print(result: impl AsRef<[u8]>) -> Outcome {
    let mut out = io::stdout().lock();
    out.write_all(result.as_ref())?;
    Ok(out.flush()?)
}
