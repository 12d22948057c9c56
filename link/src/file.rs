//! Firmware as a file, for the boards that take it on a drive or through a debug probe.

use anyhow::{Result, bail};
use smidge_compiler::board::{Board, Flashing};
use smidge_prebuilt::{BLANK, Memory};
use smidge_vm::store::{FLASH_TAIL, contents};

use crate::Edition;

/// A firmware in the format that its board takes.
pub struct File {
    /// A name for it.
    pub name: String,
    /// Its bytes.
    pub contents: Vec<u8>,
}

impl File {
    /// `memory` as a file for `board`.
    pub fn new(board: &Board, memory: &Memory) -> Result<Self> {
        let (extension, contents) = match board.flashing {
            Some(Flashing::Drive { uf2_family: Some(it), .. }) => ("uf2", memory.to_uf2(it)),
            _ => ("hex", memory.to_hex()?.into()),
        };
        Ok(Self { name: format!("smidge-{}.{extension}", board.name), contents })
    }
}

impl Edition {
    /// The firmware with `image` in its program store.
    pub fn with_stored(self, image: &[u8]) -> Result<Memory> {
        let Self { board, mut firmware, .. } = self;
        let Some(Flashing::Drive { store, .. } | Flashing::Probe { store, .. }) = board.flashing
        else {
            bail!("{} does not keep its program in flash", board.name);
        };
        let stored: Vec<_> = contents(image).chain([BLANK; FLASH_TAIL]).collect();
        firmware.append(store, &stored).map(|()| firmware)
    }
}
