//! How the UART's bytes reach a program: directly, or past a loader that listens too.

use super::Chip;

/// The bytes that wait for the program.
pub trait Input: Default {
    /// For this many milliseconds after a reset, an SVC that could deafen the UART waits.
    const GRACE: u32 = 0;

    /// The next byte, which stays where it is.
    fn peek(&mut self, chip: &mut impl Chip) -> Option<u8>;

    /// Drops the byte that [`Input::peek`] gave.
    fn advance(&mut self);

    /// How many bytes found no room here, wrapping.
    fn lost(&self) -> u16 {
        0
    }
}

/// Every byte is the program's.
#[derive(Debug, Default)]
pub struct Direct(Option<u8>);

impl Input for Direct {
    fn peek(&mut self, chip: &mut impl Chip) -> Option<u8> {
        self.0 = self.0.or_else(|| chip.receive());
        self.0
    }

    fn advance(&mut self) {
        self.0 = None;
    }
}
