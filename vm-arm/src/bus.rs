//! embedded-hal's I2C and PWM traits over the few operations in which the chips differ.

use core::convert::Infallible;

use embedded_hal::i2c::{self, NoAcknowledgeSource, Operation};
use embedded_hal::pwm;

/// A chip's I2C controller. `None` means that no answer came.
pub trait TwoWire {
    /// Sends a start, or a repeated one, and the address for writing.
    fn start(&mut self, address: u8) -> Option<()>;
    fn send(&mut self, byte: u8) -> Option<()>;
    /// Sends a start and the address for reading, fills `bytes`, which is not empty, and stops.
    fn read(&mut self, address: u8, bytes: &mut [u8]) -> Option<()>;
    fn stop(&mut self) -> Option<()>;
}

/// An I2C bus. Each read ends with a stop, so in a transaction it should come last.
pub struct I2c<T>(pub T);

impl<T: TwoWire> I2c<T> {
    fn perform(&mut self, address: u8, operations: &mut [Operation<'_>]) -> Option<()> {
        let mut writing = false;
        for operation in operations {
            match operation {
                Operation::Write(bytes) => {
                    if !core::mem::replace(&mut writing, true) {
                        self.0.start(address)?;
                    }
                    bytes.iter().try_for_each(|&byte| self.0.send(byte))?;
                }
                Operation::Read([]) => {}
                Operation::Read(bytes) => {
                    writing = false;
                    self.0.read(address, bytes)?;
                }
            }
        }
        if writing { self.0.stop() } else { Some(()) }
    }
}

impl<T> i2c::ErrorType for I2c<T> {
    type Error = i2c::ErrorKind;
}

impl<T: TwoWire> i2c::I2c for I2c<T> {
    fn transaction(&mut self, address: u8, parts: &mut [Operation<'_>]) -> Result<(), Self::Error> {
        self.perform(address, parts).ok_or_else(|| {
            self.0.stop();
            i2c::ErrorKind::NoAcknowledge(NoAcknowledgeSource::Unknown)
        })
    }
}

/// A PWM output, from a function that sets its duty out of 255.
pub struct Pwm<F>(pub F);

impl<F> pwm::ErrorType for Pwm<F> {
    type Error = Infallible;
}

impl<F: FnMut(u32)> pwm::SetDutyCycle for Pwm<F> {
    fn max_duty_cycle(&self) -> u16 {
        255
    }

    fn set_duty_cycle(&mut self, duty: u16) -> Result<(), Infallible> {
        self.0(duty.into());
        Ok(())
    }
}
