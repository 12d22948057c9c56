//! Pins by the names that are printed on a board.

use super::Board;

impl Board {
    /// The number of the pin called `name`. Case does not count, nor do hyphens and underscores.
    pub fn pin_named(&self, name: &str) -> Option<u8> {
        let letters = |name: &str| name.trim().replace(['-', '_'], "").to_lowercase();
        let wanted = letters(name);
        self.pin_names.iter().find(|(known, _)| letters(known) == wanted).map(|(_, &pin)| pin)
    }

    /// The ADC channel that measures `pin`.
    pub fn channel_of(&self, pin: u8) -> Option<u8> {
        let channel = self.analog_pins.iter().position(|&known| known == pin)?;
        u8::try_from(channel).ok().filter(|&channel| channel < self.analog)
    }
}
