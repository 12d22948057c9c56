//! The fast path in plain Rust.

use super::{Accelerator, Registers};

/// The fast path for any 32- or 64-bit processor. It runs code that is in memory.
#[derive(Clone, Copy, Debug, Default)]
pub struct Portable;

impl<W, C> Accelerator<W, C> for Portable {
    fn run(&mut self, _registers: &mut Registers<W>, _arena: &mut [W], _code: &C) {}
}
