//! An emulated board as it comes from the shop: blank but for its boot loader.

use std::ops::Range;
use std::path::Path;

use anyhow::{Context, Result};

use super::{Arduino, Emulator, from_hexadecimal, to_hexadecimal};

/// Where Debian's arduino-core-avr has the boot loaders.
const FOLDER: &str = "/usr/share/arduino/hardware/arduino/avr/bootloaders";

/// The boot loader of the Uno and of newer Nanos.
pub const OPTIBOOT: &str = "optiboot/optiboot_atmega328.hex";

/// That of older Nanos, at 57,600 baud.
pub const OLD_BOOT_LOADER: &str = "atmega/ATmegaBOOT_168_atmega328.hex";

/// The Mega's.
pub const MEGA_BOOT_LOADER: &str = "stk500v2/stk500boot_v2_mega2560.hex";

impl Emulator {
    /// A blank chip with one of those boot loaders. Opening its pty resets it, as DTR would.
    pub fn with_boot_loader(board: Arduino, boot_loader: &str) -> Result<Self> {
        Self::new(board, &Path::new(FOLDER).join(boot_loader))
    }

    /// Writes up to 64 KB of flash, as a programmer would.
    pub fn set_flash(&mut self, address: usize, bytes: &[u8]) -> Result<()> {
        self.tell(&format!("set-flash {address} :{}", to_hexadecimal(bytes)))
    }

    /// Some of the flash.
    pub fn flash(&mut self, range: Range<usize>) -> Result<Vec<u8>> {
        from_hexadecimal(&self.ask(&format!("flash {} {}", range.start, range.len()))?)
    }

    /// The UART's speed, and whether its receiver is on.
    pub fn uart_mode(&mut self) -> Result<(u32, bool)> {
        let answer = self.ask("uart-mode")?;
        let (baud, listens) = answer.split_once(',').context("simavr's answer is garbled")?;
        Ok((baud.parse()?, listens == "1"))
    }
}
