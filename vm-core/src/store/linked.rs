//! An image that was linked into the firmware, for programs larger than the EEPROM.

use embedded_storage::ReadStorage;

use super::{BLANK, MARK, Medium, mark_of, read_byte};
use crate::rom::Rom;

/// A read-only [`Medium`] whose low slot holds all the bytes of `S`. Uploads are refused.
#[derive(Debug)]
pub struct Linked<S>(pub S);

impl<S: ReadStorage> Medium for Linked<S> {
    const WRITABLE: bool = false;

    fn capacity(&self) -> usize {
        self.0.capacity() + 2 * MARK
    }

    fn read(&mut self, address: usize) -> u8 {
        let length = self.0.capacity();
        match mark_of(length).get(address) {
            Some(&byte) => byte,
            None if address - MARK < length => read_byte(&mut self.0, address - MARK),
            None => BLANK,
        }
    }

    fn write(&mut self, _address: usize, _bytes: &[u8]) {}
}

/// An image that [`rom!`](crate::rom!) has put in flash.
impl<const N: usize> ReadStorage for &'static Rom<u8, N> {
    type Error = ();

    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), ()> {
        for (index, byte) in bytes.iter_mut().enumerate() {
            *byte = self.get((offset as usize).wrapping_add(index)).ok_or(())?;
        }
        Ok(())
    }

    fn capacity(&self) -> usize {
        N
    }
}
