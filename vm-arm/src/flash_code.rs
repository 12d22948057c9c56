//! Running a stored program in place, from flash that is also memory.

#![allow(unsafe_code)]

use smidge_vm::Code;
use smidge_vm::store::{FLASH_TAIL, Slot};

/// A program in a store on flash, with the blank bytes after it that the fast path looks for.
///
/// A `&'static [u8]` will not do for this, since the loader changes the bytes.
#[derive(Clone, Copy, Debug)]
pub struct FlashCode {
    start: usize,
    length: usize,
}

impl FlashCode {
    /// A slot of the `Flash` medium that starts at the address `store`.
    ///
    /// # Safety
    /// `store` is not 0, the slot is of that medium or the default one, and the medium can be read
    /// as memory. It is not written while a slice from [`Code::as_slice`] lives, as in a step.
    pub const unsafe fn new(store: usize, slot: Slot) -> Self {
        Self { start: store + slot.start, length: slot.length + FLASH_TAIL }
    }
}

impl Code for FlashCode {
    fn capacity(&self) -> usize {
        self.length
    }

    fn byte(&self, address: usize) -> u8 {
        self.as_slice().map_or(0, |bytes| bytes.byte(address))
    }

    fn as_slice(&self) -> Option<&[u8]> {
        // SAFETY: as `new` demands.
        Some(unsafe { core::slice::from_raw_parts(self.start as *const u8, self.length) })
    }
}
