//! The STM32F405's ports A to C. Pin 0 is PA0, 16 is PB0 and 32 is PC0.

use smidge_vm::hal::Mode;
use stm32_metapac::gpio::Gpio;
use stm32_metapac::gpio::vals::{Idr, Moder, Ot, Pupdr};
use stm32_metapac::{GPIOA, GPIOB, GPIOC};

use super::clock::PROCESSOR_MEGAHERTZ;
use crate::board;
use crate::i2c::Lines;
use crate::pin::Pins;

const _: () = assert!(board::PINS <= 48, "the chip has three ports");

pub fn port_and_bit(number: u8) -> (Gpio, usize) {
    let port = match number / 16 {
        0 => GPIOA,
        1 => GPIOB,
        _ => GPIOC,
    };
    (port, usize::from(number % 16))
}

fn configure_as(number: u8, mode: Moder, pull: Pupdr, output: Ot) {
    let (port, bit) = port_and_bit(number);
    port.pupdr().modify(|it| it.set_pupdr(bit, pull));
    port.otyper().modify(|it| it.set_ot(bit, output));
    port.moder().modify(|it| it.set_moder(bit, mode));
}

pub fn configure(number: u8, mode: Moder, pull: Pupdr) {
    configure_as(number, mode, pull, Ot::PUSH_PULL);
}

/// Gives a pin to the peripheral that is its alternate function number `function`.
pub fn hand_over(number: u8, function: u8) {
    let (port, bit) = port_and_bit(number);
    port.afr(bit / 8).modify(|it| it.set_afr(bit % 8, function));
    configure(number, Moder::ALTERNATE, Pupdr::PULL_UP);
}

/// A set of pins.
#[derive(Clone, Copy, Default)]
pub struct Set(u64);

impl Set {
    pub fn put(&mut self, number: u8, is_in: bool) {
        self.0 = self.0 & !(1 << number) | u64::from(is_in) << number;
    }

    fn has(self, number: u8) -> bool {
        self.0 >> number & 1 != 0
    }
}

/// What the ports do is also kept here, since QEMU's read as zero.
#[derive(Default)]
pub struct Ports {
    outputs: Set,
    driven_high: Set,
    pub pulsing: Set,
}

impl Pins for Ports {
    fn set_mode(&mut self, number: u8, mode: Mode) {
        self.outputs.put(number, mode == Mode::Output);
        self.pulsing.put(number, false);
        match mode {
            Mode::Input => configure(number, Moder::INPUT, Pupdr::FLOATING),
            Mode::InputPullup => configure(number, Moder::INPUT, Pupdr::PULL_UP),
            Mode::Output => configure(number, Moder::OUTPUT, Pupdr::FLOATING),
        }
    }

    fn drive(&mut self, number: u8, high: bool) {
        self.driven_high.put(number, high);
        Self::set(number, high);
    }

    fn is_driven_high(&self, number: u8) -> bool {
        self.driven_high.has(number)
    }

    fn is_high(&self, number: u8) -> bool {
        if self.outputs.has(number) && !self.is_pulsing(number) {
            return self.is_driven_high(number);
        }
        <Self as Lines>::is_high(number)
    }

    fn is_pulsing(&self, number: u8) -> bool {
        self.pulsing.has(number)
    }
}

impl Lines for Ports {
    const TURNS_A_SECOND: u32 = PROCESSOR_MEGAHERTZ * 1_000_000 / 3;
    const OWN_TURNS: u32 = 0;

    fn make_open_drain(number: u8) {
        Self::set(number, true);
        configure_as(number, Moder::OUTPUT, Pupdr::PULL_UP, Ot::OPEN_DRAIN);
    }

    #[inline(always)]
    fn set(number: u8, high: bool) {
        let (port, bit) = port_and_bit(number);
        port.bsrr().write(|it| if high { it.set_bs(bit, true) } else { it.set_br(bit, true) });
    }

    #[inline(always)]
    fn is_high(number: u8) -> bool {
        let (port, bit) = port_and_bit(number);
        port.idr().read().idr(bit) == Idr::HIGH
    }
}
