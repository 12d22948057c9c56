//! The nRF51's I2C and SPI controllers, on the micro:bit's pins for them.

use super::pins::{OPEN_DRAIN, OUTPUT, PULL_UP, configure};
use crate::bus::TwoWire;
use crate::memory::{Register, patiently};

const I2C: Register = Register(0x4000_3000);
const SPI: Register = Register(0x4000_4000);

// Both controllers have these.
const RECEIVED: u32 = 0x108;
const ENABLE: u32 = 0x500;
const FIRST_PIN: u32 = 0x508;
const INPUT: u32 = 0x518;
const OUTPUT_BYTE: u32 = 0x51c;
const FREQUENCY: u32 = 0x524;

const START_READING: Register = I2C.at(0x000);
const START_WRITING: Register = I2C.at(0x008);
const STOP: Register = I2C.at(0x014);
const RESUME: Register = I2C.at(0x020);
const STOPPED: Register = I2C.at(0x104);
const SENT: Register = I2C.at(0x11c);
const FAILED: Register = I2C.at(0x124);
const AFTER_EACH_BYTE: Register = I2C.at(0x200);
const ADDRESS: Register = I2C.at(0x588);

const THEN_SUSPEND: u32 = 1;
const THEN_STOP: u32 = 2;

/// Gives `controller` its pins, each with its configuration, and turns it on.
fn enable(controller: Register, pins: &[(u8, u32)], frequency: u32, key: u32) {
    controller.at(ENABLE).write(0);
    for (&(pin, configuration), index) in pins.iter().zip(0..) {
        configure(pin, configuration);
        controller.at(FIRST_PIN + 4 * index).write(pin.into());
    }
    controller.at(FREQUENCY).write(frequency);
    controller.at(ENABLE).write(key);
}

/// Hands the pins back.
pub fn release() {
    I2C.at(ENABLE).write(0);
    SPI.at(ENABLE).write(0);
}

pub struct I2c;

impl I2c {
    /// The controller, afresh, at 400 kHz, with SCL on P0.0 and SDA on P0.30.
    pub fn enable() -> Self {
        const LINE: u32 = OPEN_DRAIN | PULL_UP;
        enable(I2C, &[(0, LINE), (30, LINE)], 0x0668_0000, 5);
        FAILED.take();
        STOPPED.take();
        Self
    }

    fn wait(event: Register) -> Option<()> {
        patiently(|| event.has(1) || FAILED.has(1));
        (event.take() && !FAILED.has(1)).then_some(())
    }
}

impl TwoWire for I2c {
    fn start(&mut self, address: u8) -> Option<()> {
        ADDRESS.write(address.into());
        AFTER_EACH_BYTE.write(0);
        START_WRITING.write(1);
        Some(())
    }

    fn send(&mut self, byte: u8) -> Option<()> {
        I2C.at(OUTPUT_BYTE).write(byte.into());
        Self::wait(SENT)
    }

    fn read(&mut self, address: u8, bytes: &mut [u8]) -> Option<()> {
        let ending = |left| if left > 1 { THEN_SUSPEND } else { THEN_STOP };
        let mut left = bytes.len();
        ADDRESS.write(address.into());
        AFTER_EACH_BYTE.write(ending(left));
        START_READING.write(1);
        for byte in bytes {
            Self::wait(I2C.at(RECEIVED))?;
            *byte = I2C.at(INPUT).read() as u8;
            left -= 1;
            if left > 0 {
                AFTER_EACH_BYTE.write(ending(left));
                RESUME.write(1);
            }
        }
        Self::wait(STOPPED)
    }

    fn stop(&mut self) -> Option<()> {
        STOP.write(1);
        Self::wait(STOPPED)
    }
}

/// Exchanges a byte at 1 MHz, with SCK on P0.23, MOSI on P0.21 and MISO on P0.22.
pub fn exchange(byte: u8) -> Option<u8> {
    if !SPI.at(ENABLE).has(1) {
        enable(SPI, &[(23, OUTPUT), (21, OUTPUT), (22, 0)], 0x1000_0000, 1);
    }
    SPI.at(OUTPUT_BYTE).write(byte.into());
    patiently(|| SPI.at(RECEIVED).take()).then(|| SPI.at(INPUT).read() as u8)
}
