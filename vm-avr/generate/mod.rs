//! What is derived from the tables and a board's file. vm-avr's build script and xtask share it.

// Each of the two uses only some of it.
#![allow(dead_code)]

pub mod assembly;
pub mod board;
