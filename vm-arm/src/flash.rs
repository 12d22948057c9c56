//! embedded-storage's NOR flash traits over a part of a chip's own flash.

use embedded_storage::nor_flash::{
    ErrorType, MultiwriteNorFlash, NorFlash, NorFlashErrorKind, ReadNorFlash, check_erase,
    check_read, check_write,
};

/// A chip's flash controller. Its operations say whether they succeeded.
pub trait Controller {
    /// The word at an aligned address.
    fn read(&mut self, address: u32) -> u32;
    /// Clears the bits that `word` lacks.
    fn program(&mut self, address: u32, word: u32) -> bool;
    /// Erases the sector of `length` bytes that starts at `address`.
    fn erase(&mut self, address: u32, length: u32) -> bool;
}

/// Some sectors of `SECTOR` bytes each.
pub struct Region<C, const SECTOR: usize> {
    pub controller: C,
    /// The address of the first.
    pub start: u32,
    /// How many there are.
    pub sectors: usize,
}

impl<C, const SECTOR: usize> ErrorType for Region<C, SECTOR> {
    type Error = NorFlashErrorKind;
}

impl<C: Controller, const SECTOR: usize> ReadNorFlash for Region<C, SECTOR> {
    const READ_SIZE: usize = 1;

    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), Self::Error> {
        check_read(self, offset, bytes.len())?;
        for (address, byte) in (self.start + offset..).zip(bytes) {
            *byte = (self.controller.read(address & !3) >> (address % 4 * 8)) as u8;
        }
        Ok(())
    }

    fn capacity(&self) -> usize {
        self.sectors * SECTOR
    }
}

impl<C: Controller, const SECTOR: usize> NorFlash for Region<C, SECTOR> {
    const WRITE_SIZE: usize = 4;
    const ERASE_SIZE: usize = SECTOR;

    fn erase(&mut self, from: u32, to: u32) -> Result<(), Self::Error> {
        check_erase(self, from, to)?;
        let length = SECTOR as u32;
        let erase = |sector| self.controller.erase(self.start + sector * length, length);
        succeeded((from / length..to / length).all(erase))
    }

    fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), Self::Error> {
        check_write(self, offset, bytes.len())?;
        let mut words = bytes.as_chunks().0.iter().zip(0..);
        succeeded(words.all(|(&word, index)| {
            self.controller.program(self.start + offset + 4 * index, u32::from_le_bytes(word))
        }))
    }
}

impl<C: Controller, const SECTOR: usize> MultiwriteNorFlash for Region<C, SECTOR> {}

fn succeeded(success: bool) -> Result<(), NorFlashErrorKind> {
    if success { Ok(()) } else { Err(NorFlashErrorKind::Other) }
}
