//! The page's end of a simulated board: what it watches, and what it feeds in.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::io;
use std::rc::Rc;
use std::time::Duration;

use serde::Serialize;
use smidge_simulator::circuit::Shared;
use smidge_simulator::inspect::Usage;
use smidge_simulator::stimulus::Script;
use smidge_simulator::{Attachment, Input, Platform, Received, Signal, Terminal};

/// The most changes of one pin that are kept for one frame, which is more than a plot can show.
const MOST_CHANGES: usize = 64;

/// A servo's longest pulse, in microseconds.
const LONGEST_PULSE: f32 = 2500.0;

/// A pin's signal from a time on.
#[derive(Clone, Serialize)]
pub struct Change {
    time: u64,
    /// How high to draw it, from 0 to 1.
    height: f32,
    /// What to call it, unless it is just high or low.
    label: Option<String>,
}

/// What has happened since the page last looked, and what it asks for.
#[derive(Default)]
pub struct Record {
    pub output: Vec<u8>,
    pub notes: Vec<String>,
    pub pins: BTreeMap<u8, Vec<Change>>,
    pub analog: BTreeMap<u8, u16>,
    pub inputs: Vec<Input>,
    pub script: Script,
    /// The virtual time that the run may reach, which keeps it behind real time.
    pub horizon: u64,
    pub time: u64,
    /// When the run began, in milliseconds since 1970.
    pub began: u64,
}

/// A handle on the record, in each of the roles that the simulator has for it.
#[derive(Clone)]
pub struct Probe {
    pub record: Rc<RefCell<Record>>,
    pub circuit: Shared,
}

impl Attachment for Probe {
    fn pin_changed(&mut self, time: u64, pin: u8, signal: Signal) {
        let (height, label) = match signal {
            Signal::Level(high) => (u8::from(high).into(), None),
            Signal::Duty(duty) => (f32::from(duty) / 255.0, Some(format!("duty {duty}"))),
            Signal::Tone(hertz) => (0.5, Some(format!("{hertz} Hz"))),
            Signal::Pulse(length) => {
                ((f32::from(length) / LONGEST_PULSE).min(1.0), Some(format!("{length} µs")))
            }
        };
        let mut record = self.record.borrow_mut();
        let changes = record.pins.entry(pin).or_default();
        changes.truncate(MOST_CHANGES);
        changes.push(Change { time, height, label });
    }

    fn next_time(&self) -> Option<u64> {
        let record = self.record.borrow();
        // Code can overrun the horizon a little, and then there must still be a time to wait for.
        let horizon = record.horizon.max(record.time + 1);
        Some(record.script.next_time().map_or(horizon, |due| due.min(horizon)))
    }

    fn advance(&mut self, time: u64, _memory: Usage) -> Vec<Input> {
        let record = &mut *self.record.borrow_mut();
        record.time = time;
        let mut inputs = record.script.due(time, &mut self.circuit.borrow_mut());
        inputs.append(&mut record.inputs);
        for input in &inputs {
            if let Input::Analog(channel, reading) = *input {
                record.analog.insert(channel, reading);
            }
        }
        inputs
    }

    fn will_send(&self) -> bool {
        true
    }
}

impl Terminal for Probe {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.record.borrow_mut().output.extend(bytes);
        Ok(())
    }

    fn note(&mut self, text: &str) {
        self.record.borrow_mut().notes.push(text.into());
    }

    fn read(&mut self, _patience: Duration) -> Received {
        Received::Nothing
    }

    fn is_typed(&self) -> bool {
        true
    }

    fn now(&self) -> Duration {
        self.since_start()
    }

    fn sleep(&mut self, _time: Duration) {}

    fn take_interrupt(&mut self) -> bool {
        false
    }
}

impl Platform for Probe {
    fn write_error(&mut self, character: char) -> io::Result<()> {
        Terminal::write(self, character.to_string().as_bytes())
    }

    fn since_epoch(&self) -> Duration {
        Duration::from_millis(self.record.borrow().began) + self.since_start()
    }

    fn since_start(&self) -> Duration {
        Duration::from_micros(self.record.borrow().time)
    }
}
