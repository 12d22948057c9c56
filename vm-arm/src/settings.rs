//! The settings of a stock board, in its flash.

use core::ops::Range;

use embedded_storage::nor_flash::MultiwriteNorFlash;
use smidge_vm::FaultCode;
use smidge_vm::hal::{Attempt, Trouble};
use smidge_vm::store::{BLANK, Flash, FlashSettings, Medium};

use crate::board;

/// How many bytes one step looks at, to see whether they need erasing.
pub const PIECE: usize = 128;

/// Flash that is erased in pieces as small as its chip allows.
pub trait Erasable: Medium {
    /// Works on making `range` blank, and says how many of its first bytes are.
    fn erase_some(&mut self, range: Range<usize>) -> usize {
        if !self.is_piece_blank(range.start) {
            self.prepare(range.start, range.start + 1);
        }
        PIECE
    }

    fn is_piece_blank(&mut self, start: usize) -> bool {
        (start..start + PIECE).all(|address| self.read(address) == BLANK)
    }
}

impl<F: MultiwriteNorFlash> Erasable for Flash<F> {}

pub struct Settings<M>(FlashSettings<M, { board::SETTINGS }>);

impl<M: Erasable> Settings<M> {
    /// Those in `medium`. It erases ahead now, so that the first erase in a step comes later.
    pub fn new(medium: M) -> Self {
        let mut settings = FlashSettings::new(medium);
        settings.erase_ahead();
        Self(settings)
    }

    pub fn get(&mut self, index: u16) -> Attempt<u8> {
        self.0.get(index.into()).ok_or(Trouble::BOUNDS)
    }

    pub fn change(&mut self, index: u16, byte: u8) -> Attempt {
        if !self.0.make_room(M::erase_some) {
            return Err(Trouble::NOT_YET);
        }
        self.0.set(index.into(), byte).then_some(()).ok_or(Trouble(FaultCode::SERVICE_FAILED))
    }
}
