//! Changing a program's values between instructions, for debuggers. Nothing here collects, so values
//! stay good until the next step; what finds no room gives `None`.

use smidge_bytecode::Kind;

use super::Vm;
use crate::accelerator::Accelerator;
use crate::code::Code;
use crate::memory::{Arena, RESERVE, object_size};
use crate::word::{Integer, Value, Word};

/// The most words in a boxed number.
const BOX: usize = 6;

#[doc(hidden)]
impl<W: Word, A: Arena<W>, C: Code, X: Accelerator<W, C>> Vm<W, A, C, X> {
    fn has_room(&self, words: usize) -> bool {
        self.machine.memory.free() >= words + RESERVE
    }

    /// The integer, float or character with these bits.
    pub fn make_scalar(&mut self, kind: Kind, bits: W::Integer) -> Option<Value<W>> {
        self.has_room(BOX).then(|| self.machine.scalar(kind, bits))
    }

    /// An integer of any size. On a word of less than 64 bits, one beyond 32 is for a host with the
    /// part `int64`.
    pub fn make_integer(&mut self, integer: i64) -> Option<Value<W>> {
        self.has_room(BOX).then(|| match W::BITS {
            64 => self.machine.scalar(Kind::Integer, Integer::wrap(integer)),
            _ => self.machine.long(&integer.into()),
        })
    }

    /// A new pair, vector, string or bytevector.
    pub fn make_compound(&mut self, kind: Kind, items: &[Value<W>]) -> Option<Value<W>> {
        if let (Kind::Pair, &[car, cdr]) = (kind, items) {
            return self.has_room(2).then(|| self.machine.memory.cons(car, cdr));
        }
        let (header, length) = (Value::header(kind as u8, 0), Value::from_count(items.len()));
        let size = object_size(header, length);
        let is_array = matches!(kind, Kind::Vector | Kind::String | Kind::Bytevector);
        let start = (is_array && self.has_room(size + 1))
            .then(|| self.machine.memory.allocate(size, header, length))?;
        (start + 2..start + size)
            .for_each(|word| self.machine.memory.write(word, Value::default()));
        let array = Value::object(start);
        let mut items = items.iter().enumerate();
        items.all(|(index, &item)| self.set_item(array, index, item)).then_some(array)
    }

    /// Changes what [`crate::Inspector::item`] gives, unless the object is constant or cannot hold
    /// `value` there.
    pub fn set_item(&mut self, object: Value<W>, index: usize, value: Value<W>) -> bool {
        let machine = &mut self.machine;
        let culprit = machine.state.culprit.get();
        let is_set =
            index < machine.length(object) && machine.set_item(object, index, value).is_ok();
        machine.state.culprit.set(culprit);
        is_set
    }

    /// Changes what [`crate::Inspector::slot`] gives, if there is such a slot.
    pub fn set_slot(&mut self, slot: usize, value: Value<W>) -> bool {
        let exists = self.inspect().slot(slot).is_some();
        if exists {
            self.machine.memory.set_slot(slot, value);
        }
        exists
    }

    /// Changes what [`crate::Inspector::global`] gives, if there is such a global.
    pub fn set_global(&mut self, index: usize, value: Value<W>) -> bool {
        let exists = self.inspect().global(index).is_some();
        if exists {
            self.machine.memory.write(self.machine.memory.registers.globals + index, value);
        }
        exists
    }
}
