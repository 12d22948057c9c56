//! The nRF51's second SPI controller, at 1 MHz unless it is set. It touches no select pin.

use nrf_pac::SPI1;
use nrf_pac::spi::vals::{Cpha, Cpol, Enable, Frequency};
use smidge_vm::hal::Mode;

use super::pins::Port;
use crate::board::{MISO, MOSI, SCK};
use crate::memory::patiently;
use crate::nrf_uart::take;
use crate::pin::Pins;

const USUAL_HERTZ: u32 = 1_000_000;

/// The slowest speed, whose code doubles as the speed does, up to 64 times.
const SLOWEST: (u32, Frequency) = (125_000, Frequency::K125);

/// Says whether the bus can go that slowly.
pub fn set(hertz: u32, mode: u8) -> bool {
    let Some(doublings) = (hertz / SLOWEST.0).checked_ilog2() else { return false };
    give_up(SCK);
    let frequency = Frequency::from_bits(SLOWEST.1.to_bits() << doublings.min(6));
    SPI1.frequency().write(|it| it.set_frequency(frequency));
    SPI1.config().write(|it| {
        it.set_cpol(if mode & 2 == 0 { Cpol::ActiveHigh } else { Cpol::ActiveLow });
        it.set_cpha(if mode & 1 == 0 { Cpha::Leading } else { Cpha::Trailing });
    });
    true
}

/// Goes back to the usual settings.
pub fn release() {
    set(USUAL_HERTZ, 0);
}

pub fn exchange(byte: u8) -> Option<u8> {
    if SPI1.enable().read().enable() != Enable::Enabled {
        let rests_high = SPI1.config().read().cpol() == Cpol::ActiveLow;
        for output in [SCK, MOSI] {
            Port.drive(output, output == SCK && rests_high);
            Port.set_mode(output, Mode::Output);
        }
        Port.set_mode(MISO, Mode::Input);
        SPI1.pselsck().write_value(SCK.into());
        SPI1.pselmosi().write_value(MOSI.into());
        SPI1.pselmiso().write_value(MISO.into());
        SPI1.enable().write(|it| it.set_enable(Enable::Enabled));
    }
    SPI1.txd().write(|it| it.set_txd(byte));
    patiently(|| take(SPI1.events_ready())).then(|| SPI1.rxd().read().rxd())
}

/// Turns the controller off until the next exchange, if it has this pin.
pub fn give_up(pin: u8) {
    if [SCK, MOSI, MISO].contains(&pin) {
        SPI1.enable().write(|it| it.set_enable(Enable::Disabled));
    }
}
