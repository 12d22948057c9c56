//! Making, reading and changing pairs, arrays, records and closures.

use smidge_bytecode::constant::Arity;
use smidge_bytecode::instruction::{Action, Input};
use smidge_bytecode::{FaultCode, Kind, Special};

use crate::code::Code;
use crate::decode::Instruction;
use crate::has;
use crate::host::Host;
use crate::machine::{Attempt, Machine};
use crate::memory::{Arena, object_size, root};
use crate::object::is_scalar;
use crate::word::{Value, Word};

impl<W: Word, A: Arena<W>, C: Code> Machine<W, A, C> {
    /// How many words of a new array count as one item of work.
    const BATCH: usize = if W::BITS == 64 { 1024 } else { 8 };

    /// Makes the object that the instruction goes on to fill, unless it has begun already. `second`
    /// is the object's length or its code, if it has one.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn construct(&mut self, kind: u8, length: usize, second: Value<W>) -> Attempt {
        if self.state.progress == 0 {
            let count = if kind <= Kind::Stack as u8 {
                0
            } else {
                (length + usize::from(kind == Kind::Procedure as u8)) as u8
            };
            let header = Value::header(kind, count);
            let size = object_size(header, second);
            self.need(size)?;
            let index = self.memory.allocate(size, header, second);
            self.memory.set_root(root::SCRATCH, Value::object(index));
        }
        Ok(())
    }

    /// Sets the current word of the object under construction.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn fill(&mut self, word: Value<W>) {
        let index = self.memory.root(root::SCRATCH).index();
        let prefix =
            if self.memory.read(index).header_kind() > Kind::Procedure as u8 { 1 } else { 2 };
        self.memory.write((index + prefix).wrapping_add(self.item_index()), word);
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub fn take_scratch(&mut self) -> Value<W> {
        let value = self.memory.root(root::SCRATCH);
        self.memory.set_root(root::SCRATCH, Value::default());
        value
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn give_scratch(&mut self) -> Attempt {
        let object = self.take_scratch();
        self.give(object)
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn pack<H: Host>(&mut self) -> Attempt {
        let Instruction { action, first: count, last, .. } = self.instruction;
        let (kind, second) = match action {
            Action::Closure => (Kind::Procedure as u8, Value::constant(last)),
            _ => (last as u8, Value::from_count(count)),
        };
        self.construct(kind, count, second)?;
        while self.next_item(count)? {
            let value = self.memory.slot(count - 1 - self.item_index());
            if has!(H, DATA)
                && let Err(failure) = self.admit(kind, value)
            {
                // A collection must not meet the unfinished object.
                self.take_scratch();
                return Err(failure);
            }
            self.fill(value);
        }
        self.memory.discard(count);
        self.give_scratch()
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn make<H: Host>(&mut self) -> Attempt {
        let Instruction { first, left: length, right: mut word, .. } = self.instruction;
        let kind = first as u8;
        self.expect_below(length, usize::MAX)?;
        if has!(H, DATA) {
            self.admit(kind, word)?;
            if kind == Kind::Bytevector as u8 {
                word = Value((0..W::BITS / 8).fold(W::new(0), |bytes, _| bytes << 8 | word.0 >> 1));
            }
        }
        self.construct(kind, 0, length)?;
        let words = object_size(Value::header(kind, 0), length) - 2;
        let start = self.memory.root(root::SCRATCH).index() + 2;
        while self.next_item(words.div_ceil(Self::BATCH))? {
            let first = self.item_index().wrapping_mul(Self::BATCH);
            let end = words.min(first.wrapping_add(Self::BATCH));
            if W::BITS == 64
                && let Some(batch) = self.memory.arena.as_mut().get_mut(start + first..start + end)
            {
                batch.fill(word.0);
                continue;
            }
            for offset in first..end {
                self.memory.write(start + offset, word);
            }
        }
        self.give_scratch()
    }

    /// Reads or stores an item of a pair, array, record or closure.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn access<H: Host>(&mut self) -> Attempt {
        let Instruction { action, previous, last, left, right, .. } = self.instruction;
        // The key is an array's index or a record's type.
        let (object, key) = match action {
            Action::Set | Action::RecordSet => (self.memory.pop(), left),
            Action::SetAt => (left, self.place(previous)),
            _ => (left, right),
        };
        let mut index =
            if self.instruction.input == Input::Update { right } else { Value::from_count(last) };
        let fits = match action {
            Action::Field | Action::SetField => {
                let kind = self.kind(object);
                kind >= Kind::Procedure as u8 && kind <= Kind::Symbol as u8
            }
            Action::RecordRef | Action::RecordSet => self.is_record::<H>(object, key),
            Action::Part | Action::SetPart => {
                self.expect(object, Kind::Pair as u8).map(|()| true)?
            }
            _ => {
                index = key;
                self.expect(object, last as u8).map(|()| true)?
            }
        };
        if !fits {
            return self.fail(FaultCode::WRONG_RECORD, object);
        }
        self.expect_below(index, self.length(object))?;
        let reads =
            matches!(action, Action::Part | Action::Field | Action::RecordRef | Action::Ref);
        if has!(H, DATA) {
            return if reads {
                self.give(self.item(object, index.count()))
            } else {
                self.set_item(object, index.count(), self.acc())
            };
        }
        // Without that feature every item is a word in the heap.
        let word = self.items(object).0.wrapping_add(index.count());
        if !reads {
            self.memory.write(word, self.acc());
        }
        self.give(self.memory.read(word))
    }

    /// An array's length or a procedure's arity.
    pub(super) fn size<H: Host>(&mut self) -> Attempt {
        let Instruction { action, first, left, .. } = self.instruction;
        let size = if action == Action::Length || !has!(H, DATA) {
            self.expect(left, first as u8)?;
            self.length(left)
        } else {
            self.expect(left, Kind::Procedure as u8)?;
            Arity(self.byte(self.code_of(left))).required().into()
        };
        self.give(Value::from_count(size))
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn test<H: Host>(&self) -> bool {
        let Instruction { action, first, left, right, .. } = self.instruction;
        match action {
            Action::Is => self.kind(left) == first as u8,
            Action::IsRecord => self.is_record::<H>(left, right),
            Action::Not => left.is(Special::False),
            _ => self.is_eqv::<H>(left, right),
        }
    }

    pub(super) fn is_eqv<H: Host>(&self, left: Value<W>, right: Value<W>) -> bool {
        let kind = self.kind(left);
        if !is_scalar(kind) {
            return left == right;
        }
        self.kind(right) == kind
            && self.bits(left) == self.bits(right)
            && (!has!(H, INT64) || self.high(left) == self.high(right))
    }

    #[cfg_attr(target_os = "none", inline(never))]
    fn is_record<H: Host>(&self, value: Value<W>, record_type: Value<W>) -> bool {
        self.is(value, Kind::Record) && has!(H, DATA) && self.item(value, 0) == record_type
    }
}
