//! The DS3231 real-time clock, on the I2C bus. Its battery keeps it going while it is unplugged.
//!
//! The time is kept as the chip keeps it, in binary-coded decimal (BCD) registers that carry into
//! each other. The pin gives the alarms or the square wave of 1 Hz, but not the faster ones.

use crate::circuit::{
    Action, Context, Device, I2c, Kind, Line, Reading, Role, SECOND, Time, Unnamed, View,
};

pub const KIND: Kind = Kind {
    lines: &[Line::new("sqw", Role::PulledUp).or(Unnamed::Loose)],
    i2c: Some(I2c { usual: 0x68, addresses: 0x68..=0x68, fastest: 400_000 }),
    readings: &[Reading { name: "temperature", unit: "°C", range: -40.0..=85.0, initial: 20.0 }],
    actions: &[Action {
        name: "time",
        arguments: &[
            ("a year", 2000..=2099),
            ("a month", 1..=12),
            ("a day", 1..=31),
            ("an hour", 0..=23),
            ("a minute", 0..=59),
            ("a second", 0..=59),
        ],
    }],
    ..Kind::new("ds3231", |_| Ok(Box::new(Ds3231::new())))
};

const SQUARE_WAVE: usize = 0;

const SECONDS: usize = 0;
const MINUTES: usize = 1;
const HOURS: usize = 2;
const WEEKDAY: usize = 3;
const DATE: usize = 4;
const MONTH: usize = 5;
const YEAR: usize = 6;
const FIRST_ALARM: usize = 7;
const SECOND_ALARM: usize = 11;
const CONTROL: usize = 14;
const STATUS: usize = 15;
const TEMPERATURE: usize = 17;
const REGISTERS: usize = 19;

const TWELVE_HOURS: u8 = 0x40;
const AFTERNOON: u8 = 0x20;
const CENTURY: u8 = 0x80;
/// In an alarm's register: any value matches, and the day is one of the week.
const ANY: u8 = 0x80;
const BY_WEEKDAY: u8 = 0x40;
/// In the control register.
const INTERRUPTS: u8 = 0x04;
const RATE: u8 = 0x18;
const CONVERT: u8 = 0x20;
/// In the status register. The alarms have the same bits in the control register.
const ALARMS: u8 = 0x03;
const ENABLE_32_KHZ: u8 = 0x08;
const STOPPED: u8 = 0x80;

struct Ds3231 {
    /// As of `ticked`.
    registers: [u8; REGISTERS],
    ticked: Time,
    /// What a read gives: the registers as they were when it began.
    latched: [u8; REGISTERS],
    pointer: usize,
    has_pointer: bool,
}

fn to_bcd(value: u8) -> u8 {
    value / 10 * 16 + value % 10
}

fn from_bcd(bcd: u8) -> u8 {
    bcd / 16 * 10 + bcd % 16
}

