//! The SPI bus as its master, in mode 0 at 4 MHz. The program works the select lines.

use core::convert::Infallible;

use crate::board;
use crate::io::Register;
use crate::pins::Pin;

const CONTROL: Register = Register(0x4c);
const STATUS: Register = Register(0x4d);
const DATA: Register = Register(0x4e);

const ENABLED_MASTER: u8 = 1 << 6 | 1 << 4;
const DONE: u8 = 1 << 7;

/// Gives the pins back to their port.
#[inline(always)]
pub fn release() {
    CONTROL.write(0);
}

#[inline(always)]
pub fn exchange(byte: u8) -> Result<u8, Infallible> {
    // SS is among these, since as a low input it would make the chip a slave and never finish.
    const { Pin::together(board::SPI_OUTPUTS) }.drive(true);
    CONTROL.write(ENABLED_MASTER);
    DATA.write(byte);
    while !STATUS.has(DONE) {}
    Ok(DATA.read())
}
