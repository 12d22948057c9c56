//! An OLED display with the SSD1306 controller, on the I2C bus.
//!
//! A byte of its memory is a column of eight pixels in one *page*, lowest bit at the top. The glass is
//! mounted as on the usual modules: the picture is upright once both axes have been flipped.
//! Scrolling and contrast are accepted, but not shown.

use crate::circuit::{Built, Context, Device, Fitting, I2c, Kind, Picture, View};

pub const KIND: Kind = Kind {
    i2c: Some(I2c { usual: 0x3c, addresses: 0x3c..=0x3d, fastest: 400_000 }),
    settings: &["size"],
    ..Kind::new("ssd1306", build)
};

const WIDTH: usize = 128;
const ROWS: usize = 64;
const PAGES: usize = ROWS / 8;

/// In a control byte: another control byte follows the next byte, and that byte is for the memory.
const SINGLE: u8 = 0x80;
const DATA: u8 = 0x40;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Addressing {
    Horizontal,
    Vertical,
    Page,
}

/// A column or a page, which moves between two limits.
#[derive(Clone, Copy)]
struct Cursor {
    at: usize,
    first: usize,
    last: usize,
    size: usize,
}

impl Cursor {
    fn over(first: u8, last: u8, size: usize) -> Self {
        let first = usize::from(first) % size;
        Self { at: first, first, last: usize::from(last) % size, size }
    }

    /// Moves on, and says whether it wrapped.
    fn step(&mut self) -> bool {
        let wraps = self.at == self.last;
        self.at = if wraps { self.first } else { (self.at + 1) % self.size };
        wraps
    }
}

struct Ssd1306 {
    height: usize,
    memory: Vec<[u8; WIDTH]>,
    /// The control byte that holds for the next byte, unless that is itself one.
    control: Option<u8>,
    /// A command that lacks arguments so far.
    command: Vec<u8>,
    addressing: Addressing,
    column: Cursor,
    page: Cursor,
    start_line: usize,
    offset: usize,
    /// How many rows it scans.
    multiplex: usize,
    flips_columns: bool,
    flips_rows: bool,
    /// Rows go to the two sides of the glass in turn, as a display of 64 rows needs.
    alternates: bool,
    is_on: bool,
    is_pumping: bool,
    is_inverse: bool,
    is_all_lit: bool,
    is_scrolling: bool,
}

fn build(fitting: &mut Fitting) -> Built {
    Ok(Box::new(Ssd1306::new(fitting.choice("size", &[("128x64", 64), ("128x32", 32)])?)))
}

fn arguments(command: u8) -> usize {
    match command {
        0x20 | 0x23 | 0x81 | 0x8d | 0xa8 | 0xd3 | 0xd5 | 0xd6 | 0xd9 | 0xda | 0xdb => 1,
        0x21 | 0x22 | 0xa3 => 2,
        0x29 | 0x2a => 5,
        0x26 | 0x27 => 6,
        _ => 0,
    }
}

impl Ssd1306 {
    fn new(height: usize) -> Self {
        // Real memory starts with noise, which a driver must clear.
        let noise = |index: usize| ((index as u32).wrapping_mul(0x9e37_79b1) >> 24) as u8;
        let page = |page| std::array::from_fn(|column| noise(page * WIDTH + column));
        Self {
            height,
            memory: (0..PAGES).map(page).collect(),
            control: None,
            command: Vec::new(),
            addressing: Addressing::Page,
            column: Cursor::over(0, u8::MAX, WIDTH),
            page: Cursor::over(0, u8::MAX, PAGES),
            start_line: 0,
            offset: 0,
            multiplex: ROWS,
            flips_columns: false,
            flips_rows: false,
            alternates: true,
            is_on: false,
            is_pumping: false,
            is_inverse: false,
            is_all_lit: false,
            is_scrolling: false,
        }
    }

    fn store(&mut self, context: &mut Context, byte: u8) {
        if self.is_scrolling {
            context.complain("its memory was written while it scrolled");
        }
        // Flipping the columns changes only where later bytes go.
        let column = if self.flips_columns { self.column.at } else { WIDTH - 1 - self.column.at };
        self.memory[self.page.at][column] = byte;
        let _ = match self.addressing {
            Addressing::Horizontal => self.column.step() && self.page.step(),
            Addressing::Vertical => self.page.step() && self.column.step(),
            Addressing::Page => self.column.step(),
        };
    }

