//! The chip's I/O registers.
//!
//! Invariant: a [`Register`] is only made from an address of the chip's data space, and is only
//! written if that is an I/O register other than the stack pointer.

#![allow(unsafe_code)]

use core::arch::asm;

/// An I/O register, by its address in the data space.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(transparent)]
pub struct Register(pub u16);

impl Register {
    /// The register `distance` bytes on.
    #[inline(always)]
    pub const fn plus(self, distance: u16) -> Self {
        Self(self.0.wrapping_add(distance))
    }

    #[inline(always)]
    pub fn read(self) -> u8 {
        // SAFETY: by the invariant.
        unsafe { (self.0 as *const u8).read_volatile() }
    }

    #[inline(always)]
    pub fn write(self, value: u8) {
        // SAFETY: by the invariant.
        unsafe { (self.0 as *mut u8).write_volatile(value) }
    }

    /// Writes a 16-bit register, which the chip wants high byte first.
    #[inline(always)]
    pub fn write_word(self, value: u16) {
        let [low, high] = value.to_le_bytes();
        self.plus(1).write(high);
        self.write(low);
    }

    /// Whether any of `bits` is set.
    #[inline(always)]
    pub fn has(self, bits: u8) -> bool {
        self.read() & bits != 0
    }

    #[inline(always)]
    pub fn set(self, bits: u8) {
        self.write(self.read() | bits);
    }
}

/// Sleeps until the next interrupt. Timers and the UART keep running.
#[cfg(any(feature = "stock", feature = "panic-handler"))]
#[inline(always)]
pub fn sleep() {
    const SLEEP_MODE: Register = Register(0x53);
    const IDLE: u8 = 1;
    SLEEP_MODE.write(IDLE);
    // SAFETY: it only waits.
    unsafe { asm!("sleep", options(nostack)) }
}

/// Runs `work` with interrupts off, and leaves them as they were.
#[inline(always)]
pub fn atomically<T>(work: impl FnOnce() -> T) -> T {
    let status: u8;
    // SAFETY: it only holds off interrupts.
    unsafe { asm!("in {}, 0x3f", "cli", out(reg) status, options(nostack)) };
    let result = work();
    // SAFETY: it only lets them in again.
    unsafe { asm!("out 0x3f, {}", in(reg) status, options(nostack)) };
    result
}
