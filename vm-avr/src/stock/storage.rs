//! The EEPROM's two parts: the program store, and after it the settings.

use smidge_vm::hal::{Attempt, Trouble};

use super::interrupts::atomically;
use crate::board::{EEPROM_BYTES, SETTINGS_BYTES};
use crate::eeprom::{self, CONTROL, DATA, WRITING};

const STORE_BYTES: usize = EEPROM_BYTES - SETTINGS_BYTES;

/// Allows a write to start within the next four cycles.
const UNLOCK: u8 = 1 << 2;

/// Starts writing a byte, once any earlier write has ended.
#[inline(never)]
fn write(address: usize, byte: u8) {
    eeprom::read(address);
    DATA.write(byte);
    atomically(|| {
        CONTROL.set(UNLOCK);
        CONTROL.set(WRITING);
    });
}

#[inline(always)]
pub fn setting(index: u16) -> Attempt<u8> {
    if usize::from(index) >= SETTINGS_BYTES {
        return Err(Trouble::BOUNDS);
    }
    if eeprom::is_busy() {
        return Err(Trouble::NOT_YET);
    }
    Ok(eeprom::read(STORE_BYTES + usize::from(index)))
}

#[inline(always)]
pub fn change_setting(index: u16, byte: u8) -> Attempt {
    write(STORE_BYTES + usize::from(index) % SETTINGS_BYTES, byte);
    Err(Trouble::NOT_YET)
}

#[cfg(not(feature = "linked"))]
pub use in_eeprom::*;
#[cfg(feature = "linked")]
pub use in_flash::*;

#[cfg(not(feature = "linked"))]
mod in_eeprom {
    use core::convert::Infallible;

    use embedded_storage::{ReadStorage, Storage};
    use smidge_vm::store::{Eeprom, Slot};

    pub use crate::EepromCode as Program;
    use crate::eeprom;

    pub type Medium = Eeprom<Store>;
    pub const MEDIUM: Medium = Eeprom(Store);

    /// The bytes of the program store.
    pub struct Store;

    impl ReadStorage for Store {
        type Error = Infallible;

        #[inline(always)]
        fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), Infallible> {
            for (index, byte) in bytes.iter_mut().enumerate() {
                *byte = eeprom::read((offset as usize).wrapping_add(index));
            }
            Ok(())
        }

        fn capacity(&self) -> usize {
            super::STORE_BYTES
        }
    }

    impl Storage for Store {
        #[inline(always)]
        fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), Infallible> {
            for (index, &byte) in bytes.iter().enumerate() {
                super::write((offset as usize).wrapping_add(index), byte);
            }
            Ok(())
        }
    }

    impl Program {
        pub(crate) fn at(slot: Slot) -> Self {
            Self(slot)
        }

        /// The image's address in the EEPROM.
        #[cfg(feature = "fast")]
        pub(crate) fn origin(&self) -> usize {
            self.0.start
        }
    }
}

#[cfg(feature = "linked")]
mod in_flash {
    use smidge_vm::rom::Rom;
    use smidge_vm::store::{BLANK, Linked, Slot};
    use smidge_vm::{Code, rom};

    const LENGTH: usize = include_bytes!(env!("SMIDGE_IMAGE")).len();

    rom! { static IMAGE: [u8; LENGTH] = *include_bytes!(env!("SMIDGE_IMAGE")); }

    pub type Medium = Linked<&'static Rom<u8, LENGTH>>;
    pub const MEDIUM: Medium = Linked(&IMAGE);

    /// The linked image.
    pub struct Program;

    impl Code for Program {
        fn capacity(&self) -> usize {
            LENGTH
        }

        fn byte(&self, address: usize) -> u8 {
            IMAGE.get(address).unwrap_or(BLANK)
        }
    }

    impl Program {
        pub(crate) fn at(_: Slot) -> Self {
            Self
        }

        /// The image's address in flash.
        #[cfg(feature = "fast")]
        pub(crate) fn origin(&self) -> usize {
            (&raw const IMAGE).addr()
        }
    }
}
