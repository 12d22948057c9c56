//! The chip's EEPROM: the program store, and after it the settings.
//!
//! A write takes 3.3 ms, and until it ends the EEPROM may be neither read nor addressed.

use core::convert::Infallible;

use embedded_storage::{ReadStorage, Storage};
use smidge_vm::Code;
use smidge_vm::store::Slot;

use crate::board::{EEPROM_BYTES, SETTINGS_BYTES};
use crate::code::{Location, Stored};
use crate::io::{Register, atomically};

/// The bytes before the settings.
pub const STORE_BYTES: usize = EEPROM_BYTES - SETTINGS_BYTES;

const CONTROL: Register = Register(0x3f);
const DATA: Register = Register(0x40);
const ADDRESS: Register = Register(0x41);

const READ: u8 = 1 << 0;
const WRITING: u8 = 1 << 1;
/// Allows a write to start within the next four cycles.
const UNLOCK: u8 = 1 << 2;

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

/// Starts writing a byte, once any earlier write has ended.
#[inline(never)]
pub fn write(address: usize, byte: u8) {
    read(address);
    DATA.write(byte);
    atomically(|| {
        CONTROL.set(UNLOCK);
        CONTROL.set(WRITING);
    });
}

/// The first `BYTES` of the EEPROM, for [`smidge_vm::store::Eeprom`]. By default they are all but
/// the settings, as in the stock firmware.
#[derive(Clone, Copy, Debug, Default)]
pub struct EepromStore<const BYTES: usize = STORE_BYTES>;

impl<const BYTES: usize> ReadStorage for EepromStore<BYTES> {
    type Error = Infallible;

    #[inline(always)]
    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), Infallible> {
        for (index, byte) in bytes.iter_mut().enumerate() {
            *byte = read((offset as usize).wrapping_add(index));
        }
        Ok(())
    }

    fn capacity(&self) -> usize {
        BYTES
    }
}

impl<const BYTES: usize> Storage for EepromStore<BYTES> {
    #[inline(always)]
    fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), Infallible> {
        for (index, &byte) in bytes.iter().enumerate() {
            write((offset as usize).wrapping_add(index), byte);
        }
        Ok(())
    }
}

/// An image in the EEPROM.
#[derive(Clone, Copy, Debug, Default)]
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

impl Stored for EepromCode {
    const IN_EEPROM: bool = true;

    fn location(&self) -> Location {
        Location::Eeprom(self.0.start)
    }
}
