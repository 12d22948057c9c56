//! Calls of unknown procedures, tail calls and continuations.

use smidge_bytecode::constant::Arity;
use smidge_bytecode::{FaultCode, Kind, Special};

use crate::code::Code;
use crate::machine::{Attempt, Machine};
use crate::memory::{Arena, root};
use crate::word::{Value, Word};

impl<W: Word, A: Arena<W>, C: Code> Machine<W, A, C> {
    /// The address of a procedure's arity byte.
    pub fn code_of(&self, procedure: Value<W>) -> usize {
        let code = procedure.as_heap().map_or(procedure, |closure| self.memory.read(closure + 1));
        code.as_constant().unwrap_or(0)
    }

    /// Goes to the procedure in the accumulator. Its `count` arguments lie under `litter` slots.
    ///
    /// One with a rest parameter finds the empty list as one more argument, and above its return
    /// address how many arguments `Gather` has yet to move into that list.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn enter(&mut self, count: usize, return_address: Value<W>, litter: usize) -> Attempt {
        let procedure = self.acc();
        self.expect(procedure, Kind::Procedure as u8)?;
        let address = self.code_of(procedure);
        let arity = Arity(self.byte(address));
        let surplus = match count.checked_sub(arity.required().into()) {
            Some(surplus) if surplus == 0 || arity.has_rest() => surplus,
            _ => return self.fail(FaultCode::ARITY, procedure),
        };
        self.memory.discard(litter);
        if arity.has_rest() {
            self.memory.push(Value::special(Special::Null));
            self.memory.push(return_address);
            self.memory.push(Value::from_count(surplus));
        } else {
            self.memory.push(return_address);
        }
        self.memory.registers.pc = address + 1;
        Ok(())
    }

    pub(super) fn gather(&mut self) -> Attempt {
        loop {
            self.need(2)?;
            if self.memory.slot(0).count() == 0 {
                self.memory.discard(1);
                return Ok(());
            }
            self.next_item(usize::MAX)?;
            let surplus = self.memory.pop().count();
            let return_address = self.memory.pop();
            let tail = self.memory.pop();
            let last = self.memory.pop();
            let list = self.memory.cons(last, tail);
            self.memory.push(list);
            self.memory.push(return_address);
            self.memory.push(Value::from_count(surplus - 1));
        }
    }

    pub(super) fn spread(&mut self) -> Attempt {
        if self.begin() {
            let return_address = self.memory.pop();
            let list = self.memory.pop();
            self.memory.registers.acc = self.memory.pop();
            self.memory.push(list);
            self.memory.push(return_address);
        }
        loop {
            self.need(1)?;
            let (return_address, list) = (self.memory.slot(0), self.memory.slot(1));
            if list.is(Special::Null) {
                return self.enter(self.state.progress.wrapping_sub(1), return_address, 2);
            }
            self.expect(list, Kind::Pair as u8)?;
            self.next_item(usize::MAX)?;
            self.memory.discard(2);
            self.memory.push(self.field(list, 0));
            self.memory.push(self.field(list, 1));
            self.memory.push(return_address);
        }
    }

    pub(super) fn slide(
        &mut self,
        arguments: usize,
        temporaries: usize,
        parameters: usize,
    ) -> Attempt {
        if self.begin() {
            self.memory
                .set_root(root::SCRATCH, self.memory.slot(arguments.wrapping_add(temporaries)));
        }
        let distance = temporaries.wrapping_add(parameters).wrapping_add(1);
        while let Some(done) = self.next_item(arguments)? {
            let slot = arguments - 1 - done;
            self.memory.set_slot(slot.wrapping_add(distance), self.memory.slot(slot));
        }
        self.memory.discard(distance);
        let return_address = self.take_scratch();
        self.memory.push(return_address);
        Ok(())
    }

    /// Copies the stack, with the next address as if pushed, into an array that starts at the top.
    pub(super) fn capture(&mut self) -> Attempt<Value<W>> {
        let depth = self.memory.depth();
        let start = self.construct(Kind::Stack as u8, depth + 1, Value::from_count(depth + 1))?;
        self.memory.write(start, Value::from_count(self.memory.registers.pc));
        while let Some(slot) = self.next_item(depth)? {
            self.memory.write(start + 1 + slot, self.memory.slot(slot));
        }
        Ok(self.take_scratch())
    }

    pub(super) fn restore(&mut self) -> Attempt {
        if self.state.progress == 0 {
            let copy = self.memory.slot(0);
            self.expect(copy, Kind::Stack as u8)?;
            self.memory.set_root(root::SCRATCH, copy);
            self.memory.discard(usize::MAX);
            self.begin();
        }
        let items = self.items(self.memory.root(root::SCRATCH));
        loop {
            self.need(1)?;
            let Some(done) = self.next_item(items.length)? else { break };
            self.memory.push(self.item(&items, items.length - 1 - done));
        }
        self.take_scratch();
        self.memory.registers.pc = self.memory.pop().count();
        Ok(())
    }
}
