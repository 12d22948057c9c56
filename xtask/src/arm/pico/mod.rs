//! The Raspberry Pi Pico in rp2040js, with its USB serial port on a pty.
//!
//! The TypeScript beside this file makes a board of that chip: the flash, the boot ROM's part, a PC
//! on the USB cable, a device on each bus, and the wires to the pins.

pub mod harness;
mod pty;
mod recipe;

use std::fs;
use std::io::{BufRead, BufReader, PipeWriter, Read, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::mpsc::{Receiver, channel, sync_channel};
use std::thread;

use anyhow::{Context, Result, bail};
use smidge_prebuilt::Memory;
use tempfile::NamedTempFile;

use super::qemu::Running;
use pty::Pty;
pub use recipe::Pico;

/// The number that marks a UF2 file as an RP2040's.
const FAMILY: u32 = 0xe48b_ff56;

/// How many packets may wait for room in the pty. Later ones are lost, as nothing is reading.
const WAITING_PACKETS: usize = 4096;

/// One emulated board, which runs until it is dropped.
pub struct Emulator {
    node: Running,
    commands: PipeWriter,
    answers: Receiver<String>,
    pty: Pty,
}

impl Emulator {
    /// Starts `elf`, beside which is its `.hex` file, with no stored program.
    pub fn new(elf: &Path) -> Result<Self> {
        let memory = Memory::from_hex(&fs::read_to_string(elf.with_extension("hex"))?)?;
        let uf2 = NamedTempFile::new()?;
        fs::write(&uf2, memory.to_uf2(FAMILY))?;
        Self::from_uf2(uf2.path())
    }

    /// Starts a blank board to which this file has been copied.
    pub fn from_uf2(uf2: &Path) -> Result<Self> {
        let ((input, commands), pty) = (std::io::pipe()?, Pty::open()?);
        let mut node = Command::new("node");
        node.arg(harness::install()?.join("built/main.js")).arg(uf2);
        let node = node.stdin(input).stdout(Stdio::piped()).spawn();
        let mut node =
            Running(node.context("cannot run `node`; `cargo xtask install` installs it")?);
        let lines = BufReader::new(node.0.stdout.take().context("stdout is piped")?).lines();

        let (mut from_pc, mut to_node) = (pty.board.try_clone()?, commands.try_clone()?);
        thread::spawn(move || {
            // A line this short reaches the pipe whole, whatever else is written to it.
            let mut bytes = [0; 200];
            while let Ok(length @ 1..) = from_pc.read(&mut bytes) {
                let digits: String = bytes[..length].iter().map(|it| format!("{it:02x}")).collect();
                _ = to_node.write_all(format!("send {digits}\n").as_bytes());
            }
        });
        let (mut to_pc, (packets, output)) =
            (pty.board.try_clone()?, sync_channel::<Vec<u8>>(WAITING_PACKETS));
        thread::spawn(move || output.iter().try_for_each(|packet| to_pc.write_all(&packet)));
        let (answer, answers) = channel();
        thread::spawn(move || {
            for line in lines.map_while(Result::ok) {
                match line.split_once(' ') {
                    Some(("output", digits)) => _ = packets.try_send(from_hexadecimal(digits)),
                    Some(("done", text)) => _ = answer.send(text.to_string()),
                    _ => eprintln!("{line}"),
                }
            }
        });
        let mut emulator = Self { node, commands, answers, pty };
        emulator.ask("starts").map(|_| emulator)
    }

    /// The path of the serial port's pty.
    pub fn port(&self) -> &Path {
        &self.pty.path
    }

    /// Gives the board a command, and waits for its answer.
    ///
    /// | Command | Does, or answers |
    /// |---|---|
    /// | `reset`, `power` | pulses the reset pin; turns the power off and on |
    /// | `cut N` | will cut the power for a moment, during the flash's `N`th write or erase from now |
    /// | `hang` | stops the processor until the next reset |
    /// | `open 0`, `open 1` | closes or opens the serial port, as the board sees it |
    /// | `drive PIN LEVEL` | holds a pin at 0 or 1 |
    /// | `toggle PIN COUNT MICROSECONDS` | changes its level that often, that far apart |
    /// | `reply TRIGGER PIN TIMES...` | once `TRIGGER` has risen, changes the pin's level after each time, in µs |
    /// | `record PIN` | the nanoseconds between the changes recorded so far; that pin is recorded next |
    /// | `spi`, `baud UART` | the SPI bus's mode and speed; the speed of UART 0 or 1, which hears what it sends |
    /// | `analog CHANNEL LEVEL` | sets an ADC input, from 0 to 4095 |
    /// | `stretch READ WRITE` | makes the I2C device hold the clock for those milliseconds, before a read and after a byte written |
    /// | `jam CLOCKS` | makes it hold SDA low for that many clocks |
    /// | `pin PIN` | `Low`, `High`, `Input`, `InputPullUp`, `Spi`, or `Pulses WIDTH PERIOD` in µs |
    /// | `i2c`, `i2c-hertz` | the bus's traffic, and its top speed, since last asked |
    /// | `flash` | the erases, and the longest stall in µs, since last asked |
    /// | `starts`, `milliseconds` | how often the chip has started, and how long ago it last did |
    pub fn ask(&mut self, command: &str) -> Result<String> {
        self.commands.write_all(format!("{command}\n").as_bytes()).context("rp2040js has ended")?;
        self.answers.recv().context("rp2040js has ended")
    }

    /// Waits for the emulator to end, which it does only if the firmware misuses the chip.
    pub fn wait(&mut self) -> Result<()> {
        bail!("rp2040js ended with {}", self.node.0.wait()?)
    }
}

fn from_hexadecimal(digits: &str) -> Vec<u8> {
    let byte = |start| u8::from_str_radix(digits.get(start..start + 2)?, 16).ok();
    (0..digits.len()).step_by(2).filter_map(byte).collect()
}
