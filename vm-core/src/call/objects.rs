//! Making strings, bytevectors and lists for the firmware, which gives them to the program.

use smidge_bytecode::{Kind, Special};

use crate::code::Code;
use crate::host::Host;
use crate::machine::{Attempt, Machine};
use crate::memory::{Arena, object_size};
use crate::object::packed;
use crate::word::{Integer, Value, Word};

/// The most words in a box. A long takes another cell.
const BOX: usize = 4;

/// Budget units for each item that is stored.
const ITEM_COST: u8 = 4;

impl<W: Word, A: Arena<W>, C: Code> Machine<W, A, C> {
    /// Asks for a collection unless `words` can be taken. The next attempt makes every object
    /// again, so that collection must find room for all of them.
    #[cfg_attr(target_os = "none", inline(never))]
    fn claim(&mut self, words: usize) -> Attempt {
        let room = self.need(words);
        self.state.needed += self.call.taken;
        self.call.taken += words;
        room
    }

    /// Begins to count the words that the firmware's objects take.
    pub fn forget_claims(&mut self) {
        self.call.taken = 0;
    }

    /// Makes sure of room for the number or character with these bits.
    pub fn claim_box(&mut self, kind: Kind, bits: W::Integer) -> Attempt {
        if Self::unboxed(kind as u8, bits).is_some() { Ok(()) } else { self.claim(BOX) }
    }

    pub(super) fn reserve(&mut self, words: usize) -> Attempt {
        let taken = self.call.taken;
        self.claim(words.min(usize::MAX / 4)).map(|()| self.call.taken = taken)
    }

    /// A new array of `length` items, and the index of its first. They are all zero.
    fn array(&mut self, kind: Kind, length: usize) -> Attempt<usize> {
        let (header, second) = (Value::header(kind as u8, 0), Value::from_count(length));
        let size =
            if second.count() == length { object_size(header, second) } else { usize::MAX / 4 };
        self.claim(size.next_multiple_of(2))?;
        let start = self.memory.allocate(size, header, second);
        for index in start + 2..start + size {
            self.memory.write(index, Value::default());
        }
        Ok(start)
    }

    pub fn string(&mut self, text: &str) -> Attempt<Value<W>> {
        let start = self.array(Kind::String, text.chars().fold(0, |count, _| count + 1))?;
        for (index, character) in (start + 2..).zip(text.chars()) {
            let code = W::Integer::from(character as i32);
            self.claim_box(Kind::Character, code)?;
            let character = self.scalar(Kind::Character, code);
            self.memory.write(index, character);
            self.charge(ITEM_COST);
        }
        Ok(Value::object(start))
    }

    pub(super) fn bytevector(&mut self, bytes: &[u8]) -> Attempt<Value<W>> {
        let start = self.array(Kind::Bytevector, bytes.len())?;
        let words = if W::BITS == 64 { bytes.as_chunks().0 } else { &[] };
        for (index, &word) in (start + 2..).zip(words) {
            self.memory.write(index, Value(W::wrap(Integer::wrap(i64::from_le_bytes(word)))));
        }
        for (index, &byte) in bytes.iter().enumerate().skip(size_of_val(words)) {
            let (word, shift) = packed::<W>(start + 2, index);
            let byte = Value::from_count(byte.into());
            self.memory.write(word, self.memory.read(word).with_byte_at(shift, byte));
            self.charge(ITEM_COST);
        }
        Ok(Value::object(start))
    }

    /// Copies as many bytes of `bytevector` as `buffer` holds, and gives their number.
    pub(super) fn copy_bytes(&self, bytevector: Value<W>, buffer: &mut [u8]) -> usize {
        let (start, length) = self.items(bytevector);
        let (length, mut done) = (length.min(buffer.len()), 0);
        if W::BITS == 64 && bytevector.as_heap().is_some() {
            for (index, chunk) in (start..).zip(buffer[..length].as_chunks_mut().0) {
                *chunk = i64::to_le_bytes(self.memory.read(index).0.signed().into());
                done += chunk.len();
            }
        }
        for (index, byte) in buffer.iter_mut().enumerate().take(length).skip(done) {
            *byte = self.item(bytevector, index).count() as u8;
        }
        length
    }

    /// A list of the call's value so far.
    pub(super) fn pair_of_answer<H: Host>(&mut self) -> Attempt<Value<W>> {
        if self.call.answer.is_header() {
            self.claim(BOX + if self.call.answer == Self::long_header() { 2 } else { 0 })?;
            self.box_answer::<H>()?;
        }
        self.claim(2)?;
        self.charge(ITEM_COST);
        Ok(self.memory.cons(self.call.answer, Value::special(Special::Null)))
    }
}
