//! The simulated I2C and SPI buses, whose devices are the circuit and the attachments.

use std::convert::Infallible;

use embedded_hal::spi::SpiBus;
use smidge_vm::hal::{Attempt, BytewiseSpi, I2cStep, Trouble};

use super::circuit::Shared;
use super::hardware::Hardware;

/// What SPI reads when no device drives the line.
const IDLE: u8 = 0xff;

/// The clocks of an I2C byte and its acknowledgement.
const I2C_CLOCKS: u64 = 9;

pub struct Bus<'a>(pub &'a mut Hardware);

impl Bus<'_> {
    /// Each byte takes its time on the wire, which drivers count on.
    pub fn i2c_step(self, step: I2cStep) -> Attempt<u8> {
        if matches!(step, I2cStep::Start | I2cStep::Stop) {
            return Ok(0);
        }
        let Hardware { circuit, clock, i2c_hertz: hertz, .. } = self.0;
        clock.delay((I2C_CLOCKS * 1_000_000).div_ceil(u64::from(*hertz)));
        let mut circuit = circuit.as_ref().ok_or(Trouble::NO_ANSWER)?.borrow_mut();
        let time = clock.nanoseconds();
        let is_acknowledged = match step {
            I2cStep::Address(byte) => circuit.i2c_start(time, byte >> 1, byte & 1 == 1, *hertz),
            I2cStep::Write(byte) => circuit.i2c_write(time, byte),
            _ => return Ok(circuit.i2c_read(time)),
        };
        if is_acknowledged { Ok(0) } else { Err(Trouble::NO_ANSWER) }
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
