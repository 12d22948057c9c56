//! What the end-to-end tests share.

pub mod command;
pub mod emulated;
pub mod generate;
pub mod program;
pub mod simavr;
pub mod terminal;
