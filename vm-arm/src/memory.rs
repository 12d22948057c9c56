//! Registers and flash at fixed addresses.
//!
//! Invariant: every address given to this module comes from the chip's reference manual or from
//! the memory map, and none lies in memory that Rust owns.

#![allow(unsafe_code)]

use smidge_vm::Code;
use smidge_vm::store::{FLASH_TAIL, Slot};

/// How often [`patiently`] asks: for about 0.3 ms on each chip.
const PATIENCE: u32 = if cfg!(any(feature = "stm32f405", feature = "pico")) { 4000 } else { 400 };

/// The word at an aligned address.
#[inline(always)]
pub(crate) fn read(address: u32) -> u32 {
    // SAFETY: by the invariant.
    unsafe { (address as *const u32).read_volatile() }
}

/// Stores a word at an aligned address.
#[inline(always)]
pub(crate) fn write(address: u32, word: u32) {
    // SAFETY: by the invariant.
    unsafe { (address as *mut u32).write_volatile(word) }
}

/// A peripheral's 32-bit register, or a word of flash.
#[deprecated(note = "it lets safe code write any address; use the chip's PAC or HAL")]
#[derive(Clone, Copy, Debug)]
pub struct Register(pub u32);

impl Register {
    /// The register `offset` bytes further on.
    #[must_use]
    pub const fn at(self, offset: u32) -> Self {
        Self(self.0 + offset)
    }

    /// Its value.
    pub fn read(self) -> u32 {
        read(self.0)
    }

    /// Sets its value.
    pub fn write(self, value: u32) {
        write(self.0, value);
    }

    /// Whether any of `bits` is set.
    pub fn has(self, bits: u32) -> bool {
        self.read() & bits != 0
    }

    /// Gives the bits of `mask` those of `value`.
    pub fn change(self, mask: u32, value: u32) {
        self.write(self.read() & !mask | value & mask);
    }

    /// Sets field number `index`, where each field has `width` bits.
    pub fn set_field(self, width: u32, index: u32, value: u32) {
        self.change(((1 << width) - 1) << (width * index), value << (width * index));
    }

    /// Clears an nRF51's event, and says whether it had happened.
    pub fn take(self) -> bool {
        let happened = self.has(1);
        if happened {
            self.write(0);
        }
        happened
    }
}

/// Waits a short while for `done`, and says whether it came. An absent peripheral never answers.
pub fn patiently(mut done: impl FnMut() -> bool) -> bool {
    (0..PATIENCE).any(|_| done())
}

/// An image in flash. The loader writes there only between steps, and no slice outlives a step.
#[deprecated(note = "it lets safe code read any address; use `FlashCode` or a slice")]
#[derive(Clone, Copy, Debug)]
pub struct Mapped {
    /// The address of its first byte, which is not 0.
    pub start: u32,
    /// How many bytes there are.
    pub length: usize,
}

impl Mapped {
    /// A slot of the store at the address `store`, with the blank bytes that follow it.
    pub fn slot(store: u32, slot: Slot) -> Self {
        Self { start: store + slot.start as u32, length: slot.length + FLASH_TAIL }
    }
}

impl Code for Mapped {
    fn capacity(&self) -> usize {
        self.length
    }

    fn byte(&self, address: usize) -> u8 {
        self.as_slice().and_then(|bytes| bytes.get(address)).copied().unwrap_or(0)
    }

    fn as_slice(&self) -> Option<&[u8]> {
        // SAFETY: by the invariant the bytes can be read, and they do not change while borrowed.
        Some(unsafe { core::slice::from_raw_parts(self.start as *const u8, self.length) })
    }
}
