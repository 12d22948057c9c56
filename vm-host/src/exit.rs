//! How a command ends: 0 for success, 1 for an error in the program, image or device, and 2 for
//! wrong usage. Nothing here panics when stdout or stderr is closed.

use std::fmt::{self, Display};
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use smidge_compiler::diagnostic::wants_colour;
use smidge_simulator::mistake::Mistake;

/// An error that ends the command with this status. Whatever there was to say has been said.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exit(pub u8);

impl Exit {
    /// An error in the program, image or device.
    pub const FAILURE: Self = Self(1);

    /// Reports wrong usage.
    pub fn usage(message: impl Display) -> anyhow::Error {
        note(format_args!("error: {message}"));
        Self(2).into()
    }

    /// Reports a mistake in `text`, the contents of the file at `path`.
    pub fn mistake(mistake: Mistake, path: &Path, text: &str) -> anyhow::Error {
        note(mistake.render(&path.display().to_string(), text, wants_colour()));
        Self::FAILURE.into()
    }
}

impl Display for Exit {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "exit status {}", self.0)
    }
}

impl std::error::Error for Exit {}

/// Writes a line or several to stderr. Unlike `eprintln!`, it survives a closed stream.
pub fn note(text: impl Display) {
    let _ = writeln!(io::stderr(), "{}", text.to_string().trim_end());
}

/// Reports `error`, unless that has been done, and gives the status it calls for.
pub fn report(error: &anyhow::Error) -> ExitCode {
    if let Some(Exit(status)) = error.downcast_ref() {
        return ExitCode::from(*status);
    }
    if is_closed_stdout(error) {
        return ExitCode::SUCCESS;
    }
    note(format_args!("error: {error:#}"));
    ExitCode::FAILURE
}

/// Whether `error` only says that stdout's reader has seen enough. Other streams add context.
pub fn is_closed_stdout(error: &anyhow::Error) -> bool {
    let is_broken_pipe = |io: &io::Error| io.kind() == io::ErrorKind::BrokenPipe;
    error.chain().count() == 1 && error.downcast_ref().is_some_and(is_broken_pipe)
}
