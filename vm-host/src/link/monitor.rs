//! Following a board's program: its output to stdout, stdin to it, and its fault to a source line.

use std::collections::VecDeque;
use std::sync::mpsc::Receiver;
use std::time::Duration;

use anyhow::{Context as _, bail};
use smidge_bytecode::FaultCode;
use smidge_bytecode::message::{Refusal, Space, State};
use smidge_compiler::board::Board;

use super::{Device, Refused, history};
use crate::exit::{Exit, note};
use crate::inspect::Inspection;
use crate::program::Program;
use crate::simulator::read_stdin;
use crate::{interrupt, output};

/// The pause between two looks at a quiet program. Each costs an Uno about a millisecond.
const PAUSE: Duration = Duration::from_millis(40);

/// The pause while bytes are moving.
const BUSY_PAUSE: Duration = Duration::from_millis(5);

/// Why [`Monitor::follow`] returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The program ended with this status. A fault has been reported, and is 1.
    Status(u8),
    /// The caller had had enough.
    Left,
}

impl Ending {
    /// The command's result.
    pub fn conclude(self) -> anyhow::Result<()> {
        if let Self::Status(status @ 1..) = self { Err(Exit(status).into()) } else { Ok(()) }
    }
}

/// The PC's side of a program's console.
pub struct Monitor {
    typed: Receiver<Vec<u8>>,
    unsent: VecDeque<u8>,
}

impl Monitor {
    /// Starts reading stdin.
    pub fn start() -> Self {
        Self { typed: read_stdin(), unsent: VecDeque::new() }
    }

    /// Follows the program until it ends, `leave` says so or Ctrl-C is pressed.
    pub fn follow(
        &mut self,
        device: &mut Device,
        board: &Board,
        known: Known,
        mut leave: impl FnMut() -> bool,
    ) -> anyhow::Result<Ending> {
        while !leave() {
            if interrupt::take() {
                bail!(Exit(interrupt::STATUS));
            }
            let status = device.status()?;
            let output = device.take_output(&status);
            output::print(&output)?;
            if status.reset {
                note("note: the board was reset");
                device.identify()?;
                continue;
            }
            match status.state {
                State::Running => {}
                State::Finished => return Ok(Ending::Status(status.code)),
                State::Faulted => {
                    report(device, board, known, FaultCode(status.code))?;
                    return Ok(Ending::Status(1));
                }
                State::Stopped => return Err(why_stopped(device, board)),
            }
            if self.unsent.is_empty() {
                self.unsent.extend(self.typed.try_recv().unwrap_or_default());
            }
            let count = self.unsent.len().min(status.room.into());
            device.send_input(&self.unsent.drain(..count).collect::<Vec<_>>())?;
            std::thread::sleep(if output.is_empty() && count == 0 { PAUSE } else { BUSY_PAUSE });
        }
        Ok(Ending::Left)
    }
}

/// What is known of the program on the board.
#[derive(Clone, Copy, Debug)]
pub enum Known<'a> {
    /// This process has just stored it.
    Stored(&'a Program),
    /// The user takes it for this one.
    Named(&'a Program),
    /// Nothing.
    Nothing,
}

fn report(device: &mut Device, board: &Board, known: Known, code: FaultCode) -> anyhow::Result<()> {
    let program = match known {
        Known::Stored(program) => program.clone(),
        Known::Named(_) | Known::Nothing => {
            let stored = stored_program(device)?;
            match known {
                Known::Named(named) if named.image == stored.image => named.clone(),
                _ => {
                    if matches!(known, Known::Named(_)) {
                        note("warning: the board holds another program than the one you named");
                    }
                    history::recall(&stored.image).unwrap_or(stored)
                }
            }
        }
    };
    let state = device.snapshot(&program.image)?;
    let inspection = Inspection { state: state.as_ref(), debug: program.debug.as_ref() };
    note(inspection.report(code, &program.image, board));
    if program.debug.is_none() {
        note("help: name the program, as in `smidge monitor FILE`");
    }
    Ok(())
}

fn stored_program(device: &mut Device) -> anyhow::Result<Program> {
    let length = device.identity().stored;
    Program::from_image(device.read(Space::Image, 0..length)?).context("the stored program")
}

fn why_stopped(device: &mut Device, board: &Board) -> anyhow::Error {
    if device.identity().stored == 0 {
        return Refused(Refusal::NoProgram).into();
    }
    match stored_program(device).and_then(|program| program.check_needs(board)) {
        Err(error) => error.context("the firmware refuses the stored program"),
        Ok(()) => anyhow::anyhow!("the program is stopped; `smidge monitor --restart` starts it"),
    }
}
