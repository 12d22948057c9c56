//! Signals that are too quick or too exact for a program: tones, pulses, trains of edges and bits.
//!
//! A chip offers them through the last methods of [`Chip`](super::Chip). [`Listeners`] and [`Tone`]
//! hold all that is the same on every chip, so that a board need only call them from its interrupts.

mod listeners;
pub(super) mod services;
mod tone;

pub use listeners::{EDGES_KEPT, FIRST_PIN_EVENT, Listener, Listeners, WATCHED_PINS};
pub use tone::Tone;

/// How long a pin is high, and then low, to send a 0 and to send a 1. Times are nanoseconds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub struct BitTimes {
    /// The high and the low time of a 0.
    pub zero: [u16; 2],
    /// Those of a 1.
    pub one: [u16; 2],
}

impl BitTimes {
    /// The times of each bit of `bytes`, the highest bit of a byte first.
    pub fn of(self, bytes: &[u8]) -> impl Iterator<Item = [u16; 2]> {
        let bits = bytes.iter().flat_map(|byte| (0..8).rev().map(move |bit| byte >> bit & 1));
        bits.map(move |bit| if bit == 0 { self.zero } else { self.one })
    }
}

/// A time slot on a 1-Wire bus. The master pulls the line low, lets it go, and then looks at it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WireSlot {
    /// Writes a 0.
    Zero,
    /// Writes a 1, or reads a bit.
    One,
    /// Resets the devices. The line is low if any is there.
    Reset,
}

impl WireSlot {
    /// The microseconds for which the line is low, from then until it is read, and from then until
    /// the next slot may begin. After a reset, the program waits the rest of its time.
    pub const fn times(self) -> [u16; 3] {
        match self {
            Self::Zero => [62, 1, 4],
            Self::One => [2, 7, 54],
            Self::Reset => [490, 66, 4],
        }
    }
}

/// Waits by looking at the chip's clock. The looks are counted, in case that only moves between steps.
pub fn watch_clock(chip: &mut (impl super::Chip + ?Sized), microseconds: u16) {
    let start = chip.microseconds();
    (0..u16::MAX).find(|_| chip.microseconds().wrapping_sub(start) > microseconds.into());
}
