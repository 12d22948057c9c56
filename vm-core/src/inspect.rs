//! Looking into a program between steps, for fault reports, debuggers and tests.

use smidge_bytecode::{Kind, Op, Special};

use crate::accelerator::Registers;
use crate::code::Code;
use crate::machine::Machine;
use crate::memory::{Arena, root};
use crate::word::{Float, Integer, Value, Word};

/// How many words [`Inspector::snapshot`] gives.
pub const SNAPSHOT: usize = 9;

/// A read-only view of a VM. Values mean nothing during a collection, or after the next step.
// What firmware uses of it is inlined. A machine that is reached through a field is no longer at a
// known address in any of its functions, which makes an AVR's VM a fifth larger.
pub struct Inspector<'a, W, A, C>(pub(crate) &'a Machine<W, A, C>);

/// What a value is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum View {
    /// An integer.
    Integer(i64),
    /// A float.
    Float(f64),
    /// A character.
    Character(char),
    /// A boolean, the empty list and the like.
    Special(Special),
    /// A procedure.
    Procedure {
        /// The address of its arity byte.
        address: usize,
        /// How many fields [`Inspector::item`] can give.
        fields: usize,
    },
    /// A pair, array, record, symbol or stack, and how many items [`Inspector::item`] can give.
    Compound(Kind, usize),
}

