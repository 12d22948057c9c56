//! The nRF51's UART, on the pins that the micro:bit joins to its USB port.

use crate::memory::Register;

const UART: Register = Register(0x4000_2000);
const START_RECEIVING: Register = UART.at(0x000);
const START_SENDING: Register = UART.at(0x008);
const RECEIVED: Register = UART.at(0x108);
const SENT: Register = UART.at(0x11c);
const ENABLE_INTERRUPTS: Register = UART.at(0x304);
const ENABLE: Register = UART.at(0x500);
const OUTPUT_PIN: Register = UART.at(0x50c);
const INPUT_PIN: Register = UART.at(0x514);
const INPUT: Register = UART.at(0x518);
const OUTPUT: Register = UART.at(0x51c);
const RATE: Register = UART.at(0x524);

/// The pins that it uses: output, then input.
pub const PINS: [u8; 2] = [24, 25];

/// The UART, started.
#[derive(Debug)]
pub struct Uart {
    sending: bool,
}

impl Uart {
    /// Starts it at `baud`.
    pub fn start(baud: u32) -> Self {
        const START_CRYSTAL: Register = Register(0x4000_0000);
        START_CRYSTAL.write(1);
        OUTPUT_PIN.write(PINS[0].into());
        INPUT_PIN.write(PINS[1].into());
        ENABLE.write(4);
        ENABLE_INTERRUPTS.write(1 << 2);
        START_SENDING.write(1);
        START_RECEIVING.write(1);
        let mut uart = Self { sending: false };
        uart.set_baud(baud);
        uart
    }

    /// Sets the speed.
    pub fn set_baud(&mut self, baud: u32) {
        // The rate is a fraction of 16 MHz in 32 bits, of which the top 20 count.
        RATE.write(((baud * 1024 + 15_625 / 2) / 15_625) << 12);
    }

    /// Whether the last byte has left.
    pub fn is_idle(&mut self) -> bool {
        self.sending = self.sending && !SENT.take();
        !self.sending
    }

    /// Sends `byte`, unless the last has not left yet.
    pub fn transmit(&mut self, byte: u8) -> bool {
        let idle = self.is_idle();
        if idle {
            OUTPUT.write(byte.into());
            self.sending = true;
        }
        idle
    }

    /// Takes a byte that has arrived.
    pub fn receive() -> Option<u8> {
        RECEIVED.take().then(|| INPUT.read() as u8)
    }
}
