//! The `smidge` command: simulator, device link, REPL and debugger.
//!
//! Only the command is a promised interface. What this library makes public is there for Smidge's
//! own tests and fuzzers, and may change in any release.

mod allocator;
#[doc(hidden)]
pub mod assembly;
mod commands;
mod debugger;
mod escape;
mod exit;
#[doc(hidden)]
pub mod inspect;
mod interrupt;
#[doc(hidden)]
pub mod link;
mod mistake;
mod observe;
mod output;
#[doc(hidden)]
pub mod program;
mod prompt;
mod quantity;
mod repl;
#[doc(hidden)]
pub mod simulation;
#[doc(hidden)]
pub mod simulator;
mod target;
#[doc(hidden)]
pub mod wiring;

#[doc(hidden)]
pub use allocator::Allocator;
#[doc(hidden)]
pub use commands::main;
