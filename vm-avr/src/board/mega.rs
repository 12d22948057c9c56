//! The Arduino Mega: an ATmega2560. compiler/boards/mega.toml says the same to the compiler.

use core::ops::Range;

use crate::stock::{Channel, interrupt_handlers};

pub const NAME: &str = "mega";
pub const ARENA_BYTES: usize = 7168;
pub const RAM: Range<u16> = 0x200..0x2200;
pub const EEPROM_BYTES: usize = 4096;
pub const SETTINGS_BYTES: usize = 64;

/// Each pin's port and bit.
pub const PINS: &str = "E0 E1 E4 E5 G5 E3 H3 H4 H5 H6 B4 B5 B6 B7 J1 J0 H1 H0 D3 D2 D1 D0 \
    A0 A1 A2 A3 A4 A5 A6 A7 C7 C6 C5 C4 C3 C2 C1 C0 D7 G2 G1 G0 L7 L6 L5 L4 L3 L2 L1 L0 \
    B3 B2 B1 B0 F0 F1 F2 F3 F4 F5 F6 F7 K0 K1 K2 K3 K4 K5 K6 K7";
pub const ANALOG_CHANNELS: u8 = 16;
/// SDA and SCL.
pub const I2C_PINS: [u8; 2] = [20, 21];
/// SS, MOSI and SCK.
pub const SPI_OUTPUTS: [u8; 3] = [53, 51, 52];

/// Each pin that has PWM, with its timer and that timer's channel.
pub const CHANNELS: [Channel; 15] = [
    Channel::new(2, 3, 'B'),
    Channel::new(3, 3, 'C'),
    Channel::new(4, 0, 'B'),
    Channel::new(5, 3, 'A'),
    Channel::new(6, 4, 'A'),
    Channel::new(7, 4, 'B'),
    Channel::new(8, 4, 'C'),
    Channel::new(9, 2, 'B'),
    Channel::new(10, 2, 'A'),
    Channel::new(11, 1, 'A'),
    Channel::new(12, 1, 'B'),
    Channel::new(13, 0, 'A'),
    Channel::new(44, 5, 'C'),
    Channel::new(45, 5, 'B'),
    Channel::new(46, 5, 'A'),
];

/// The chip's number for each of the Arduino's pin interrupts.
pub const INTERRUPTS: [u8; 6] = [4, 5, 0, 1, 2, 3];

interrupt_handlers! {
    tick: __vector_23, receive: __vector_25,
    pins: __vector_5 0, __vector_6 1, __vector_1 2, __vector_2 3, __vector_3 4, __vector_4 5
}
