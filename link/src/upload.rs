//! Giving a board a program, and first the edition of the firmware that the program needs.

use std::time::Duration;

use anyhow::Result;
use smidge_compiler::board::Board;

use crate::{Device, Edition, Port, Silent};

/// How a board was found when its port was opened.
pub enum Found {
    /// Its loader can store a program.
    Ready,
    /// Its program lies in flash, where only the boot loader can write.
    InFlash,
    /// The last write to this board's flash was cut short. The next upload repairs it.
    Unfinished(Box<Board>),
}

/// The part of an upload that is about to begin.
pub enum Transfer<'a> {
    /// This firmware, with the program if that lies in flash.
    Firmware(&'a Edition),
    /// The program alone.
    Program,
}

/// What must be remembered from one upload to the next.
pub struct Uploader {
    board: Board,
    /// The edition that `board` stands for, if the board must first be given that.
    missing: Option<Edition>,
}

impl<P: Port> Device<P> {
    /// Greets the board as [`Device::greet`] does, but also finds one that only an upload can repair.
    pub async fn find(&mut self, boot_wait: Duration) -> Result<Found> {
        match self.greet(boot_wait).await {
            Ok(()) if self.is_read_only().await? => Ok(Found::InFlash),
            Ok(()) => Ok(Found::Ready),
            Err(error) if error.is::<Silent>() => {
                Ok(Found::Unfinished(self.unfinished_board().await?.ok_or(error)?.into()))
            }
            Err(error) => Err(error),
        }
    }
}

impl Uploader {
    /// For a board that was `found` so. A program that the stock firmware can store goes back to that.
    pub fn new(board: Board, found: &Found) -> Result<Self> {
        if let Found::Ready = found {
            return Ok(Self { board, missing: None });
        }
        let stock = Edition::stock(&Board::named(&board.name).unwrap_or(board))?;
        Ok(Self { board: stock.board.clone(), missing: Some(stock) })
    }

    /// What a program is first compiled for.
    pub fn board(&self) -> &Board {
        &self.board
    }

    /// Stores `image`, for which `edition` was chosen if [`Self::board`] did not suit it. Says whether
    /// it lies in flash. `begin` gives what is told how much of how much of a transfer is done.
    pub async fn store<Progress: FnMut(usize, usize)>(
        &mut self,
        device: &mut Device<impl Port>,
        image: &[u8],
        edition: Option<&Edition>,
        mut begin: impl FnMut(Transfer) -> Result<Progress>,
    ) -> Result<bool> {
        if let Some(edition) = edition.or(self.missing.as_ref()) {
            let progress = begin(Transfer::Firmware(edition))?;
            device.change_edition(edition, Some(image), progress).await?;
            let in_flash = edition.in_flash;
            let found = if in_flash { Found::InFlash } else { Found::Ready };
            *self = Self::new(edition.board.clone(), &found)?;
            if in_flash {
                return Ok(true);
            }
        }
        let mut progress = begin(Transfer::Program)?;
        device.store(image, |done| progress(done, image.len())).await.map(|()| false)
    }
}
