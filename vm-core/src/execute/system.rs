//! Time, events and the sizes of things.

use smidge_bytecode::instruction::{Action, Handler, Measure};
use smidge_bytecode::{FaultCode, Kind, Special};

use crate::code::Code;
use crate::host::{Failure, Host};
use crate::machine::{Attempt, Machine};
use crate::memory::Arena;
use crate::word::{Integer, Value, Word};

/// Whether a wrapping clock that reads `now` has reached `deadline`.
pub fn is_due(deadline: u32, now: u32) -> bool {
    now.wrapping_sub(deadline).cast_signed() >= 0
}

impl<W: Word, A: Arena<W>, C: Code> Machine<W, A, C> {
    /// The integer in the accumulator, as a reading of the clock.
    pub fn time(&self) -> u32 {
        self.bits(self.acc()).low_32().cast_unsigned()
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn keep_time<H: Host>(&mut self, host: &mut H) -> Attempt {
        self.expect(self.acc(), Kind::Integer as u8)?;
        let (time, now) = (self.time(), host.now());
        if self.instruction.action == Action::Deadline {
            if self.is_long::<H>(self.acc()) {
                return Err(FaultCode::BOUNDS.into());
            }
            return self.give_scalar(Kind::Integer, time.wrapping_add(now).cast_signed().into());
        }
        if is_due(time, now) { Ok(()) } else { Err(Failure::SLEEP) }
    }

    pub(super) fn set_alarm(&mut self) -> Attempt {
        self.state.alarm = None;
        if !self.acc().is(Special::False) {
            self.expect(self.acc(), Kind::Integer as u8)?;
            self.state.alarm = Some(self.time());
        }
        Ok(())
    }

    /// The status of a program that has finished.
    pub fn exit_status(&self) -> u8 {
        if self.instruction.action == Action::Exit { self.acc().count() as u8 } else { 0 }
    }

    /// The alarm if it is due, or else the host's next event. The alarm switches threads, so it waits
    /// for the end of an instruction, and what one thread prints stays in one piece.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn take_event(&mut self, host: &mut impl Host) -> Option<u8> {
        match self
            .state
            .alarm
            .take_if(|alarm| self.state.progress == 0 && is_due(*alarm, host.now()))
        {
            Some(_) => Some(Handler::ALARM),
            None => host.event(),
        }
    }

    pub(super) fn measure(&mut self) -> Attempt {
        let what = self.instruction.first as u8;
        if what == Measure::Collected as u8 && self.begin() {
            return Err(Failure::COLLECT);
        }
        let registers = &self.memory.registers;
        let words = match what {
            _ if what == Measure::Stack as u8 => self.memory.depth(),
            _ if what == Measure::Heap as u8 => registers.heap.wrapping_sub(registers.floor),
            // A copy of the code gives way when its room is needed.
            _ => self.memory.free() + registers.floor,
        };
        self.give(Value::from_count(words.wrapping_mul(W::BITS / 8)))
    }
}
