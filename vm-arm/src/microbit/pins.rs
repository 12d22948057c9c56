//! The nRF51's 32 pins. Pin `n` is P0.`n`.

use nrf_pac::GPIO;
use nrf_pac::gpio::vals::{Dir, Drive, Input, Pull};
use smidge_vm::hal::Mode;

use super::{pulses, spi};
use crate::i2c::Lines;
use crate::pin::Pins;

pub fn configure(number: u8, direction: Dir, pull: Pull, drive: Drive) {
    // What the pin senses stays as it is.
    cortex_m::interrupt::free(|_| {
        GPIO.pin_cnf(index(number)).modify(|it| {
            it.set_dir(direction);
            it.set_input(Input::Connect);
            it.set_pull(pull);
            it.set_drive(drive);
        });
    });
}

/// The remainder spares the PAC's check, and its panic.
pub fn index(number: u8) -> usize {
    usize::from(number % 32)
}

pub struct Port;

impl Pins for Port {
    fn set_mode(&mut self, number: u8, mode: Mode) {
        pulses::stop(number);
        spi::give_up(number);
        let direction = if mode == Mode::Output { Dir::Output } else { Dir::Input };
        let pull = if mode == Mode::InputPullup { Pull::Pullup } else { Pull::Disabled };
        configure(number, direction, pull, Drive::S0s1);
    }

    fn drive(&mut self, number: u8, high: bool) {
        // Otherwise the timer's handler could change the level again.
        pulses::stop(number);
        Self::set(number, high);
    }

    fn is_driven_high(&self, number: u8) -> bool {
        GPIO.out().read().pin(index(number))
    }

    fn is_high(&self, number: u8) -> bool {
        <Self as Lines>::is_high(number)
    }

    fn is_pulsing(&self, number: u8) -> bool {
        pulses::is_pulsing(number)
    }
}

impl Lines for Port {
    const TURNS_A_SECOND: u32 = 16_000_000 / 4;
    const OWN_TURNS: u32 = 3;

    fn make_open_drain(number: u8) {
        Self::set(number, true);
        configure(number, Dir::Output, Pull::Pullup, Drive::S0d1);
    }

    #[inline(always)]
    fn set(number: u8, high: bool) {
        if high {
            GPIO.outset().write(|it| it.set_pin(index(number), true));
        } else {
            GPIO.outclr().write(|it| it.set_pin(index(number), true));
        }
    }

    #[inline(always)]
    fn is_high(number: u8) -> bool {
        GPIO.in_().read().pin(index(number))
    }
}
