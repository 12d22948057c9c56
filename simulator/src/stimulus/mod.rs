//! Scripted inputs: a file of lines such as `100ms pin 2 high`, played in virtual time.
//!
//! Events happen in order of time, and those at the same time in the order of their lines.

mod line;
mod words;

use std::collections::{BTreeMap, HashSet};

use smidge_compiler::board::Board;

use crate::Input;
use crate::devices::i2c::Memory;
use crate::mistake::Mistake;

/// What happens.
enum Event {
    Input(Input),
    /// Drives a pin high if the script last did not, and otherwise low.
    Toggle(u8),
    /// Stores bytes in the I2C memory with this index, from this place on.
    Store(usize, usize, Vec<u8>),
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
pub struct Script {
    /// By time and line.
    cues: BTreeMap<(u64, usize), Cue>,
    /// How many of them are for the UART.
    sending: usize,
    /// The pins that it is driving high.
    high: HashSet<u8>,
}

/// Parses a stimulus file, and checks it against the board and the devices on its bus.
pub fn parse(text: &str, board: &Board, memories: &[Memory]) -> Result<Script, Mistake> {
    let mut cues = BTreeMap::new();
    let (mut start, mut time) = (0, 0);
    for row in text.split('\n') {
        let parsed = words::split(row).and_then(|words| line::parse(&words, time, board, memories));
        let parsed = parsed.map_err(|Mistake { message, range }| Mistake {
            message,
            range: start + range.start..start + range.end,
        })?;
        if let Some((when, cue)) = parsed {
            time = when;
            cues.insert((time, start), cue);
        }
        start += row.len() + 1;
    }
    let sending = cues.values().filter(|cue| cue.sends()).count();
    Ok(Script { cues, sending, high: HashSet::new() })
}

impl Cue {
    fn sends(&self) -> bool {
        matches!(self.event, Event::Input(Input::Serial(_)))
    }
}

impl Script {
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
    pub fn due(&mut self, now: u64, memories: &mut [Memory]) -> Vec<Input> {
        let mut inputs = Vec::new();
        while let Some(first) = self.cues.first_entry().filter(|first| first.key().0 <= now) {
            let ((time, line), cue) = first.remove_entry();
            inputs.extend(self.play(&cue.event, memories));
            if cue.times > 1 {
                self.cues.insert((time + cue.period, line), Cue { times: cue.times - 1, ..cue });
            } else {
                self.sending -= usize::from(cue.sends());
            }
        }
        inputs
    }

    fn play(&mut self, event: &Event, memories: &mut [Memory]) -> Option<Input> {
        let input = match event {
            Event::Input(input) => input.clone(),
            Event::Toggle(pin) => Input::Pin(*pin, Some(!self.high.contains(pin))),
            Event::Store(memory, place, bytes) => {
                memories[*memory].bytes[*place..][..bytes.len()].copy_from_slice(bytes);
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
