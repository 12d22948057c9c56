//! The DS18B20 thermometer, on a 1-Wire bus and with its own supply. Several can share a pin.
//!
//! The chip opens each bit's time slot by pulling the line low. To write, it stays low briefly for 1
//! and long for 0. To read, it lets go at once, and the sensor holds the line low for 0.

use std::collections::VecDeque;

use crate::circuit::{
    Action, Built, Context, Device, Fitting, Kind, Line, MICROSECOND, MILLISECOND, Reading, Role,
    Time,
};

pub const KIND: Kind = Kind {
    lines: &[Line::new("data", Role::PulledUp)],
    settings: &["serial"],
    readings: &[Reading { name: "temperature", unit: "°C", range: -55.0..=125.0, initial: 20.0 }],
    actions: &[Action::plain("corrupt")],
    ..Kind::new("ds18b20", build)
};

const DATA: usize = 0;
const FAMILY: u64 = 0x28;

const RESET: Time = 480 * MICROSECOND;
const SLOT: Time = 60 * MICROSECOND;
/// A 1 is written within this time, and a 0 that is read is promised for no longer.
const SAMPLED: Time = 15 * MICROSECOND;
const PRESENCE_WAIT: Time = 30 * MICROSECOND;
const PRESENCE: Time = 120 * MICROSECOND;
/// At 12 bits. Each bit fewer halves it.
const CONVERSION: Time = 750 * MILLISECOND;

/// What the temperature reads until the first conversion, in sixteenths of a degree.
const AT_POWER_UP: i16 = 85 * 16;

const READ_ROM: u64 = 0x33;
const MATCH_ROM: u64 = 0x55;
const SKIP_ROM: u64 = 0xcc;
const SEARCH_ROM: u64 = 0xf0;
const ALARM_SEARCH: u64 = 0xec;
const CONVERT: u64 = 0x44;
const WRITE_SCRATCHPAD: u64 = 0x4e;
const READ_SCRATCHPAD: u64 = 0xbe;
const COPY_SCRATCHPAD: u64 = 0x48;
const RECALL: u64 = 0xb8;
const READ_POWER_SUPPLY: u64 = 0xb4;

/// What the bits that the chip writes next are.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Awaits {
    #[default]
    Reset,
    RomCommand,
    Rom,
    /// The chip's choice for this bit of the ROM code.
    Direction(u32),
    Function,
    /// This byte of the settings.
    Setting(usize),
    /// None: the chip reads 0 until the conversion is done.
    Polling,
}

#[derive(Default)]
struct Ds18b20 {
    rom: u64,
    temperature: i16,
    /// The upper and lower alarm limits, and the configuration.
    settings: [u8; 3],
    saved: [u8; 3],
    /// When the conversion ends, and its result.
    converting: Option<(Time, i16)>,
    awaits: Awaits,
    /// The bits so far, lowest first, and how many they are.
    received: (u64, u32),
    sending: VecDeque<bool>,
    /// The previous low pulse, if it was one of this bus's.
    previous: Option<Time>,
    corrupts: bool,
}

fn build(fitting: &mut Fitting) -> Built {
    let serial = fitting.number("serial", 0..=(1 << 48) - 1)?.unwrap_or(fitting.index as u64 + 1);
    let code = serial << 8 | FAMILY;
    let rom = u64::from(crc(&code.to_le_bytes()[..7])) << 56 | code;
    Ok(Box::new(Ds18b20 { rom, saved: [75, 70, 0x7f], ..Ds18b20::default() }))
}

/// Maxim's CRC, whose polynomial is x⁸ + x⁵ + x⁴ + 1.
fn crc(bytes: &[u8]) -> u8 {
    let shift = |crc: u8, _| if crc & 1 == 1 { crc >> 1 ^ 0x8c } else { crc >> 1 };
    bytes.iter().fold(0, |crc, byte| (0..8).fold(crc ^ byte, shift))
}

impl Ds18b20 {
    fn slot_begins(&mut self, context: &mut Context) {
        let high = context.last_width(DATA);
        match self.previous {
            Some(RESET..) => context.require("the wait after a reset", high, RESET..),
            Some(low) => {
                context.require("the recovery between slots", high, MICROSECOND..)
                    && context.require("a time slot", low + high, SLOT + MICROSECOND..)
            }
            None => true,
        };
        if let Some((_, result)) = self.converting.take_if(|(end, _)| *end <= context.now) {
            self.temperature = result;
        }
        let is_busy = self.awaits == Awaits::Polling && self.converting.is_some();
        if is_busy || self.sending.front() == Some(&false) {
            context.pull_low(DATA, context.now, SAMPLED);
        }
    }

