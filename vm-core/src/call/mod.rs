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
use crate::long::Halves;
use crate::machine::{Attempt, Machine};
use crate::memory::Arena;
use crate::word::{Integer, Value, Word};

/// The call that is under way.
#[derive(Default)]
pub struct Exchange<W> {
    /// How many slots its arguments take.
    pub count: u8,
    /// The value so far. A header stands for a box of its kind around `bits`. That is made only once
    /// the host has returned, so that the reserve is enough however often a value is given.
    pub answer: Value<W>,
    /// Only a word of 16 bits needs the second.
    bits: [W; 2],
    /// The rest of them, if the header is a long's.
    high: i32,
    /// The value of a call that gives none.
    pub nothing: Value<W>,
    /// The words that the call has taken from the heap.
    taken: usize,
}

impl<W: Word> Exchange<W> {
    #[inline(always)]
    fn give_box(&mut self, kind: Kind, bits: W::Integer) {
        self.answer = Value::header(kind as u8, 0);
        self.bits = [W::wrap(bits), W::wrap(bits.shift_right(16))];
    }
}

impl<W: Word, A: Arena<W>, C: Code> Machine<W, A, C> {
    /// Reads or sets the register `index`, or runs that SVC, and pops its arguments.
    #[inline(always)]
    pub fn call_and_pop<H: Host>(&mut self, host: &mut H, index: u8) -> Attempt {
        self.call_host(host, self.instruction.action as u8, index)?;
        self.memory.discard(self.call.count.into());
        self.give(self.call.answer)
    }

    /// The same for the action with that number, but it leaves the arguments, and the value in
    /// `call`. Every cycle here counts in each of a firmware's own calls.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn call_host<H: Host>(&mut self, host: &mut H, action: u8, index: u8) -> Attempt {
        keep_quick();
        (self.call.answer, self.call.taken) = (self.call.nothing, 0);
        let call = Arguments::<W, A, C, H>::of(self);
        if action == Action::Service as u8 {
            call.0.call.count = host.arity(index).max(1);
            host.service(index, call)
        } else if action == Action::GetRegister as u8 {
            call.0.call.count = 0;
            host.get(index, call)
        } else {
            call.0.call.count = 1;
            host.set(index, call)
        }?;
        if self.call.answer.is_header() { self.box_answer::<H>() } else { Ok(()) }
    }

    #[cfg_attr(target_os = "none", inline(never))]
    fn box_answer<H: Host>(&mut self) -> Attempt {
        if !self.can_box::<H>() {
            return Err(smidge_bytecode::FaultCode::OVERFLOW.into());
        }
        let [low, high] = self.call.bits;
        let (low, high) = (low.signed(), high.signed());
        let bits = if W::BITS > 16 { low } else { high.shift_left(16) | low & 0xffff.into() };
        if W::BITS < 64 && self.call.answer == Self::long_header() && has!(H, INT64) {
            self.call.answer = self.long(&Halves { low: bits.low_32(), high: self.call.high });
            return Ok(());
        }
        let kind = if self.call.answer.heads(Kind::Float) { Kind::Float } else { Kind::Integer };
        self.call.answer = self.scalar(kind, bits);
        Ok(())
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

/// Tells the AVR compactor to spend no cycles on making the calling function smaller.
#[inline(always)]
pub fn keep_quick() {
    #[cfg(target_arch = "avr")]
    #[allow(unsafe_code)]
    // SAFETY: it is no instruction.
    unsafe {
        core::arch::asm!("smidge_quick = 1", options(nomem, nostack, preserves_flags));
    }
}
