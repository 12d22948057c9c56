//! The part of `Chip` that is the same on both stock boards.

use smidge_vm::Features;

/// What both offer. Raw memory is left out: a wrong address would be a bus fault.
pub const FEATURES: Features = {
    use Features as F;
    let peripherals = F::PINS.with(F::SERIAL).with(F::ANALOG).with(F::PWM).with(F::I2C);
    let machine = F::LANGUAGE.with(F::LARGE);
    machine.with(peripherals).with(F::SPI).with(F::SETTINGS)
};

/// Those items, for a board with the fields `pins` and `settings`, given its UART's interrupt and
/// its modules of drivers.
macro_rules! common_items {
    ($uart:expr, $pins:ident, $buses:ident) => {
        const PARTS: smidge_vm::Parts = smidge_vm::Parts::of($crate::chip::FEATURES)
            .with(smidge_vm::Parts::FUSED)
            .with(smidge_vm::Parts::INT64)
            .with(smidge_vm::Parts::BULK);

        fn receive(&mut self) -> Option<u8> {
            $crate::mailbox::take_byte($uart)
        }

        fn pin(&mut self, number: u8) -> Option<impl smidge_vm::hal::Pin> {
            self.pins.pin(number)
        }

        fn analog_read(&mut self, channel: u8) -> Attempt<u16> {
            $pins::analog_read(channel)
        }

        fn watch_interrupt(&mut self, number: u8, edge: smidge_vm::hal::Edge) -> Attempt {
            $pins::watch(number, edge)
        }

        fn next_event(&mut self) -> Option<u8> {
            $crate::mailbox::with_events(|events| events.pop())
        }

        fn lost_events(&mut self) -> u16 {
            $crate::mailbox::with_events(|events| events.lost())
        }

        fn i2c(&mut self) -> Option<impl embedded_hal::i2c::I2c> {
            Some($crate::bus::I2c($buses::I2c::enable()))
        }

        fn spi(&mut self) -> Option<impl embedded_hal::spi::SpiBus> {
            let exchange = |byte| $buses::exchange(byte).ok_or(embedded_hal::spi::ErrorKind::Other);
            Some(smidge_vm::hal::BytewiseSpi(exchange))
        }

        fn setting(&mut self, index: u16) -> Attempt<u8> {
            self.settings.get(index)
        }

        fn change_setting(&mut self, index: u16, byte: u8) -> Attempt {
            self.settings.change(index, byte)
        }
    };
}

pub(crate) use common_items;