    fn pulse_ends(&mut self, context: &mut Context) {
        let low = context.last_width(DATA);
        self.previous = Some(low);
        if low >= RESET {
            (self.awaits, self.received) = (Awaits::RomCommand, (0, 0));
            self.sending.clear();
            context.pull_low(DATA, context.now + PRESENCE_WAIT, PRESENCE);
            return;
        }
        let is_one = low < 2 * SAMPLED;
        let is_clear = match low {
            _ if is_one => {
                context.require("a pulse that reads or writes 1", low, MICROSECOND..=SAMPLED)
            }
            _ if low < RESET / 2 => context.require("a pulse that writes 0", low, SLOT..=2 * SLOT),
            _ => context.require("the reset pulse", low, RESET..),
        };
        if !is_clear {
            self.awaits = Awaits::Reset;
            self.sending.clear();
        } else if self.sending.pop_front().is_none() {
            self.receive(context, is_one);
        }
    }

    fn receive(&mut self, context: &mut Context, bit: bool) {
        let wanted = match self.awaits {
            Awaits::Reset | Awaits::Polling => return,
            Awaits::Direction(_) => 1,
            Awaits::Rom => 64,
            _ => 8,
        };
        let (bits, count) = self.received;
        self.received = (bits | u64::from(bit) << count, count + 1);
        if count + 1 == wanted {
            let (value, _) = std::mem::take(&mut self.received);
            self.awaits = self.obey(context, value);
        }
    }

    fn obey(&mut self, context: &mut Context, value: u64) -> Awaits {
        match (self.awaits, value) {
            (Awaits::RomCommand, READ_ROM) => {
                self.send(&self.rom.to_le_bytes());
                Awaits::Function
            }
            (Awaits::RomCommand, MATCH_ROM) => Awaits::Rom,
            (Awaits::RomCommand, SKIP_ROM) => Awaits::Function,
            (Awaits::RomCommand, ALARM_SEARCH) if !self.is_alarmed() => Awaits::Reset,
            (Awaits::RomCommand, SEARCH_ROM | ALARM_SEARCH) => self.offer(0),
            (Awaits::Rom, rom) if rom == self.rom => Awaits::Function,
            (Awaits::Direction(bit), chosen) if chosen == self.rom >> bit & 1 => {
                self.offer(bit + 1)
            }
            (Awaits::Function, CONVERT) => {
                let dropped = 3 - (self.settings[2] >> 5 & 3);
                let result = (context.reading(0) * 16.0).round() as i16 >> dropped << dropped;
                self.converting = Some((context.now + (CONVERSION >> dropped), result));
                Awaits::Polling
            }
            (Awaits::Function, READ_SCRATCHPAD) => {
                if self.converting.is_some() {
                    context.complain("the temperature was read before its conversion had ended");
                }
                let ([low, high], [upper, lower, configuration]) =
                    (self.temperature.to_le_bytes(), self.settings);
                let bytes = [low, high, upper, lower, configuration, 0xff, 0x0c, 0x10];
                self.send(&bytes);
                let damage = u8::from(std::mem::take(&mut self.corrupts));
                self.send(&[crc(&bytes) ^ damage]);
                Awaits::Reset
            }
            (Awaits::Function, WRITE_SCRATCHPAD) => Awaits::Setting(0),
            (Awaits::Setting(index @ 0..2), byte) => {
                self.settings[index] = byte as u8;
                Awaits::Setting(index + 1)
            }
            (awaits, _) => {
                match (awaits, value) {
                    (Awaits::Setting(_), byte) => self.settings[2] = byte as u8 & 0x60 | 0x1f,
                    (Awaits::Function, COPY_SCRATCHPAD) => self.saved = self.settings,
                    (Awaits::Function, RECALL) => self.settings = self.saved,
                    (Awaits::Function, READ_POWER_SUPPLY) => {}
                    (Awaits::Function | Awaits::RomCommand, _) => {
                        context.complain(&format!("{value:#04x} is no command at this point"));
                    }
                    _ => {}
                }
                Awaits::Reset
            }
        }
    }

    /// In a search, sends a bit of the ROM code and then its opposite.
    fn offer(&mut self, bit: u32) -> Awaits {
        let Some(rest) = self.rom.checked_shr(bit) else { return Awaits::Reset };
        self.sending.extend([rest & 1 == 1, rest & 1 == 0]);
        Awaits::Direction(bit)
    }

    fn is_alarmed(&self) -> bool {
        let degrees = (self.temperature >> 4) as i8;
        degrees >= self.settings[0].cast_signed() || degrees <= self.settings[1].cast_signed()
    }

    fn send(&mut self, bytes: &[u8]) {
        self.sending.extend(bytes.iter().flat_map(|byte| (0..8).map(move |n| byte >> n & 1 == 1)));
    }
}

impl Device for Ds18b20 {
    fn power_up(&mut self, _: &mut Context) {
        let Self { rom, saved, .. } = *self;
        *self = Self { rom, saved, settings: saved, temperature: AT_POWER_UP, ..Self::default() };
    }

    fn line_changed(&mut self, context: &mut Context, _line: usize) {
        if context.is_high(DATA) { self.pulse_ends(context) } else { self.slot_begins(context) }
    }

    fn act(&mut self, _: &mut Context, _action: &str, _: &[i64]) {
        self.corrupts = true;
    }
}
