//! A 24LC256 on an I2C bus, read through a small cache so that a program can run in place.
//!
//! The chip rewrites a whole page for any write, wraps at the page's end, and answers nothing until
//! it is done. When write-protected it acknowledges and stores nothing, which the store's reading
//! back finds out; so a write always empties the cache.

use embedded_hal::i2c::{I2c, Operation};

use super::{BLANK, Medium, holds};

const CAPACITY: usize = 32 * 1024;
const PAGE: usize = 64;

/// Bytes in a cache line.
const LINE: usize = 8;

/// Budget units for fetching a line, which takes 0.3 ms at 400 kHz.
const LINE_COST: usize = 150;

/// A write takes up to 5 ms, and asking whether it is over at least 10 µs.
const MOST_POLLS: u16 = 1000;

#[derive(Clone, Copy, Debug)]
struct Line {
    start: Option<u16>,
    bytes: [u8; LINE],
}

const EMPTY: Line = Line { start: None, bytes: [BLANK; LINE] };

/// A [`Medium`] on a 24LC256, with a direct-mapped cache of `LINES` lines of eight bytes.
#[derive(Debug)]
pub struct I2cEeprom<I, const LINES: usize = 8> {
    bus: I,
    device: u8,
    cache: [Line; LINES],
    cost: usize,
}

impl<I: I2c, const LINES: usize> I2cEeprom<I, LINES> {
    /// The chip that answers to `device`: 0x50 plus what its three address pins say.
    pub const fn new(bus: I, device: u8) -> Self {
        Self { bus, device, cache: [EMPTY; LINES], cost: 0 }
    }

    fn write_page(&mut self, address: usize, bytes: &[u8]) {
        self.cache = [EMPTY; LINES];
        let address = (address as u16).to_be_bytes();
        let mut operations = [Operation::Write(&address), Operation::Write(bytes)];
        if self.bus.transaction(self.device, &mut operations).is_ok() {
            (0..MOST_POLLS).any(|_| self.bus.write(self.device, &address).is_ok());
        }
    }
}

impl<I: I2c, const LINES: usize> Medium for I2cEeprom<I, LINES> {
    const SECTOR: usize = PAGE;

    fn capacity(&self) -> usize {
        CAPACITY
    }

    fn read(&mut self, address: usize) -> u8 {
        let start = (address - address % LINE) as u16;
        let line = &mut self.cache[address / LINE % LINES];
        if line.start != Some(start) {
            self.cost = self.cost.saturating_add(LINE_COST);
            *line = match self.bus.write_read(self.device, &start.to_be_bytes(), &mut line.bytes) {
                Ok(()) => Line { start: Some(start), ..*line },
                Err(_) => EMPTY,
            };
        }
        line.bytes[address % LINE]
    }

    fn take_cost(&mut self) -> usize {
        core::mem::take(&mut self.cost)
    }

    fn write(&mut self, mut address: usize, mut bytes: &[u8]) {
        while !bytes.is_empty() {
            let (page, rest) =
                bytes.split_at_checked(PAGE - address % PAGE).unwrap_or((bytes, &[]));
            if !holds(self, address, page) {
                self.write_page(address, page);
            }
            address += page.len();
            bytes = rest;
        }
    }
}
