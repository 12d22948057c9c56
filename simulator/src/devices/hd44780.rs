//! The HD44780 display controller, as seen through its upper four data lines.
//!
//! It starts in 8-bit mode with the display off, as the chip does, so a program that does not
//! initialise it sees nothing. It takes each byte at once, and leaves timing to the caller.

/// The cells of a line in two-line mode; one line has twice as many.
const LINE: usize = 40;
const SECOND_LINE: usize = 0x40;

/// A display's extent in characters.
#[derive(Clone, Copy, Debug)]
pub struct Size {
    /// How many there are in a row.
    pub columns: usize,
    /// How many rows there are.
    pub rows: usize,
}

impl Default for Size {
    fn default() -> Self {
        Self { columns: 16, rows: 2 }
    }
}

impl Size {
    /// Whether one controller can drive it.
    pub(super) fn is_possible(self) -> bool {
        matches!(self.rows, 1 | 2 | 4) && (1..=2 * LINE / self.rows).contains(&self.columns)
    }
}

/// A controller's state. The default is that at power-up.
pub struct Controller {
    /// The first line and then the second, which is the order in which the cursor visits them.
    cells: [u8; 2 * LINE],
    /// `None` while data goes to the user's character patterns.
    cursor: Option<usize>,
    /// How far the display has moved left.
    shift: usize,
    /// The first half of a byte.
    pending: Option<u8>,
    four_bits: bool,
    two_lines: bool,
    on: bool,
    rightward: bool,
    scrolls: bool,
}

impl Default for Controller {
    fn default() -> Self {
        Self {
            cells: [b' '; 2 * LINE],
            cursor: Some(0),
            shift: 0,
            pending: None,
            four_bits: false,
            two_lines: false,
            on: false,
            rightward: true,
            scrolls: false,
        }
    }
}

impl Controller {
    /// E has fallen with `nibble` on D4 to D7, and RS high if it is `data`. Gives the
    /// microseconds for which the chip would now be busy.
    pub fn strobe(&mut self, data: bool, nibble: u8) -> u64 {
        let byte = match self.pending.take() {
            Some(high) => high << 4 | nibble,
            None if self.four_bits => {
                self.pending = Some(nibble);
                return 0;
            }
            None => nibble << 4,
        };
        if data {
            self.write(byte)
        } else {
            self.command(byte)
        }
        let clears_or_homes = !data && byte < 4;
        if clears_or_homes { 1520 } else { 37 }
    }

    fn write(&mut self, byte: u8) {
        let Some(cursor) = self.cursor else { return };
        self.cells[cursor] = byte;
        self.cursor = Some(moved(cursor, self.rightward));
        if self.scrolls {
            self.shift = moved(self.shift, self.rightward);
        }
    }

    fn command(&mut self, byte: u8) {
        let bit = |number: u8| byte >> number & 1 == 1;
        match byte {
            0x00 => {}
            0x01 => {
                self.cells.fill(b' ');
                (self.cursor, self.shift, self.rightward) = (Some(0), 0, true);
            }
            0x02..0x04 => (self.cursor, self.shift) = (Some(0), 0),
            0x04..0x08 => (self.rightward, self.scrolls) = (bit(1), bit(0)),
            0x08..0x10 => self.on = bit(2),
            0x10..0x18 => self.cursor = self.cursor.map(|cursor| moved(cursor, bit(2))),
            0x18..0x20 => self.shift = moved(self.shift, !bit(2)),
            0x20..0x40 => (self.four_bits, self.two_lines) = (!bit(4), bit(3)),
            0x40..0x80 => self.cursor = None,
            0x80.. => {
                let address = usize::from(byte & 0x7f);
                let second = address.checked_sub(SECOND_LINE).filter(|_| self.two_lines);
                self.cursor = Some(second.map_or(address, |column| LINE + column) % (2 * LINE));
            }
        }
    }

    /// What a display of `size` shows. Its third and fourth rows continue the first and second.
    pub fn rows(&self, size: Size) -> impl Iterator<Item = String> {
        let length = if self.two_lines { LINE } else { 2 * LINE };
        (0..size.rows).map(move |row| {
            let line = self.cells.chunks(length).nth(row % 2).filter(|_| self.on);
            let first = row / 2 * size.columns + self.shift;
            let cell = |column| line.map_or(' ', |line| glyph(line[column % length]));
            (first..first + size.columns).map(cell).collect()
        })
    }
}

fn moved(place: usize, forward: bool) -> usize {
    (place + if forward { 1 } else { 2 * LINE - 1 }) % (2 * LINE)
}

/// The commonest character ROM, as far as programs use it.
fn glyph(code: u8) -> char {
    match code {
        0x00..0x10 => '▒',
        b'\\' => '¥',
        0x7e => '→',
        0x7f => '←',
        b' '..0x7e => code.into(),
        0xdf => '°',
        0xe4 => 'µ',
        0xf4 => 'Ω',
        0xff => '█',
        _ => '?',
    }
}

#[cfg(test)]
mod tests {
    use super::{Controller, Size};

    fn send(controller: &mut Controller, data: bool, bytes: &[u8]) {
        for byte in bytes {
            controller.strobe(data, byte >> 4);
            controller.strobe(data, byte & 15);
        }
    }

    fn initialised() -> Controller {
        let mut controller = Controller::default();
        send(&mut controller, false, &[0x33, 0x32, 0x28, 0x0c]);
        controller
    }

    fn shown(controller: &Controller, columns: usize, rows: usize) -> Vec<String> {
        controller.rows(Size { columns, rows }).collect()
    }

    #[test]
    fn it_is_blank_until_it_is_initialised() {
        let mut controller = Controller::default();
        send(&mut controller, true, b"abc");
        assert_eq!(shown(&controller, 3, 1), ["   "]);
    }

    #[test]
    fn text_runs_from_the_first_row_into_the_third_and_then_the_second() {
        let mut controller = initialised();
        send(&mut controller, true, &[[b'a'; 20], [b'b'; 20], [b'c'; 20]].concat());
        assert_eq!(shown(&controller, 20, 4), ["a", "c", "b", " "].map(|cell| cell.repeat(20)));
    }

    #[test]
    fn both_lines_shift_together_and_patterns_are_not_text() {
        let mut controller = initialised();
        send(&mut controller, true, b"ab");
        send(&mut controller, false, &[0x40]);
        send(&mut controller, true, b"zz");
        send(&mut controller, false, &[0xc1]);
        send(&mut controller, true, &[0, 0xdf]);
        send(&mut controller, false, &[0x1c]);
        assert_eq!(shown(&controller, 4, 2), [" ab ", "  ▒°"]);
    }
}
