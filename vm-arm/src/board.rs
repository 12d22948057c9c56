//! The board's file as constants, named after its keys. docs/board-files.md explains them.

#![allow(dead_code, reason = "each chip's drivers use some of them")]

use smidge_vm::Parts;

include!(concat!(env!("OUT_DIR"), "/board.rs"));

/// The words of the arena that the board's file promises.
pub const ARENA_WORDS: usize = ARENA / size_of::<u32>();

/// Whether no two of `pins` leave the same remainder, and so share a part of the chip.
pub const fn differ_modulo(pins: &[u8], divisor: u8) -> bool {
    let (mut seen, mut rest) = (0_u32, pins);
    while let [pin, others @ ..] = rest {
        (seen, rest) = (seen | 1 << (*pin % divisor), others);
    }
    seen.count_ones() as usize == pins.len()
}
