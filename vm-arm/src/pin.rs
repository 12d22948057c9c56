//! embedded-hal's digital traits over a chip's numbered pins.

use core::convert::Infallible;

use embedded_hal::digital::{ErrorType, InputPin, OutputPin, StatefulOutputPin};
use smidge_vm::hal::{self, Mode};

/// A chip's digital pins. Every `number` is below [`Pins::COUNT`].
pub trait Pins: Sized {
    const COUNT: u8;

    fn set_mode(&mut self, number: u8, mode: Mode);
    fn drive(&mut self, number: u8, high: bool);
    fn is_driven_high(&self, number: u8) -> bool;
    fn is_high(&self, number: u8) -> bool;

    fn pin(&mut self, number: u8) -> Option<Pin<'_, Self>> {
        (number < Self::COUNT).then_some(Pin { pins: self, number })
    }

    /// Makes every pin a floating input that would drive low.
    fn release(&mut self) {
        for number in 0..Self::COUNT {
            self.set_mode(number, Mode::Input);
            self.drive(number, false);
        }
    }
}

pub struct Pin<'a, P> {
    pins: &'a mut P,
    number: u8,
}

impl<P> ErrorType for Pin<'_, P> {
    type Error = Infallible;
}

impl<P: Pins> InputPin for Pin<'_, P> {
    fn is_high(&mut self) -> Result<bool, Infallible> {
        Ok(self.pins.is_high(self.number))
    }

    fn is_low(&mut self) -> Result<bool, Infallible> {
        Ok(!self.pins.is_high(self.number))
    }
}

impl<P: Pins> OutputPin for Pin<'_, P> {
    fn set_low(&mut self) -> Result<(), Infallible> {
        self.pins.drive(self.number, false);
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        self.pins.drive(self.number, true);
        Ok(())
    }
}

impl<P: Pins> StatefulOutputPin for Pin<'_, P> {
    fn is_set_high(&mut self) -> Result<bool, Infallible> {
        Ok(self.pins.is_driven_high(self.number))
    }

    fn is_set_low(&mut self) -> Result<bool, Infallible> {
        Ok(!self.pins.is_driven_high(self.number))
    }
}

impl<P: Pins> hal::Pin for Pin<'_, P> {
    fn set_mode(&mut self, mode: Mode) {
        self.pins.set_mode(self.number, mode);
    }
}
