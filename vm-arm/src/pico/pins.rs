//! The RP2040's 30 pins. Pin `n` is GP`n`.

#![allow(unsafe_code)]

use rp2040_hal::pac::io_bank0::gpio::gpio_ctrl::FUNCSEL_A as Function;
use smidge_vm::hal::Mode;

use super::pulses::Pulses;
use super::{HERTZ, registers};
use crate::board;
use crate::i2c::Lines;
use crate::pin::Pins;

const COUNT: u8 = 30;
const _: () = assert!(board::PINS <= COUNT, "the chip has 30 pins");

/// The bound spares the PAC's check, and its panic.
fn index(number: u8) -> usize {
    number.min(COUNT - 1).into()
}

/// Gives a pin to a peripheral, or with `SIO` to the processor.
pub fn hand_over(number: u8, function: Function, pulls_up: bool) {
    let chip = registers();
    let pad = chip.PADS_BANK0.gpio(index(number));
    pad.write(|it| it.ie().set_bit().pue().bit(pulls_up).pde().clear_bit());
    chip.IO_BANK0.gpio(index(number)).gpio_ctrl().write(|it| it.funcsel().variant(function));
}

#[inline(always)]
fn set_direction(number: u8, is_output: bool) {
    let sio = registers().SIO;
    // SAFETY: each bit is a pin.
    unsafe {
        if is_output {
            sio.gpio_oe_set().write(|it| it.bits(1 << number));
        } else {
            sio.gpio_oe_clr().write(|it| it.bits(1 << number));
        }
    }
}

fn set_level(number: u8, high: bool) {
    let sio = registers().SIO;
    // SAFETY: each bit is a pin.
    unsafe {
        if high {
            sio.gpio_out_set().write(|it| it.bits(1 << number));
        } else {
            sio.gpio_out_clr().write(|it| it.bits(1 << number));
        }
    }
}

#[derive(Default)]
pub struct Bank {
    pub pulses: Pulses,
}

impl Pins for Bank {
    fn set_mode(&mut self, number: u8, mode: Mode) {
        set_direction(number, mode == Mode::Output);
        hand_over(number, Function::SIO, mode == Mode::InputPullup);
        self.pulses.stop(number);
    }

    fn drive(&mut self, number: u8, high: bool) {
        set_level(number, high);
    }

    fn is_driven_high(&self, number: u8) -> bool {
        registers().SIO.gpio_out().read().bits() >> number & 1 != 0
    }

    fn is_high(&self, number: u8) -> bool {
        <Self as Lines>::is_high(number)
    }

    fn is_pulsing(&self, number: u8) -> bool {
        self.pulses.has(number)
    }
}

/// The chip has no open-drain output, so a line is an input or else a low output.
impl Lines for Bank {
    const TURNS_A_SECOND: u32 = HERTZ / 3;
    const OWN_TURNS: u32 = 0;

    fn make_open_drain(number: u8) {
        set_direction(number, false);
        set_level(number, false);
        hand_over(number, Function::SIO, true);
    }

    #[inline(always)]
    fn set(number: u8, high: bool) {
        set_direction(number, !high);
    }

    #[inline(always)]
    fn is_high(number: u8) -> bool {
        registers().SIO.gpio_in().read().bits() >> number & 1 != 0
    }
}
