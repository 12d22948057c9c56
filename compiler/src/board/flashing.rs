//! How a built-in board gets its stock firmware, and which editions of that it has.

use serde::Deserialize;
use smidge_bytecode::Parts;

use super::parts;

/// The `flashing` table.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, tag = "by", rename_all = "kebab-case")]
#[serde(rename_all_fields = "kebab-case")]
pub enum Flashing {
    /// Through an Arduino's boot loader, over the serial port.
    BootLoader {
        /// The bytes of flash that the boot loader leaves.
        room: usize,
    },
    /// By copying a file to the drive that the board appears as.
    Drive {
        /// The address of the program store.
        store: u32,
        /// The chip's family number, if the file is UF2 and not Intel HEX.
        uf2_family: Option<u32>,
        /// A file on the drive that says what the board is.
        sign: String,
        /// Texts of which that file has one.
        says: Vec<String>,
        /// What makes the drive appear.
        advice: String,
    },
    /// Through a debug probe.
    Probe {
        /// The address of the program store.
        store: u32,
        /// The chip, as probe-rs names it.
        target: String,
        /// How to write a HEX file without a probe.
        advice: String,
    },
}

/// An `edition` table: a build of the firmware that trades some parts for others, or for room.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Edition {
    /// Its name.
    pub name: String,
    /// Whether its program lies in the flash after it, and not in the EEPROM.
    pub in_flash: bool,
    /// The parts that it has and the stock firmware lacks.
    #[serde(deserialize_with = "parts::by_name")]
    pub with: Parts,
    /// The parts that it lacks and the stock firmware has.
    #[serde(deserialize_with = "parts::by_name")]
    pub without: Parts,
}
