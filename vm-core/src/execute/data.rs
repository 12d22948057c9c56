//! Making, reading and changing pairs, arrays, records and closures.

use smidge_bytecode::instruction::Action;
use smidge_bytecode::{FaultCode, Kind};

use crate::code::Code;
use crate::decode::Decoded;
use crate::machine::{Attempt, Machine};
use crate::memory::{Arena, array_size, root};
use crate::word::{Value, Word};

impl<W: Word, A: Arena<W>, C: Code> Machine<W, A, C> {
    /// The index of the first item of the object under construction, which is made when the
    /// instruction begins. `second` is its length or its code, if it has one.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn construct(
        &mut self,
        kind: u8,
        length: usize,
        second: Value<W>,
    ) -> Attempt<usize> {
        let prefix = if kind > Kind::Procedure as u8 { 1 } else { 2 };
        if self.state.progress == 0 {
            let is_array = kind <= Kind::Stack as u8;
            let size = if is_array { array_size::<W>(kind, length) } else { prefix + length };
            self.need(size)?;
            let header = Value::header(kind, if is_array { 0 } else { (size - 1) as u8 });
            let index = self.memory.allocate(size, header, second);
            self.memory.set_root(root::SCRATCH, Value::object(index));
            self.begin();
        }
        Ok(self.memory.root(root::SCRATCH).index() + prefix)
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub fn take_scratch(&mut self) -> Value<W> {
        let value = self.memory.root(root::SCRATCH);
        self.memory.set_root(root::SCRATCH, Value::default());
        value
    }

    pub(super) fn pack(&mut self, kind: u8, count: usize, second: Value<W>) -> Attempt<Value<W>> {
        // All items are valid values before any is checked, since a fault may lead to a collection.
        let start = self.construct(kind, count, second)?;
        while let Some(done) = self.next_item(2 * count)? {
            if let Some(slot) = done.checked_sub(count) {
                self.admit(kind, self.memory.slot(slot))?;
            } else {
                self.memory.write(start + done, self.memory.slot(count - 1 - done));
            }
        }
        self.memory.discard(count);
        Ok(self.take_scratch())
    }

    pub(super) fn make(&mut self, kind: u8, length: Value<W>, fill: Value<W>) -> Attempt<Value<W>> {
        let count = self.index(length, usize::MAX)?;
        self.admit(kind, fill)?;
        let start = self.construct(kind, count, length)?;
        let mut word = fill;
        if kind == Kind::Bytevector as u8 {
            word = Value((0..W::BITS / 8).fold(W::new(0), |bytes, _| bytes << 8 | fill.0 >> 1));
        }
        while let Some(done) = self.next_item(array_size::<W>(kind, count) - 2)? {
            self.memory.write(start + done, word);
        }
        Ok(self.take_scratch())
    }

    /// The index of the item of `object` that an instruction means, once all is checked. `key` is
    /// an array's index or a record's type.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn locate(
        &self,
        instruction: &Decoded,
        object: Value<W>,
        key: Value<W>,
    ) -> Attempt<usize> {
        let operand = instruction.target;
        let mut index = Value::from_count(operand);
        match instruction.action {
            Action::Part | Action::SetPart => self.expect(object, Kind::Pair as u8)?,
            Action::Ref | Action::Set | Action::SetAt => {
                self.expect(object, operand as u8)?;
                index = key;
            }
            action => {
                let fits = if matches!(action, Action::Field | Action::SetField) {
                    (Kind::Procedure as u8..=Kind::Symbol as u8).contains(&self.kind(object))
                } else {
                    self.is_record(object, key)
                };
                if !fits {
                    return self.fail(FaultCode::WRONG_RECORD, object);
                }
            }
        }
        self.index(index, self.items(object).length)
    }

    pub(super) fn store(
        &mut self,
        instruction: &Decoded,
        left: Value<W>,
        value: Value<W>,
    ) -> Attempt {
        let (object, key) = match instruction.action {
            Action::Set | Action::RecordSet => (self.memory.pop(), left),
            Action::SetAt => (left, self.place(instruction.operands[1])),
            _ => (left, left),
        };
        let index = self.locate(instruction, object, key)?;
        self.set_item(object, index, value)
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn is_record(&self, value: Value<W>, record_type: Value<W>) -> bool {
        self.is(value, Kind::Record) && self.field(value, 0) == record_type
    }

    pub(super) fn eqv(&self, left: Value<W>, right: Value<W>) -> bool {
        let kind = self.kind(left);
        let is_scalar = (Kind::Integer as u8..=Kind::Character as u8).contains(&kind);
        left == right
            || is_scalar && self.kind(right) == kind && self.bits(left) == self.bits(right)
    }
}
