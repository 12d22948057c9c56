//! What listens to pins while the program goes on: a timer of one pulse, a recorder of a train of
//! edges, and a few pins that raise events.

use heapless::Deque;

use crate::hal::{Attempt, Edge, Trouble};

/// How many intervals the recorder holds: a whole answer of a DHT22, counted by its falling edges.
pub const EDGES_KEPT: usize = 48;

/// How many pins can raise events at once, besides those of the numbered interrupts.
pub const WATCHED_PINS: usize = 4;

/// The event of pin 0. The other pins' follow.
pub const FIRST_PIN_EVENT: u8 = 128;

/// What is done with a pin's edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Listener {
    /// The time from the first to the next change is measured. This takes the place of any pulse
    /// that was being timed.
    Pulse,
    /// The time since the one before is recorded, up to 255 units of 4 µs × 2 to this power. The
    /// recorder starts empty, and its first interval means nothing. When it is full, its last
    /// becomes 0.
    Train(u8),
    /// Each raises the event [`FIRST_PIN_EVENT`] + the pin's number.
    Event,
}

#[derive(Clone, Copy, Debug)]
struct Watch {
    pin: u8,
    edge: Edge,
    is_high: bool,
    /// The time of the last edge that counted.
    since: Option<u32>,
}

const PULSE: usize = 0;
const TRAIN: usize = 1;
const EVENTS: usize = 2;

/// Every [`Listener`] of a board, which shares this with the interrupt that sees its pins change.
#[derive(Debug)]
pub struct Listeners {
    watches: [Option<Watch>; EVENTS + WATCHED_PINS],
    width: Option<u32>,
    power: u8,
    intervals: Deque<u8, EDGES_KEPT>,
}

impl Default for Listeners {
    fn default() -> Self {
        Self::new()
    }
}

impl Listeners {
    /// Nothing listens.
    pub const fn new() -> Self {
        Self { watches: [None; _], width: None, power: 0, intervals: Deque::new() }
    }

    /// Does [`Chip::listen`](crate::hal::Chip::listen) for a pin that now has this level.
    pub fn listen(&mut self, listener: Listener, pin: u8, edge: Edge, is_high: bool) -> Attempt {
        let watch = (edge != Edge::Never).then_some(Watch { pin, edge, is_high, since: None });
        match listener {
            Listener::Pulse => (self.watches[PULSE], self.width) = (watch, None),
            Listener::Train(power) => {
                (self.watches[TRAIN], self.power) = (watch, power);
                self.intervals.clear();
            }
            Listener::Event => {
                let places = &mut self.watches[EVENTS..];
                places.iter_mut().for_each(|place| _ = place.take_if(|it| it.pin == pin));
                if watch.is_some() {
                    *places.iter_mut().find(|it| it.is_none()).ok_or(Trouble::BOUNDS)? = watch;
                }
            }
        }
        Ok(())
    }

    /// The pins whose changes matter now.
    pub fn pins(&self) -> impl Iterator<Item = u8> {
        self.watches.iter().flatten().map(|watch| watch.pin)
    }

    /// Looks at the pins, one of which may have changed at this reading of the clock in
    /// microseconds. `raise` is given any events to queue.
    pub fn look(
        &mut self,
        now: u32,
        mut is_high: impl FnMut(u8) -> bool,
        mut raise: impl FnMut(u8),
    ) {
        for (index, place) in self.watches.iter_mut().enumerate() {
            let Some(watch) = place else { continue };
            let level = is_high(watch.pin);
            let ignored = if level { Edge::Falling } else { Edge::Rising };
            if core::mem::replace(&mut watch.is_high, level) == level || watch.edge == ignored {
                continue;
            }
            match (index, watch.since.replace(now).map(|since| now.wrapping_sub(since))) {
                (PULSE, None) => watch.edge = Edge::Change,
                (PULSE, width) => (*place, self.width) = (None, width),
                (TRAIN, interval) => {
                    let units = (interval.unwrap_or(u32::MAX) / 4) >> (self.power % 8);
                    if self.intervals.push_back(units.min(255) as u8).is_err() {
                        self.intervals.back_mut().into_iter().for_each(|last| *last = 0);
                    }
                }
                _ => raise(FIRST_PIN_EVENT | watch.pin),
            }
        }
    }

    /// For [`Chip::pulse_width`](crate::hal::Chip::pulse_width).
    pub fn pulse_width(&self) -> Option<u32> {
        self.width
    }

    /// For [`Chip::next_interval`](crate::hal::Chip::next_interval).
    pub fn next_interval(&mut self) -> Option<u8> {
        self.intervals.pop_front()
    }
}
