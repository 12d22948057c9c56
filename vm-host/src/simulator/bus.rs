//! The simulated I2C and SPI buses, whose devices are the attachments.

use std::convert::Infallible;

use embedded_hal::i2c::{self, ErrorKind, I2c, NoAcknowledgeSource, Operation};
use embedded_hal::spi::{self, SpiBus};

use super::hardware::Hardware;

/// What SPI reads when no device drives the line.
const IDLE: u8 = 0xff;

pub struct Bus<'a>(pub &'a mut Hardware);

impl i2c::ErrorType for Bus<'_> {
    type Error = ErrorKind;
}

impl I2c for Bus<'_> {
    fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), ErrorKind> {
        let time = self.0.clock.microseconds();
        let answered = self.0.attachments.iter_mut().any(|one| one.i2c(time, address, operations));
        answered.then_some(()).ok_or(ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address))
    }
}

impl Bus<'_> {
    fn exchange(&mut self, byte: u8) -> u8 {
        let time = self.0.clock.microseconds();
        let replies = self.0.attachments.iter_mut().filter_map(|one| one.spi(time, byte));
        replies.fold(IDLE, |line, reply| line & reply)
    }
}

impl spi::ErrorType for Bus<'_> {
    type Error = Infallible;
}

impl SpiBus for Bus<'_> {
    fn read(&mut self, words: &mut [u8]) -> Result<(), Infallible> {
        self.transfer(words, &[])
    }

    fn write(&mut self, words: &[u8]) -> Result<(), Infallible> {
        self.transfer(&mut [], words)
    }

    fn transfer(&mut self, read: &mut [u8], write: &[u8]) -> Result<(), Infallible> {
        for index in 0..read.len().max(write.len()) {
            let reply = self.exchange(write.get(index).copied().unwrap_or(0));
            if let Some(word) = read.get_mut(index) {
                *word = reply;
            }
        }
        Ok(())
    }

    fn transfer_in_place(&mut self, words: &mut [u8]) -> Result<(), Infallible> {
        words.iter_mut().for_each(|word| *word = self.exchange(*word));
        Ok(())
    }

    fn flush(&mut self) -> Result<(), Infallible> {
        Ok(())
    }
}
