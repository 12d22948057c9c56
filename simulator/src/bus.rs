//! The simulated I2C and SPI buses, whose devices are the circuit and the attachments.

use std::convert::Infallible;

use embedded_hal::i2c::{self, ErrorKind, I2c, NoAcknowledgeSource, Operation};
use embedded_hal::spi::SpiBus;
use smidge_vm::hal::BytewiseSpi;

use super::circuit::Shared;
use super::hardware::Hardware;

/// What SPI reads when no device drives the line.
const IDLE: u8 = 0xff;

/// The clocks of an I2C byte and its acknowledgement.
const I2C_CLOCKS: u64 = 9;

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
        let answered = self.0.attachments.iter_mut().any(|one| one.i2c(time, address, operations))
            || self.on_circuit(address, operations).is_some();
        answered.then_some(()).ok_or(ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address))
    }
}

impl Bus<'_> {
    /// A transaction with the circuit, if that acknowledges it. Each byte takes its time on the wire,
    /// which drivers count on.
    fn on_circuit(&mut self, address: u8, operations: &mut [Operation<'_>]) -> Option<()> {
        let Hardware { circuit, clock, i2c_hertz: hertz, .. } = self.0;
        let mut circuit = circuit.as_ref()?.borrow_mut();
        let mut after_byte = || {
            clock.delay((I2C_CLOCKS * 1_000_000).div_ceil(u64::from(*hertz)));
            clock.nanoseconds()
        };
        let mut was_read = None;
        for operation in operations {
            let is_read = matches!(operation, Operation::Read(_));
            // Adjacent operations in one direction are one message on the wire.
            if was_read.replace(is_read) != Some(is_read) {
                circuit.i2c_start(after_byte(), address, is_read, *hertz).then_some(())?;
            }
            match operation {
                Operation::Write(bytes) => {
                    bytes.iter().all(|&byte| circuit.i2c_write(after_byte(), byte)).then_some(())?;
                }
                Operation::Read(bytes) => bytes.fill_with(|| circuit.i2c_read(after_byte())),
            }
        }
        was_read.map(drop)
    }

    pub fn spi(self) -> impl SpiBus {
        BytewiseSpi(move |byte| {
            let time = self.0.clock.microseconds();
            let Hardware { circuit, clock, spi_clock, .. } = &*self.0;
            let answer = |it: &Shared| it.borrow_mut().spi(clock.nanoseconds(), byte, *spi_clock);
            let from_circuit = circuit.as_ref().map_or(IDLE, answer);
            let replies = self.0.attachments.iter_mut().filter_map(|one| one.spi(time, byte));
            Ok::<_, Infallible>(replies.fold(from_circuit, |line, reply| line & reply))
        })
    }
}