fn days_in(month: u8, year: u8) -> u8 {
    match month {
        2 => 28 + u8::from(year.is_multiple_of(4)),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

/// The hour out of 24, in whichever mode `register` has it.
fn hour(register: u8) -> u8 {
    match register & TWELVE_HOURS {
        0 => from_bcd(register & 0x3f),
        _ => from_bcd(register & 0x1f) % 12 + if register & AFTERNOON == 0 { 0 } else { 12 },
    }
}

/// Adds one to a field that goes from `first` to `last`, and says whether it wrapped.
fn carry(field: &mut u8, first: u8, last: u8) -> bool {
    let wraps = from_bcd(*field) >= last;
    *field = to_bcd(if wraps { first } else { from_bcd(*field) + 1 });
    wraps
}

fn tick(registers: &mut [u8; REGISTERS]) {
    if carry(&mut registers[SECONDS], 0, 59) && carry(&mut registers[MINUTES], 0, 59) {
        let next = (hour(registers[HOURS]) + 1) % 24;
        registers[HOURS] = match registers[HOURS] & TWELVE_HOURS {
            0 => to_bcd(next),
            _ => TWELVE_HOURS | (next / 12 * AFTERNOON) | to_bcd((next + 11) % 12 + 1),
        };
        if next == 0 {
            carry(&mut registers[WEEKDAY], 1, 7);
            let (mut month, century) = (registers[MONTH] & !CENTURY, registers[MONTH] & CENTURY);
            let days = days_in(from_bcd(month), from_bcd(registers[YEAR]));
            let turns = carry(&mut registers[DATE], 1, days)
                && carry(&mut month, 1, 12)
                && carry(&mut registers[YEAR], 0, 99);
            registers[MONTH] = month | if turns { century ^ CENTURY } else { century };
        }
    }
    let is_at = |alarm: u8, field: usize| alarm & ANY != 0 || alarm == registers[field];
    let rings = |alarm: &[u8]| {
        let day = if alarm[2] & BY_WEEKDAY == 0 { DATE } else { WEEKDAY };
        is_at(alarm[0], MINUTES) && is_at(alarm[1], HOURS) && is_at(alarm[2] & !BY_WEEKDAY, day)
    };
    let first = is_at(registers[FIRST_ALARM], SECONDS) && rings(&registers[FIRST_ALARM + 1..]);
    let second = registers[SECONDS] == 0 && rings(&registers[SECOND_ALARM..]);
    registers[STATUS] |= u8::from(first) | u8::from(second) << 1;
}

impl Ds3231 {
    fn new() -> Self {
        let mut registers = [0; REGISTERS];
        registers[WEEKDAY..=MONTH].fill(1);
        (registers[CONTROL], registers[STATUS]) = (RATE | INTERRUPTS, STOPPED | ENABLE_32_KHZ);
        Self { registers, ticked: 0, latched: registers, pointer: 0, has_pointer: false }
    }

    fn registers_at(&self, now: Time) -> [u8; REGISTERS] {
        let mut registers = self.registers;
        (0..(now - self.ticked) / SECOND).for_each(|_| tick(&mut registers));
        registers
    }

    /// Brings the registers and the pin up to date.
    fn catch_up(&mut self, context: &mut Context) {
        self.registers = self.registers_at(context.now);
        let within = (context.now - self.ticked) % SECOND;
        self.ticked = context.now - within;
        let control = self.registers[CONTROL];
        if !context.is_wired(SQUARE_WAVE) {
            return;
        }
        if control & (INTERRUPTS | RATE) == 0 {
            let is_high = within >= SECOND / 2;
            context.set(SQUARE_WAVE, is_high);
            context.wake_at(self.ticked + if is_high { SECOND } else { SECOND / 2 });
        } else {
            let armed = if control & INTERRUPTS == 0 { 0 } else { control & ALARMS };
            context.set(SQUARE_WAVE, armed & self.registers[STATUS] == 0);
            if armed & !self.registers[STATUS] != 0 {
                context.wake_at(self.ticked + SECOND);
            }
        }
    }

    fn store(&mut self, context: &mut Context, byte: u8) {
        let (field, range) = match self.pointer {
            SECONDS | MINUTES => (byte, 0..=59),
            HOURS if byte & TWELVE_HOURS != 0 => (byte & 0x1f, 1..=12),
            HOURS => (byte, 0..=23),
            WEEKDAY => (byte, 1..=7),
            DATE => (byte, 1..=31),
            MONTH => (byte & !CENTURY, 1..=12),
            YEAR => (byte, 0..=99),
            _ => (0, 0..=0),
        };
        if field % 16 > 9 || !range.contains(&from_bcd(field)) {
            context.complain(&format!("{byte:#04x} is no BCD value for register {}", self.pointer));
        }
        if self.pointer == SECONDS {
            self.ticked = context.now;
        }
        let old = self.registers[self.pointer];
        self.registers[self.pointer] = match self.pointer {
            CONTROL => byte & !CONVERT,
            // The flags can be cleared, but not set.
            STATUS => old & byte & (STOPPED | ALARMS) | byte & ENABLE_32_KHZ,
            _ => byte,
        };
    }
}

impl Device for Ds3231 {
    fn power_up(&mut self, context: &mut Context) {
        self.catch_up(context);
    }

    fn wake(&mut self, context: &mut Context) {
        self.catch_up(context);
    }

    fn i2c_start(&mut self, context: &mut Context, _is_read: bool) -> bool {
        self.catch_up(context);
        (self.latched, self.has_pointer) = (self.registers, false);
        let quarters = (context.reading(0) * 4.0).round() as i16;
        self.latched[TEMPERATURE..].copy_from_slice(&(quarters << 6).to_be_bytes());
        true
    }

    fn i2c_write(&mut self, context: &mut Context, byte: u8) {
        if std::mem::replace(&mut self.has_pointer, true) {
            self.catch_up(context);
            self.store(context, byte);
            self.catch_up(context);
            self.pointer = (self.pointer + 1) % REGISTERS;
        } else if usize::from(byte) < REGISTERS {
            self.pointer = byte.into();
        } else {
            context.complain(&format!("there is no register {byte:#04x}"));
        }
    }

    fn i2c_read(&mut self, _: &mut Context) -> u8 {
        let byte = self.latched[self.pointer];
        self.pointer = (self.pointer + 1) % REGISTERS;
        byte
    }

    fn act(&mut self, context: &mut Context, _action: &str, time: &[i64]) {
        self.catch_up(context);
        let [year, month, date, hour, minute, second] =
            [0, 1, 2, 3, 4, 5].map(|index| (time[index] % 2000) as u8);
        if date > days_in(month, year) {
            return context.complain("the month of the stimulus has no such day");
        }
        let months = (0..year).flat_map(|year| (1..=12).map(move |month| (month, year)));
        let months = months.chain((1..month).map(|month| (month, year)));
        let days: u32 = months.map(|(month, year)| u32::from(days_in(month, year))).sum();
        // Monday is 1, and the century began on a Saturday.
        let weekday = ((days + u32::from(date) + 4) % 7 + 1) as u8;
        let fields = [second, minute, hour, weekday, date, month, year];
        self.registers[..=YEAR].copy_from_slice(&fields.map(to_bcd));
        self.registers[STATUS] &= !STOPPED;
        self.ticked = context.now;
        self.catch_up(context);
    }

    fn view(&self, context: &Context) -> View {
        let [second, minute, hours, _, date, month, year, ..] = self.registers_at(context.now);
        let (century, month, hour) = (20 + month / CENTURY, month & !CENTURY, hour(hours));
        let day = format!("{century}{year:02x}-{month:02x}-{date:02x}");
        View::Text(vec![format!("{day} {hour:02}:{minute:02x}:{second:02x}")])
    }
}
