//! Joins the emulated chip's pins and buses to models of devices. wires.c is the other end.
//!
//! A thread of its own answers the harness, so the models also work while [`Emulator::serve`] runs.
//! Only a trait is known here, so that xtask builds without the simulator and the compiler.

use std::io::{self, Read, Write};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::net::{UnixListener, UnixStream};

use anyhow::Result;

use super::{Emulator, to_hexadecimal};

/// What the chip has done.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Question {
    /// Nothing, but time has passed.
    Poll,
    /// It has made this pin an output with this level, or else an input.
    Pin(u8, Option<bool>),
    /// It has sent this address byte on an I2C bus of so many hertz. The answer is 1 to acknowledge.
    I2cStart(u8, u32),
    /// It has sent this byte after that. The answer is likewise.
    I2cWrite(u8),
    /// It reads a byte, which is the answer.
    I2cRead,
    /// It has sent this byte on an SPI bus of so many hertz, in this mode. The answer comes back.
    Spi(u8, u32, u8),
}

/// Whatever is wired to the chip. Times are nanoseconds.
pub trait Models: Send + 'static {
    /// Takes in what the chip has done at `time`.
    fn answer(&mut self, time: u64, question: Question) -> u8;

    /// The level that they give `pin`, if any.
    fn level(&self, pin: u8) -> Option<bool>;

    /// When they next act by themselves.
    fn next_time(&self) -> Option<u64>;
}

/// How wires.c writes a pin that is neither low nor high.
const RELEASED: u8 = 2;

impl Emulator {
    /// Wires `models` to `pins` and to SPI, and also to I2C if `has_i2c`. It can be done once.
    pub fn wire(&mut self, pins: Vec<u8>, has_i2c: bool, models: impl Models) -> Result<()> {
        for &pin in &pins {
            let (port, bit) = self.board.port_and_bit(pin)?;
            self.tell(&format!("wire {port} {bit}"))?;
        }
        let folder = tempfile::tempdir()?;
        let path = folder.path().join("models");
        let listener = UnixListener::bind(&path)?;
        let path = to_hexadecimal(path.as_os_str().as_bytes());
        self.tell(&format!("models {} :{path}", u8::from(has_i2c)))?;
        let (stream, _) = listener.accept()?;
        std::thread::spawn(move || serve(stream, &pins, models));
        Ok(())
    }
}

/// Answers until the harness ends.
fn serve(mut stream: UnixStream, pins: &[u8], mut models: impl Models) -> io::Result<()> {
    loop {
        let mut bytes = [0; 16];
        stream.read_exact(&mut bytes)?;
        let [time @ .., a, b, c, d, kind, first, second, _] = bytes;
        let hertz = u32::from_ne_bytes([a, b, c, d]);
        let question = match kind {
            1 => {
                Question::Pin(pins[usize::from(first)], (second != RELEASED).then_some(second == 1))
            }
            2 => Question::I2cStart(first, hertz),
            3 => Question::I2cWrite(first),
            4 => Question::I2cRead,
            5 => Question::Spi(first, hertz, second),
            _ => Question::Poll,
        };
        let answer = models.answer(u64::from_ne_bytes(time), question);
        let mut reply = models.next_time().unwrap_or(0).to_ne_bytes().to_vec();
        reply.push(answer);
        reply.extend(pins.iter().map(|&pin| models.level(pin).map_or(RELEASED, u8::from)));
        stream.write_all(&reply)?;
    }
}
