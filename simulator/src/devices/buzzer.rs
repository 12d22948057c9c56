//! A piezo buzzer or a small loudspeaker, which sounds as its pin moves.

use std::collections::VecDeque;

use crate::circuit::{Context, Device, Drive, Kind, Line, Role, SECOND, Sound, Time, View};

pub const KIND: Kind = Kind {
    lines: &[Line::new("pin", Role::Input)],
    ..Kind::new("buzzer", |_| Ok(Box::<Buzzer>::default()))
};

const PIN: usize = 0;

/// The pitch is the mean over this many cycles, since an interrupt's edges jitter.
const CYCLES: usize = 16;

/// Edges further apart than this are clicks, and no note.
const LONGEST_PERIOD: Time = SECOND / 20;

#[derive(Default)]
struct Buzzer {
    sound: Sound,
    /// The latest rising edges of the note.
    rises: VecDeque<Time>,
    /// The period of a timer's wave.
    wave: Option<Time>,
}

impl Buzzer {
    fn period(&self) -> Option<f64> {
        let span = self.rises.back()? - self.rises.front()?;
        (span > 0).then(|| span as f64 / (self.rises.len() - 1) as f64)
    }

    fn has_fallen_silent(&self, now: Time) -> bool {
        let patience = self.period().map_or(LONGEST_PERIOD, |period| 2 * period as Time);
        self.rises.back().is_none_or(|last| now - last > patience.min(LONGEST_PERIOD))
    }
}

impl Device for Buzzer {
    fn power_up(&mut self, context: &mut Context) {
        self.sound.record(context.now, Drive::Released);
        (self.rises, self.wave) = Default::default();
    }

    fn line_changed(&mut self, context: &mut Context, _line: usize) {
        let drive = context.drive(PIN);
        self.sound.record(context.now, drive);
        self.wave = if let Drive::Wave { period, .. } = drive { Some(period) } else { None };
        if drive == Drive::High {
            if self.has_fallen_silent(context.now) {
                self.rises.clear();
            } else if self.rises.len() > CYCLES {
                self.rises.pop_front();
            }
            self.rises.push_back(context.now);
        }
    }

    fn view(&self, context: &Context) -> View {
        let by_edges = self.period().filter(|_| !self.has_fallen_silent(context.now));
        let period = self.wave.map(|period| period as f64).or(by_edges);
        View::Level(period.map_or(0.0, |period| SECOND as f64 / period), "Hz")
    }

    fn sound(&self) -> Option<&Sound> {
        Some(&self.sound)
    }
}
