//! Scripted inputs: a file of lines such as `100ms pin 2 high`, played in virtual time.
//!
//! Events happen in order of time, and those at the same time in the order of their lines.

pub(crate) mod line;
pub(crate) mod words;

use std::collections::{BTreeMap, HashSet};

use smidge_compiler::board::Board;

use crate::Input;
use crate::circuit::{Change, Circuit, MICROSECOND};
use crate::mistake::Mistake;
use line::Line;

/// The words that may follow a time, and so cannot name a device.
pub(crate) const EVENTS: &[&str] = &[
    "pin", "adc", "uart", "i2c", "call", "fill", "stop", "expect", "output", "not", "status",
    "fault",
];

/// What happens.
enum Event {
    Input(Input),
    /// Drives a pin high if the script last did not, and otherwise low.
    Toggle(u8),
    /// Changes the device that has this place in the circuit.
    Device(usize, Change),
}

/// An event and its repetitions.
struct Cue {
    event: Event,
    /// Microseconds between them.
    period: u64,
    /// How many more times it happens, this one included.
    times: u64,
}

/// The events of a stimulus file that are still to come.
#[derive(Default)]
pub struct Script {
    /// By time and line.
    cues: BTreeMap<(u64, usize), Cue>,
    /// How many of them are for the UART.
    sending: usize,
    /// The pins that it is driving high.
    high: HashSet<u8>,
}

/// Parses a stimulus file, and checks it against the board and its devices.
pub fn parse(text: &str, board: &Board, circuit: &mut Circuit) -> Result<Script, Mistake> {
    let (mut script, mut previous) = (Script::default(), 0);
    words::each_line(text, &[], |words| {
        let mut line = Line::new(words);
        let Some(time) = line.when(previous)? else { return Ok(()) };
        previous = time;
        script.add(time, &mut line, board, circuit)
    })?;
    Ok(script)
}

impl Cue {
    fn sends(&self) -> bool {
        matches!(self.event, Event::Input(Input::Serial(_)))
    }
}

impl Script {
    /// Adds the event that the rest of `line` gives for `time`.
    pub(crate) fn add(
        &mut self,
        time: u64,
        line: &mut Line,
        board: &Board,
        circuit: &mut Circuit,
    ) -> Result<(), Mistake> {
        let cue = line.cue(board, circuit)?;
        self.sending += usize::from(cue.sends());
        self.cues.insert((time, self.cues.len()), cue);
        Ok(())
    }

    /// When the next event is due.
    pub fn next_time(&self) -> Option<u64> {
        self.cues.keys().next().map(|&(time, _)| time)
    }

    /// Whether it has more for the UART.
    pub fn will_send(&self) -> bool {
        self.sending > 0
    }

    /// Whether it has more callbacks to call.
    pub fn will_call(&self) -> bool {
        self.cues.values().any(|cue| matches!(cue.event, Event::Input(Input::Call(..))))
    }

    /// Plays the events up to `now`, and gives those that are for the board.
    pub fn due(&mut self, now: u64, circuit: &mut Circuit) -> Vec<Input> {
        let mut inputs = Vec::new();
        while let Some(first) = self.cues.first_entry().filter(|first| first.key().0 <= now) {
            let ((time, line), cue) = first.remove_entry();
            inputs.extend(self.play(&cue.event, time, circuit));
            if cue.times > 1 {
                self.cues.insert((time + cue.period, line), Cue { times: cue.times - 1, ..cue });
            } else {
                self.sending -= usize::from(cue.sends());
            }
        }
        inputs
    }

    fn play(&mut self, event: &Event, time: u64, circuit: &mut Circuit) -> Option<Input> {
        let input = match event {
            Event::Input(input) => input.clone(),
            Event::Toggle(pin) => Input::Pin(*pin, Some(!self.high.contains(pin))),
            Event::Device(part, change) => {
                circuit.change(time * MICROSECOND, *part, change);
                return None;
            }
        };
        match input {
            Input::Pin(pin, Some(true)) => self.high.insert(pin),
            Input::Pin(pin, _) => self.high.remove(&pin),
            _ => false,
        };
        Some(input)
    }
}
