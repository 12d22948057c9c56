//! SPI2, at 1.3 MHz unless it is set. It touches no select pin.

use stm32_metapac::SPI2;
use stm32_metapac::spi::vals::{Br, Cpha, Cpol, Mstr};

use super::clock::BUS_MEGAHERTZ;
use super::pins::hand_over;
use crate::board::{MISO, MOSI, SCK};
use crate::memory::patiently;

/// The alternate function that gives a pin to it.
const FUNCTION: u8 = 5;

const USUAL_HERTZ: u32 = 2_000_000;

/// Says whether the bus can go that slowly. Its clock is that of the slower bus, halved once or more.
pub fn set(hertz: u32, mode: u8) -> bool {
    let fastest = BUS_MEGAHERTZ * 1_000_000 / 4;
    let Some(halvings) = (0..8).find(|halvings| fastest >> halvings <= hertz) else { return false };
    SPI2.cr1().modify(|it| it.set_spe(false));
    SPI2.cr1().write(|it| {
        it.set_mstr(Mstr::MASTER);
        it.set_br(Br::from_bits(halvings));
        it.set_cpol(if mode & 2 == 0 { Cpol::IDLE_LOW } else { Cpol::IDLE_HIGH });
        it.set_cpha(if mode & 1 == 0 { Cpha::FIRST_EDGE } else { Cpha::SECOND_EDGE });
        it.set_ssm(true);
        it.set_ssi(true);
    });
    SPI2.cr1().modify(|it| it.set_spe(true));
    true
}

/// Goes back to the usual settings.
pub fn release() {
    set(USUAL_HERTZ, 0);
}

pub fn exchange(byte: u8) -> Option<u8> {
    [SCK, MOSI, MISO].into_iter().for_each(|pin| hand_over(pin, FUNCTION));
    SPI2.dr().write(|it| it.set_dr(byte.into()));
    patiently(|| SPI2.sr().read().rxne()).then(|| SPI2.dr().read().dr() as u8)
}
