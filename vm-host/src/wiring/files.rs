//! Reads wiring and stimulus files, and the card images that they name.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;

use smidge_compiler::board::Board;
use smidge_simulator::circuit::{BLOCK, Circuit, Medium, Overlay};
use smidge_simulator::stimulus::{self, Script};

use crate::exit::{Exit, note};
use crate::input::read_text;

/// What becomes of the blocks that a program writes to a card.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Writes {
    /// They go to the image at once.
    Kept,
    /// They last as long as the run.
    Forgotten,
}

/// The devices that the file at `path` lists. An image's name counts from that file's folder.
pub fn load_wiring(path: &Path, board: &Board, writes: Writes) -> anyhow::Result<Circuit> {
    let text = read_text(path)?;
    let mut circuit = Circuit::default();
    let mut open = |name: &str| {
        let path = path.with_file_name(name);
        open_image(&path, writes).map_err(|why| format!("cannot use {}: {why}", path.display()))
    };
    circuit.wire(&text, board, &mut open).map_err(|it| Exit::mistake(it, path, &text))?;
    if circuit.parts().is_empty() {
        note(format_args!("warning: {} has no devices", path.display()));
    }
    Ok(circuit)
}

/// The events of the stimulus file at `path`.
pub fn load_stimulus(path: &Path, board: &Board, circuit: &mut Circuit) -> anyhow::Result<Script> {
    let text = read_text(path)?;
    let script =
        stimulus::parse(&text, board, circuit).map_err(|it| Exit::mistake(it, path, &text))?;
    if script.next_time().is_none() {
        note(format_args!("warning: {} has no events", path.display()));
    }
    Ok(script)
}

struct Image {
    file: File,
    blocks: u64,
}

fn open_image(path: &Path, writes: Writes) -> io::Result<Box<dyn Medium>> {
    if !path.is_file() {
        return Err(io::Error::other("there is no such file; `mkfs.fat -C FILE 32768` makes one"));
    }
    let file = File::options().read(true).write(writes == Writes::Kept).open(path)?;
    let length = file.metadata()?.len();
    if length == 0 || !length.is_multiple_of(BLOCK as u64) {
        return Err(io::Error::other(format!(
            "its {length} bytes are not whole blocks of {BLOCK}"
        )));
    }
    let image = Image { file, blocks: length / BLOCK as u64 };
    Ok(if writes == Writes::Kept { Box::new(image) } else { Box::new(Overlay::new(image)) })
}

impl Medium for Image {
    fn blocks(&self) -> u64 {
        self.blocks
    }

    fn read(&mut self, block: u64) -> io::Result<[u8; BLOCK]> {
        let mut bytes = [0; BLOCK];
        self.file.seek(SeekFrom::Start(block * BLOCK as u64))?;
        self.file.read_exact(&mut bytes).map(|()| bytes)
    }

    fn write(&mut self, block: u64, bytes: &[u8; BLOCK]) -> io::Result<()> {
        self.file.seek(SeekFrom::Start(block * BLOCK as u64))?;
        self.file.write_all(bytes)
    }
}
