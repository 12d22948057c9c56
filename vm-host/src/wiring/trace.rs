//! Records a run as a value change dump.
//!
//! The changes are kept until the end, so that the file declares only the signals that changed.

use std::collections::BTreeMap;
use std::io;
use std::path::PathBuf;

use smidge_compiler::board::Board;
use vcd::{IdCode, SimulationCommand, TimescaleUnit, Value, Writer};

use crate::exit::note;
use crate::output;
use crate::simulator::{Input, Signal};

/// The most changes in a trace, which is then some 100 MB.
const MOST_CHANGES: usize = 5_000_000;

/// A signal of the trace.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Probe {
    Level(u8),
    Duty(u8),
    Pulse(u8),
    Tone(u8),
    Analog(u8),
    Sent,
    Received,
}

impl Probe {
    fn name(self) -> String {
        match self {
            Self::Level(pin) => format!("pin{pin}"),
            Self::Duty(pin) => format!("pin{pin}_duty"),
            Self::Pulse(pin) => format!("pin{pin}_pulse"),
            Self::Tone(pin) => format!("pin{pin}_tone"),
            Self::Analog(channel) => format!("adc{channel}"),
            Self::Sent => "uart_tx".into(),
            Self::Received => "uart_rx".into(),
        }
    }

    fn bits(self) -> u32 {
        match self {
            Self::Level(_) => 1,
            Self::Duty(_) | Self::Sent | Self::Received => 8,
            Self::Analog(_) => 10,
            Self::Pulse(_) | Self::Tone(_) => 16,
        }
    }
}

struct Change {
    time: u64,
    probe: Probe,
    /// `None` is unknown, as a pin's level is while a timer drives it.
    value: Option<u16>,
}

pub struct Trace {
    path: PathBuf,
    /// The LED is always declared, since a viewer refuses a file without signals.
    led: u8,
    /// The probe that shows each pin now.
    showing: BTreeMap<u8, Probe>,
    changes: Vec<Change>,
}

impl Trace {
    pub fn new(path: PathBuf, board: &Board) -> Self {
        Self { path, led: board.led, showing: BTreeMap::new(), changes: Vec::new() }
    }

    pub fn pin_changed(&mut self, time: u64, pin: u8, signal: Signal) {
        let (probe, value) = match signal {
            Signal::Level(high) => (Probe::Level(pin), high.into()),
            Signal::Duty(duty) => (Probe::Duty(pin), duty.into()),
            Signal::Tone(hertz) => (Probe::Tone(pin), hertz),
            Signal::Pulse(microseconds) => (Probe::Pulse(pin), microseconds),
        };
        let before = self.showing.insert(pin, probe).unwrap_or(Probe::Level(pin));
        if before != probe {
            self.record(time, before, None);
        }
        self.record(time, probe, Some(value));
    }

    pub fn output(&mut self, time: u64, byte: u8) {
        self.record(time, Probe::Sent, Some(byte.into()));
    }

    pub fn input(&mut self, time: u64, input: &Input) {
        match input {
            Input::Analog(channel, level) => {
                self.record(time, Probe::Analog(*channel), Some(*level))
            }
            Input::Serial(bytes) => {
                bytes
                    .iter()
                    .for_each(|&byte| self.record(time, Probe::Received, Some(byte.into())));
            }
            Input::Pin(..) | Input::Uart(..) | Input::Register(..) | Input::Stop => {}
            Input::Fill(..) | Input::Call(..) => {}
        }
    }

    fn record(&mut self, time: u64, probe: Probe, value: Option<u16>) {
        if self.changes.len() < MOST_CHANGES {
            self.changes.push(Change { time, probe, value });
        }
    }

    pub fn save(self, mut end: u64) -> anyhow::Result<()> {
        if let Some(last) = self.changes.get(MOST_CHANGES - 1) {
            note(format_args!("warning: the trace stops after {MOST_CHANGES} changes"));
            end = last.time;
        }
        let mut text = Vec::new();
        self.write(&mut Writer::new(&mut text), end)?;
        output::write(&self.path, &text)
    }

    fn write(&self, writer: &mut Writer<impl io::Write>, end: u64) -> io::Result<()> {
        let probes = self.changes.iter().map(|change| change.probe).chain([Probe::Level(self.led)]);
        let mut codes: BTreeMap<_, _> = probes.map(|probe| (probe, IdCode::FIRST)).collect();
        writer.timescale(1, TimescaleUnit::US)?;
        writer.add_module("board")?;
        for (probe, code) in &mut codes {
            *code = writer.add_wire(probe.bits(), &probe.name())?;
        }
        writer.upscope()?;
        writer.enddefinitions()?;

        writer.timestamp(0)?;
        writer.begin(SimulationCommand::Dumpvars)?;
        for (&probe, &code) in &codes {
            let first = matches!(probe, Probe::Level(_) | Probe::Analog(_)).then_some(0);
            write_value(writer, code, probe, first)?;
        }
        writer.end()?;
        let mut now = 0;
        for change in &self.changes {
            if change.time > now {
                now = change.time;
                writer.timestamp(now)?;
            }
            write_value(writer, codes[&change.probe], change.probe, change.value)?;
        }
        if end > now { writer.timestamp(end) } else { Ok(()) }
    }
}

fn write_value(
    writer: &mut Writer<impl io::Write>,
    code: IdCode,
    probe: Probe,
    value: Option<u16>,
) -> io::Result<()> {
    let bit = |number: u32| value.map_or(Value::X, |value| (value >> number & 1 == 1).into());
    match probe.bits() {
        1 => writer.change_scalar(code, bit(0)),
        bits => writer.change_vector(code, (0..bits).rev().map(bit)),
    }
}
