//! What a model sees of the circuit: the time, its lines and its readings.

use std::collections::VecDeque;
use std::ops::{Bound, RangeBounds};

use super::{Drive, Kind, MICROSECOND, MILLISECOND, Role, SECOND, Time};

/// A device says nothing more after this many different complaints.
const MOST_COMPLAINTS: usize = 16;

#[derive(Clone, Copy, Default)]
pub(super) struct Connection {
    pub pin: Option<u8>,
    pub chip: Drive,
    /// The level that the device gives it.
    pub device: Option<bool>,
    /// When its level as the chip gives it last changed, and the time before that.
    pub changed: [Time; 2],
}

/// A device's surroundings.
pub struct Context {
    /// The time of what is happening.
    pub now: Time,
    /// When it got power.
    pub powered: Time,
    pub(super) kind: &'static Kind,
    pub(super) lines: Vec<Connection>,
    pub(super) readings: Vec<f64>,
    /// The times, lines and levels of its coming edges, in order.
    pub(super) planned: VecDeque<(Time, usize, bool)>,
    pub(super) alarm: Option<Time>,
    /// The complaints that the circuit has not collected yet.
    pub(super) complaints: Vec<String>,
    broken_rules: Vec<String>,
}

impl Context {
    pub(super) fn new(kind: &'static Kind, pins: Vec<Option<u8>>, readings: Vec<f64>) -> Self {
        Self {
            now: 0,
            powered: 0,
            kind,
            lines: pins.into_iter().map(|pin| Connection { pin, ..Default::default() }).collect(),
            readings,
            planned: VecDeque::new(),
            alarm: None,
            complaints: Vec::new(),
            broken_rules: Vec::new(),
        }
    }

    /// The value of the reading that has this place in [`Kind::readings`].
    pub fn reading(&self, index: usize) -> f64 {
        self.readings[index]
    }

    /// Whether `line` goes to a pin.
    pub fn is_wired(&self, line: usize) -> bool {
        self.lines[line].pin.is_some()
    }

    /// What the chip does with `line`.
    pub fn drive(&self, line: usize) -> Drive {
        self.lines[line].chip
    }

    /// Whether the chip leaves `line` high.
    pub fn is_high(&self, line: usize) -> bool {
        match self.drive(line) {
            Drive::Released => self.kind.lines[line].role == Role::PulledUp,
            drive => drive == Drive::High,
        }
    }

    /// How long `line` had its previous level.
    pub fn last_width(&self, line: usize) -> Time {
        let [latest, before] = self.lines[line].changed;
        latest - before
    }

    /// Makes `line` high or low at `time`. High on a pulled-up line lets it go.
    pub fn set_at(&mut self, time: Time, line: usize, high: bool) {
        let time = time.max(self.now);
        let place = self.planned.partition_point(|&(other, ..)| other <= time);
        self.planned.insert(place, (time, line, high));
    }

    /// Makes `line` high or low now.
    pub fn set(&mut self, line: usize, high: bool) {
        self.set_at(self.now, line, high);
    }

    /// Pulls `line` low from `start` for `width`, and gives the end.
    pub fn pull_low(&mut self, line: usize, start: Time, width: Time) -> Time {
        self.set_at(start, line, false);
        self.set_at(start + width, line, true);
        start + width
    }

    /// Asks for [`super::Device::wake`] at `time`, in place of any earlier request.
    pub fn wake_at(&mut self, time: Time) {
        self.alarm = Some(time.max(self.now));
    }

    /// Says that the program has broken the data sheet. The same is said only once.
    pub fn complain(&mut self, message: &str) {
        self.complain_of(message, || message.into());
    }

    /// Whether the time that `what` took is `allowed`. If not, it complains.
    pub fn require(&mut self, what: &str, time: Time, allowed: impl RangeBounds<Time>) -> bool {
        let is_kept = allowed.contains(&time);
        if !is_kept {
            self.complain_of(what, || {
                let limit = match (allowed.start_bound(), allowed.end_bound()) {
                    (Bound::Included(&least), _) if time < least => {
                        format!("at least {}", in_words(least))
                    }
                    (_, Bound::Included(&most)) => format!("at most {}", in_words(most)),
                    _ => unreachable!("limits are inclusive"),
                };
                format!("{what} was {}, but must be {limit}", in_words(time))
            });
        }
        is_kept
    }

    /// Whether it has had power for `time`. If not, it complains.
    pub fn require_warm(&mut self, time: Time) -> bool {
        self.require("the wait after power-up", self.now - self.powered, time..)
    }

    fn complain_of(&mut self, rule: &str, message: impl FnOnce() -> String) {
        let rules = &mut self.broken_rules;
        if rules.len() < MOST_COMPLAINTS && !rules.iter().any(|known| known == rule) {
            rules.push(rule.into());
            self.complaints.push(message());
        }
    }

    pub(super) fn next_time(&self) -> Option<Time> {
        self.planned.front().map(|&(time, ..)| time).into_iter().chain(self.alarm).min()
    }
}

/// `time` with a unit that suits it.
pub fn in_words(time: Time) -> String {
    let units = [(SECOND, "s"), (MILLISECOND, "ms"), (MICROSECOND, "µs")];
    let (size, unit) = units.into_iter().find(|&(size, _)| time >= size).unwrap_or((1, "ns"));
    format!("{} {unit}", (time as f64 * 1000.0 / size as f64).floor() / 1000.0)
}
