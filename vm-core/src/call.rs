//! The VM's side of a register access or an SVC.

use smidge_bytecode::instruction::Action;
use smidge_bytecode::{FaultCode, Kind, Special};

use crate::code::Code;
use crate::execute::FIRMWARE;
use crate::host::{Call, Failure, Host};
use crate::machine::{Attempt, Machine};
use crate::memory::Arena;
use crate::word::{Float, Integer, Value, Word};

/// The most words in a box.
const BOX: usize = 4;

struct Arguments<'a, W: Word, A, C> {
    machine: &'a mut Machine<W, A, C>,
    count: u8,
    /// The value so far. It is boxed only once the host has returned.
    kind: Kind,
    bits: W::Integer,
    /// The heap's top when the call began.
    heap: usize,
}

impl<W: Word, A: Arena<W>, C: Code> Machine<W, A, C> {
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn call_host(&mut self, host: &mut impl Host) -> Attempt {
        let (action, index) = (self.instruction.action, self.instruction.first as u8);
        let count = match action {
            Action::Service => host.arity(index).max(1),
            _ => (action == Action::SetRegister).into(),
        };
        let (heap, bits) = (self.memory.registers.heap, (Special::Unspecified as i32).into());
        let mut call = Arguments { machine: self, count, kind: Kind::Special, bits, heap };
        match action {
            Action::GetRegister => host.get(index, &mut call),
            Action::SetRegister => host.set(index, &mut call),
            _ => host.service(index, &mut call),
        }?;
        let Arguments { kind, bits, .. } = call;
        self.memory.discard(count.into());
        if kind != Kind::Special {
            return self.give_scalar(kind, bits);
        }
        let special = bits.low_32() as u8;
        self.give(match self.memory.registers.wrapping {
            true if special == Special::True as u8 => Value::from_operand(usize::MAX),
            true => Value::from_count(0),
            false => Value::from_special_number(special),
        })
    }
}

impl<W: Word, A: Arena<W>, C: Code> Arguments<'_, W, A, C> {
    #[cfg_attr(target_os = "none", inline(never))]
    fn value(&self, argument: u8) -> Value<W> {
        let value =
            self.machine.memory.slot(self.count.wrapping_sub(argument).wrapping_sub(1).into());
        self.machine.state.culprit.set(value);
        value
    }

    /// An array argument that has an item `index`.
    fn array(&self, argument: u8, index: usize) -> Attempt<Value<W>> {
        if index >= self.length(argument)? {
            return Err(FaultCode::BOUNDS.into());
        }
        Ok(self.value(argument))
    }

    fn store(&mut self, array: Value<W>, index: usize, kind: Kind, bits: W::Integer) -> Attempt {
        let is_small = kind == Kind::Integer && Value::<W>::small(bits).is_some();
        if !is_small && self.machine.need(BOX).is_err() {
            // The next attempt makes every box again, so it needs room for all of them.
            self.machine.state.needed +=
                self.machine.memory.registers.heap.saturating_sub(self.heap);
            return Err(Failure::COLLECT);
        }
        if kind == Kind::Character {
            Machine::<W, A, C>::expect_scalar_value(bits)?;
        }
        let value = self.machine.scalar(kind, bits);
        self.machine.set_item(array, index, value)
    }
}

impl<W: Word, A: Arena<W>, C: Code> Call for Arguments<'_, W, A, C> {
    fn kind(&self, argument: u8) -> Kind {
        Kind::from_number(self.machine.kind(self.value(argument)))
    }

    fn location(&self, argument: u8) -> isize {
        let value = self.value(argument);
        value
            .as_heap()
            .map_or(!((value.0.low() & usize::MAX >> 3) as isize), |index| index as isize)
    }

    fn boolean(&self, argument: u8) -> bool {
        let value = self.value(argument);
        !value.is(Special::False) && value != Value::from_count(0)
    }

    fn integer(&self, argument: u8) -> Attempt<i32> {
        Ok(self.machine.integer(self.value(argument))?.narrow().ok_or(FaultCode::BOUNDS)?)
    }

    fn byte(&self, argument: u8) -> Attempt<u8> {
        let value = self.value(argument);
        self.machine.expect_below(value, 256).map(|()| value.count() as u8)
    }

    fn long(&self, argument: u8) -> Attempt<i64> {
        Ok(self.machine.integer(self.value(argument))?.into())
    }

    fn float(&self, argument: u8) -> Attempt<f32> {
        Ok(self.machine.float(self.value(argument))?.single())
    }

    fn double(&self, argument: u8) -> Attempt<f64> {
        Ok(self.machine.float(self.value(argument))?.into())
    }

    fn length(&self, argument: u8) -> Attempt<usize> {
        let array = self.value(argument);
        if self.machine.kind(array) > Kind::Bytevector as u8 {
            return Err(FaultCode::NOT_A_VECTOR.into());
        }
        Ok(self.machine.length(array))
    }

    fn item(&self, argument: u8, index: usize) -> Attempt<i32> {
        let item = self.machine.item(self.array(argument, index)?, index);
        if !self.machine.is(item, Kind::Character) {
            self.machine.expect(item, Kind::Integer as u8)?;
        }
        Ok(self.machine.bits(item).narrow().ok_or(FaultCode::BOUNDS)?)
    }

    fn float_item(&self, argument: u8, index: usize) -> Attempt<f32> {
        Ok(self.machine.float(self.machine.item(self.array(argument, index)?, index))?.single())
    }

    fn set_item(&mut self, argument: u8, index: usize, value: i32) -> Attempt {
        let array = self.array(argument, index)?;
        let kind =
            if self.machine.is(array, Kind::String) { Kind::Character } else { Kind::Integer };
        self.store(array, index, kind, value.into())
    }

    fn set_float_item(&mut self, argument: u8, index: usize, value: f32) -> Attempt {
        self.store(self.array(argument, index)?, index, Kind::Float, W::Float::from(value).bits())
    }

    fn keep(&mut self, argument: u8, slot: u8) -> Attempt {
        let procedure = self.value(argument);
        self.machine.expect(procedure, Kind::Procedure as u8)?;
        self.machine.set_handler(usize::from(FIRMWARE) + usize::from(slot), procedure)
    }

    fn give_boolean(&mut self, value: bool) {
        (self.kind, self.bits) = (Kind::Special, i32::from(value).into());
    }

    fn give_integer(&mut self, value: i32) {
        (self.kind, self.bits) = (Kind::Integer, value.into());
    }

    fn give_long(&mut self, value: i64) {
        (self.kind, self.bits) = (Kind::Integer, Integer::wrap(value));
    }

    fn give_float(&mut self, value: f32) {
        (self.kind, self.bits) = (Kind::Float, W::Float::from(value).bits());
    }

    fn give_double(&mut self, value: f64) {
        (self.kind, self.bits) = (Kind::Float, W::Float::from_double(value).bits());
    }

    fn charge(&mut self, units: u8) {
        self.machine.charge(units);
    }

    fn fuel(&self) -> isize {
        self.machine.memory.registers.fuel
    }

    fn progress(&mut self) -> &mut usize {
        &mut self.machine.state.progress
    }
}
