//! Where an image lies, which decides how the fast path reads it.
//!
//! A small image is copied to the arena wherever it lies. This matters for the others.

#![allow(unsafe_code)]

use smidge_vm::Code;
use smidge_vm::rom::Rom;

/// Where an image starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Location {
    /// At this address of the chip's EEPROM.
    Eeprom(usize),
    /// At this address of its flash.
    Flash(usize),
    /// Anywhere else: each byte is asked of [`Code::byte`], which takes about 100 cycles more.
    Elsewhere,
}

/// [`Code`] that the fast path can run.
pub trait Stored: Code {
    /// Whether [`Stored::location`] can be in the EEPROM. The code for what it cannot be is left out.
    const IN_EEPROM: bool = false;
    /// Whether it can be in flash.
    const IN_FLASH: bool = false;
    /// Whether it can be elsewhere.
    const ELSEWHERE: bool = false;
    /// Whether it is always run from flash; see [`Uncopied`].
    const ONLY_FLASH: bool = false;

    /// Where the image starts.
    fn location(&self) -> Location;
}

/// An image in flash.
#[derive(Clone, Copy, Debug, Default)]
pub struct FlashCode {
    /// The address of its first byte.
    pub start: usize,
    /// How many bytes there are.
    pub length: usize,
}

impl FlashCode {
    /// An image that [`smidge_vm::rom!`] has put in flash.
    pub fn of<const N: usize>(image: &'static Rom<u8, N>) -> Self {
        Self { start: core::ptr::from_ref(image).addr(), length: N }
    }
}

impl Code for FlashCode {
    fn capacity(&self) -> usize {
        self.length
    }

    #[inline(always)]
    fn byte(&self, address: usize) -> u8 {
        let byte;
        // SAFETY: any address of the flash can be read.
        unsafe {
            core::arch::asm!(
                "lpm {}, Z",
                out(reg) byte,
                in("Z") self.start.wrapping_add(address),
                options(pure, nomem, nostack, preserves_flags),
            );
        }
        byte
    }
}

impl Stored for FlashCode {
    const IN_FLASH: bool = true;

    fn location(&self) -> Location {
        Location::Flash(self.start)
    }
}

/// An image in flash that is never copied to RAM, however small it is. A fast path that has only
/// this to do is smaller, and runs a large image faster than it would as [`FlashCode`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Uncopied(pub FlashCode);

impl Code for Uncopied {
    fn capacity(&self) -> usize {
        self.0.capacity()
    }

    #[inline(always)]
    fn byte(&self, address: usize) -> u8 {
        self.0.byte(address)
    }
}

impl Stored for Uncopied {
    const IN_FLASH: bool = true;
    const ONLY_FLASH: bool = true;

    fn location(&self) -> Location {
        self.0.location()
    }
}

/// An image in any other [`Code`], such as RAM or an EEPROM on the I2C bus.
#[derive(Clone, Copy, Debug, Default)]
pub struct Elsewhere<C>(pub C);

impl<C: Code> Code for Elsewhere<C> {
    fn capacity(&self) -> usize {
        self.0.capacity()
    }

    fn byte(&self, address: usize) -> u8 {
        self.0.byte(address)
    }

    fn is_ready(&self) -> bool {
        self.0.is_ready()
    }

    fn take_cost(&self) -> usize {
        self.0.take_cost()
    }
}

impl<C: Code> Stored for Elsewhere<C> {
    const ELSEWHERE: bool = true;

    fn location(&self) -> Location {
        Location::Elsewhere
    }
}
