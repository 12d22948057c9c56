//! An AVR board in simavr, cycle for cycle. Time passes only inside the `run` methods.
//!
//! Unlike plain simavr, an EEPROM read costs four cycles and a write takes 3.3 ms, as on the chip.
//! A crash, or touching the EEPROM during a write, is an error. Pins have their Arduino numbers.

pub mod boot;
mod connection;
mod log;
#[cfg(unix)]
mod wires;

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::Arduino;
use connection::Connection;
pub use log::{Edge, Log, Sample, Sent};
#[cfg(unix)]
pub use wires::{Models, Question};

/// Cycles in a millisecond at 16 MHz.
pub const MILLISECOND: u64 = 16_000;

/// How long [`Emulator::run_until`] runs between two looks at the log.
const SLICE: u64 = 2 * MILLISECOND;

/// One emulated board, held at reset until it is first run.
pub struct Emulator {
    board: Arduino,
    connection: Connection,
    log: Log,
    /// The pin and level that [`Emulator::drive_at`] has planned for each cycle.
    planned: BTreeMap<u64, Vec<(u8, bool)>>,
}

impl Emulator {
    /// Loads `elf`, with a blank EEPROM.
    pub fn new(board: Arduino, elf: &Path) -> Result<Self> {
        let connection = Connection::open(&board.chip(), elf)?;
        Ok(Self { board, connection, log: Log::default(), planned: BTreeMap::new() })
    }

    /// What has happened so far.
    pub fn log(&self) -> &Log {
        &self.log
    }

    /// Runs for `cycles`.
    pub fn run_for(&mut self, cycles: u64) -> Result<()> {
        if self.log.unanswered > 0 {
            // It has been serving, so the log does not know the time.
            self.tell("run 0")?;
        }
        let end = self.log.cycle + cycles;
        while let Some(next) = self.planned.first_entry().filter(|next| *next.key() <= end) {
            let (cycle, changes) = next.remove_entry();
            self.ask(&format!("run {cycle}"))?;
            changes.into_iter().try_for_each(|(pin, high)| self.drive(pin, high))?;
        }
        self.tell(&format!("run {end}"))
    }

    /// Runs until `done`, or up to 2 ms longer. It is an error if that takes over `limit` cycles.
    pub fn run_until(&mut self, limit: u64, mut done: impl FnMut(&Log) -> bool) -> Result<()> {
        let end = self.log.cycle + limit;
        while !done(&self.log) {
            ensure!(self.log.cycle < end, "after {limit} cycles it had sent {:?}", self.log.text());
            self.run_for(SLICE)?;
        }
        Ok(())
    }

    /// Runs until `count` whole lines have been sent since the start, and gives all the text.
    pub fn run_until_lines(&mut self, limit: u64, count: usize) -> Result<String> {
        self.run_until(limit, |log| log.line_ends().count() >= count)?;
        Ok(self.log.text())
    }

    /// Resets the chip. The EEPROM, the log and the count of cycles are kept.
    pub fn reset(&mut self) -> Result<()> {
        self.tell("reset")
    }

    /// Queues `bytes` for the UART, which takes them at its own speed.
    pub fn send(&mut self, bytes: &[u8]) -> Result<()> {
        self.tell(&format!("send :{}", to_hexadecimal(bytes)))
    }

    /// Logs the edges of `pin` from now on.
    pub fn watch(&mut self, pin: u8) -> Result<()> {
        let (port, bit) = self.board.port_and_bit(pin)?;
        self.tell(&format!("watch {port} {bit}"))
    }

    /// Holds `pin` high or low from outside.
    pub fn drive(&mut self, pin: u8, high: bool) -> Result<()> {
        let (port, bit) = self.board.port_and_bit(pin)?;
        self.tell(&format!("drive {port} {bit} {}", u8::from(high)))
    }

    /// Plans an [`Emulator::drive`] for `cycle`.
    pub fn drive_at(&mut self, cycle: u64, pin: u8, high: bool) {
        self.planned.entry(cycle).or_default().push((pin, high));
    }

