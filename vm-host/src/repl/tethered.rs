//! A session on a real board. Its image goes in the room beside the stored program and is never
//! committed, so that program is still there after a reset.

use std::io;
use std::time::Duration;

use anyhow::ensure;
use smidge_bytecode::FaultCode;
use smidge_bytecode::message::{Refusal, State as Activity};
use smidge_compiler::board::Board;
use smidge_compiler::{Increment, Session};

use super::runner::{End, Runner};
use crate::inspect::State;
use crate::interrupt;
use crate::link::{self, Device, Refused};
use crate::program::Program;
use crate::prompt::Prompt;
use crate::simulator::{Console, Source};
use crate::terminal;

/// The pause between two looks at a running form.
const PAUSE: Duration = Duration::from_millis(10);

/// Runs a session's forms on the board at the other end of a port.
pub struct Tethered {
    device: Device,
    board: Board,
    snapshot: Option<Box<dyn State>>,
    console: Console,
}

impl Tethered {
    /// A runner for `device`, which `board` describes.
    pub fn new(device: Device, board: Board) -> Self {
        Self { device, board, snapshot: None, console: terminal::console(Source::Ended) }
    }

    fn send(&mut self, increment: &Increment) -> anyhow::Result<End> {
        if self.device.status()?.reset {
            return Ok(End::Reset);
        }
        self.device.write(increment.start as usize, &increment.bytes)?;
        self.device.run(increment.start as usize)?;
        loop {
            if interrupt::take() {
                self.device.stop()?;
            }
            let status = self.device.status()?;
            if status.reset {
                return Ok(End::Reset);
            }
            let output = self.device.take_output(&status);
            output.into_iter().for_each(|byte| self.console.send(byte));
            self.console.flush()?;
            match status.state {
                Activity::Running => std::thread::sleep(PAUSE),
                Activity::Finished => return Ok(End::Finished(status.code)),
                Activity::Faulted => return Ok(End::Fault(FaultCode(status.code))),
                Activity::Stopped => return Ok(End::Interrupted),
            }
        }
    }
}

impl Runner for Tethered {
    fn board(&self) -> &Board {
        &self.board
    }

    fn begin(&mut self, image: &[u8]) -> anyhow::Result<usize> {
        let room = self.device.identify()?.free;
        ensure!(
            image.len() < room,
            "the board is full: its stored program leaves no room for a session; `smidge erase` removes it"
        );
        self.device.begin(room)?;
        self.device.write(0, image)?;
        self.device.run(0)?;
        Ok(room)
    }

    fn run(&mut self, _: &Session, increment: &Increment, _: &mut Prompt) -> anyhow::Result<End> {
        self.send(increment).or_else(|error| match error.downcast_ref() {
            Some(Refused(Refusal::NotBegun)) => Ok(End::Reset),
            _ => Err(error),
        })
    }

    fn state(&mut self, image: &[u8]) -> anyhow::Result<&dyn State> {
        let snapshot = self.device.snapshot(image)?;
        Ok(&**self.snapshot.insert(snapshot))
    }

    fn end_line(&mut self) -> io::Result<()> {
        self.console.end_line()
    }

    fn store(&mut self, program: &Program) -> anyhow::Result<()> {
        self.device.store(&program.image, |_| {})?;
        link::remember(program);
        self.device.start()
    }
}
