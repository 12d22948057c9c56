//! When a timer's interrupt is to toggle a pin, for a board that makes its tones so.

/// A tone that is sounding.
#[derive(Clone, Copy, Debug)]
pub struct Tone {
    /// Its pin.
    pub pin: u8,
    is_high: bool,
    /// Half a period, in 256ths of a microsecond.
    half: u32,
    /// How many of those the edges so far have been early, which the next one makes up.
    owed: u8,
    /// How many cycles are left, unless it has no end.
    cycles: Option<u32>,
}

impl Tone {
    /// A tone with the arguments of [`Chip::tone`](crate::hal::Chip::tone), whose pin is low.
    pub fn new(pin: u8, hertz: u16, milliseconds: u16) -> Self {
        let cycles = (milliseconds > 0).then(|| Self::cycles(hertz, milliseconds));
        Self { pin, is_high: false, half: 128_000_000 / u32::from(hertz.max(1)), owed: 0, cycles }
    }

    /// How many whole cycles a tone of that length has.
    #[inline(always)]
    pub fn cycles(hertz: u16, milliseconds: u16) -> u32 {
        (u32::from(hertz) * u32::from(milliseconds)).wrapping_add(999) / 1000
    }
}

impl Iterator for Tone {
    /// The pin's next level, and for how many microseconds. The last level is low.
    type Item = (bool, u16);

    fn next(&mut self) -> Option<(bool, u16)> {
        if let Some(cycles) = self.cycles.as_mut().filter(|_| !self.is_high) {
            *cycles = cycles.checked_sub(1)?;
        }
        let time = self.half + u32::from(self.owed);
        (self.is_high, self.owed) = (!self.is_high, time as u8);
        Some((self.is_high, (time >> 8) as u16))
    }
}

#[cfg(test)]
mod tests {
    use super::Tone;

    #[test]
    fn fractions_of_a_microsecond_add_up_and_the_pin_ends_low() {
        let edges = Tone::new(0, 15_000, 1000);
        let total: u32 = edges.map(|(_, time)| u32::from(time)).sum();
        assert!((999_900..=1_000_000).contains(&total), "{total}");
        assert_eq!((edges.count(), edges.last().map(|it| it.0)), (30_000, Some(false)));
    }
}