    /// Sets an ADC channel's voltage; the reference is 5,000 mV.
    pub fn set_analog(&mut self, channel: u8, millivolts: u16) -> Result<()> {
        self.tell(&format!("analog {channel} {millivolts}"))
    }

    /// Puts a blank 24LC256 on the I2C bus at the 7-bit `address`.
    pub fn attach_i2c_eeprom(&mut self, address: u8) -> Result<()> {
        self.tell(&format!("i2c-eeprom {address}"))
    }

    /// Joins the two pins of the further UART with this number.
    pub fn loop_back(&mut self, number: u8) -> Result<()> {
        self.tell(&format!("loop-back {number}"))
    }

    /// Fills the chip's EEPROM from address 0 and blanks the rest.
    pub fn set_eeprom(&mut self, contents: &[u8]) -> Result<()> {
        self.tell(&format!("set-eeprom :{}", to_hexadecimal(contents)))
    }

    /// The chip's whole EEPROM.
    pub fn eeprom(&mut self) -> Result<Vec<u8>> {
        from_hexadecimal(&self.ask("eeprom")?)
    }

    /// The data space from address 0: registers, I/O and RAM.
    pub fn memory(&mut self) -> Result<Vec<u8>> {
        from_hexadecimal(&self.ask("memory")?)
    }

    /// Changes RAM from `address` on.
    pub fn set_memory(&mut self, address: u16, bytes: &[u8]) -> Result<()> {
        self.tell(&format!("set-memory {address} :{}", to_hexadecimal(bytes)))
    }

    /// Makes it an error for `code` to load or store through a pointer outside `allowed`. Of up
    /// to eight guards, the latest that covers an instruction holds.
    pub fn guard(&mut self, code: Range<u32>, allowed: &[Range<u32>]) -> Result<()> {
        self.tell(&format!("guard {} {}", code.start, code.end))?;
        allowed.iter().try_for_each(|it| self.tell(&format!("allow {} {}", it.start, it.end)))
    }

    /// Starts counting, for each instruction, its visits and the cycles spent awake in it.
    pub fn start_profile(&mut self) -> Result<()> {
        self.start_profile_with(0..0)
    }

    /// The same, and for each address among `landmarks` the shortest time to the next of them.
    pub fn start_profile_with(&mut self, landmarks: std::ops::Range<u32>) -> Result<()> {
        self.tell(&format!("start-profile {} {}", landmarks.start, landmarks.end))
    }

    /// The counts since [`Emulator::start_profile`], in address order.
    pub fn profile(&mut self) -> Result<Vec<Sample>> {
        self.tell("profile")?;
        Ok(std::mem::take(&mut self.log.samples))
    }

    /// Moves the UART to a pty, whose path it gives, and runs in real time in the background until
    /// the next call of another method. Calling it again goes on with the same pty.
    pub fn serve(&mut self) -> Result<PathBuf> {
        let path = self.ask("pty")?;
        self.connection.send("serve")?;
        self.log.unanswered += 1;
        Ok(path.into())
    }

    /// Waits for as long as [`Emulator::serve`] goes on, which is until the chip stops.
    pub fn wait(&mut self) -> Result<()> {
        self.answer().map(drop)
    }

    fn tell(&mut self, command: &str) -> Result<()> {
        self.ask(command).map(drop)
    }

    fn ask(&mut self, command: &str) -> Result<String> {
        self.connection.send(command)?;
        self.log.unanswered += 1;
        self.answer()
    }

    fn answer(&mut self) -> Result<String> {
        loop {
            if let Some(answer) = self.log.record(&self.board, &self.connection.receive()?)? {
                return Ok(answer);
            }
        }
    }
}

fn to_hexadecimal(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

fn from_hexadecimal(text: &str) -> Result<Vec<u8>> {
    let byte = |at| u8::from_str_radix(text.get(at..at + 2)?, 16).ok();
    (0..text.len()).step_by(2).map(|at| byte(at).context("simavr's answer is garbled")).collect()
}
