//! The device libraries and their examples, on a simulated board with something wired to it.

mod buses;
mod drivers;
mod threads;

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;
use std::time::Duration;

use smidge_cli::inspect::Usage;
use smidge_cli::program;
use smidge_cli::simulator::{Attachment, Ending, Input, Setup, Signal, Simulator};
use smidge_compiler::board::Board;
use smidge_tests::command::Scratch;

/// The millisecond, the pin and its new signal.
type Change = (u64, u8, Signal);

/// Feeds inputs at given microseconds, and records the pins.
struct Probe {
    inputs: VecDeque<(u64, Input)>,
    changes: Rc<RefCell<Vec<Change>>>,
}

impl Attachment for Probe {
    fn pin_changed(&mut self, time: u64, pin: u8, signal: Signal) {
        self.changes.borrow_mut().push((time / 1000, pin, signal));
    }

    /// An SPI device that answers each byte with its complement.
    fn spi(&mut self, _: u64, byte: u8) -> Option<u8> {
        Some(!byte)
    }

    fn next_time(&self) -> Option<u64> {
        self.inputs.front().map(|(time, _)| *time)
    }

    fn advance(&mut self, time: u64, _: Usage) -> Vec<Input> {
        let due = self.inputs.partition_point(|(at, _)| *at <= time);
        self.inputs.drain(..due).map(|(_, input)| input).collect()
    }
}

/// What a program did on an Uno.
struct Run {
    output: String,
    changes: Vec<Change>,
    live_heap: usize,
}

impl Run {
    /// Builds `source`, which must fit the Uno's EEPROM, and runs it until the time is up.
    fn of(source: &str, milliseconds: u64, inputs: impl IntoIterator<Item = (u64, Input)>) -> Self {
        let scratch = Scratch::new();
        scratch.write("a.scm", source);
        scratch.smidge("build a.scm --board uno -o a.smg").success();
        let changes = Rc::default();
        let probe = Probe { inputs: inputs.into_iter().collect(), changes: Rc::clone(&changes) };
        let setup = Setup {
            duration: Some(Duration::from_millis(milliseconds)),
            attachments: vec![Box::new(probe)],
            ..Setup::default()
        };
        let program = program::read(&scratch.path("a.smg")).unwrap();
        let mut simulator = Simulator::new(&program, &Board::named("uno").unwrap(), setup).unwrap();
        assert_eq!(simulator.run().unwrap(), Ending::TimeUp);
        simulator.collect();
        Self {
            output: String::from_utf8_lossy(simulator.console().output()).into(),
            changes: changes.take(),
            live_heap: simulator.state().usage().heap,
        }
    }

    fn signals(&self, pin: u8) -> Vec<Signal> {
        self.changes.iter().filter(|change| change.1 == pin).map(|change| change.2).collect()
    }
}
