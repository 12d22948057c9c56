//! The devices that are wired to a board, joined by its pins and buses.
//!
//! A circuit is told what the chip does, with the time of each edge and byte, and gives back the
//! edges that its devices make. It needs no clock of its own, so the same one serves the simulator
//! and an emulator. Time never goes back: an earlier time counts as the latest so far.

mod context;
mod device;
mod medium;
mod part;
mod sound;
mod view;
mod wiring;

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fmt;
use std::rc::Rc;

pub use context::{Context, in_words};
pub use device::{
    Action, Device, Drive, I2c, Kind, Line, MICROSECOND, MILLISECOND, Reading, Role, SECOND,
    SpiClock, Time, Unnamed,
};
pub use medium::{BLOCK, Medium, Overlay, blank_card};
pub use part::Part;
pub use sound::Sound;
pub use view::{Colour, Picture, View};
pub use wiring::{Built, Fitting, Opener, no_images};

/// A circuit that the simulator runs while others look at it and change it.
pub type Shared = Rc<RefCell<Circuit>>;

/// A change in what the devices do with a pin.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    /// When.
    pub time: Time,
    /// The pin.
    pub pin: u8,
    /// Its level, or `None` if they leave it alone.
    pub level: Option<bool>,
}

/// A device's report that the program has broken its data sheet.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Complaint {
    /// When.
    pub time: Time,
    /// The device's name.
    pub device: String,
    /// What was broken.
    pub message: String,
}

impl fmt::Display for Complaint {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{} at {}: {}", self.device, in_words(self.time), self.message)
    }
}

/// Something that the world does to a device.
#[derive(Clone, Debug, PartialEq)]
pub enum Change {
    /// Gives a value to the reading that has this place in [`Kind::readings`].
    Reading(usize, f64),
    /// Does the one of [`Kind::actions`] that has this name, with these arguments.
    Action(&'static str, Vec<i64>),
    /// Stores bytes in its memory, from this place on.
    Store(usize, Vec<u8>),
    /// Plugs it in, or pulls it out.
    Plugged(bool),
}

/// Some devices and their wires. [`Circuit::wire`] adds to it.
#[derive(Default)]
pub struct Circuit {
    parts: Vec<Part>,
    now: Time,
    /// The level that the devices give each of their pins.
    levels: BTreeMap<u8, Option<bool>>,
    edges: Vec<Edge>,
    complaints: Vec<Complaint>,
    /// The part that has acknowledged its I2C address.
    addressed: Option<usize>,
}

impl Circuit {
    /// Its devices, in the order of wiring.
    pub fn parts(&self) -> &[Part] {
        &self.parts
    }

    /// The place in [`Circuit::parts`] of the device called `name`.
    pub fn find(&self, name: &str) -> Option<usize> {
        self.parts.iter().position(|part| part.name.eq_ignore_ascii_case(name))
    }

    /// The pins that devices are on.
    pub fn pins(&self) -> impl Iterator<Item = u8> {
        self.levels.keys().copied()
    }

    /// The level that the devices give `pin`, if they give it one.
    pub fn level(&self, pin: u8) -> Option<bool> {
        *self.levels.get(&pin)?
    }

    /// The time that it has reached.
    pub fn now(&self) -> Time {
        self.now
    }

    /// When a device next does something by itself.
    pub fn next_time(&self) -> Option<Time> {
        self.parts.iter().filter_map(|part| part.context.next_time()).min()
    }

    /// Takes the edges that devices have made since the last call.
    pub fn take_edges(&mut self) -> Vec<Edge> {
        std::mem::take(&mut self.edges)
    }

    /// Every complaint so far.
    pub fn complaints(&self) -> &[Complaint] {
        &self.complaints
    }

    /// The size of the memory that a stimulus may store into, if `part` has one.
    pub fn memory_size(&mut self, part: usize) -> Option<usize> {
        self.parts[part].device.memory().map(|bytes| bytes.len())
    }

    /// Lets the devices do all that they have planned up to `time`.
    pub fn advance(&mut self, time: Time) {
        let time = time.max(self.now);
        while let Some(due) = self.next_time().filter(|&due| due <= time) {
            self.now = due;
            // Edges at one instant count together, so that a wire shared by two has no glitch.
            for part in &mut self.parts {
                while part.context.next_time() == Some(due) {
                    part.do_next(due);
                }
            }
            self.collect();
        }
        self.now = time;
        self.parts.iter_mut().for_each(|part| part.context.now = time);
    }

