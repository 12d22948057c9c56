//! What an emulated board has done, read from the harness's event lines.

use anyhow::{Context, Result, bail};
use smidge_bytecode::FaultCode;

use crate::avr::Arduino;

/// A byte that left the chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sent {
    /// When.
    pub cycle: u64,
    /// The byte.
    pub byte: u8,
}

/// A change in a watched pin's level. Pins start low.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    /// When.
    pub cycle: u64,
    /// The pin's Arduino number.
    pub pin: u8,
    /// The new level.
    pub high: bool,
}

/// One machine instruction's share of a profile.
#[derive(Clone, Copy, Debug)]
pub struct Sample {
    /// Its address in flash.
    pub address: u32,
    /// How often it ran.
    pub visits: u64,
    /// The cycles it took in all.
    pub cycles: u64,
    /// For a landmark, the fewest cycles from it to the next one that was passed. Otherwise 0.
    pub shortest: u64,
}

/// What an emulated board has done, oldest first.
#[derive(Debug, Default)]
pub struct Log {
    /// The cycles run so far.
    pub cycle: u64,
    /// The lowest value that the native stack pointer has had.
    pub lowest_stack: u32,
    /// The bytes sent on the UART, but for those that went to a pty.
    pub uart: Vec<Sent>,
    /// The bytes sent on SPI. Each is answered with its complement. With models, none is logged.
    pub spi: Vec<Sent>,
    /// The edges of the watched pins.
    pub edges: Vec<Edge>,
    pub(super) samples: Vec<Sample>,
    /// How many commands the harness has yet to answer.
    pub(super) unanswered: usize,
}

impl Log {
    /// The bytes sent on the UART.
    pub fn bytes(&self) -> Vec<u8> {
        self.uart.iter().map(|sent| sent.byte).collect()
    }

    /// The same as text.
    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.bytes()).into_owned()
    }

    /// The fault that the stock firmware has announced, if that is the last thing it sent.
    pub fn fault(&self) -> Option<FaultCode> {
        let recent = self.uart[self.uart.len().saturating_sub(32)..].iter();
        let recent: String = recent.map(|sent| char::from(sent.byte)).collect();
        let (_, report) = recent.strip_suffix('\n')?.rsplit_once("\nfault ")?;
        report.split_once(" at ")?.0.parse().ok().map(FaultCode)
    }

    /// Where each line feed is in [`Log::uart`].
    pub fn line_ends(&self) -> impl Iterator<Item = usize> {
        (0..self.uart.len()).filter(|&index| self.uart[index].byte == b'\n')
    }

    /// The cycles from the end of the first line to the next byte: how a benchmark is timed.
    pub fn work(&self) -> anyhow::Result<u64> {
        let end = self.line_ends().next().filter(|end| end + 1 < self.uart.len());
        let Some(end) = end else { anyhow::bail!("a benchmark prints two lines") };
        Ok(self.uart[end + 1].cycle - self.uart[end].cycle)
    }

    /// The edges of one pin.
    pub fn edges_of(&self, pin: u8) -> impl DoubleEndedIterator<Item = Edge> {
        self.edges.iter().copied().filter(move |edge| edge.pin == pin)
    }

    /// How many cycles each finished high pulse of `pin` lasted.
    pub fn pulses(&self, pin: u8) -> Vec<u64> {
        let edges: Vec<_> = self.edges_of(pin).collect();
        edges.chunks_exact(2).map(|pair| pair[1].cycle - pair[0].cycle).collect()
    }

    /// Takes in one line, and gives what it says if it answers the last command.
    pub(super) fn record(&mut self, board: &Arduino, line: &str) -> Result<Option<String>> {
        let mut words = line.split_whitespace();
        let kind = words.next().unwrap_or_default();
        let mut number = || -> Result<u64> {
            words.next().and_then(|word| word.parse().ok()).context("simavr's line is garbled")
        };
        match kind {
            "uart" => self.uart.push(Sent { cycle: number()?, byte: number()? as u8 }),
            "spi" => self.spi.push(Sent { cycle: number()?, byte: number()? as u8 }),
            "pin" => {
                let cycle = number()?;
                let pin = board.pin_at(number()? as u8, number()? as u8)?;
                let high = number()? != 0;
                if high != self.edges_of(pin).next_back().is_some_and(|edge| edge.high) {
                    self.edges.push(Edge { cycle, pin, high });
                }
            }
            "sample" => {
                let address = number()? as u32;
                let (visits, cycles, shortest) = (number()?, number()?, number()?);
                self.samples.push(Sample { address, visits, cycles, shortest });
            }
            "=" => {
                self.cycle = number()?;
                self.lowest_stack = number()? as u32;
                self.unanswered -= 1;
                if self.unanswered == 0 {
                    return Ok(Some(words.next().unwrap_or_default().into()));
                }
            }
            _ => bail!("simavr: {}; the UART had sent {:?}", line.trim(), self.text()),
        }
        Ok(None)
    }
}
