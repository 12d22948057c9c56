//! The `smidge` command: simulator, device link, REPL and debugger.
//!
//! Only the command is a promised interface. What this library makes public is there for Smidge's
//! own tests and fuzzers, and may change in any release.

#[doc(hidden)]
pub mod assembly;
mod commands;
mod debugger;
mod exit;
mod fitting;
mod flashing;
mod input;
mod interrupt;
#[doc(hidden)]
pub mod link;
mod lsp;
mod observe;
mod output;
#[doc(hidden)]
pub mod program;
#[doc(hidden)]
pub mod project;
mod prompt;
mod repl;
#[doc(hidden)]
pub mod simulation;
mod target;
mod terminal;
#[doc(hidden)]
pub mod wiring;

#[doc(hidden)]
pub use commands::main;
#[doc(hidden)]
pub use smidge_simulator::{self as simulator, inspect};
use smidge_simulator::{escape, mistake, quantity};
