//! The program store and the settings, in the Pico's flash: 4 KB sectors, and pages of 256 bytes.

use core::ops::Range;

use smidge_vm::Code;
use smidge_vm::store::{BLANK, FLASH_TAIL, MARK, Medium};

use super::flash_bus::{self, PAGE};
use crate::board;
use crate::memory::Mapped;
use crate::settings::{Erasable, PIECE};

const SECTOR: usize = 4096;

/// Room for two of the longest images, each in sectors of its own.
const STORE_BYTES: usize = 34 * SECTOR;

pub const STORE: Sectors = Sectors::new(board::STORE, STORE_BYTES);
pub const SETTINGS: Sectors = Sectors::new(board::STORE + STORE_BYTES as u32, 2 * SECTOR);

/// A part of the flash.
pub struct Sectors {
    bytes: Mapped,
    /// Whether [`Erasable::erase_some`] has left a sector half erased.
    is_erasing: bool,
}

impl Sectors {
    const fn new(start: u32, length: usize) -> Self {
        Self { bytes: Mapped { start, length }, is_erasing: false }
    }

    fn address(&self, offset: usize) -> u32 {
        self.bytes.start + offset as u32
    }
}

impl Medium for Sectors {
    const SECTOR: usize = SECTOR;
    const WORD: usize = MARK;
    const TAIL: usize = FLASH_TAIL;

    fn capacity(&self) -> usize {
        self.bytes.length
    }

    fn read(&mut self, offset: usize) -> u8 {
        self.bytes.as_slice().and_then(|bytes| bytes.get(offset).copied()).unwrap_or(BLANK)
    }

    fn prepare(&mut self, from: usize, to: usize) {
        for start in (from - from % SECTOR..to.min(self.capacity())).step_by(SECTOR) {
            if (start..start + SECTOR).any(|offset| self.read(offset) != BLANK) {
                flash_bus::erase(self.address(start));
            }
        }
    }

    fn write(&mut self, mut offset: usize, mut bytes: &[u8]) {
        while !bytes.is_empty() && offset < self.capacity() {
            let (part, rest) = bytes.split_at(bytes.len().min(PAGE - offset % PAGE));
            if (offset..).zip(part).any(|(offset, &byte)| self.read(offset) != byte) {
                flash_bus::program(self.address(offset), part);
            }
            (offset, bytes) = (offset + part.len(), rest);
        }
    }
}

/// An erase takes up to 400 ms, but the flash can suspend it.
impl Erasable for Sectors {
    fn erase_some(&mut self, range: Range<usize>) -> usize {
        if self.is_erasing {
            self.is_erasing = flash_bus::erase_on();
        } else if !self.is_piece_blank(range.start) {
            self.is_erasing = flash_bus::begin_erase(self.address(range.start));
        }
        if self.is_erasing { 0 } else { PIECE }
    }
}
