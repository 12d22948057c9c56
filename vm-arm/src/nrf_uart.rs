//! The nRF51's UART, on the pins that the micro:bit joins to its USB port.

use nrf_pac::common::{RW, Reg};
use nrf_pac::uart::vals::{Baudrate, Enable};
use nrf_pac::{CLOCK, UART0};

/// The pins that it uses: output, then input.
pub const PINS: [u8; 2] = [24, 25];

/// Clears one of the nRF51's events, and says whether it had happened.
pub(crate) fn take(event: Reg<u32, RW>) -> bool {
    let happened = event.read() != 0;
    if happened {
        event.write_value(0);
    }
    happened
}

/// The UART, started.
#[derive(Debug)]
pub struct Uart {
    sending: bool,
}

impl Uart {
    /// Starts it at `baud`.
    pub fn start(baud: u32) -> Self {
        // The chip's own oscillator is too rough for a UART.
        CLOCK.tasks_hfclkstart().write_value(1);
        UART0.pseltxd().write_value(PINS[0].into());
        UART0.pselrxd().write_value(PINS[1].into());
        UART0.enable().write(|it| it.set_enable(Enable::Enabled));
        UART0.intenset().write(|it| it.set_rxdrdy(true));
        UART0.tasks_starttx().write_value(1);
        UART0.tasks_startrx().write_value(1);
        let mut uart = Self { sending: false };
        uart.set_baud(baud);
        uart
    }

    /// Sets the speed.
    pub fn set_baud(&mut self, baud: u32) {
        // The rate is a fraction of 16 MHz in 32 bits, of which the top 20 count.
        let rate = Baudrate::from_bits(((baud * 1024 + 15_625 / 2) / 15_625) << 12);
        UART0.baudrate().write(|it| it.set_baudrate(rate));
    }

    /// Whether the last byte has left.
    pub fn is_idle(&mut self) -> bool {
        self.sending = self.sending && !take(UART0.events_txdrdy());
        !self.sending
    }

    /// Sends `byte`, unless the last has not left yet.
    pub fn transmit(&mut self, byte: u8) -> bool {
        let idle = self.is_idle();
        if idle {
            UART0.txd().write(|it| it.set_txd(byte));
            self.sending = true;
        }
        idle
    }

    /// Whether a byte was lost for want of room since this was last asked.
    pub fn has_overrun() -> bool {
        let errors = UART0.errorsrc().read();
        UART0.errorsrc().write_value(errors);
        errors.overrun()
    }

    /// Takes a byte that has arrived.
    pub fn receive() -> Option<u8> {
        take(UART0.events_rxdrdy()).then(|| UART0.rxd().read().rxd())
    }
}
