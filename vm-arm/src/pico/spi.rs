//! SPI0, at 3.9 MHz. It touches no select pin. The HAL would keep its pins for good.

#![allow(unsafe_code)]

use rp2040_hal::pac::io_bank0::gpio::gpio_ctrl::FUNCSEL_A as Function;

use super::pins::hand_over;
use super::registers;
use crate::board::{MISO, MOSI, SCK};
use crate::memory::patiently;

const DIVISOR: u8 = 32;

pub fn start() {
    let chip = registers();
    chip.RESETS.reset().modify(|_, it| it.spi0().clear_bit());
    patiently(|| chip.RESETS.reset_done().read().spi0().bit());
    // SAFETY: the divisor is even, and 7 means bytes.
    unsafe {
        chip.SPI0.sspcpsr().write(|it| it.cpsdvsr().bits(DIVISOR));
        chip.SPI0.sspcr0().write(|it| it.dss().bits(7));
    }
    chip.SPI0.sspcr1().write(|it| it.sse().set_bit());
}

pub fn exchange(byte: u8) -> Option<u8> {
    let spi = registers().SPI0;
    [SCK, MOSI, MISO].into_iter().for_each(|pin| hand_over(pin, Function::SPI, false));
    // SAFETY: any number is data.
    spi.sspdr().write(|it| unsafe { it.data().bits(byte.into()) });
    patiently(|| spi.sspsr().read().rne().bit()).then(|| spi.sspdr().read().data().bits() as u8)
}
