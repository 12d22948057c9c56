//! Reading the chip's EEPROM.
//!
//! A write takes 3.3 ms, and until it ends the EEPROM may be neither read nor addressed.

use smidge_vm::Code;
use smidge_vm::store::Slot;

use crate::io::Register;

pub const CONTROL: Register = Register(0x3f);
pub const DATA: Register = Register(0x40);
const ADDRESS: Register = Register(0x41);

const READ: u8 = 1 << 0;
pub const WRITING: u8 = 1 << 1;

#[inline(always)]
pub fn is_busy() -> bool {
    CONTROL.has(WRITING)
}

/// The byte at `address`, once any write has ended. The EEPROM is left addressed to it.
#[inline(never)]
pub fn read(address: usize) -> u8 {
    while is_busy() {}
    ADDRESS.write_word(address as u16);
    CONTROL.set(READ);
    DATA.read()
}

/// An image in the EEPROM.
pub struct EepromCode(pub Slot);

impl Code for EepromCode {
    fn capacity(&self) -> usize {
        self.0.length
    }

    #[inline(always)]
    fn byte(&self, address: usize) -> u8 {
        read(self.0.start.wrapping_add(address))
    }

    fn is_ready(&self) -> bool {
        !is_busy()
    }
}
