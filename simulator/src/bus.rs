//! The simulated I2C and SPI buses, whose devices are the attachments.

use std::convert::Infallible;

use embedded_hal::i2c::{self, ErrorKind, I2c, NoAcknowledgeSource, Operation};
use embedded_hal::spi::SpiBus;
use smidge_vm::hal::BytewiseSpi;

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
    pub fn spi(self) -> impl SpiBus {
        BytewiseSpi(move |byte| {
            let time = self.0.clock.microseconds();
            let replies = self.0.attachments.iter_mut().filter_map(|one| one.spi(time, byte));
            Ok::<_, Infallible>(replies.fold(IDLE, |line, reply| line & reply))
        })
    }
}