impl<W: Word, A: Arena<W>, C: Code> Inspector<'_, W, A, C> {
    /// The registers. `fuel` is what the last step left of its budget, negative if it overran.
    #[inline(always)]
    pub fn registers(&self) -> &Registers<W> {
        &self.0.memory.registers
    }

    /// The whole arena.
    #[inline(always)]
    pub fn arena(&self) -> &[W] {
        self.0.memory.arena.as_ref()
    }

    /// The registers that [`crate::Vm::from_snapshot`] needs, a word each.
    #[inline(always)]
    pub fn snapshot(&self) -> [W; SNAPSHOT] {
        let Registers { acc, pc, top, heap, base, globals, marks, floor, .. } = *self.registers();
        let word = W::new;
        let (acc, culprit) = (acc.0, self.culprit().0);
        [
            acc,
            culprit,
            word(pc),
            word(top),
            word(heap),
            word(base),
            word(globals),
            word(marks),
            word(floor),
        ]
    }

    /// Whether a collection is under way.
    pub fn is_collecting(&self) -> bool {
        self.0.collector.is_running()
    }

    /// Whether the next step begins an instruction, and does not go on with one or with a collection.
    pub fn is_between_instructions(&self) -> bool {
        !self.is_collecting() && self.0.state.progress == 0
    }

    /// How many words the stack has.
    #[inline(always)]
    pub fn stack_words(&self) -> usize {
        self.0.memory.depth()
    }

    /// How many words the heap has, garbage included.
    pub fn heap_words(&self) -> usize {
        self.registers().heap.saturating_sub(self.registers().floor)
    }

    /// How many words lie between the heap and the stack.
    pub fn free_words(&self) -> usize {
        self.0.memory.free()
    }

    /// How many free words the program wanted when it ran out of memory.
    pub fn needed_words(&self) -> usize {
        self.0.state.needed
    }

    /// The stack's slot `slot`, counted from the top.
    ///
    /// A return address of 0 marks an interruption. Under the arguments of that frame lie its cause,
    /// the address of the interrupted instruction and the accumulator, and then the stack as it was
    /// before that instruction.
    pub fn slot(&self, slot: usize) -> Option<Value<W>> {
        (slot < self.stack_words()).then(|| self.0.memory.slot(slot))
    }

    /// The global `index`.
    pub fn global(&self, index: usize) -> Option<Value<W>> {
        let Registers { globals, marks, .. } = *self.registers();
        (index < marks.saturating_sub(globals)).then(|| self.0.memory.read(globals + index))
    }

    /// The value that the program's fault is about.
    #[inline(always)]
    pub fn culprit(&self) -> Value<W> {
        self.0.state.culprit.get()
    }

    /// The value of the procedure that has just [`crate::Outcome::Returned`].
    #[inline(always)]
    pub fn result(&self) -> Value<W> {
        self.0.memory.root(root::SCRATCH)
    }

    /// The low 32 bits of `value`, if it is an integer. [`Self::view`] gives them all.
    #[inline(always)]
    pub fn integer(&self, value: Value<W>) -> Option<i32> {
        if self.0.is(value, Kind::Integer) { Some(self.0.bits(value).low_32()) } else { None }
    }

    /// `value` as a 32-bit float, if it is a number.
    #[inline(always)]
    pub fn float(&self, value: Value<W>) -> Option<f32> {
        let is_number = self.0.is(value, Kind::Integer) || self.0.is(value, Kind::Float);
        if is_number { Some(self.0.any_as_float(value).single()) } else { None }
    }

    /// `value` as a flag: only `#f` and 0 are false.
    #[inline(always)]
    pub fn boolean(&self, value: Value<W>) -> bool {
        !value.is(Special::False) && value != Value::from_count(0)
    }

    /// What kind of value it is.
    #[inline(always)]
    pub fn kind(&self, value: Value<W>) -> Kind {
        Kind::from_number(self.0.kind(value))
    }

    /// The characters of `value`, if it is a string.
    pub fn text(&self, value: Value<W>) -> Option<impl Iterator<Item = char>> {
        (self.kind(value) == Kind::String)
            .then(|| (0..).map_while(move |index| self.character(value, index)))
    }

    /// One of those.
    #[inline(always)]
    pub fn character(&self, string: Value<W>, index: usize) -> Option<char> {
        if !self.0.is(string, Kind::String) || index >= self.0.length(string) {
            return None;
        }
        char::from_u32(self.0.bits(self.0.item(string, index)).low_32() as u32)
    }

    /// The addresses that the calls under way will return to, innermost first. Log them after a
    /// fault's own, for `smidge explain`.
    ///
    /// The stack does not mark them, so these are its integers that are the address after a call.
    /// Now and then one is an ordinary number.
    pub fn return_addresses(&self) -> impl Iterator<Item = usize> {
        (0..self.stack_words()).filter_map(|slot| self.return_address(slot))
    }

    /// The one of those that is in `slot`, if any.
    #[inline(always)]
    pub fn return_address(&self, slot: usize) -> Option<usize> {
        let word = self.0.memory.slot(slot);
        if word.is_small() && self.0.follows_call(word.count()) { Some(word.count()) } else { None }
    }

    /// How many words of the heap `value` itself takes.
    pub fn words(&self, value: Value<W>) -> usize {
        value.as_heap().map_or(0, |index| self.0.memory.extent(index).0.next_multiple_of(2))
    }

    /// What `value` is.
    pub fn view(&self, value: Value<W>) -> View {
        let bits = self.0.bits(value);
        match Kind::from_number(self.0.kind(value)) {
            Kind::Integer if self.0.holds_long(value) => View::Integer(self.0.halves(value).into()),
            Kind::Integer => View::Integer(bits.into()),
            Kind::Float => View::Float(W::Float::from_bits(bits).into()),
            Kind::Character => View::Character(
                char::from_u32(bits.low_32() as u32).unwrap_or(char::REPLACEMENT_CHARACTER),
            ),
            Kind::Special => {
                let known = [Special::False, Special::True, Special::Null, Special::Eof];
                View::Special(
                    known
                        .into_iter()
                        .find(|&special| value.is(special))
                        .unwrap_or(Special::Unspecified),
                )
            }
            Kind::Procedure => {
                View::Procedure { address: self.0.code_of(value), fields: self.0.length(value) }
            }
            kind => View::Compound(kind, self.0.length(value)),
        }
    }

    /// Item `index` of a compound value or a closure. A pair's are its car and cdr, and a symbol's
    /// is its name, which is nonsense if the image leaves names out.
    pub fn item(&self, value: Value<W>, index: usize) -> Value<W> {
        self.0.item(value, index)
    }
}

impl<W: Word, A: Arena<W>, C: Code> Machine<W, A, C> {
    fn follows_call(&self, address: usize) -> bool {
        const fn opcodes(first: Op, last: Op) -> core::ops::Range<u8> {
            first.first()..last.first() + last.row().count
        }
        let mut length = 1;
        while address <= self.memory.registers.length && length <= 5 {
            let (start, operand) = (address.wrapping_sub(length), address.wrapping_sub(length - 1));
            let opcode = self.byte(start);
            if length == 1 && const { opcodes(Op::Apply, Op::Apply) }.contains(&opcode)
                || length == 2 && const { opcodes(Op::Call, Op::Call) }.contains(&opcode)
                || length == 2 && opcode == const { Op::ApplyMany.first() }
                || const { opcodes(Op::CallFar, Op::CallBare) }.contains(&opcode)
                    && self.count_at(operand).1 == address
            {
                return true;
            }
            length += 1;
        }
        false
    }
}
