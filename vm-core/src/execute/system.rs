//! Time, events and the sizes of things.

use smidge_bytecode::instruction::{Handler, Measure};
use smidge_bytecode::{Kind, Special};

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
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn time(&self, value: Value<W>) -> Attempt<u32> {
        Ok(self.integer(value)?.low_32().cast_unsigned())
    }

    pub(super) fn deadline(&mut self, host: &mut impl Host, delay: Value<W>) -> Attempt<Value<W>> {
        let deadline = self.time(delay)?.wrapping_add(host.now());
        Ok(self.scalar(Kind::Integer, deadline.cast_signed().into()))
    }

    pub(super) fn sleep_until(&mut self, host: &mut impl Host, deadline: Value<W>) -> Attempt {
        if is_due(self.time(deadline)?, host.now()) { Ok(()) } else { Err(Failure::SLEEP) }
    }

    pub(super) fn set_alarm(&mut self, deadline: Value<W>) -> Attempt {
        self.state.alarm =
            if deadline.is(Special::False) { None } else { Some(self.time(deadline)?) };
        Ok(())
    }

    /// The alarm if it is due, or else the host's next event.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn take_event(&mut self, host: &mut impl Host) -> Option<u8> {
        match self.state.alarm.take_if(|alarm| is_due(*alarm, host.now())) {
            Some(_) => Some(Handler::ALARM),
            None => host.event(),
        }
    }

    pub(super) fn measure(&mut self, what: u8) -> Attempt<Value<W>> {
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
        Ok(Value::from_count(words.wrapping_mul(W::BITS / 8)))
    }
}
