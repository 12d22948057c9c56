//! Storage whose bytes are written one by one, such as an AVR's own EEPROM.

use embedded_storage::Storage;

use super::{Medium, read_byte};

/// A [`Medium`] that writes only the bytes that differ, since each write takes time and wears.
#[derive(Debug)]
pub struct Eeprom<S>(pub S);

impl<S: Storage> Medium for Eeprom<S> {
    fn capacity(&self) -> usize {
        self.0.capacity()
    }

    fn read(&mut self, address: usize) -> u8 {
        read_byte(&mut self.0, address)
    }

    fn write(&mut self, mut address: usize, bytes: &[u8]) {
        for &byte in bytes {
            if self.read(address) != byte && self.0.write(address as u32, &[byte]).is_err() {
                return;
            }
            address = address.wrapping_add(1);
        }
    }
}
