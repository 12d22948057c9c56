//! The command line. Each subcommand is a module with its `Arguments` and a `run`.

mod appendix;
mod asm;
mod boards;
mod build;
mod c_array;
mod check;
mod completions;
mod debug;
mod disasm;
mod erase;
mod expand;
mod explain;
mod export;
mod flash;
mod info;
mod monitor;
mod new;
mod profile;
mod repl;
mod run;
mod size;
mod test;
mod upload;

use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser};

use crate::project::Project;

/// Compile, simulate, upload and debug Scheme and BASIC for microcontrollers.
#[derive(Debug, Parser)]
#[command(name = "smidge", version)]
enum Command {
    /// Make a project: a folder with a program, that remembers the board and the port
    New(new::Arguments),
    /// Simulate a program
    Run(run::Arguments),
    /// Run programs in the simulator against the expectations in test files
    Test(test::Arguments),
    /// Compile a program to an image, EEPROM contents or a C array
    Build(build::Arguments),
    /// Report a program's errors without writing anything
    Check(check::Arguments),
    /// Put the stock firmware on a board
    Flash(flash::Arguments),
    /// Store a program on a board and start it
    Upload(upload::Arguments),
    /// Show a board's output, and the source line of its fault
    Monitor(monitor::Arguments),
    /// Say what a board is and how its program is doing
    Info(info::Arguments),
    /// Remove a board's program
    Erase(erase::Arguments),
    /// Turn a fault that a device logged into source lines
    Explain(explain::Arguments),
    /// Show a Scheme program with its macros expanded
    Expand(expand::Arguments),
    /// Enter Scheme or BASIC a piece at a time, here or on a board
    Repl(repl::Arguments),
    /// Step through a program, with breakpoints and variables by name
    Debug(debug::Arguments),
    /// Count a run's instructions, calls and memory by procedure
    Profile(profile::Arguments),
    /// Show an image's bytes by procedure and by library
    Size(size::Arguments),
    /// List an image's instructions between its source lines
    Disasm(disasm::Arguments),
    /// Turn such a listing back into an image
    Asm(asm::Arguments),
    /// List the built-in boards, or describe one
    Boards(boards::Arguments),
    /// Write out the Arduino or the C library, for firmware of your own
    Export(export::Arguments),
    /// Serve an editor over stdin and stdout, with the Language Server Protocol
    Lsp(crate::lsp::Arguments),
    /// Print a shell's completion script
    Completions(completions::Arguments),
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    parse_and_run().map_or_else(|error| crate::exit::report(&error), |()| ExitCode::SUCCESS)
}

fn parse_and_run() -> anyhow::Result<()> {
    let project = Project::of_arguments(&Command::command())?;
    let command = project.iter().fold(Command::command(), |command, it| it.supply(command));
    let matches = command.get_matches();
    dispatch(Command::from_arg_matches(&matches).unwrap_or_else(|error| error.exit()))?;
    project.map_or(Ok(()), |project| project.remember_port(&matches))
}

fn dispatch(command: Command) -> anyhow::Result<()> {
    match command {
        Command::New(arguments) => new::run(arguments),
        Command::Run(arguments) => run::run(arguments),
        Command::Test(arguments) => test::run(arguments),
        Command::Build(arguments) => build::run(arguments),
        Command::Check(arguments) => check::run(arguments),
        Command::Flash(arguments) => flash::run(arguments),
        Command::Upload(arguments) => upload::run(arguments),
        Command::Monitor(arguments) => monitor::run(arguments),
        Command::Info(arguments) => info::run(arguments),
        Command::Erase(arguments) => erase::run(arguments),
        Command::Explain(arguments) => explain::run(arguments),
        Command::Expand(arguments) => expand::run(arguments),
        Command::Repl(arguments) => repl::run(arguments),
        Command::Debug(arguments) => debug::run(arguments),
        Command::Profile(arguments) => profile::run(arguments),
        Command::Size(arguments) => size::run(arguments),
        Command::Disasm(arguments) => disasm::run(arguments),
        Command::Asm(arguments) => asm::run(arguments),
        Command::Boards(arguments) => boards::run(arguments),
        Command::Export(arguments) => export::run(arguments),
        Command::Lsp(arguments) => crate::lsp::run(arguments),
        Command::Completions(arguments) => completions::run(arguments),
    }
}
