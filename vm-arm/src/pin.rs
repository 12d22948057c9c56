//! embedded-hal's digital and PWM traits over a chip's numbered pins.

use core::convert::Infallible;

use embedded_hal::digital::{ErrorType, InputPin, OutputPin, StatefulOutputPin};
use embedded_hal::pwm;
use smidge_vm::hal::{self, Mode};

use crate::board;

/// A chip's digital pins. Every `number` is below [`board::PINS`].
pub trait Pins: Sized {
    /// Takes the pin from any peripheral.
    fn set_mode(&mut self, number: u8, mode: Mode);
    /// Sets the level that the pin has as an output.
    fn drive(&mut self, number: u8, high: bool);
    fn is_driven_high(&self, number: u8) -> bool;
    fn is_high(&self, number: u8) -> bool;
    /// Whether it sends PWM or a servo's pulses.
    fn is_pulsing(&self, number: u8) -> bool;

    fn pin(&mut self, number: u8) -> Option<Pin<'_, Self>> {
        (number < board::PINS).then_some(Pin { pins: self, number })
    }

    /// Makes every pin that programs may use a floating input that would drive low.
    fn release(&mut self) {
        for number in (0..board::PINS).filter(|&number| is_free(number)) {
            self.set_mode(number, Mode::Input);
            self.drive(number, false);
        }
    }
}

/// A program cannot change the other pins, so that the loader and a debugger are always heard.
pub fn is_free(number: u8) -> bool {
    !board::RESERVED.contains(&number)
}

pub struct Pin<'a, P> {
    pins: &'a mut P,
    number: u8,
}

impl<P: Pins> Pin<'_, P> {
    fn write(&mut self, high: bool) {
        if is_free(self.number) {
            let was_pulsing = self.pins.is_pulsing(self.number);
            self.pins.drive(self.number, high);
            if was_pulsing {
                self.pins.set_mode(self.number, Mode::Output);
            }
        }
    }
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
        self.write(false);
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        self.write(true);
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
        if is_free(self.number) {
            self.pins.set_mode(self.number, mode);
        }
    }
}

/// A PWM output, from a function that sets its duty out of 255.
pub struct Pwm<F>(pub F);

impl<F> pwm::ErrorType for Pwm<F> {
    type Error = Infallible;
}

impl<F: FnMut(u16)> pwm::SetDutyCycle for Pwm<F> {
    fn max_duty_cycle(&self) -> u16 {
        255
    }

    fn set_duty_cycle(&mut self, duty: u16) -> Result<(), Infallible> {
        self.0(duty.min(255));
        Ok(())
    }
}
