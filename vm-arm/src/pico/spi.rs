//! SPI0, at 3.9 MHz unless it is set. It touches no select pin. The HAL would keep its pins for good.

#![allow(unsafe_code)]

use rp2040_hal::pac::io_bank0::gpio::gpio_ctrl::FUNCSEL_A as Function;

use super::pins::hand_over;
use super::{HERTZ, registers};
use crate::board::{MISO, MOSI, SCK};
use crate::memory::patiently;

const USUAL_HERTZ: u32 = 4_000_000;

pub fn start() {
    let chip = registers();
    chip.RESETS.reset().modify(|_, it| it.spi0().clear_bit());
    patiently(|| chip.RESETS.reset_done().read().spi0().bit());
    release();
}

/// Says whether the bus can go that slowly. Its clock is divided by an even number below 256, and
/// then by any up to 256.
pub fn set(hertz: u32, mode: u8) -> bool {
    let divisor = HERTZ.div_ceil(hertz.max(1));
    let Ok(first) = u8::try_from(2 * divisor.div_ceil(2 * 256)) else { return false };
    let second = divisor.div_ceil(first.max(2).into());
    let spi = registers().SPI0;
    spi.sspcr1().write(|it| it.sse().clear_bit());
    // SAFETY: the first divisor is even, and 7 means bytes.
    unsafe {
        spi.sspcpsr().write(|it| it.cpsdvsr().bits(first));
        spi.sspcr0().write(|it| {
            it.dss().bits(7).scr().bits((second - 1) as u8);
            it.spo().bit(mode & 2 != 0).sph().bit(mode & 1 != 0)
        });
    }
    spi.sspcr1().write(|it| it.sse().set_bit());
    true
}

/// Goes back to the usual settings.
pub fn release() {
    set(USUAL_HERTZ, 0);
}

pub fn exchange(byte: u8) -> Option<u8> {
    let spi = registers().SPI0;
    [SCK, MOSI, MISO].into_iter().for_each(|pin| hand_over(pin, Function::SPI, false));
    // SAFETY: any number is data.
    spi.sspdr().write(|it| unsafe { it.data().bits(byte.into()) });
    // At the slowest speed a byte takes 4 ms.
    let has_come = (0..32).any(|_| patiently(|| spi.sspsr().read().rne().bit()));
    has_come.then(|| spi.sspdr().read().data().bits() as u8)
}
