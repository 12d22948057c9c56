//! The I2C bus as its master, a step at a time. No wait lasts longer than a byte at 100 kHz.

use smidge_vm::hal::{Attempt, I2cStep, Mode, Trouble};
use smidge_vm::rom;

use crate::io::Register;
use crate::pins::{self, Pin};
use crate::{HERTZ, board};

const BIT_RATE: Register = Register(0xb8);
const STATUS: Register = Register(0xb9);
const DATA: Register = Register(0xbb);
const CONTROL: Register = Register(0xbc);

const ENABLE: u8 = 1 << 2;
const STOP: u8 = 1 << 4;
const START: u8 = 1 << 5;
const ACKNOWLEDGE: u8 = 1 << 6;
const DONE: u8 = 1 << 7;

/// In `STATUS`: a period of the clock is 16 cycles, and 8 more for each of `BIT_RATE`.
const PRESCALE_BY_4: u8 = 1;
const USUAL_HERTZ: u32 = 100_000;

rom! {
    /// Whether each status, divided by eight, means success. The others say that the bus was lost,
    /// or that an address or a byte was not acknowledged.
    static SUCCESSES: [bool; 12] =
        [false, true, true, true, false, true, false, false, true, false, true, true];
}

/// How often to look at the bus in one call, which is for about 110 µs.
const PATIENCE: u8 = 255;
const LOOKS_IN_A_BYTE: u8 = 36;

/// A device that was cut off in the middle of a byte lets go after at most this many clocks.
const CLEARING_PULSES: u8 = 9;

#[inline(always)]
pub fn set_speed(hertz: u32) {
    let eighths = (HERTZ / 8 - 1).checked_div(hertz).unwrap_or(0) as u8;
    BIT_RATE.write(eighths.wrapping_sub(1));
}

/// Gives the pins back to their port, and goes back to the usual speed.
#[inline(always)]
pub fn release() {
    CONTROL.write(0);
    set_speed(USUAL_HERTZ);
}

#[inline(always)]
pub fn step(step: I2cStep, is_begun: bool) -> Attempt<u8> {
    if step == I2cStep::Stop {
        CONTROL.write(DONE | ENABLE | STOP);
        wait_while(STOP, STOP);
        CONTROL.write(0);
        return Ok(0);
    }
    if !is_begun {
        let bits = match step {
            I2cStep::Address(byte) | I2cStep::Write(byte) => {
                DATA.write(byte);
                0
            }
            I2cStep::Read(0) => 0,
            I2cStep::Read(_) => ACKNOWLEDGE,
            _ => {
                if !CONTROL.has(ENABLE) {
                    clear_bus();
                }
                START
            }
        };
        CONTROL.write(DONE | ENABLE | bits);
        // A byte takes longer than this on any bus. simavr says "done" before its status is ready.
        for _ in 0..LOOKS_IN_A_BYTE {
            CONTROL.read();
        }
    }
    if !wait_while(DONE, 0) {
        return Err(Trouble::NOT_YET);
    }
    let succeeded = SUCCESSES.get((STATUS.read() / 8).into()) == Some(true);
    if succeeded { Ok(DATA.read()) } else { Err(Trouble::NO_ANSWER) }
}

/// Pulls both lines up, and pulses the clock while a device holds the data line low. Setting a mode
/// takes longer than half a period at 100 kHz.
#[inline(always)]
fn clear_bus() {
    const DATA_LINE: u8 = board::I2C_PINS[0];
    const CLOCK_LINE: u8 = board::I2C_PINS[1];
    STATUS.write(PRESCALE_BY_4);
    let mut pulses = 0;
    loop {
        pins::set_mode(DATA_LINE, Mode::InputPullup);
        pins::set_mode(CLOCK_LINE, Mode::InputPullup);
        if pulses == CLEARING_PULSES || const { Pin::wired(DATA_LINE) }.level() {
            return;
        }
        pins::set_mode(CLOCK_LINE, Mode::Input);
        pins::set_mode(CLOCK_LINE, Mode::Output);
        pulses += 1;
    }
}

#[inline(never)]
fn wait_while(bit: u8, value: u8) -> bool {
    let mut patience = PATIENCE;
    while CONTROL.read() & bit == value && patience > 0 {
        patience -= 1;
    }
    patience > 0
}
