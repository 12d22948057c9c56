//! The STM32F405's pins: levels, edges, the ADC and pulses. Pin 0 is PA0, 16 is PB0 and 32 is PC0.

use smidge_vm::hal::{Attempt, Edge, Mode, Trouble};

use super::clock::BUS_MEGAHERTZ;
use crate::mailbox;
use crate::memory::{Register, patiently};
use crate::pin::Pins;

const MODES: u32 = 0x00;
const OPEN_DRAINS: u32 = 0x04;
const PULLS: u32 = 0x0c;
const LEVELS: u32 = 0x10;
const SET_OR_CLEAR: u32 = 0x18;
const FUNCTIONS: u32 = 0x20;

const INPUT: u32 = 0;
const OUTPUT: u32 = 1;
const PERIPHERAL: u32 = 2;
const ANALOG: u32 = 3;

/// The UART's and the debugger's pins, which a program must not take from them.
const RESERVED: [u8; 4] = [super::uart::PINS[0], super::uart::PINS[1], 13, 14];

const EDGES: Register = Register(0x4001_3c00);
/// Interrupts 0 to 3 are PC6 to PC9.
const FIRST_LINE: u32 = 6;
const INTERRUPTS: u8 = 4;

/// What holds an input that nothing drives.
#[derive(Clone, Copy)]
pub enum Pull {
    Nothing,
    Up,
    Down,
}

fn port_and_bit(number: u8) -> (Register, u32) {
    (Register(0x4002_0000 + 0x400 * u32::from(number / 16)), u32::from(number % 16))
}

fn configure(number: u8, mode: u32, pull: Pull, open_drain: bool) {
    let (port, bit) = port_and_bit(number);
    port.at(PULLS).set_field(2, bit, pull as u32);
    port.at(OPEN_DRAINS).set_field(1, bit, open_drain.into());
    port.at(MODES).set_field(2, bit, mode);
}

pub fn make_input(number: u8, pull: Pull) {
    configure(number, INPUT, pull, false);
}

/// Gives a pin to the peripheral that is its alternate function number `function`.
pub fn hand_over(number: u8, function: u32, open_drain: bool) {
    let (port, bit) = port_and_bit(number);
    port.at(FUNCTIONS + bit / 8 * 4).set_field(4, bit % 8, function);
    configure(number, PERIPHERAL, Pull::Up, open_drain);
}

/// Ports A to C. What they drive is also kept here, since QEMU's read as zero.
#[derive(Default)]
pub struct Ports {
    outputs: u64,
    driven_high: u64,
}

fn set_bit(bits: &mut u64, number: u8, value: bool) {
    *bits = *bits & !(1 << number) | u64::from(value) << number;
}

impl Pins for Ports {
    const COUNT: u8 = 48;

    fn set_mode(&mut self, number: u8, mode: Mode) {
        set_bit(&mut self.outputs, number, mode == Mode::Output);
        match mode {
            _ if RESERVED.contains(&number) => {}
            Mode::Input => make_input(number, Pull::Nothing),
            Mode::InputPullup => make_input(number, Pull::Up),
            Mode::Output => configure(number, OUTPUT, Pull::Nothing, false),
        }
    }

    fn drive(&mut self, number: u8, high: bool) {
        set_bit(&mut self.driven_high, number, high);
        let (port, bit) = port_and_bit(number);
        port.at(SET_OR_CLEAR).write(1 << if high { bit } else { bit + 16 });
    }

    fn is_driven_high(&self, number: u8) -> bool {
        self.driven_high >> number & 1 != 0
    }

    fn is_high(&self, number: u8) -> bool {
        let (port, bit) = port_and_bit(number);
        let is_output = self.outputs >> number & 1 != 0;
        if is_output { self.is_driven_high(number) } else { port.at(LEVELS).has(1 << bit) }
    }
}

