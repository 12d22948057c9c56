//! How a board shows a fault when there may be no PC: a line on the UART, and its LED.

use smidge_bytecode::FaultCode;
use smidge_bytecode::message::FAULT_LINE;

use crate::hal::{Chip, light};
use crate::{Fault, rom};

/// Beats of 256 ms for which the LED stays dark between two counts.
const PAUSE: u8 = 4;

rom! { static LINE: [u8; FAULT_LINE.len()] = *FAULT_LINE; }

/// Sends [`FAULT_LINE`] with the fault's code and address filled in.
#[inline(never)]
pub fn announce(chip: &mut impl Chip, fault: Fault) {
    let (mut number, mut index) = (usize::from(fault.code.0), 0);
    while let Some(byte) = LINE.get(index) {
        if byte == b'#' {
            send_decimal(chip, core::mem::replace(&mut number, fault.address));
        } else {
            send(chip, byte);
        }
        index += 1;
    }
}

/// Sends a byte, waiting for the UART. So it is never used inside a step.
#[inline(never)]
pub fn send(chip: &mut impl Chip, byte: u8) {
    while !chip.transmit(byte) {}
}

#[inline(never)]
fn send_decimal(chip: &mut impl Chip, number: usize) {
    if number >= 10 {
        send_decimal(chip, number / 10);
    }
    send(chip, b'0' + (number % 10) as u8);
}

/// Blinks a code from 1 to 7 in counts, as Microscheme does, and any other without pause.
#[derive(Debug, Default)]
pub struct Blinker {
    /// The clock's beat when the LED was last set.
    beat: u8,
    /// Beats since the last count ended. Starting with the pause keeps the first blink whole.
    position: u8,
}

impl Blinker {
    /// Sets the LED as the time requires. Call it often.
    #[inline(always)]
    pub fn show(&mut self, chip: &mut impl Chip, code: u8) {
        let beat = (chip.milliseconds() >> 8) as u8;
        if core::mem::replace(&mut self.beat, beat) == beat {
            return;
        }
        self.position += 1;
        light(chip, self.position >= PAUSE && self.position.is_multiple_of(2));
        if code >= FaultCode::ERROR.0 {
            self.position = PAUSE + self.position % 2;
        } else if self.position == PAUSE + 2 * code - 1 {
            self.position = 0;
        }
    }
}
