//! A character display, wired to six pins or behind a PCF8574 port expander on the I2C bus.
//!
//! It complains of what comes too soon but still takes it, as many real displays do.

use super::hd44780::{Controller, Size};
use crate::circuit::{
    Built, Context, Device, Fitting, I2c, Kind, Line, MICROSECOND, MILLISECOND, Role, Time, View,
};

pub(super) const ON_PINS: Kind = Kind {
    lines: &[input("rs"), input("e"), input("d4"), input("d5"), input("d6"), input("d7")],
    settings: &["size"],
    ..Kind::new("lcd", build)
};

pub(super) const ON_EXPANDER: Kind = Kind {
    i2c: Some(I2c { usual: 0x27, addresses: 0..=0x7f, fastest: 100_000 }),
    settings: &["size"],
    ..Kind::new("lcd-i2c", build)
};

const fn input(name: &'static str) -> Line {
    Line::new(name, Role::Input)
}

/// The bit of the expander's port that each of RS, E and D4 to D7 is on. Pins are kept likewise.
const LINES: [u8; 6] = [SELECT, ENABLE, 0x10, 0x20, 0x40, BUSY];
const SELECT: u8 = 0x01;
const READ: u8 = 0x02;
const ENABLE: u8 = 0x04;
const BUSY: u8 = 0x80;

const POWER_UP: Time = 15 * MILLISECOND;
const ENABLE_PULSE: Time = 450;

/// The waits after the first two instructions, when those are the ones that reset it.
const RESET_WAITS: [Time; 2] = [4100 * MICROSECOND, 100 * MICROSECOND];
const RESET: u8 = 3;

#[derive(Default)]
struct Lcd {
    controller: Controller,
    size: Size,
    port: u8,
    enabled: Time,
    /// When the latest instruction came, and how long it takes.
    busy: (Time, Time),
    strobes: usize,
    /// The next read is of a byte's second half.
    is_half_read: bool,
}

fn build(fitting: &mut Fitting) -> Built {
    let size = fitting.setting("size", |text| Ok(size(text)?))?.unwrap_or_default();
    Ok(Box::new(Lcd { size, ..Lcd::default() }))
}

impl Lcd {
    fn set(&mut self, context: &mut Context, port: u8) {
        let old = std::mem::replace(&mut self.port, port);
        if !old & port & ENABLE != 0 {
            self.enabled = context.now;
            if (old ^ port) & (SELECT | READ) != 0 {
                context.complain("RS or R/W changed as E rose, but must be set 60 ns before");
            }
        } else if old & !port & ENABLE != 0 && old & READ != 0 {
            self.is_half_read = !self.is_half_read;
        } else if old & !port & ENABLE != 0 {
            self.strobe(context, old & SELECT != 0, old >> 4);
        }
    }

    fn strobe(&mut self, context: &mut Context, is_data: bool, nibble: u8) {
        let (since, length) = self.busy;
        context.require_warm(POWER_UP);
        context.require("the pulse on E", context.now - self.enabled, ENABLE_PULSE..);
        context.require("the wait after an instruction", context.now - since, length..);
        let usual = self.controller.strobe(is_data, nibble) * MICROSECOND;
        let reset = RESET_WAITS.get(self.strobes).filter(|_| !is_data && nibble == RESET);
        self.busy = (context.now, reset.copied().unwrap_or(usual));
        self.strobes += 1;
    }
}

impl Device for Lcd {
    fn power_up(&mut self, _: &mut Context) {
        *self = Self { size: self.size, ..Self::default() };
    }

    fn line_changed(&mut self, context: &mut Context, _line: usize) {
        let high = (0..LINES.len()).filter(|&line| context.is_high(line));
        let port = high.map(|line| LINES[line]).sum();
        self.set(context, port);
    }

    fn i2c_write(&mut self, context: &mut Context, port: u8) {
        self.set(context, port);
    }

    fn i2c_read(&mut self, context: &mut Context) -> u8 {
        let shows_flag =
            self.port & (SELECT | READ | ENABLE) == READ | ENABLE && !self.is_half_read;
        let is_ready = context.now >= self.busy.0 + self.busy.1;
        if shows_flag && is_ready { self.port & !BUSY } else { self.port }
    }

    fn view(&self, _: &Context) -> View {
        View::Text(self.controller.rows(self.size).collect())
    }
}

/// Parses a size such as `16x2`.
pub fn size(text: &str) -> Result<Size, &'static str> {
    let size = text.split_once(['x', 'X', '×']).and_then(|(columns, rows)| {
        Some(Size { columns: columns.parse().ok()?, rows: rows.parse().ok()? })
    });
    size.filter(|size| size.is_possible())
        .ok_or("expected 1, 2 or 4 rows and at most 80 characters, such as 16x2 or 20x4")
}
