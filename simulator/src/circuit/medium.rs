//! Where a memory card keeps its blocks.

use std::collections::BTreeMap;
use std::io;

/// Bytes in a block.
pub const BLOCK: usize = 512;

/// A card's image.
pub trait Medium: Send {
    /// How many blocks it has.
    fn blocks(&self) -> u64;

    /// Reads one of them.
    fn read(&mut self, block: u64) -> io::Result<[u8; BLOCK]>;

    /// Replaces one of them.
    fn write(&mut self, block: u64, bytes: &[u8; BLOCK]) -> io::Result<()>;
}

impl Medium for Vec<u8> {
    fn blocks(&self) -> u64 {
        (self.len() / BLOCK) as u64
    }

    fn read(&mut self, block: u64) -> io::Result<[u8; BLOCK]> {
        Ok(self.as_chunks().0[block as usize])
    }

    fn write(&mut self, block: u64, bytes: &[u8; BLOCK]) -> io::Result<()> {
        self.as_chunks_mut().0[block as usize] = *bytes;
        Ok(())
    }
}

/// An image that seems to take writes, while the one beneath stays as it is.
pub struct Overlay<M> {
    beneath: M,
    written: BTreeMap<u64, [u8; BLOCK]>,
}

impl<M> Overlay<M> {
    /// An overlay with nothing written yet.
    pub fn new(beneath: M) -> Self {
        Self { beneath, written: BTreeMap::new() }
    }
}

impl<M: Medium> Medium for Overlay<M> {
    fn blocks(&self) -> u64 {
        self.beneath.blocks()
    }

    fn read(&mut self, block: u64) -> io::Result<[u8; BLOCK]> {
        self.written.get(&block).map_or_else(|| self.beneath.read(block), |bytes| Ok(*bytes))
    }

    fn write(&mut self, block: u64, bytes: &[u8; BLOCK]) -> io::Result<()> {
        self.written.insert(block, *bytes);
        Ok(())
    }
}
