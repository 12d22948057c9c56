//! The `smidge` command: simulator, device link, REPL and debugger.

pub mod commands;
pub mod exit;
pub mod target;
