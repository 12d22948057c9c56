//! The nRF51's second SPI controller, at 1 MHz. It touches no select pin.

use nrf_pac::SPI1;
use nrf_pac::spi::vals::{Enable, Frequency};
use smidge_vm::hal::Mode;

use super::pins::Port;
use crate::board::{MISO, MOSI, SCK};
use crate::memory::patiently;
use crate::nrf_uart::take;
use crate::pin::Pins;

pub fn exchange(byte: u8) -> Option<u8> {
    if SPI1.enable().read().enable() != Enable::Enabled {
        for output in [SCK, MOSI] {
            Port.drive(output, false);
            Port.set_mode(output, Mode::Output);
        }
        Port.set_mode(MISO, Mode::Input);
        SPI1.pselsck().write_value(SCK.into());
        SPI1.pselmosi().write_value(MOSI.into());
        SPI1.pselmiso().write_value(MISO.into());
        SPI1.frequency().write(|it| it.set_frequency(Frequency::M1));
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
