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

/// A card of 32 MB with an empty FAT16 volume, as it comes from the shop.
pub fn blank_card() -> impl Medium {
    const BLOCKS: u16 = u16::MAX;
    const TABLE_BLOCKS: u16 = 64;
    const FIXED_DISK: u8 = 0xf8;

    struct Zeros;

    impl Medium for Zeros {
        fn blocks(&self) -> u64 {
            BLOCKS.into()
        }

        fn read(&mut self, _: u64) -> io::Result<[u8; BLOCK]> {
            Ok([0; BLOCK])
        }

        fn write(&mut self, _: u64, _: &[u8; BLOCK]) -> io::Result<()> {
            Err(io::ErrorKind::ReadOnlyFilesystem.into())
        }
    }

    let mut card = Overlay::new(Zeros);
    let mut put = |block: u16, offset: usize, bytes: &[u8]| {
        let block = card.written.entry(block.into()).or_insert([0; BLOCK]);
        block[offset..][..bytes.len()].copy_from_slice(bytes);
    };
    put(0, 0, b"\xeb\x3c\x90SMIDGE  ");
    put(0, 11, &(BLOCK as u16).to_le_bytes());
    // Four blocks in a cluster, one before the tables, two tables, and 512 entries in the root.
    put(0, 13, &[4, 1, 0, 2, 0, 2]);
    put(0, 19, &BLOCKS.to_le_bytes());
    put(0, 21, &[FIXED_DISK]);
    put(0, 22, &TABLE_BLOCKS.to_le_bytes());
    put(0, 510, &[0x55, 0xaa]);
    for table in [1, 1 + TABLE_BLOCKS] {
        put(table, 0, &[FIXED_DISK, 0xff, 0xff, 0xff]);
    }
    card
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
