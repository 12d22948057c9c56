//! Replacing the firmware of an Arduino through its boot loader, and getting back to its loader.

use anyhow::{Result, bail, ensure};
use smidge_bytecode::message::Refusal;
use smidge_compiler::board::Board;

use crate::boot::{BootLoader, Contents, Holding, room_of};
use crate::{Device, Edition, Port, Refused};

impl<P: Port> Device<P> {
    /// Writes `contents` to `board`, whatever it holds, and starts them. `progress` is told how much
    /// of how much work is done.
    pub async fn flash(
        &mut self,
        board: &Board,
        contents: &Contents,
        progress: impl FnMut(usize, usize),
    ) -> Result<()> {
        let mut boot_loader = BootLoader::enter(self.port(), board).await?;
        boot_loader.write(contents, progress).await?;
        boot_loader.leave().await
    }

    /// Changes the board to `edition`, but only from stock firmware, and leaves it stopped. An
    /// edition that has its program in flash is given `image`; any other is left with no program.
    pub async fn change_edition(
        &mut self,
        edition: &Edition,
        image: Option<&[u8]>,
        progress: impl FnMut(usize, usize),
    ) -> Result<()> {
        let (board, name) = (&edition.board, self.port().name().to_owned());
        let contents = Contents::stock(edition, image.filter(|_| edition.in_flash))?;
        let has_program = self.identity().stored > 0 && !self.is_read_only().await?;
        let mut boot_loader = BootLoader::enter(self.port(), board).await?;
        if let Holding::Other = boot_loader.examine().await? {
            boot_loader.leave().await?;
            bail!(
                "this needs other firmware, and what is on {name} was not written by `smidge \
                 flash`, so it was left alone; `smidge flash {}` replaces it",
                board.name
            );
        }
        if has_program {
            // Left in the EEPROM, it would run again whenever the stock edition came back.
            boot_loader.leave().await?;
            self.identify_after_flashing().await?;
            self.erase().await?;
            boot_loader = BootLoader::enter(self.port(), board).await?;
        }
        boot_loader.write(&contents, progress).await?;
        boot_loader.leave().await?;
        self.identify_after_flashing().await?;
        self.stop().await?;
        if let Some(image) = image.filter(|_| edition.in_flash) {
            let is_found = self.identity().stored == image.len();
            ensure!(is_found, "the firmware does not find its program; run this command again");
        }
        Ok(())
    }

    /// The board whose flash was being written when that was cut short, if that is why nothing
    /// answers.
    pub async fn unfinished_board(&mut self) -> Result<Option<Board>> {
        let Some(mut boot_loader) = BootLoader::find(self.port()).await? else { return Ok(None) };
        let holding = boot_loader.examine().await?;
        boot_loader.leave().await?;
        Ok(if let Holding::Unfinished(board) = holding { Some(*board) } else { None })
    }

    /// Whether it is an Arduino whose program lies in flash, so that its loader cannot replace it.
    pub async fn is_read_only(&mut self) -> Result<bool> {
        if Board::named(&self.identity().name).as_ref().and_then(room_of).is_none() {
            return Ok(false);
        }
        // No Arduino has room for this, so it is refused either way and changes nothing.
        match self.begin(u16::MAX.into()).await.map_err(anyhow::Error::downcast) {
            Ok(()) => Ok(false),
            Err(Ok(Refused(refusal))) => Ok(refusal == Refusal::ReadOnly),
            Err(Err(error)) => Err(error),
        }
    }
}
