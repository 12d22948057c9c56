//! How the program is doing, between steps.

use smidge_bytecode::message::State;

use super::{Status, Vm};
use crate::code::Code;
use crate::memory::Arena;
use crate::word::Word;

impl<W: Word, A: Arena<W>, C: Code, X> Vm<W, A, C, X> {
    /// Whether the program runs, has ended or has faulted.
    #[inline(always)]
    pub fn state(&self) -> State {
        match self.status {
            Status::Stopped => State::Stopped,
            Status::Fresh | Status::Live => State::Running,
            Status::Finished => State::Finished,
            Status::Faulted(_) => State::Faulted,
        }
    }

    /// The exit status of a program that has ended, the fault's code of one that has faulted, or 0.
    #[inline(always)]
    pub fn end_code(&self) -> u8 {
        match self.status {
            Status::Finished => self.machine.exit_status(),
            Status::Faulted(code) => code.0,
            Status::Stopped | Status::Fresh | Status::Live => 0,
        }
    }
}
