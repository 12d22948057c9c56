//! The command line. Each subcommand is a module with its `Arguments` and a `run`.

mod boards;
mod completions;

use std::process::ExitCode;

use clap::Parser;

/// Compile, simulate, upload and debug Scheme and BASIC for microcontrollers.
#[derive(Debug, Parser)]
#[command(name = "smidge", version)]
enum Command {
    /// List the built-in boards, or describe one
    Boards(boards::Arguments),
    /// Print a shell's completion script
    Completions(completions::Arguments),
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    let result = match Command::parse() {
        Command::Boards(arguments) => boards::run(arguments),
        Command::Completions(arguments) => completions::run(arguments),
    };
    result.map_or_else(|error| crate::exit::report(&error), |()| ExitCode::SUCCESS)
}
