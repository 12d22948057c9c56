//! The settings of both stock boards, in their flash.

use embedded_storage::nor_flash::MultiwriteNorFlash;
use smidge_vm::FaultCode;
use smidge_vm::hal::{Attempt, Trouble};
use smidge_vm::store::{Flash, FlashSettings};

/// Enough for the stand-alone REPL's files.
const COUNT: usize = 3072;

pub struct Settings<F>(FlashSettings<Flash<F>, COUNT>);

impl<F: MultiwriteNorFlash> Settings<F> {
    /// Those in `flash`, which is two halves of at least 4 KB.
    pub fn new(flash: F) -> Self {
        Self(FlashSettings::new(Flash(flash)))
    }

    pub fn get(&mut self, index: u16) -> Attempt<u8> {
        self.0.get(index.into()).ok_or(Trouble::BOUNDS)
    }

    pub fn change(&mut self, index: u16, byte: u8) -> Attempt {
        self.0.set(index.into(), byte).then_some(()).ok_or(Trouble(FaultCode::SERVICE_FAILED))
    }
}
