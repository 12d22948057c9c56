//! Calling one of the program's procedures from the firmware.

use smidge_bytecode::{FaultCode, Kind, Op, Special};

use super::{Status, Vm};
use crate::accelerator::Accelerator;
use crate::code::Code;
use crate::execute::FIRMWARE;
use crate::host::Failure;
use crate::machine::{Attempt, Machine};
use crate::memory::{Arena, root};
use crate::parts::may_have;
use crate::word::{Float, Value, Word};

/// An argument that the firmware passes to one of the program's procedures.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Datum<'a> {
    /// An integer.
    Integer(i32),
    /// A float.
    Float(f32),
    /// A boolean, which BASIC sees as -1 or 0.
    Boolean(bool),
    /// Text, which the program gets as a new string.
    String(&'a str),
}

macro_rules! conversions {
    ($($variant:ident: $type:ty;)*) => {$(
        impl<'a> From<$type> for Datum<'a> {
            fn from(value: $type) -> Self {
                Self::$variant(value)
            }
        }
    )*};
}

conversions! { Integer: i32; Float: f32; Boolean: bool; String: &'a str; }

impl<W: Word, A: Arena<W>, C: Code, X: Accelerator<W, C>> Vm<W, A, C, X> {
    /// Interrupts the program, even a finished one, with the procedure that it exported or that
    /// [`crate::Call::keep`] kept in `slot`. The steps that follow run it, and the one in which it
    /// returns gives [`crate::Outcome::Returned`].
    ///
    /// Fails with [`Failure::BUSY`] while the program cannot be interrupted: step, then try again.
    /// Fails with a fault code if the slot has no procedure that takes these arguments.
    pub fn call(&mut self, slot: u8, arguments: &[i32]) -> Result<(), Failure> {
        self.interrupt(slot, arguments.len(), |machine, index| {
            machine.number(Kind::Integer, arguments.get(index).copied().unwrap_or(0).into())
        })
    }

    /// The same with arguments of any kind, as in `vm.call_with(0, &[1.5.into(), "on".into()])`.
    pub fn call_with(&mut self, slot: u8, arguments: &[Datum]) -> Result<(), Failure> {
        self.call_with_each(slot, arguments.len(), |index| arguments.get(index).copied())
    }

    /// The same with `count` arguments that `argument` gives by number. `None` is a wrong type.
    pub fn call_with_each<'a>(
        &mut self,
        slot: u8,
        count: usize,
        argument: impl Fn(usize) -> Option<Datum<'a>>,
    ) -> Result<(), Failure> {
        self.interrupt(slot, count, |machine, index| match argument(index) {
            Some(Datum::Integer(number)) => machine.number(Kind::Integer, number.into()),
            Some(Datum::Float(number)) => {
                machine.number(Kind::Float, W::Float::from(number).bits())
            }
            Some(Datum::Boolean(true)) => Ok(machine.outside(Special::True)),
            Some(Datum::Boolean(false)) => Ok(machine.outside(Special::False)),
            Some(Datum::String(text)) if may_have!(DATA) => machine.string(text),
            _ => Err(FaultCode::WRONG_TYPE.into()),
        })
    }

    /// Whether `slot` holds a procedure.
    pub fn can_call(&self, slot: u8) -> bool {
        matches!(self.callback(slot), Some(procedure) if self.machine.is(procedure, Kind::Procedure))
    }

    /// Empties `slot`, so that the collector can take its procedure.
    pub fn forget(&mut self, slot: u8) -> Result<(), Failure> {
        if self.machine.collector.is_running() {
            return Err(Failure::BUSY);
        }
        self.machine.set_handler(usize::from(FIRMWARE) + usize::from(slot), Value::boolean(false))
    }

    /// Abandons the procedure of a [`Vm::call`] that has not returned, and says whether there was
    /// one. The program goes on from where it was interrupted. As when a thread is killed, no
    /// `dynamic-wind` is unwound.
    ///
    /// Fails with [`Failure::BUSY`] during a collection: step, then try again.
    pub fn cancel_call(&mut self) -> Result<bool, Failure> {
        let machine = &mut self.machine;
        if machine.collector.is_running() {
            return Err(Failure::BUSY);
        }
        let depth = core::mem::take(&mut machine.state.called_at);
        // The procedure may have left through a continuation, and then its frame is gone.
        let above = machine.memory.depth().wrapping_sub(depth);
        let cause = machine.memory.slot(above).count().wrapping_sub(FIRMWARE.into());
        if !may_have!(CALLBACKS)
            || depth == 0
            || depth > machine.memory.depth()
            || self.status != Status::Live
            || cause > 1
        {
            return Ok(false);
        }
        machine.memory.discard(above);
        machine.state.masked = machine.reinstate() > usize::from(FIRMWARE);
        machine.take_scratch();
        (machine.state.progress, machine.state.unsent_count) = (0, 0);
        Ok(true)
    }

    fn callback(&self, slot: u8) -> Option<Value<W>> {
        let (memory, offset) = (&self.machine.memory, root::CALLBACKS + usize::from(slot));
        let exists = memory.registers.base + offset < memory.registers.globals;
        let is_alive = matches!(self.status, Status::Fresh | Status::Live | Status::Finished);
        (exists && is_alive).then_some(memory.root(offset))
    }

    fn interrupt(
        &mut self,
        slot: u8,
        count: usize,
        argument: impl Fn(&mut Machine<W, A, C>, usize) -> Attempt<Value<W>>,
    ) -> Attempt {
        let procedure = self.callback(slot).ok_or(FaultCode::UNSUPPORTED)?;
        if !may_have!(CALLBACKS) {
            return Err(FaultCode::UNSUPPORTED.into());
        }
        let machine = &mut self.machine;
        // A program that waits for events has them masked, but is in the middle of nothing.
        let waiting = machine.byte(machine.memory.registers.pc) == const { Op::Wait.first() };
        if machine.state.masked && !waiting
            || machine.state.progress != 0
            || machine.collector.is_running()
        {
            return Err(Failure::BUSY);
        }
        let (top, acc) = (machine.memory.registers.top, machine.acc());
        let entered = machine.enter_from_firmware(procedure, count, argument);
        if entered.is_err() {
            (machine.memory.registers.top, machine.memory.registers.acc) = (top, acc);
        }
        match entered {
            Ok(()) => machine.state.masked = true,
            // The collection decides between room and running out of memory.
            Err(Failure::COLLECT) => machine.collector.begin(&mut machine.memory),
            Err(_) => return entered,
        }
        if self.status == Status::Finished {
            self.status = Status::Live;
        }
        entered.or(Err(Failure::BUSY))
    }
}

impl<W: Word, A: Arena<W>, C: Code> Machine<W, A, C> {
    fn number(&mut self, kind: Kind, bits: W::Integer) -> Attempt<Value<W>> {
        self.claim_box(kind, bits)?;
        Ok(self.scalar(kind, bits))
    }

    fn enter_from_firmware(
        &mut self,
        procedure: Value<W>,
        count: usize,
        argument: impl Fn(&mut Self, usize) -> Attempt<Value<W>>,
    ) -> Attempt {
        /// The slots that `suspend` pushes.
        const FRAME: usize = 3;
        self.forget_claims();
        let slots = FRAME + count.min(usize::MAX / 4);
        self.need(slots)?;
        self.suspend((FIRMWARE + u8::from(self.state.masked)).into(), procedure);
        let depth = self.memory.depth();
        // With every slot taken first, the objects cannot leave too little room for one.
        for _ in 0..count {
            self.memory.push(Value::default());
        }
        for index in 0..count {
            let value = argument(self, index).inspect_err(|_| self.state.needed += slots)?;
            self.memory.set_slot(count - 1 - index, value);
        }
        self.enter(count, Value::from_count(0), 0)?;
        self.state.called_at = depth;
        Ok(())
    }
}
