//! Sending on the first UART.
//!
//! There is no queue: a program that finds the UART busy ends its step, which costs no RAM.

use crate::HERTZ;
use crate::io::{Register, atomically};

pub(crate) const STATUS: Register = Register(0xc0);
pub(crate) const CONTROL: Register = Register(0xc1);
const DIVISOR: Register = Register(0xc4);
pub(crate) const DATA: Register = Register(0xc6);

const DOUBLE_SPEED: u8 = 1 << 1;
pub(crate) const HAS_ROOM: u8 = 1 << 5;
/// Set when the last byte has left, and cleared by writing it.
pub(crate) const ALL_SENT: u8 = 1 << 6;
const TRANSMITTER: u8 = 1 << 3;
#[cfg(feature = "stock")]
pub(crate) const RECEIVER_AND_INTERRUPT: u8 = 1 << 4 | 1 << 7;

const LARGEST_DIVISOR: u16 = 4096;

/// The divisor for 57,600 baud at double speed. An Uno's USB chip runs at 58,824 there, as the
/// Arduino core does, which is too far from what this gives.
const EXCEPTION: u16 = 35;

/// Turns the transmitter on at `baud`, which is at least 300.
#[inline(always)]
pub fn begin(baud: u32) {
    begin_at(STATUS, baud);
}

/// The same for the UART that has this status register.
#[inline(always)]
pub(crate) fn begin_at(status: Register, baud: u32) {
    // Double speed comes closer to the common rates; only the slowest are beyond its divisor.
    let mut divisor = ((HERTZ / 4).checked_div(baud).unwrap_or(0) as u16).div_ceil(2);
    if divisor > LARGEST_DIVISOR || divisor == EXCEPTION {
        divisor /= 2;
        status.write(0);
    } else {
        status.write(DOUBLE_SPEED);
    }
    status.plus(DIVISOR.0 - STATUS.0).write_word(divisor.wrapping_sub(1));
    status.plus(CONTROL.0 - STATUS.0).set(TRANSMITTER);
}

/// Sends `byte`, or says that there is no room for it yet.
#[inline(never)]
pub fn transmit(byte: u8) -> bool {
    let status = STATUS.read();
    let has_room = status & HAS_ROOM != 0;
    if has_room {
        // If the byte left during an interrupt between these two, nothing would say so.
        atomically(|| {
            DATA.write(byte);
            STATUS.write(status & DOUBLE_SPEED | ALL_SENT);
        });
    }
    has_room
}
