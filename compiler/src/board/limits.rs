//! What a board's firmware refuses, so that the simulator can refuse it too.

use serde::Deserialize;

/// The addresses from the first up to, but without, the second.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub struct Addresses(pub u32, pub u32);

/// The `limits` table. A file does not inherit it from its base, since its firmware is another.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Limits {
    /// The pins that the firmware keeps for itself.
    pub reserved: Vec<u8>,
    /// The slowest speed of the UART.
    pub slowest_baud: u32,
    /// The slowest speed of the SPI bus.
    pub slowest_spi: u32,
    /// How many UARTs there are besides the first.
    pub uarts: u8,
    /// Where `peek` may read, if not everywhere.
    pub peek: Option<Vec<Addresses>>,
    /// Where `poke` may write, if not everywhere.
    pub poke: Option<Vec<Addresses>>,
}

impl Limits {
    /// Whether a program may read the byte at `address`.
    pub fn can_peek(&self, address: u32) -> bool {
        allows(self.peek.as_deref(), address)
    }

    /// Whether a program may write the byte at `address`.
    pub fn can_poke(&self, address: u32) -> bool {
        allows(self.poke.as_deref(), address)
    }
}

fn allows(ranges: Option<&[Addresses]>, address: u32) -> bool {
    let holds = |&Addresses(start, end): &Addresses| (start..end).contains(&address);
    ranges.is_none_or(|ranges| ranges.iter().any(holds))
}
