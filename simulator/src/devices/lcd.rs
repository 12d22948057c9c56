//! A character display, wired to six pins or behind a PCF8574 port expander on the I2C bus.

use embedded_hal::i2c::Operation;

use super::hd44780::{Controller, Size};
use crate::Signal;
use crate::quantity::integer;

/// The bit of the expander's port that each of RS, E and D4 to D7 is on. Pins are kept likewise.
const LINES: [u8; 6] = [0x01, 0x04, 0x10, 0x20, 0x40, 0x80];
const SELECT: u8 = LINES[0];
const ENABLE: u8 = LINES[1];

#[derive(Clone, Copy)]
pub enum Connection {
    /// The pins of RS, E and D4 to D7.
    Pins([u8; 6]),
    /// The expander's address.
    Expander(u8),
}

pub struct Lcd {
    controller: Controller,
    connection: Connection,
    size: Size,
    port: u8,
}

impl Lcd {
    pub fn new(connection: Connection, size: Size) -> Self {
        Self { controller: Controller::default(), connection, size, port: 0 }
    }

    pub fn pin_changed(&mut self, pin: u8, signal: Signal) {
        let Connection::Pins(pins) = self.connection else { return };
        if let Some(line) = pins.iter().position(|&wired| wired == pin).map(|index| LINES[index]) {
            self.set(if signal == Signal::Level(true) {
                self.port | line
            } else {
                self.port & !line
            });
        }
    }

    /// Takes a transaction, if it is for this display.
    pub fn i2c(&mut self, address: u8, operations: &mut [Operation<'_>]) -> bool {
        if !matches!(self.connection, Connection::Expander(own) if own == address) {
            return false;
        }
        for operation in operations {
            match operation {
                Operation::Write(bytes) => bytes.iter().for_each(|&port| self.set(port)),
                Operation::Read(bytes) => bytes.fill(self.port),
            }
        }
        true
    }

    fn set(&mut self, port: u8) {
        if self.port & !port & ENABLE != 0 {
            self.controller.strobe(self.port & SELECT != 0, self.port >> 4);
        }
        self.port = port;
    }

    /// The lines of a picture of it.
    pub fn framed(&self) -> Vec<String> {
        let edge = format!("+{}+", "-".repeat(self.size.columns));
        let rows = self.controller.rows(self.size).map(|row| format!("|{row}|"));
        [edge.clone()].into_iter().chain(rows).chain([edge]).collect()
    }
}

/// Parses the value of `--lcd`.
pub fn pins(text: &str) -> Result<[u8; 6], &'static str> {
    let pins: Option<Vec<u8>> = text.split(',').map(integer).collect();
    let distinct = |pins: &[u8; 6]| (0..6).all(|index| !pins[..index].contains(&pins[index]));
    pins.and_then(|pins| pins.try_into().ok())
        .filter(distinct)
        .ok_or("expected six different pins, such as 8,9,4,5,6,7")
}

/// Parses the value of `--lcd-size`.
pub fn size(text: &str) -> Result<Size, &'static str> {
    let size = text.split_once(['x', 'X']).and_then(|(columns, rows)| {
        Some(Size { columns: columns.parse().ok()?, rows: rows.parse().ok()? })
    });
    size.filter(|size| size.is_possible())
        .ok_or("expected 1, 2 or 4 rows and at most 80 characters, such as 16x2 or 20x4")
}
