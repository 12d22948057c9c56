//! The one trait that every model has, and the table that describes a kind of device.

use std::ops::RangeInclusive;

use super::{Context, Fitting, Sound, View};

/// Nanoseconds since the board was powered.
pub type Time = u64;
/// A microsecond.
pub const MICROSECOND: Time = 1000;
/// A millisecond.
pub const MILLISECOND: Time = 1000 * MICROSECOND;
/// A second.
pub const SECOND: Time = 1000 * MILLISECOND;

/// What the chip does with a pin.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Drive {
    /// It is an input, with or without its pull-up.
    #[default]
    Released,
    /// It is an output, and low.
    Low,
    /// It is an output, and high.
    High,
    /// A timer makes pulses on it. An emulator gives each edge instead.
    Wave {
        /// From the start of one pulse to the next.
        period: Time,
        /// The length of a pulse.
        high: Time,
    },
}

/// How the SPI bus is clocked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SpiClock {
    /// Bits in a second.
    pub hertz: u32,
    /// The polarity and phase, from 0 to 3.
    pub mode: u8,
}

/// A model of a gadget. A *line* is one of its pins, by its place in [`Kind::lines`].
pub trait Device: Send {
    /// Power has come, at the start or by plugging it in. It forgets what it would forget.
    fn power_up(&mut self, context: &mut Context);

    /// The chip has changed what it does with `line`. [`Context::is_high`] has the new level.
    fn line_changed(&mut self, _context: &mut Context, _line: usize) {}

    /// The time given to [`Context::wake_at`] has come.
    fn wake(&mut self, _context: &mut Context) {}

    /// Its I2C address was sent. Says whether it acknowledges.
    fn i2c_start(&mut self, _context: &mut Context, _is_read: bool) -> bool {
        true
    }

    /// It is sent a byte over I2C.
    fn i2c_write(&mut self, _context: &mut Context, _byte: u8) {}

    /// It is asked for a byte over I2C.
    fn i2c_read(&mut self, _context: &mut Context) -> u8 {
        u8::MAX
    }

    /// A byte on the SPI bus, whoever is selected. Gives what it sends back, if it does.
    fn spi(&mut self, _context: &mut Context, _byte: u8, _clock: SpiClock) -> Option<u8> {
        None
    }

    /// Does one of [`Kind::actions`], whose arguments have been checked.
    fn act(&mut self, _context: &mut Context, _action: &str, _arguments: &[i64]) {}

    /// What there is to see of it.
    fn view(&self, _context: &Context) -> View {
        View::Nothing
    }

    /// What there has been to hear of it.
    fn sound(&self) -> Option<&Sound> {
        None
    }

    /// Its bytes, if a stimulus may store into them.
    fn memory(&mut self) -> Option<&mut [u8]> {
        None
    }
}

/// All that wiring and stimulus files can say about a kind of device.
pub struct Kind {
    /// What a wiring file calls it.
    pub name: &'static str,
    /// Its pins, other than those of a bus.
    pub lines: &'static [Line],
    /// How it sits on the I2C bus, if it does.
    pub i2c: Option<I2c>,
    /// What is chosen once, in the wiring file.
    pub settings: &'static [&'static str],
    /// What it measures, which may change at any time.
    pub readings: &'static [Reading],
    /// What can be done to it.
    pub actions: &'static [Action],
    /// Makes one from its settings.
    pub build: fn(&mut Fitting) -> super::Built,
}

impl Kind {
    /// A kind with nothing but a name, to be filled in.
    pub const fn new(name: &'static str, build: fn(&mut Fitting) -> super::Built) -> Self {
        Self { name, lines: &[], i2c: None, settings: &[], readings: &[], actions: &[], build }
    }
}

/// One of a device's pins.
#[derive(Clone, Copy, Debug)]
pub struct Line {
    /// What a wiring file calls it.
    pub name: &'static str,
    /// Who drives it.
    pub role: Role,
    /// Where it goes if the wiring file does not say.
    pub unnamed: Unnamed,
}

/// Who drives a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The chip. Released, it reads low.
    Input,
    /// The device alone.
    Output,
    /// Either may pull it low, and a resistor pulls it up.
    PulledUp,
}

/// What becomes of a line that the wiring file leaves out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unnamed {
    /// That is a mistake.
    Mistake,
    /// It is not connected.
    Loose,
    /// It is on this pin.
    Pin(u8),
}

impl Line {
    /// A line that must be wired.
    pub const fn new(name: &'static str, role: Role) -> Self {
        Self { name, role, unnamed: Unnamed::Mistake }
    }

    /// The same line, which need not be named.
    pub const fn or(self, unnamed: Unnamed) -> Self {
        Self { unnamed, ..self }
    }
}

/// A device's place on the I2C bus.
#[derive(Clone, Debug)]
pub struct I2c {
    /// Its usual address.
    pub usual: u8,
    /// The addresses that it can be given.
    pub addresses: RangeInclusive<u8>,
    /// The fastest clock that it takes, in hertz.
    pub fastest: u32,
}

/// Something that a sensor measures.
#[derive(Clone, Debug)]
pub struct Reading {
    /// What files call it.
    pub name: &'static str,
    /// Its unit.
    pub unit: &'static str,
    /// The values that it may be given.
    pub range: RangeInclusive<f64>,
    /// Its value until it is given one.
    pub initial: f64,
}

/// Something that a stimulus file can do to a device.
#[derive(Clone, Debug)]
pub struct Action {
    /// What files call it.
    pub name: &'static str,
    /// What a message calls each argument, and its range.
    pub arguments: &'static [(&'static str, RangeInclusive<i64>)],
}

impl Action {
    /// An action without arguments.
    pub const fn plain(name: &'static str) -> Self {
        Self { name, arguments: &[] }
    }
}
