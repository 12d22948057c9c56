//! The VM's side of a register access or an SVC.
//!
//! The collector never runs during a call. A call that finds the heap full fails with
//! `Failure::COLLECT`, and is made again from its start afterwards.

mod arguments;
mod objects;

use smidge_bytecode::instruction::Action;
use smidge_bytecode::{Kind, Special};

pub use self::arguments::Arguments;
use crate::code::Code;
use crate::has;
use crate::host::Host;
use crate::machine::{Attempt, Machine};
use crate::memory::Arena;
use crate::word::{Integer, Value, Word};

/// The call that is under way.
pub struct Exchange<W> {
    /// Where the stack's top will be when the arguments have been popped.
    pub end: usize,
    /// The value so far, unless that needs a box.
    answer: Value<W>,
    /// The kind of box that it needs, or [`Kind::Special`]. The box is made only once the host has
    /// returned, so that the reserve is enough however often a value is given.
    boxed: Kind,
    /// The box's bits. Only a word of 16 bits needs the second.
    bits: [W; 2],
    /// The words that the call has taken from the heap.
    taken: usize,
}

impl<W: Word> Exchange<W> {
    pub fn new() -> Self {
        let (answer, bits) = Default::default();
        Self { end: 0, answer, boxed: Kind::Special, bits, taken: 0 }
    }

    #[inline(always)]
    fn give_box(&mut self, kind: Kind, bits: W::Integer) {
        (self.boxed, self.bits) = (kind, [W::wrap(bits), W::wrap(bits.shift_right(16))]);
    }

    #[inline(always)]
    fn bits(&self) -> W::Integer {
        let [low, high] = self.bits.map(W::signed);
        if W::BITS > 16 { low } else { high.shift_left(16) | low & 0xffff.into() }
    }
}

impl<W: Word, A: Arena<W>, C: Code> Machine<W, A, C> {
    /// Reads or sets the register `index`, or runs that SVC. The arguments are on the stack.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn call_host<H: Host>(&mut self, host: &mut H, action: Action, index: u8) -> Attempt {
        let count = match action {
            Action::Service => host.arity(index).max(1),
            _ => (action == Action::SetRegister).into(),
        };
        let registers = &self.memory.registers;
        self.call.end = registers.top.wrapping_add(count.into()).min(registers.base);
        self.call.answer = self.outside(Special::Unspecified);
        (self.call.boxed, self.call.taken) = (Kind::Special, 0);
        let call = Arguments::<W, A, C, H>::of(self);
        match action {
            Action::GetRegister => host.get(index, call),
            Action::SetRegister => host.set(index, call),
            _ => host.service(index, call),
        }?;
        if self.call.boxed != Kind::Special {
            if !self.can_box::<H>() {
                return Err(smidge_bytecode::FaultCode::OVERFLOW.into());
            }
            self.call.answer = self.scalar(self.call.boxed, self.call.bits());
        }
        self.memory.registers.top = self.call.end;
        self.give(self.call.answer)
    }

    /// A boolean or the unspecified value as the program gets it from the board. BASIC has only
    /// numbers: -1 for true, and 0 for the rest.
    #[inline(always)]
    pub fn outside(&self, special: Special) -> Value<W> {
        match self.memory.registers.wrapping {
            true if special == Special::True => Value::from_operand(usize::MAX),
            true => Value::from_count(0),
            false => Value::special(special),
        }
    }

    /// Whether there can be numbers that do not fit in a word.
    #[inline(always)]
    pub fn can_box<H: Host>(&self) -> bool {
        W::BITS > 16 || has!(H, INT32) && !(H::PARTS_VARY && self.state.lacks_boxes)
    }
}
