//! What an Arduino's flash holds, and how it is replaced without ever running half of a firmware.
//!
//! ```text
//! | firmware, with a label in its first page | blank | mark | image |
//! ```
//!
//! The *label* says that the firmware is a stock one, which an upload may replace. Only this module
//! writes it. It lies in the first page so that no sketch can be written without removing it.
//!
//! A write begins by making its first page a *guard*, which is an endless loop to the processor and
//! no valid mark to the firmware. That page gets its true bytes last, after all others have been
//! read back.

use anyhow::{Context as _, Result, bail, ensure};
use smidge_bytecode::image::checksum;
use smidge_compiler::board::Board;
use smidge_prebuilt::{BLANK, Memory, STORE_ALIGNMENT};

use super::{BootLoader, Chip, Protocol, boards_with, room_of};
use crate::{Edition, Port};

/// How a label begins. The firmware's checksum follows.
const LABEL: [u8; 2] = *b"Sm";

/// How a guard begins: twice a jump to itself. The board's name follows.
const GUARD: [u8; 4] = [0xff, 0xcf, 0xff, 0xcf];

/// What is to be written to the flash of a board.
pub struct Contents {
    board: String,
    /// Whole pages.
    bytes: Vec<u8>,
    /// The bytes that the board's boot loader leaves.
    room: usize,
    /// How many pages need no writing if the first of them is there already.
    kept: usize,
}

/// What a board's flash holds.
#[derive(Debug)]
pub enum Holding {
    /// An edition of the stock firmware, of any version that has a label.
    Stock,
    /// What a write to this board left when it was cut short.
    Unfinished(Box<Board>),
    /// Nothing, a sketch, or somebody's own build.
    Other,
}

impl Contents {
    /// Any firmware for `board`. No upload will replace it.
    pub fn own(board: &Board, firmware: &Memory) -> Result<Self> {
        let (name, chip) = (&board.name, Chip::named(board.chip.as_deref())?);
        let (end, room) =
            (firmware.end() as usize, room_of(board).context("it has no boot loader")?);
        ensure!(end <= room, "the firmware takes {end} bytes, but {name} has room for {room}");
        let mut bytes = firmware.bytes_from(0);
        bytes.resize(end.next_multiple_of(chip.page), BLANK);
        Ok(Self { board: name.clone(), bytes, room, kept: 0 })
    }

    /// What the flash is to hold, from address 0.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// An edition of the stock firmware, with `image` after it if one is given.
    pub fn stock(edition: &Edition, image: Option<&[u8]>) -> Result<Self> {
        let chip = Chip::named(edition.board.chip.as_deref())?;
        let mut contents = Self::own(&edition.board, &edition.firmware)?;
        let sum = contents.bytes.iter().copied().fold(!0, checksum).to_le_bytes();
        contents.bytes[chip.spare_vector..][..4].copy_from_slice([LABEL, sum].as_flattened());
        if let Some(image) = image {
            contents.bytes.resize(contents.bytes.len().next_multiple_of(STORE_ALIGNMENT), BLANK);
            contents.kept = contents.bytes.len() / chip.page;
            contents.bytes.extend(smidge_vm::store::contents(image));
            contents.bytes.resize(contents.bytes.len().next_multiple_of(chip.page), BLANK);
        }
        Ok(contents)
    }
}

impl<P: Port> BootLoader<'_, P> {
    /// Finds out what the flash holds.
    pub async fn examine(&mut self) -> Result<Holding> {
        let (first, size) = (self.read_page(0).await?, self.chip.page);
        if first[self.chip.spare_vector..].starts_with(&LABEL) && !self.is_torn(&first)? {
            return Ok(Holding::Stock);
        }
        let is_blank = |page: &[u8]| page.iter().all(|&byte| byte == BLANK);
        if is_blank(&first) && is_blank(&self.read_page(1).await?) {
            return Ok(Holding::Other);
        }
        let boards: Vec<_> = boards_with(self.chip.signature).collect();
        if covers(&first, &GUARD) || self.is_torn(&first)? {
            let named = boards.iter().find(|board| first == guard(&board.name, size));
            let board = named.or(boards.first()).cloned().map(Box::new);
            return Ok(board.map_or(Holding::Other, Holding::Unfinished));
        }
        // Another tool writes no label, so only every byte can vouch for the firmware.
        for edition in boards.iter().flat_map(Edition::all) {
            let bytes = edition.firmware.bytes_from(0);
            if bytes.starts_with(&first) && self.holds(&bytes).await? {
                return Ok(Holding::Stock);
            }
        }
        Ok(Holding::Other)
    }

    /// Whether `page` is an edition's first page, half written or half erased.
    fn is_torn(&self, page: &[u8]) -> Result<bool> {
        let mut is_torn = false;
        for edition in boards_with(self.chip.signature).flat_map(|board| Edition::all(&board)) {
            let whole = Contents::stock(&edition, None)?.bytes;
            if whole.starts_with(page) {
                return Ok(false);
            }
            is_torn |= covers(page, &whole);
        }
        Ok(is_torn)
    }

    async fn holds(&mut self, bytes: &[u8]) -> Result<bool> {
        for (number, page) in bytes.chunks(self.chip.page).enumerate() {
            if !self.read_page(number).await?.starts_with(page) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Writes `contents` and reads them back. `progress` is told how many bytes have gone either
    /// way, and how many will.
    pub async fn write(
        &mut self,
        contents: &Contents,
        mut progress: impl FnMut(usize, usize),
    ) -> Result<()> {
        let (size, length) = (self.chip.page, contents.bytes.len());
        let room = contents.room.min(self.chip.flash - self.greeting.size.unwrap_or(0));
        ensure!(
            length <= room,
            "this takes {length} bytes, but the board's boot loader is an old one that leaves \
             {room}; nothing was written, and `smidge flash nano` suits such a board"
        );
        let pages: Vec<_> = contents.bytes.chunks(size).collect();
        let can_keep = self.protocol == Protocol::Version1 && self.read_page(0).await? == pages[0];
        let first = if can_keep { contents.kept } else { 0 };
        let mut done = 0;
        let mut advance = || {
            done += size;
            progress(done, 2 * (length - first * size));
        };

        self.write_page(first, &guard(&contents.board, size)).await?;
        for numbers in [first + 1..pages.len(), first..first + 1] {
            for number in numbers.clone() {
                self.write_page(number, pages[number]).await?;
                advance();
            }
            for number in numbers {
                if self.read_page(number).await? != pages[number] {
                    bail!(
                        "the flash did not keep what was written at {:#x}; run this command again, \
                         and if it fails there again the chip is worn out or locked",
                        number * size
                    );
                }
                advance();
            }
        }
        Ok(())
    }
}

fn guard(board: &str, size: usize) -> Vec<u8> {
    let mut page = [&GUARD, board.as_bytes()].concat();
    page.resize(size, BLANK);
    page
}

/// Whether `page` has every bit that `whole` has. Writing only clears bits and erasing only sets
/// them, so that holds at any moment of either.
fn covers(page: &[u8], whole: &[u8]) -> bool {
    page.iter().zip(whole).all(|(found, wanted)| found & wanted == *wanted)
}
