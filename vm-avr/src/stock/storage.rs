//! Where the stock firmware keeps its program and its settings.

use smidge_vm::Parts;
use smidge_vm::hal::{Attempt, Trouble};

use crate::board::{EEPROM_BYTES, PARTS, SETTINGS_BYTES};
use crate::eeprom::{self, STORE_BYTES};

/// With `more-settings` they go on from the EEPROM's start, so the usual ones stay where they are.
const SETTINGS: usize = if PARTS.has(Parts::MORE_SETTINGS) { EEPROM_BYTES } else { SETTINGS_BYTES };

const _: () = assert!(
    SETTINGS == SETTINGS_BYTES || cfg!(any(feature = "linked", feature = "in-flash")),
    "`more-settings` needs the program to be in flash"
);

#[inline(always)]
fn address(setting: u16) -> usize {
    (STORE_BYTES + usize::from(setting) % SETTINGS) % EEPROM_BYTES
}

#[inline(always)]
pub fn setting(index: u16) -> Attempt<u8> {
    if usize::from(index) >= SETTINGS {
        return Err(Trouble::BOUNDS);
    }
    if eeprom::is_busy() {
        return Err(Trouble::NOT_YET);
    }
    Ok(eeprom::read(address(index)))
}

#[inline(always)]
pub fn change_setting(index: u16, byte: u8) -> Attempt {
    eeprom::write(address(index), byte);
    Err(Trouble::NOT_YET)
}

#[cfg(feature = "in-flash")]
pub use super::in_flash::*;
#[cfg(not(any(feature = "linked", feature = "in-flash")))]
pub use in_eeprom::*;
#[cfg(feature = "linked")]
pub use linked::*;

#[cfg(not(any(feature = "linked", feature = "in-flash")))]
mod in_eeprom {
    use smidge_vm::store::{Eeprom, Slot};

    pub use crate::EepromCode as Program;
    use crate::EepromStore;

    pub type Medium = Eeprom<EepromStore>;
    pub const MEDIUM: Medium = Eeprom(EepromStore);

    pub fn program(slot: Slot) -> Program {
        Program(slot)
    }
}

#[cfg(feature = "linked")]
mod linked {
    use smidge_vm::rom;
    use smidge_vm::rom::Rom;
    use smidge_vm::store::{Linked, Slot};

    pub use crate::FlashCode as Program;

    const LENGTH: usize = include_bytes!(env!("SMIDGE_IMAGE")).len();

    rom! { static IMAGE: [u8; LENGTH] = *include_bytes!(env!("SMIDGE_IMAGE")); }

    pub type Medium = Linked<&'static Rom<u8, LENGTH>>;
    pub const MEDIUM: Medium = Linked(&IMAGE);

    pub fn program(_: Slot) -> Program {
        Program::of(&IMAGE)
    }
}
