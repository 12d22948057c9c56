//! The SPI bus as its master, at first in mode 0 at 4 MHz. The program works the select lines.

use core::convert::Infallible;

use smidge_vm::hal::{Attempt, Trouble};

use crate::io::Register;
use crate::pins::Pin;
use crate::{HERTZ, board};

const CONTROL: Register = Register(0x4c);
const STATUS: Register = Register(0x4d);
const DATA: Register = Register(0x4e);

const ENABLED_MASTER: u8 = 1 << 6 | 1 << 4;
const DONE: u8 = 1 << 7;

/// Gives the pins back to their port.
#[inline(always)]
pub fn release() {
    CONTROL.write(0);
    STATUS.write(0);
}

/// The clock is the chip's, halved one to seven times. It takes its resting level at once.
#[inline(always)]
pub fn set(hertz: u32, mode: u8) -> Attempt {
    let (mut speed, mut halvings) = (HERTZ / 2, 0u8);
    while speed > hertz {
        (speed, halvings) = (speed / 2, halvings + 1);
    }
    if halvings > 6 {
        return Err(Trouble::BOUNDS);
    }
    // The control register picks a quarter, a 16th, a 64th or a 128th, which can then be doubled.
    STATUS.write(u8::from(halvings & 1 == 0 && halvings < 6));
    CONTROL.write(mode << 2 | halvings >> 1);
    start();
    Ok(())
}

fn start() {
    // SS is among these, since as a low input it would make the chip a slave and never finish.
    // It starts high, so that a chip that is wired to it is not selected.
    const SELECT: Pin = Pin::wired(board::SPI_OUTPUTS[0]);
    if !SELECT.is_output() {
        SELECT.write(true);
    }
    const { Pin::together(board::SPI_OUTPUTS) }.drive(true);
    CONTROL.set(ENABLED_MASTER);
}

#[inline(always)]
pub fn exchange(byte: u8) -> Result<u8, Infallible> {
    start();
    DATA.write(byte);
    while !STATUS.has(DONE) {}
    Ok(DATA.read())
}
