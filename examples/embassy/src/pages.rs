//! The second half of the nRF51's flash, as embedded-storage has it. A HAL usually provides this.

use embedded_storage::nor_flash::{
    ErrorType, MultiwriteNorFlash, NorFlash, NorFlashErrorKind, ReadNorFlash, check_erase,
    check_read, check_write,
};
use nrf51_pac::NVMC;
use smidge_arm::FlashCode;
use smidge_vm::store::Slot;

/// Where the pages are. memory.x keeps the firmware out of them.
const START: usize = 128 * 1024;
const LENGTH: usize = 128 * 1024;

pub struct Pages(pub NVMC);

impl Pages {
    /// The program in one of the store's slots.
    pub fn code(&self, slot: Slot) -> FlashCode {
        assert!(slot.start + slot.length < LENGTH);
        // SAFETY: the slot is in these pages, which the loader writes only between steps.
        unsafe { FlashCode::new(START, slot) }
    }

    fn finish(&self) {
        while self.0.ready.read().ready().is_busy() {}
        self.0.config.write(|config| config.wen().ren());
    }
}

impl ErrorType for Pages {
    type Error = NorFlashErrorKind;
}

impl ReadNorFlash for Pages {
    const READ_SIZE: usize = 1;

    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), Self::Error> {
        check_read(self, offset, bytes.len())?;
        for (address, byte) in (START + offset as usize..).zip(bytes) {
            // SAFETY: the address is in these pages.
            *byte = unsafe { (address as *const u8).read_volatile() };
        }
        Ok(())
    }

    fn capacity(&self) -> usize {
        LENGTH
    }
}

impl NorFlash for Pages {
    const WRITE_SIZE: usize = 4;
    const ERASE_SIZE: usize = 1024;

    fn erase(&mut self, from: u32, to: u32) -> Result<(), Self::Error> {
        check_erase(self, from, to)?;
        for offset in (from..to).step_by(Self::ERASE_SIZE) {
            self.0.config.write(|config| config.wen().een());
            // SAFETY: the page is one of these.
            self.0.erasepage().write(|page| unsafe { page.bits(START as u32 + offset) });
            self.finish();
        }
        Ok(())
    }

    fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), Self::Error> {
        check_write(self, offset, bytes.len())?;
        for (address, &word) in (START + offset as usize..).step_by(4).zip(bytes.as_chunks().0) {
            self.0.config.write(|config| config.wen().wen());
            // SAFETY: the address is aligned, and in these pages.
            unsafe { (address as *mut u32).write_volatile(u32::from_le_bytes(word)) };
            self.finish();
        }
        Ok(())
    }
}

impl MultiwriteNorFlash for Pages {}
