//! The STM32F405's USART1 (PA9, PA10) or USART3 (PB10, PB11), I2C1 (PB6, PB7) and SPI2 (PB13 to
//! PB15).

use super::clock::BUS_MEGAHERTZ;
use super::pins::hand_over;
use crate::bus::TwoWire;
use crate::memory::{Register, patiently};

pub mod uart {
    use super::{BUS_MEGAHERTZ, Register, hand_over};
    use crate::stm32f405::IS_FEATHER;

    pub const PINS: [u8; 2] = if IS_FEATHER { [26, 27] } else { [9, 10] };

    /// USART3 is on the slower bus.
    const MEGAHERTZ: u32 = if IS_FEATHER { BUS_MEGAHERTZ / 2 } else { BUS_MEGAHERTZ };

    const STATUS: Register = Register(if IS_FEATHER { 0x4000_4800 } else { 0x4001_1000 });
    const DATA: Register = STATUS.at(0x04);
    const DIVISOR: Register = STATUS.at(0x08);
    const CONTROL: Register = STATUS.at(0x0c);

    /// A byte has come, or one was lost; reading the data clears both.
    const RECEIVED: u32 = 1 << 5 | 1 << 3;
    const ALL_SENT: u32 = 1 << 6;
    const HAS_ROOM: u32 = 1 << 7;

    pub fn start(baud: u32) {
        PINS.into_iter().for_each(|pin| hand_over(pin, 7, false));
        set_baud(baud);
        // On, with an interrupt for each byte, the sender and the receiver.
        CONTROL.write(1 << 13 | 1 << 5 | 1 << 3 | 1 << 2);
    }

    /// Says whether the divisor can reach that speed: the slowest is 1,282 baud, or 641.
    pub fn set_baud(baud: u32) -> bool {
        let divisor = (MEGAHERTZ * 1_000_000 + baud / 2).checked_div(baud);
        divisor.filter(|&divisor| divisor <= 0xffff).map(|divisor| DIVISOR.write(divisor)).is_some()
    }

    pub fn is_idle() -> bool {
        STATUS.has(ALL_SENT)
    }

    pub fn transmit(byte: u8) -> bool {
        STATUS.has(HAS_ROOM).then(|| DATA.write(byte.into())).is_some()
    }

    pub fn receive() -> Option<u8> {
        STATUS.has(RECEIVED).then(|| DATA.read() as u8)
    }
}

const CONTROL: Register = Register(0x4000_5400);
const DATA: Register = CONTROL.at(0x10);
const STATUS: Register = CONTROL.at(0x14);
const SECOND_STATUS: Register = CONTROL.at(0x18);

const ON: u32 = 1;
const START: u32 = 1 << 8;
const STOP: u32 = 1 << 9;
const ACKNOWLEDGE: u32 = 1 << 10;
const RESET: u32 = 1 << 15;

const STARTED: u32 = 1;
const ADDRESSED: u32 = 1 << 1;
const SENT: u32 = 1 << 2;
const RECEIVED: u32 = 1 << 6;
const FAILED: u32 = 7 << 8;

pub struct I2c;

impl I2c {
    /// The controller, afresh, at 400 kHz.
    pub fn enable() -> Self {
        const MEGAHERTZ: u32 = BUS_MEGAHERTZ / 2;
        const FAST: u32 = 1 << 15;
        hand_over(22, 4, true);
        hand_over(23, 4, true);
        CONTROL.write(RESET);
        CONTROL.write(0);
        CONTROL.at(0x04).write(MEGAHERTZ);
        // A clock period is three of these counts, and a line may take 300 ns to rise.
        CONTROL.at(0x1c).write(FAST | (MEGAHERTZ * 1000 / (3 * 400)));
        CONTROL.at(0x20).write(MEGAHERTZ * 300 / 1000 + 1);
        CONTROL.write(ON);
        Self
    }

    fn wait(flag: u32) -> Option<()> {
        patiently(|| STATUS.has(flag | FAILED));
        (STATUS.read() & (flag | FAILED) == flag).then_some(())
    }

    /// The clock is then held until the second status is read.
    fn address(byte: u8, control: u32) -> Option<()> {
        CONTROL.write(ON | START | control);
        Self::wait(STARTED)?;
        DATA.write(byte.into());
        Self::wait(ADDRESSED)
    }
}

impl TwoWire for I2c {
    fn start(&mut self, address: u8) -> Option<()> {
        Self::address(address << 1, 0).map(|()| _ = SECOND_STATUS.read())
    }

    fn send(&mut self, byte: u8) -> Option<()> {
        DATA.write(byte.into());
        Self::wait(SENT)
    }

    fn read(&mut self, address: u8, bytes: &mut [u8]) -> Option<()> {
        let mut left = bytes.len();
        Self::address(address << 1 | 1, if left > 1 { ACKNOWLEDGE } else { 0 })?;
        SECOND_STATUS.read();
        for byte in bytes {
            left -= 1;
            // This must come while the last byte arrives, within 20 µs; no interrupt takes as long.
            if left == 0 {
                CONTROL.write(ON | STOP);
            }
            Self::wait(RECEIVED)?;
            *byte = DATA.read() as u8;
        }
        patiently(|| !CONTROL.has(STOP)).then_some(())
    }

    fn stop(&mut self) -> Option<()> {
        CONTROL.write(ON | STOP);
        patiently(|| !CONTROL.has(STOP)).then_some(())
    }
}

/// Exchanges a byte on the SPI bus, at 1.3 MHz.
pub fn exchange(byte: u8) -> Option<u8> {
    const SPI: Register = Register(0x4000_3800);
    // The master, at a 32nd of the bus's clock, on, and with no select pin of its own.
    SPI.write(1 << 2 | 4 << 3 | 1 << 6 | 3 << 8);
    (29..32).for_each(|pin| hand_over(pin, 5, false));
    SPI.at(0x0c).write(byte.into());
    patiently(|| SPI.at(0x08).has(1)).then(|| SPI.at(0x0c).read() as u8)
}
