//! NOR flash: erased by the sector, written by the word, and a write can only clear bits.
//!
//! The store writes a word at most twice between erases (a mark, then zeros over it), which is what
//! an nRF51 allows, provided that images arrive in whole words.

use embedded_storage::nor_flash::MultiwriteNorFlash;

use super::{BLANK, MARK, Medium, holds};

/// The blank bytes after an image in flash. A fast path that runs off the image's end stops there,
/// so it need not look for the end at every instruction.
pub const FLASH_TAIL: usize = 4;

/// A [`Medium`] that erases only sectors that are not blank and writes only words that differ.
///
/// The flash must be readable by the byte and have words of at most four bytes.
#[derive(Debug)]
pub struct Flash<F>(pub F);

impl<F: MultiwriteNorFlash> Medium for Flash<F> {
    const SECTOR: usize = F::ERASE_SIZE;
    const TAIL: usize = FLASH_TAIL;
    const WORD: usize = {
        assert!(F::READ_SIZE == 1 && MARK.is_multiple_of(F::WRITE_SIZE));
        MARK
    };

    fn capacity(&self) -> usize {
        self.0.capacity()
    }

    fn read(&mut self, address: usize) -> u8 {
        let mut byte = [BLANK];
        self.0.read(address as u32, &mut byte).map_or(BLANK, |()| byte[0])
    }

    fn prepare(&mut self, from: usize, to: usize) {
        let mut start = from - from % Self::SECTOR;
        while start < to {
            let end = start + Self::SECTOR;
            let blank = (start..end).all(|address| self.read(address) == BLANK);
            if !blank && self.0.erase(start as u32, end as u32).is_err() {
                return;
            }
            start = end;
        }
    }

    fn write(&mut self, mut address: usize, mut bytes: &[u8]) {
        while !bytes.is_empty() {
            let skipped = address % Self::WORD;
            let (part, rest) = bytes.split_at_checked(Self::WORD - skipped).unwrap_or((bytes, &[]));
            let mut word = [BLANK; MARK];
            word.iter_mut().skip(skipped).zip(part).for_each(|(place, byte)| *place = *byte);
            if !holds(self, address, part)
                && self.0.write((address - skipped) as u32, &word).is_err()
            {
                return;
            }
            address += part.len();
            bytes = rest;
        }
    }
}
