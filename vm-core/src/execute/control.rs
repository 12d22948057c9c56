//! Jumps, calls, returns and continuations.

use smidge_bytecode::constant::Arity;
use smidge_bytecode::instruction::{Action, Relation, outcome};
use smidge_bytecode::{FaultCode, Kind, Special};

use crate::code::Code;
use crate::decode::Instruction;
use crate::host::Host;
use crate::machine::{Attempt, Machine};
use crate::memory::{Arena, root};
use crate::word::{Value, Word};

impl<W: Word, A: Arena<W>, C: Code> Machine<W, A, C> {
    /// Jumps and calls of known procedures.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn jump<H: Host>(&mut self) -> Attempt {
        let Instruction { action, previous, left, right, .. } = self.instruction;
        let condition = previous as u8;
        let holds = match action {
            Action::JumpSpecial => {
                left == Value::from_special_number(condition & Special::Null as u8)
            }
            Action::JumpPair => self.is(left, Kind::Pair),
            Action::JumpEq => left == right,
            Action::JumpCompare | Action::JumpZero => {
                if action == Action::JumpZero {
                    self.instruction.right = Value::from_count(0);
                    self.instruction.previous += usize::from(Relation::Equal.condition(true));
                }
                self.compare::<H>()? & outcome::taken_on(self.instruction.previous as u8 & !1) != 0
            }
            _ => {
                if action == Action::Call {
                    self.memory.push(Value::from_count(self.memory.registers.pc));
                }
                condition & 1 == 0
            }
        };
        if holds == (condition & 1 == 0) {
            self.memory.registers.pc = self.instruction.last;
        }
        Ok(())
    }

    /// Gives a loop's counter its next value, and goes round again unless that is the bound.
    pub(super) fn count_round(&mut self) -> Value<W> {
        let Instruction { previous: bound, last, left, .. } = self.instruction;
        let count = left.count().wrapping_add(1);
        if count != bound {
            self.memory.registers.pc = last;
        }
        Value::from_count(count)
    }

    pub(super) fn leave(&mut self) -> Attempt {
        self.memory.discard(self.instruction.first);
        self.memory.registers.pc = self.memory.pop().count();
        self.memory.discard(self.instruction.last);
        Ok(())
    }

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

    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn gather(&mut self) -> Attempt {
        loop {
            self.need(2)?;
            if self.memory.slot(0).count() == 0 {
                self.memory.discard(1);
                return Ok(());
            }
            self.next_item(usize::MAX)?;
            let list = self.memory.cons(self.memory.slot(3), self.memory.slot(2));
            self.memory.set_slot(3, list);
            self.memory.set_slot(2, self.memory.slot(1));
            let surplus = self.memory.pop().count();
            self.memory.set_slot(0, Value::from_count(surplus.wrapping_sub(1)));
        }
    }

    #[cfg_attr(target_os = "none", inline(never))]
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
            self.memory.push(self.item(list, 0));
            self.memory.push(self.item(list, 1));
            self.memory.push(return_address);
        }
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn slide(&mut self) -> Attempt {
        let Instruction { first: arguments, previous: temporaries, last: parameters, .. } =
            self.instruction;
        if self.begin() {
            self.memory
                .set_root(root::SCRATCH, self.memory.slot(arguments.wrapping_add(temporaries)));
        }
        let distance = temporaries.wrapping_add(parameters).wrapping_add(1);
        while self.next_item(arguments)? {
            let slot = arguments - 1 - self.item_index();
            self.memory.set_slot(slot.wrapping_add(distance), self.memory.slot(slot));
        }
        self.memory.discard(distance);
        let return_address = self.take_scratch();
        self.memory.push(return_address);
        Ok(())
    }

    /// Makes an array of how many slots were left out below, the next address, and the slots from
    /// the top down.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn capture(&mut self) -> Attempt {
        let depth = self.memory.depth();
        // An operand of 0 asks for all the slots.
        let wanted = self.instruction.first;
        let slots = if wanted.wrapping_sub(1) < depth { wanted } else { depth };
        self.construct(Kind::Stack as u8, 0, Value::from_count(slots + 2))?;
        while self.next_item(slots + 2)? {
            self.fill(match self.item_index() {
                0 => Value::from_count(depth - slots),
                1 => Value::from_count(self.memory.registers.pc),
                index => self.memory.slot(index - 2),
            });
        }
        self.give_scratch()
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn restore(&mut self) -> Attempt {
        if self.state.progress == 0 {
            let copy = self.memory.slot(0);
            self.expect(copy, Kind::Stack as u8)?;
            self.memory.set_root(root::SCRATCH, copy);
            self.memory.discard(self.memory.depth().wrapping_sub(self.item(copy, 0).count()));
            self.begin();
        }
        let copy = self.memory.root(root::SCRATCH);
        let count = self.length(copy).saturating_sub(1);
        while self.need(1).and_then(|()| self.next_item(count))? {
            self.memory
                .push(self.memory.read(copy.index().wrapping_add(2 + count - self.item_index())));
        }
        self.take_scratch();
        self.memory.registers.pc = self.memory.pop().count();
        Ok(())
    }
}
