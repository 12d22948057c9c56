//! The `smidge` command: simulator, device link, REPL and debugger.

pub mod assembly;
pub mod commands;
pub mod exit;
pub mod inspect;
pub mod interrupt;
pub mod output;
pub mod program;
pub mod quantity;
pub mod simulation;
pub mod simulator;
pub mod system;
pub mod target;
