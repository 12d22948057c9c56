//! SPI2, at 1.3 MHz. It touches no select pin.

use stm32_metapac::SPI2;
use stm32_metapac::spi::vals::{Br, Mstr};

use super::pins::hand_over;
use crate::board::{MISO, MOSI, SCK};
use crate::memory::patiently;

/// The alternate function that gives a pin to it.
const FUNCTION: u8 = 5;

pub fn exchange(byte: u8) -> Option<u8> {
    SPI2.cr1().write(|it| {
        it.set_mstr(Mstr::MASTER);
        it.set_br(Br::DIV32);
        it.set_ssm(true);
        it.set_ssi(true);
        it.set_spe(true);
    });
    [SCK, MOSI, MISO].into_iter().for_each(|pin| hand_over(pin, FUNCTION));
    SPI2.dr().write(|it| it.set_dr(byte.into()));
    patiently(|| SPI2.sr().read().rxne()).then(|| SPI2.dr().read().dr() as u8)
}
