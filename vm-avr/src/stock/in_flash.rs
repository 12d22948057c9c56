//! A program store in the flash after the firmware, which only the boot loader can write.

#![allow(unsafe_code)]

use smidge_vm::Code;
use smidge_vm::bytecode::image::SMALL_LIMIT;
use smidge_vm::store::{self, MARK, Slot};

use crate::FlashCode;
pub use crate::Uncopied as Program;
use crate::board::FLASH_END;

/// The store starts at a multiple of this, and so on a page of its own. The command knows it too.
const ALIGNMENT: usize = 256;

unsafe extern "C" {
    /// The linker puts this at the firmware's end in flash.
    safe static __data_load_end: u8;
}

#[inline(always)]
fn start() -> usize {
    (&raw const __data_load_end).addr().wrapping_add(ALIGNMENT - 1) & !(ALIGNMENT - 1)
}

/// The store. It has only a low slot; the high one's mark would lie beyond the room.
pub struct Medium;

pub const MEDIUM: Medium = Medium;

impl store::Medium for Medium {
    const WRITABLE: bool = false;

    fn capacity(&self) -> usize {
        FLASH_END.wrapping_sub(start()).min(MARK + SMALL_LIMIT) + MARK
    }

    #[inline(never)]
    fn read(&mut self, address: usize) -> u8 {
        FlashCode { start: start(), length: 0 }.byte(address)
    }

    fn write(&mut self, _address: usize, _bytes: &[u8]) {}
}

pub fn program(slot: Slot) -> Program {
    Program(FlashCode { start: start().wrapping_add(slot.start), length: slot.length })
}
