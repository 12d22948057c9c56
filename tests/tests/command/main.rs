//! The `smidge` command, run as a user would run it.

mod arena;
mod assembly;
mod bad_input;
mod boards;
mod build;
mod debugger;
mod explain;
mod faults;
mod files;
mod observe;
mod outputs;
mod own_types;
mod parts;
mod repl;
mod simulator;
mod tethered;
mod workloads;

use smidge_tests::command::{Outcome, smidge_on};

/// Runs `smidge COMMAND main.scm FLAGS` on `source`, where `line` is the command and its flags.
fn scheme(source: &str, line: &str) -> Outcome {
    smidge_on("main.scm", source, line)
}