    fn obey(&mut self, context: &mut Context, command: &[u8]) {
        let (code, is_odd) = (usize::from(command[0]), command[0] & 1 == 1);
        match *command {
            [0x00..0x10] => self.column.at = self.column.at & 0x70 | code,
            [0x10..0x20] => self.column.at = self.column.at & 0x0f | (code & 7) << 4,
            [0x20, mode] if mode & 3 < 3 => {
                let modes = [Addressing::Horizontal, Addressing::Vertical, Addressing::Page];
                self.addressing = modes[usize::from(mode & 3)];
            }
            [0x21, first, last] => self.column = Cursor::over(first, last, WIDTH),
            [0x22, first, last] => self.page = Cursor::over(first, last, PAGES),
            [0x2e | 0x2f] => self.is_scrolling = is_odd,
            [0x40..=0x7f] => self.start_line = code % ROWS,
            [0x8d, setting] => self.is_pumping = setting & 4 != 0,
            [0xa0 | 0xa1] => self.flips_columns = is_odd,
            [0xa4 | 0xa5] => self.is_all_lit = is_odd,
            [0xa6 | 0xa7] => self.is_inverse = is_odd,
            [0xa8, last] if last & 63 >= 15 => self.multiplex = usize::from(last & 63) + 1,
            [0xae | 0xaf] => {
                self.is_on = is_odd;
                if self.is_on && !self.is_pumping {
                    context.complain("it was turned on without its charge pump, so it stays dark");
                }
            }
            [0xb0..0xb8] => self.page.at = code % PAGES,
            [0xc0..0xd0] => self.flips_rows = code & 8 != 0,
            [0xd3, offset] => self.offset = usize::from(offset) % ROWS,
            [0xda, wiring] => self.alternates = wiring & 0x10 != 0,
            [
                0x23 | 0x26 | 0x27 | 0x29 | 0x2a | 0x81 | 0xa3 | 0xd5 | 0xd6 | 0xd9 | 0xdb | 0xe3,
                ..,
            ] => {}
            _ => context.complain(&format!("{command:02x?} is no command")),
        }
    }

    fn is_lit(&self, x: usize, y: usize) -> bool {
        // The common line that this row of the glass is on, counted from the bottom.
        let up = self.height - 1 - y;
        let common = match (self.height == ROWS, self.alternates) {
            (true, false) => up / 2 + up % 2 * (ROWS / 2),
            (false, true) => up * 2,
            _ => up,
        };
        if !self.is_on || !self.is_pumping || common >= self.multiplex {
            return false;
        }
        let scanned = if self.flips_rows { self.multiplex - 1 - common } else { common };
        let row = (scanned + self.offset + self.start_line) % ROWS;
        self.is_all_lit || (self.memory[row / 8][x] >> (row % 8) & 1 == 1) != self.is_inverse
    }
}

impl Device for Ssd1306 {
    fn power_up(&mut self, _: &mut Context) {
        *self = Self::new(self.height);
    }

    fn i2c_start(&mut self, _: &mut Context, _is_read: bool) -> bool {
        self.control = None;
        true
    }

    fn i2c_write(&mut self, context: &mut Context, byte: u8) {
        let Some(control) = self.control else {
            self.control = Some(byte);
            return;
        };
        self.control.take_if(|_| control & SINGLE != 0);
        if control & DATA != 0 {
            return self.store(context, byte);
        }
        self.command.push(byte);
        if self.command.len() > arguments(self.command[0]) {
            let command = std::mem::take(&mut self.command);
            self.obey(context, &command);
        }
    }

    fn i2c_read(&mut self, _: &mut Context) -> u8 {
        u8::from(!self.is_on) << 6
    }

    fn view(&self, _: &Context) -> View {
        View::Pixels(Picture::new(WIDTH, self.height, |x, y| self.is_lit(x, y)))
    }
}
