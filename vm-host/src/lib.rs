//! The `smidge` command: simulator, device link, REPL and debugger.

pub mod assembly;
pub mod commands;
pub mod debugger;
pub mod exit;
pub mod inspect;
pub mod interrupt;
pub mod link;
pub mod observe;
pub mod output;
pub mod program;
pub mod prompt;
pub mod quantity;
pub mod repl;
pub mod simulation;
pub mod simulator;
pub mod target;
pub mod wiring;

pub use smidge_compiler::system;
