//! The Arduino Uno: an ATmega328P. compiler/boards/uno.toml says the same to the compiler.

pub const ARENA_BYTES: usize = 1472;

#[cfg(feature = "stock")]
pub use wiring::*;

#[cfg(feature = "stock")]
mod wiring {
    use core::ops::Range;

    use crate::stock::{Channel, interrupt_handlers};

    pub const NAME: &str = "uno";
    pub const RAM: Range<u16> = 0x100..0x900;
    pub const EEPROM_BYTES: usize = 1024;
    pub const SETTINGS_BYTES: usize = 16;

    /// Each pin's port and bit.
    pub const PINS: &str = "D0 D1 D2 D3 D4 D5 D6 D7 B0 B1 B2 B3 B4 B5 C0 C1 C2 C3 C4 C5";
    pub const ANALOG_CHANNELS: u8 = 6;
    /// SDA and SCL.
    pub const I2C_PINS: [u8; 2] = [18, 19];
    /// SS, MOSI and SCK.
    pub const SPI_OUTPUTS: [u8; 3] = [10, 11, 13];

    /// Each pin that has PWM, with its timer and that timer's channel.
    pub const CHANNELS: [Channel; 6] = [
        Channel::new(3, 2, 'B'),
        Channel::new(5, 0, 'B'),
        Channel::new(6, 0, 'A'),
        Channel::new(9, 1, 'A'),
        Channel::new(10, 1, 'B'),
        Channel::new(11, 2, 'A'),
    ];

    /// The chip's number for each of the Arduino's pin interrupts.
    pub const INTERRUPTS: [u8; 2] = [0, 1];

    interrupt_handlers! { tick: __vector_16, receive: __vector_18, pins: __vector_1 0, __vector_2 1 }
}
