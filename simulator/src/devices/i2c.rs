//! The devices of `--i2c`, and the model of those that are bytes behind an address pointer.

use embedded_hal::i2c::Operation;

use crate::quantity::integer;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Model {
    /// A 24LC256.
    Eeprom,
    /// The 256 registers of a typical sensor or clock.
    Registers,
    /// A display behind a port expander.
    Lcd,
}

/// Each model's name and usual address.
const MODELS: &[(&str, Model, u8)] = &[
    ("eeprom", Model::Eeprom, 0x50),
    ("registers", Model::Registers, 0x48),
    ("lcd", Model::Lcd, 0x27),
];

#[derive(Clone, Copy, Debug)]
pub struct Device {
    pub model: Model,
    pub address: u8,
}

/// Parses the value of `--i2c`.
pub fn device(text: &str) -> Result<Device, &'static str> {
    let (name, address) = text.split_once('@').map_or((text, None), |(name, at)| (name, Some(at)));
    let known = MODELS.iter().find(|(known, ..)| known.eq_ignore_ascii_case(name));
    let &(_, model, usual) = known.ok_or("the devices are eeprom, registers and lcd")?;
    let address = address.map_or(Some(usual), integer).filter(|&address| address < 0x80);
    Ok(Device { model, address: address.ok_or("an address has seven bits, such as 0x48")? })
}

impl Device {
    /// Its model, as it is at power-up, unless it is a display.
    pub fn memory(&self) -> Option<Memory> {
        let (bytes, pointer_bytes, page) = match self.model {
            Model::Eeprom => (vec![0xff; 32 * 1024], 2, 64),
            Model::Registers => (vec![0; 256], 1, 256),
            Model::Lcd => return None,
        };
        Some(Memory { address: self.address, bytes, pointer: 0, pointer_bytes, page })
    }
}

/// A write sets the pointer, high byte first, and stores what follows. A read goes on from there.
pub struct Memory {
    pub address: u8,
    pub bytes: Vec<u8>,
    pointer: usize,
    pointer_bytes: usize,
    /// A write wraps within a page of this size.
    page: usize,
}

impl Memory {
    pub fn transact(&mut self, operations: &mut [Operation<'_>]) {
        // Adjacent writes are one message on the wire.
        let mut written = 0;
        for operation in operations {
            match operation {
                Operation::Write(bytes) => {
                    for &byte in *bytes {
                        self.receive(written, byte);
                        written += 1;
                    }
                }
                Operation::Read(bytes) => {
                    bytes.fill_with(|| self.send());
                    written = 0;
                }
            }
        }
    }

    fn receive(&mut self, position: usize, byte: u8) {
        if position < self.pointer_bytes {
            self.pointer = (self.pointer << 8 | usize::from(byte)) % self.bytes.len();
        } else {
            self.bytes[self.pointer] = byte;
            self.pointer = self.pointer / self.page * self.page + (self.pointer + 1) % self.page;
        }
    }

    fn send(&mut self) -> u8 {
        let byte = self.bytes[self.pointer];
        self.pointer = (self.pointer + 1) % self.bytes.len();
        byte
    }
}
