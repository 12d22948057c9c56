//! Flashing the boards that take their firmware as a file: on a drive, or through a debug probe.

pub mod drive;
pub mod probe;

use std::path::Path;

use smidge_compiler::board::{Board, Flashing};
use smidge_prebuilt::Memory;

use crate::output;

/// A firmware in the format that its board takes.
pub struct File {
    /// A name for it.
    pub name: String,
    /// Its bytes.
    pub contents: Vec<u8>,
}

/// `memory` as a file for `board`.
pub fn file(board: &Board, memory: &Memory) -> anyhow::Result<File> {
    let (extension, contents) = match board.flashing {
        Some(Flashing::Drive { uf2_family: Some(family), .. }) => ("uf2", memory.to_uf2(family)),
        _ => ("hex", memory.to_hex()?.into()),
    };
    Ok(File { name: format!("smidge-{}.{extension}", board.name), contents })
}

impl File {
    /// Leaves it in the working folder, for the user to take further.
    fn leave(&self) -> anyhow::Result<()> {
        output::write(Path::new(&self.name), &self.contents)
    }
}
