//! RAM that behaves as flash does, for QEMU, which cannot write this chip's flash.

use crate::flash::{Controller, Region};
use crate::memory;

/// Bytes in a pretended sector.
const SECTOR: usize = 1024;

pub struct StandIn;

impl StandIn {
    /// Gives `words` up for good, to be blank flash.
    pub fn region(words: &'static mut [u32]) -> Region<Self, SECTOR> {
        words.fill(!0);
        let sectors = size_of_val(words) / SECTOR;
        Region { controller: Self, start: words.as_mut_ptr().expose_provenance() as u32, sectors }
    }
}

impl Controller for StandIn {
    fn read(&mut self, address: u32) -> u32 {
        memory::read(address)
    }

    fn program(&mut self, address: u32, word: u32) -> bool {
        memory::write(address, memory::read(address) & word);
        true
    }

    fn erase(&mut self, address: u32, length: u32) -> bool {
        (0..length / 4).for_each(|index| memory::write(address + 4 * index, !0));
        true
    }
}
