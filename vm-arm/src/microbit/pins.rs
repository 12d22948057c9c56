//! The nRF51's 32 pins: levels, edges and the ADC. Pin `n` is P0.`n`.

use smidge_vm::hal::{Attempt, Edge, Mode, Trouble};

use super::timer;
use crate::mailbox;
use crate::memory::{Register, patiently};
use crate::nrf_uart;
use crate::pin::Pins;

const PORT: Register = Register(0x5000_0000);
const DRIVEN: Register = PORT.at(0x504);
pub const SET: Register = PORT.at(0x508);
pub const CLEAR: Register = PORT.at(0x50c);
const LEVELS: Register = PORT.at(0x510);

const EDGES: Register = Register(0x4000_6000);
const ADC: Register = Register(0x4000_7000);

/// The pin of each interrupt: buttons A and B, then the pads marked 0 and 1.
const INTERRUPT_PINS: [u32; 4] = [17, 26, 3, 2];

pub const OUTPUT: u32 = 1;
pub const PULL_UP: u32 = 3 << 2;
pub const OPEN_DRAIN: u32 = 6 << 8;

pub fn configure(number: u8, configuration: u32) {
    PORT.at(0x700 + 4 * u32::from(number)).write(configuration);
}

pub struct Port;

impl Pins for Port {
    const COUNT: u8 = 32;

    fn set_mode(&mut self, number: u8, mode: Mode) {
        timer::stop_pulse(number);
        match mode {
            // The loader must always be heard.
            _ if nrf_uart::PINS.contains(&number) => {}
            Mode::Input => configure(number, 0),
            Mode::Output => configure(number, OUTPUT),
            Mode::InputPullup => configure(number, PULL_UP),
        }
    }

    fn drive(&mut self, number: u8, high: bool) {
        if number != nrf_uart::PINS[0] {
            if high { SET } else { CLEAR }.write(1 << number);
        }
    }

    fn is_driven_high(&self, number: u8) -> bool {
        DRIVEN.has(1 << number)
    }

    fn is_high(&self, number: u8) -> bool {
        LEVELS.has(1 << number)
    }
}

pub fn watch(number: u8, edge: Edge) -> Attempt {
    const EVENT_MODE: u32 = 1;
    let pin = INTERRUPT_PINS.get(usize::from(number)).ok_or(Trouble::NO_SUCH_PIN)?;
    let sensing = |polarity: u32| EVENT_MODE | pin << 8 | polarity << 16;
    let channel = 4 * u32::from(number);
    EDGES.at(0x510 + channel).write(match edge {
        Edge::Never => 0,
        Edge::Rising => sensing(1),
        Edge::Falling => sensing(2),
        Edge::Change => sensing(3),
    });
    EDGES.at(0x100 + channel).take();
    EDGES.at(0x304).write(1 << number);
    Ok(())
}

pub fn on_edge_interrupt() {
    for number in 0..INTERRUPT_PINS.len() as u8 {
        if EDGES.at(0x100 + 4 * u32::from(number)).take() {
            mailbox::with_events(|events| events.push(number));
        }
    }
}

/// Takes 68 µs.
pub fn analog_read(channel: u8) -> Attempt<u16> {
    /// Ten bits, with a third of the input compared to a third of the supply.
    const SCALE: u32 = 2 | 2 << 2 | 3 << 5;
    const START: Register = ADC.at(0x000);
    const FINISHED: Register = ADC.at(0x100);
    const ENABLE: Register = ADC.at(0x500);
    const CONFIGURATION: Register = ADC.at(0x504);
    const RESULT: Register = ADC.at(0x508);
    if channel >= 8 {
        return Err(Trouble::NO_SUCH_PIN);
    }
    CONFIGURATION.write(SCALE | 1 << (8 + channel));
    ENABLE.write(1);
    START.write(1);
    let level = patiently(|| FINISHED.take()).then(|| RESULT.read() as u16);
    // Otherwise the ADC keeps the pin.
    CONFIGURATION.write(SCALE);
    ENABLE.write(0);
    level.ok_or(Trouble::NO_ANSWER)
}
