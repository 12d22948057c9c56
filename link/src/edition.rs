//! The editions of an Arduino's stock firmware, and which of them a program needs.
//!
//! An Uno's flash cannot hold every part of the VM and a large program too. So a board's file lists
//! a few builds that trade one for the other, and a program gets the first that suits it.

use anyhow::Context as _;
use smidge_bytecode::Parts;
use smidge_bytecode::image::SMALL_LIMIT;
use smidge_compiler::board::Board;
use smidge_prebuilt::{Firmware, Memory, STOCK, STORE_ALIGNMENT};
use smidge_simulator::Program;
use smidge_vm::store::MARK;

use crate::boot::room_of;

/// A program's size differs little between editions. So one is not tried if its room is less than this
/// percentage of the size that is known.
const LEAST_SHARE: usize = 90;

/// One build of a board's stock firmware that this program carries.
#[derive(Clone, Debug)]
pub struct Edition {
    /// Its name.
    pub name: String,
    /// The board, with this edition's parts and its room for an image.
    pub board: Board,
    /// Whether its program lies in the flash after it, where only the boot loader can write.
    pub in_flash: bool,
    /// What it puts in the chip's flash.
    pub firmware: Memory,
}

impl Edition {
    /// The one that `smidge flash` writes.
    pub fn stock(board: &Board) -> anyhow::Result<Self> {
        Self::carried(board, STOCK, false)
            .with_context(|| format!("there is no stock firmware for {}", board.name))
    }

    /// Those that an upload chooses among, in order. A board without a boot loader has none.
    pub fn all(board: &Board) -> Vec<Self> {
        let others = board.editions.iter().map(|other| (other.name.as_str(), other.in_flash));
        let all = [(STOCK, false)].into_iter().chain(others).filter(|_| room_of(board).is_some());
        all.filter_map(|(name, in_flash)| Self::carried(board, name, in_flash)).collect()
    }

    /// Whether it has given up the fast path for room.
    pub fn is_slow(&self) -> bool {
        self.board.chosen_edition.as_ref().is_some_and(|it| it.without.has(Parts::FAST_PATH))
    }

    fn carried(board: &Board, name: &str, in_flash: bool) -> Option<Self> {
        let Firmware { parts, memory: firmware } = Firmware::carried(&board.name, name)?;
        let mut board = board.clone();
        board.set_parts(Parts(parts));
        board.chosen_edition = board.editions.iter().find(|listed| listed.name == name).cloned();
        if in_flash {
            let start = (firmware.end() as usize).next_multiple_of(STORE_ALIGNMENT) + MARK;
            board.image = room_of(&board)?.saturating_sub(start).min(SMALL_LIMIT);
        }
        Some(Self { name: name.into(), board, in_flash, firmware })
    }
}

/// What came of compiling a program for one board, with no limit on its size.
pub trait Attempt {
    /// The program, if it compiled.
    fn program(&self) -> Option<&Program>;
}

/// What a program is to be compiled for.
pub struct Choice<A> {
    /// The edition, unless the program stays with the firmware that the board has.
    pub edition: Option<Edition>,
    /// The board with that firmware.
    pub board: Board,
    /// The program for that board. If nothing suits it, this shows best what is wrong.
    pub attempt: A,
}

impl<A: Attempt> Choice<A> {
    /// Compiles for `present`, the board as it is, and if that does not suit for its editions.
    pub fn make(present: &Board, mut compile: impl FnMut(&Board) -> A) -> Self {
        let first = Self { edition: None, board: present.clone(), attempt: compile(present) };
        if first.suits() || present.editions.is_empty() {
            return first;
        }
        let mut editions =
            Board::named(&present.name).as_ref().map(Edition::all).unwrap_or_default();
        // If parts are missing, one compilation with all of them shows which editions are worth trying.
        let mut widest = present.clone();
        let parts = editions.iter().map(|edition| edition.board.parts());
        widest.set_parts(parts.fold(present.parts(), Parts::with));
        let lacks_parts = first.excess() == usize::MAX && widest.parts() != present.parts();
        let wider = lacks_parts.then(|| compile(&widest));
        let Some(program) = wider.as_ref().unwrap_or(&first.attempt).program() else {
            return wider.map_or(first, |attempt| Self { edition: None, board: widest, attempt });
        };
        let needs = program.parts().without(Parts::PREFERRED).without(Parts::ASSUMED);

        editions.retain(|edition| edition.board.parts().has(needs));
        let roomiest = editions.iter().map(|edition| edition.board.image).max().unwrap_or(0);
        let least = (program.image.len() * LEAST_SHARE / 100).min(roomiest);

        let mut best = first;
        for edition in editions.into_iter().filter(|edition| edition.board.image >= least) {
            let board = edition.board.clone();
            let choice = Self { attempt: compile(&board), board, edition: Some(edition) };
            if choice.excess() < best.excess() {
                best = choice;
            }
            if best.suits() {
                break;
            }
        }
        best
    }

    /// Whether the board can store and run the program.
    pub fn suits(&self) -> bool {
        self.excess() == 0
    }

    fn excess(&self) -> usize {
        let runs = self.attempt.program().filter(|it| it.check_needs(&self.board).is_ok());
        runs.map_or(usize::MAX, |program| program.image.len().saturating_sub(self.board.image))
    }
}
