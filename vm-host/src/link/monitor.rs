//! Following a board's program: its output to stdout, stdin to it, and its fault to a source line.

use std::sync::mpsc::Receiver;

use anyhow::bail;
use smidge_bytecode::FaultCode;
use smidge_bytecode::message::State;
use smidge_compiler::board::Board;
use smidge_compiler::diagnostic::wants_colour;
use smidge_link::{Glance, block_on};

use super::{Device, history};
use crate::exit::{Exit, note};
use crate::inspect::Inspection;
use crate::program::Program;
use crate::terminal::read_stdin;
use crate::{interrupt, output};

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
    relay: smidge_link::Monitor,
}

impl Monitor {
    /// Starts reading stdin.
    pub fn start() -> Self {
        Self { typed: read_stdin(), relay: Default::default() }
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
            if !self.relay.has_unsent() {
                self.relay.feed(&self.typed.try_recv().unwrap_or_default());
            }
            let Glance { output, status } = block_on(self.relay.glance(device))?;
            output::print(&output)?;
            match status.state {
                _ if status.reset => note("note: the board was reset"),
                State::Running => block_on(self.relay.pause(device)),
                State::Finished => return Ok(Ending::Status(status.code)),
                State::Faulted => {
                    report(device, board, known, FaultCode(status.code))?;
                    return Ok(Ending::Status(1));
                }
                State::Stopped => return Err(block_on(device.why_stopped(board))),
            }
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
            let stored = block_on(device.stored_program())?;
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
    note(inspection.report(code, &program.image, board, wants_colour()));
    if program.debug.is_none() {
        note("help: name the program, as in `smidge monitor FILE`");
    }
    Ok(())
}