    /// The chip has changed what it does with `pin`.
    pub fn chip_drives(&mut self, time: Time, pin: u8, drive: Drive) {
        if self.levels.contains_key(&pin) {
            self.at(time, |parts| parts.iter_mut().for_each(|part| part.chip_drives(pin, drive)));
        }
    }

    /// A start on the I2C bus, clocked at `hertz`. Says whether `address` is acknowledged.
    pub fn i2c_start(&mut self, time: Time, address: u8, is_read: bool, hertz: u32) -> bool {
        self.addressed = self.at(time, |parts| {
            let index = parts.iter().position(|it| it.is_plugged && it.address == Some(address))?;
            let Part { device, context, .. } = &mut parts[index];
            let fastest = context.kind.i2c.as_ref()?.fastest;
            if hertz > fastest {
                let (found, most) = (hertz / 1000, fastest / 1000);
                context.complain(&format!(
                    "the I2C clock was {found} kHz, but must be at most {most} kHz"
                ));
            }
            device.i2c_start(context, is_read).then_some(index)
        });
        self.addressed.is_some()
    }

    /// A byte to the addressed device. Says whether it is acknowledged.
    pub fn i2c_write(&mut self, time: Time, byte: u8) -> bool {
        self.with_addressed(time, |device, context| device.i2c_write(context, byte)).is_some()
    }

    /// A byte from the addressed device.
    pub fn i2c_read(&mut self, time: Time) -> u8 {
        self.with_addressed(time, |device, context| device.i2c_read(context)).unwrap_or(u8::MAX)
    }

    /// A byte on the SPI bus. Gives the byte that comes back, which is all ones if none answers.
    pub fn spi(&mut self, time: Time, byte: u8, clock: SpiClock) -> u8 {
        self.at(time, |parts| {
            let plugged = parts.iter_mut().filter(|part| part.is_plugged);
            let replies =
                plugged.filter_map(|part| part.device.spi(&mut part.context, byte, clock));
            replies.fold(u8::MAX, |line, reply| line & reply)
        })
    }

    /// Does `change` to the device that has this place in [`Circuit::parts`].
    pub fn change(&mut self, time: Time, part: usize, change: &Change) {
        self.at(time, |parts| {
            let part = &mut parts[part];
            match change {
                Change::Reading(index, value) => part.context.readings[*index] = *value,
                Change::Action(name, arguments) if part.is_plugged => {
                    part.device.act(&mut part.context, name, arguments);
                }
                Change::Store(place, bytes) => {
                    let memory = part.device.memory().into_iter().flatten().skip(*place);
                    memory.zip(bytes).for_each(|(old, new)| *old = *new);
                }
                Change::Plugged(plugged) if *plugged != part.is_plugged => part.plug(*plugged),
                Change::Action(..) | Change::Plugged(_) => {}
            }
        });
        self.addressed.take_if(|&mut index| !self.parts[index].is_plugged);
    }

    fn add(&mut self, mut part: Part) {
        self.levels.extend(part.pins().map(|pin| (pin, self.level(pin))).collect::<Vec<_>>());
        part.context.now = self.now;
        part.plug(true);
        self.parts.push(part);
        self.advance(self.now);
    }

    fn with_addressed<T>(
        &mut self,
        time: Time,
        work: impl FnOnce(&mut dyn Device, &mut Context) -> T,
    ) -> Option<T> {
        let index = self.addressed?;
        Some(self.at(time, |parts| {
            let Part { device, context, .. } = &mut parts[index];
            work(&mut **device, context)
        }))
    }

    /// Does `work` at `time`, after all that was planned before it.
    fn at<T>(&mut self, time: Time, work: impl FnOnce(&mut [Part]) -> T) -> T {
        self.advance(time);
        let result = work(&mut self.parts);
        self.advance(time);
        self.collect();
        result
    }

    /// Gathers the parts' new levels and complaints. On a shared pin, low wins.
    fn collect(&mut self) {
        let time = self.now;
        for (&pin, known) in &mut self.levels {
            let lines = self.parts.iter().flat_map(|part| &part.context.lines);
            let level = lines.filter(|line| line.pin == Some(pin)).filter_map(|it| it.device).min();
            if std::mem::replace(known, level) != level {
                self.edges.push(Edge { time, pin, level });
            }
        }
        for Part { name, context, .. } in &mut self.parts {
            let complaint = |message| Complaint { time, device: name.clone(), message };
            self.complaints.extend(context.complaints.drain(..).map(complaint));
        }
    }
}
