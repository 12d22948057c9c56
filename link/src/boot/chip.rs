//! The AVRs that a boot loader may turn out to be running on.

use anyhow::Context as _;

/// A chip that Smidge has firmware for.
#[derive(Debug, PartialEq, Eq)]
pub struct Chip {
    /// Its name in board files.
    pub name: &'static str,
    pub signature: [u8; 3],
    /// Bytes of flash.
    pub flash: usize,
    /// Bytes that are erased and written together.
    pub page: usize,
    /// The address of the interrupt vector for self-programming, which no firmware of ours uses.
    pub spare_vector: usize,
}

const CHIPS: [Chip; 2] = [
    Chip {
        name: "atmega328p",
        signature: [0x1e, 0x95, 0x0f],
        flash: 32 * 1024,
        page: 128,
        spare_vector: 4 * 25,
    },
    Chip {
        name: "atmega2560",
        signature: [0x1e, 0x98, 0x01],
        flash: 256 * 1024,
        page: 256,
        spare_vector: 4 * 40,
    },
];

/// Chips on boards that look like ours.
const OTHERS: [(&str, [u8; 3]); 6] = [
    ("atmega8", [0x1e, 0x93, 0x07]),
    ("atmega168", [0x1e, 0x94, 0x06]),
    ("atmega168p", [0x1e, 0x94, 0x0b]),
    ("atmega328", [0x1e, 0x95, 0x14]),
    ("atmega328pb", [0x1e, 0x95, 0x16]),
    ("atmega1280", [0x1e, 0x97, 0x03]),
];

impl Chip {
    pub fn named(name: Option<&str>) -> anyhow::Result<&'static Self> {
        let known = CHIPS.iter().find(|chip| Some(chip.name) == name);
        known.context("Smidge knows no boot loader for this board's chip")
    }

    pub fn with_signature(signature: [u8; 3]) -> Option<&'static Self> {
        CHIPS.iter().find(|chip| chip.signature == signature)
    }
}

/// The chip that has `signature`, for a message.
pub fn in_words(signature: [u8; 3]) -> String {
    let mut known = CHIPS.iter().map(|chip| (chip.name, chip.signature)).chain(OTHERS);
    let name = known.find(|(_, its)| *its == signature).map_or("unknown chip", |(name, _)| name);
    let [first, second, third] = signature;
    format!("an {name} (signature {first:02x} {second:02x} {third:02x})")
}
