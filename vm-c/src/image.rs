//! Where a C program's image lies, and how the VM reads it there.

use smidge_vm::Code;

/// The bytes before the image in what `smidge build --format eeprom` writes.
pub const SMIDGE_EEPROM_OFFSET: usize = 4;

// The header's generator reads only literals.
const _: () = assert!(SMIDGE_EEPROM_OFFSET == smidge_vm::store::MARK);

/// Gives the byte at an address of some storage.
pub type SmidgeRead = Option<extern "C" fn(address: usize) -> u8>;

/// `length` bytes from the address `start` of some storage.
#[derive(Clone, Copy, Default)]
pub(crate) struct Image {
    /// `None` for memory.
    pub read: SmidgeRead,
    pub start: usize,
    pub length: usize,
    #[cfg(target_arch = "avr")]
    pub storage: avr::Storage,
}

impl Image {
    /// # Safety
    /// `bytes` must be NULL, or point to `length` bytes that stay as they are while this is used.
    pub unsafe fn in_memory(bytes: *const u8, length: usize) -> Self {
        Self::read_by(None, bytes.expose_provenance(), if bytes.is_null() { 0 } else { length })
    }

    #[allow(clippy::needless_update, reason = "an AVR has another field")]
    pub fn read_by(read: SmidgeRead, start: usize, length: usize) -> Self {
        Self { read, start, length, ..Self::default() }
    }
}

impl Code for Image {
    fn capacity(&self) -> usize {
        self.length
    }

    #[cfg_attr(target_arch = "avr", inline(never))]
    fn byte(&self, address: usize) -> u8 {
        let at = self.start.wrapping_add(address);
        match self.read {
            Some(read) => read(at),
            // SAFETY: `in_memory` was promised these bytes.
            None if address < self.length => unsafe { *core::ptr::with_exposed_provenance(at) },
            None => 0,
        }
    }

    fn as_slice(&self) -> Option<&[u8]> {
        let bytes = core::ptr::with_exposed_provenance(self.start);
        // SAFETY: likewise.
        (self.read.is_none() && self.length > 0)
            .then(|| unsafe { core::slice::from_raw_parts(bytes, self.length) })
    }

    #[cfg(target_arch = "avr")]
    fn is_ready(&self) -> bool {
        self.storage != avr::Storage::Eeprom || smidge_avr::EepromCode::default().is_ready()
    }
}

#[cfg(target_arch = "avr")]
pub(crate) mod avr {
    use smidge_avr::{EepromCode, FlashCode, Location, Stored};
    use smidge_vm::Code;

    use super::Image;

    /// The storages that the fast path reads by itself.
    #[derive(Clone, Copy, Default, PartialEq, Eq)]
    pub enum Storage {
        #[default]
        Other,
        Eeprom,
        Flash,
    }

    pub extern "C" fn read_eeprom(address: usize) -> u8 {
        EepromCode::default().byte(address)
    }

    extern "C" fn read_flash(address: usize) -> u8 {
        FlashCode::default().byte(address)
    }

    impl Image {
        pub fn in_eeprom(start: usize, length: usize) -> Self {
            Self { read: Some(read_eeprom), start, length, storage: Storage::Eeprom }
        }

        pub fn in_flash(start: usize, length: usize) -> Self {
            Self { read: Some(read_flash), start, length, storage: Storage::Flash }
        }
    }

    impl Stored for Image {
        const IN_EEPROM: bool = true;
        const IN_FLASH: bool = true;
        const ELSEWHERE: bool = true;

        fn location(&self) -> Location {
            match self.storage {
                Storage::Eeprom => Location::Eeprom(self.start),
                Storage::Flash => Location::Flash(self.start),
                Storage::Other => Location::Elsewhere,
            }
        }
    }
}
