//! An HD44780 character display on an emulated board's pins, written over four data lines.
//!
//! It is as strict as the data sheet about time: what comes while the display is busy is an error.

use anyhow::{Result, ensure};
use smidge_cli::wiring::hd44780::{Controller, Size};
use xtask::avr::emulator::{Edge, MILLISECOND};

const POWER_UP: u64 = 15 * MILLISECOND;

/// The pins that a display is wired to.
#[derive(Clone, Copy, Debug)]
pub struct Wiring {
    /// RS.
    pub register_select: u8,
    /// E.
    pub enable: u8,
    /// D4 to D7.
    pub data: [u8; 4],
}

impl Wiring {
    /// Every pin, each of which the emulator must watch from the start.
    pub fn pins(&self) -> impl Iterator<Item = u8> {
        [self.register_select, self.enable].into_iter().chain(self.data)
    }

    /// The rows that a display of `size`, powered at cycle 0, shows after `edges`.
    pub fn text(&self, edges: &[Edge], size: Size) -> Result<Vec<String>> {
        let mut controller = Controller::default();
        let (mut levels, mut busy_until) = ([false; 256], POWER_UP);
        for &Edge { cycle, pin, high } in edges {
            levels[usize::from(pin)] = high;
            let level = |pin: u8| levels[usize::from(pin)];
            if pin == self.enable && !high {
                ensure!(cycle >= busy_until, "the display was still busy at cycle {cycle}");
                let nibble = self.data.iter().rfold(0, |bits, &pin| bits << 1 | level(pin) as u8);
                let busy = controller.strobe(level(self.register_select), nibble);
                busy_until = cycle + busy * MILLISECOND / 1000;
            }
        }
        Ok(controller.rows(size).collect())
    }
}