pub fn watch(number: u8, edge: Edge) -> Attempt {
    const LINE_SOURCES: Register = Register(0x4001_3808);
    const PORT_C: u32 = 2;
    if number >= INTERRUPTS {
        return Err(Trouble::NO_SUCH_PIN);
    }
    let line = FIRST_LINE + u32::from(number);
    LINE_SOURCES.at(line / 4 * 4).set_field(4, line % 4, PORT_C);
    EDGES.at(0x08).set_field(1, line, matches!(edge, Edge::Rising | Edge::Change).into());
    EDGES.at(0x0c).set_field(1, line, matches!(edge, Edge::Falling | Edge::Change).into());
    EDGES.at(0x00).set_field(1, line, (edge != Edge::Never).into());
    Ok(())
}

pub fn on_edge_interrupt() {
    const PENDING: Register = EDGES.at(0x14);
    let lines = PENDING.read();
    PENDING.write(lines);
    for number in (0..INTERRUPTS).filter(|number| lines >> FIRST_LINE >> number & 1 != 0) {
        mailbox::with_events(|events| events.push(number));
    }
}

/// Channels 0 to 7 are PA0 to PA7, 8 and 9 are PB0 and PB1, and the rest PC0 to PC5.
pub fn analog_read(channel: u8) -> Attempt<u16> {
    const ADC: Register = Register(0x4001_2000);
    const CONTROL: Register = ADC.at(0x08);
    const ON: u32 = 1;
    const START: u32 = 1 << 30;
    const FINISHED: u32 = 2;
    /// 56 cycles for each channel, in fields of three bits.
    const SAMPLING: u32 = 0o333_333_333;
    let pin = match channel {
        0..8 => channel,
        8..10 => channel + 8,
        10..16 => channel + 22,
        _ => return Err(Trouble::NO_SUCH_PIN),
    };
    configure(pin, ANALOG, Pull::Nothing, false);
    if !CONTROL.has(ON) {
        // A quarter of the bus's clock, and ten bits.
        ADC.at(0x304).write(1 << 16);
        ADC.at(0x04).write(1 << 24);
        ADC.at(0x0c).write(SAMPLING);
        ADC.at(0x10).write(SAMPLING | 3 << 27);
        CONTROL.write(ON);
        return Err(Trouble::NOT_YET);
    }
    ADC.at(0x34).write(channel.into());
    CONTROL.write(ON | START);
    let level = patiently(|| ADC.has(FINISHED)).then(|| ADC.at(0x4c).read() as u16);
    level.ok_or(Trouble::NO_ANSWER)
}

/// A timer that makes pulses on its pins, in the order of its channels.
pub struct Pulser {
    timer: Register,
    pins: &'static [u8],
    microseconds_a_count: u32,
    period: u32,
}

/// TIM3, at 980 Hz.
pub const PWM: Pulser = Pulser {
    timer: Register(0x4000_0400),
    pins: &[6, 7, 16, 17],
    microseconds_a_count: 4,
    period: 255,
};

/// TIM5, at 50 Hz.
pub const SERVO: Pulser =
    Pulser { timer: Register(0x4000_0c00), pins: &[0, 1], microseconds_a_count: 1, period: 20_000 };

impl Pulser {
    /// A function that sets for how many counts of each period `pin` is high, if it is this timer's.
    pub fn output(&'static self, pin: u8) -> Option<impl FnMut(u32)> {
        /// High until the count reaches the width, which changes only between periods.
        const PULSE_MODE: u32 = 0x68;
        let channel = self.pins.iter().position(|&known| known == pin)? as u32;
        let timer = self.timer;
        Some(move |width| {
            timer.at(0x34 + 4 * channel).write(width);
            timer.at(0x18 + channel / 2 * 4).set_field(8, channel % 2, PULSE_MODE);
            timer.at(0x20).set_field(4, channel, 1);
            if !timer.has(1) {
                timer.at(0x28).write(BUS_MEGAHERTZ * self.microseconds_a_count - 1);
                timer.at(0x2c).write(self.period - 1);
                timer.at(0x14).write(1);
                timer.write(1);
            }
            hand_over(pin, 2, false);
        })
    }
}
