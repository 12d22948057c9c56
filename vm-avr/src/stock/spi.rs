//! The SPI bus as its master, in mode 0 at 4 MHz. The program works the select lines.

use core::convert::Infallible;

use embedded_hal::spi::{ErrorType, SpiBus};

use super::pins::Pin;
use crate::board;
use crate::io::Register;

const CONTROL: Register = Register(0x4c);
const STATUS: Register = Register(0x4d);
const DATA: Register = Register(0x4e);

const ENABLED_MASTER: u8 = 1 << 6 | 1 << 4;
const DONE: u8 = 1 << 7;

/// The bus.
pub struct Spi;

/// Gives the pins back to their port.
#[inline(always)]
pub fn release() {
    CONTROL.write(0);
}

#[inline(always)]
fn exchange(byte: u8) -> u8 {
    // SS is among these, since as a low input it would make the chip a slave and never finish.
    const { Pin::together(board::SPI_OUTPUTS) }.drive(true);
    CONTROL.write(ENABLED_MASTER);
    DATA.write(byte);
    while !STATUS.has(DONE) {}
    DATA.read()
}

impl ErrorType for Spi {
    type Error = Infallible;
}

impl SpiBus for Spi {
    fn read(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        self.transfer(bytes, &[])
    }

    fn write(&mut self, bytes: &[u8]) -> Result<(), Infallible> {
        self.transfer(&mut [], bytes)
    }

    fn transfer(&mut self, received: &mut [u8], sent: &[u8]) -> Result<(), Infallible> {
        for index in 0..received.len().max(sent.len()) {
            let answer = exchange(sent.get(index).copied().unwrap_or(0));
            received.get_mut(index).into_iter().for_each(|byte| *byte = answer);
        }
        Ok(())
    }

    #[inline(always)]
    fn transfer_in_place(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        for byte in bytes {
            *byte = exchange(*byte);
        }
        Ok(())
    }

    fn flush(&mut self) -> Result<(), Infallible> {
        Ok(())
    }
}
