//! A recording of what drove a loudspeaker.

use super::{Drive, SECOND, Time};

/// The most changes that are kept: over half an hour of a 1 kHz tone made edge by edge.
const MOST_CHANGES: usize = 4_000_000;

/// How much of a steady level is left after each sample. A cone comes to rest, and so must this.
const DECAY: f64 = 0.998;

/// Half of full scale, since a step after a rest swings twice as far as a tone does.
const LOUDNESS: f64 = 16_000.0;

/// The changes of a pin, in order.
#[derive(Clone, Debug, Default)]
pub struct Sound(Vec<(Time, Drive)>);

impl Sound {
    /// Samples in a second.
    pub const RATE: u32 = 44_100;

    /// Adds a change.
    pub fn record(&mut self, time: Time, drive: Drive) {
        if self.0.len() < MOST_CHANGES {
            self.0.push((time, drive));
        }
    }

    /// The samples from time 0 to `end`. Each is the pin's mean level over its time.
    pub fn samples(&self, end: Time) -> impl Iterator<Item = i16> {
        let rate = u128::from(Self::RATE);
        let time_of = move |sample: u128| (sample * u128::from(SECOND) / rate) as Time;
        let mut changes = self.0.iter().copied().peekable();
        let (mut current, mut rest) = ((0, Drive::Released), 0.0);
        (0..u128::from(end) * rate / u128::from(SECOND)).map(move |sample| {
            let (start, stop) = (time_of(sample), time_of(sample + 1));
            let (mut from, mut high) = (start, 0);
            while let Some(next) = changes.next_if(|&(time, _)| time < stop) {
                high += time_high(current, next.0) - time_high(current, from);
                (from, current) = (next.0, next);
            }
            high += time_high(current, stop) - time_high(current, from);
            let level = high as f64 / (stop - start) as f64;
            rest = rest * DECAY + level * (1.0 - DECAY);
            ((level - rest) * LOUDNESS) as i16
        })
    }
}

/// For how long the pin is high between a change and `time`.
fn time_high((since, drive): (Time, Drive), time: Time) -> Time {
    let length = time - since;
    match drive {
        Drive::High => length,
        Drive::Wave { period: period @ 1.., high } => {
            length / period * high + (length % period).min(high)
        }
        _ => 0,
    }
}
