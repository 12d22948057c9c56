//! The `smidge` command: simulator, device link, REPL and debugger.

pub mod assembly;
pub mod commands;
pub mod exit;
pub mod inspect;
pub mod output;
pub mod program;
pub mod target;
