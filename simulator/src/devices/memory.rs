//! I2C devices that are bytes behind an address pointer. A write sets the pointer, high byte first,
//! and stores what follows. A read goes on from there.

use crate::circuit::{Built, Context, Device, I2c, Kind};

/// A 24LC256.
pub const EEPROM: Kind =
    Kind { i2c: at(0x50), ..Kind::new("eeprom", |_| build(vec![0xff; 32 * 1024], 2, 64)) };

/// The 256 registers of a typical sensor or clock.
pub const REGISTERS: Kind =
    Kind { i2c: at(0x48), ..Kind::new("registers", |_| build(vec![0; 256], 1, 256)) };

const fn at(usual: u8) -> Option<I2c> {
    Some(I2c { usual, addresses: 0..=0x7f, fastest: 400_000 })
}

struct Memory {
    bytes: Vec<u8>,
    pointer: usize,
    pointer_bytes: usize,
    /// A write wraps within a page of this size.
    page: usize,
    /// How many bytes the current write has had.
    written: usize,
}

fn build(bytes: Vec<u8>, pointer_bytes: usize, page: usize) -> Built {
    Ok(Box::new(Memory { bytes, pointer: 0, pointer_bytes, page, written: 0 }))
}

impl Device for Memory {
    fn power_up(&mut self, _: &mut Context) {
        self.pointer = 0;
    }

    fn i2c_start(&mut self, _: &mut Context, _is_read: bool) -> bool {
        self.written = 0;
        true
    }

    fn i2c_write(&mut self, _: &mut Context, byte: u8) {
        if self.written < self.pointer_bytes {
            self.pointer = (self.pointer << 8 | usize::from(byte)) % self.bytes.len();
        } else {
            self.bytes[self.pointer] = byte;
            self.pointer = self.pointer / self.page * self.page + (self.pointer + 1) % self.page;
        }
        self.written += 1;
    }

    fn i2c_read(&mut self, _: &mut Context) -> u8 {
        let byte = self.bytes[self.pointer];
        self.pointer = (self.pointer + 1) % self.bytes.len();
        byte
    }

    fn memory(&mut self) -> Option<&mut [u8]> {
        Some(&mut self.bytes)
    }
}
