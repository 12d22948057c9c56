//! Fast paths: code that runs the common cases of the hot instructions and nothing else.
//!
//! A fast path stops in front of anything that it does not handle, with nothing of that
//! instruction done, and the VM proper takes over for one instruction. So it defines no semantics,
//! and every program runs without it.

mod portable;
mod session;
#[cfg(any(cortex_m, not(target_os = "none")))]
pub mod thumb;

use smidge_bytecode::instruction::Action;

pub use self::portable::Portable;
pub use self::session::Session;
use crate::code::Code;
use crate::host::{Failure, Host};
use crate::long::long_operation;
pub use crate::long::{Halves, Longs};
use crate::memory::Arena;
pub use crate::memory::{RESERVE, root};
use crate::number::integer_operation;
use crate::word::{Value, Word};

/// How many words the arena has, at least, from [`Registers::marks`] on. None of them matters
/// outside a collection, so a slot below this needs no check to be safe.
pub const GUARD: usize = 32;

/// What a fast path shares with the VM. Positions in the arena are indices of words.
///
/// `floor <= heap <= base`, and `top <= base` for a fast path that keeps that itself. Nothing else
/// can be trusted: not `pc`, nor any word in the arena.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub struct Registers<W> {
    /// The accumulator.
    pub acc: Value<W>,
    /// The address of the next instruction.
    pub pc: usize,
    /// The top of the stack, which grows down.
    pub top: usize,
    /// The first free word after the heap; it is even.
    pub heap: usize,
    /// What is left of the step's budget.
    pub fuel: isize,
    /// The word after the bottom of the stack.
    pub base: usize,
    /// Global 0.
    pub globals: usize,
    /// The word after the last global, where the collector's tables start.
    pub marks: usize,
    /// The image's length.
    pub length: usize,
    /// The heap's first word. If it is not 0, the arena starts with a copy of the image.
    pub floor: usize,
    /// The image has BASIC's numbers, and an SVC without a value gives 0.
    pub wrapping: bool,
}

/// A fast path for words `W` and code `C`.
pub trait Accelerator<W: Word, C> {
    /// Whether it runs faster from a copy of the image at the start of the arena. The VM has one
    /// made if that takes at most half the room, and drops it when the heap gets full.
    const COPIES_CODE: bool = false;

    /// Whether it has a collector of its own, with the same tables and the same results.
    const COLLECTS: bool = false;

    /// How many bytes beyond the copy invalid code may read, which must be in the arena too.
    const OVERRUN: usize = 0;

    /// The largest arena that it can work in.
    const MOST_WORDS: usize = usize::MAX;

    /// Whether this is there at all. The C library's is only known when that is assembled.
    #[inline(always)]
    fn is_present() -> bool {
        true
    }

    /// Begins a collection or goes on with one while `fuel` lasts, and says whether it is over, in
    /// which case `heap` has been set. The roots are the words from `top` to `marks`.
    fn collect(&mut self, _registers: &mut Registers<W>, _arena: &mut [W], _is_new: bool) -> bool {
        true
    }

    /// The wrapped result of arithmetic on integers and whether it is the true one; `None` for a
    /// division by zero. A fast path that has such a routine can spare the firmware a second one.
    #[inline(always)]
    fn integer_operation(
        action: Action,
        left: W::Integer,
        right: W::Integer,
    ) -> Option<(W::Integer, bool)> {
        integer_operation(action, left, right)
    }

    /// The same on 64 bits, for a word that has fewer. It says whether the result is the true one.
    /// A division by zero gives anything.
    ///
    /// [`Action::Write`] gives the decimal digit of `left` that is worth ten to the power `right`,
    /// and says whether that is no leading zero.
    #[inline(always)]
    fn long_operation(action: Action, longs: &mut Longs) -> bool {
        long_operation(action, longs)
    }

    /// Copies the first `length` bytes of `code` to the start of `arena`.
    fn copy(&mut self, _arena: &mut [W], _code: &C, _length: usize) {}

    /// Runs instructions while `fuel` is above 0, taking each one's cost from it. It is above 0
    /// on entry.
    fn run(&mut self, registers: &mut Registers<W>, arena: &mut [W], code: &C);

    /// The same for a fast path that also calls the host, or that depends on its parts.
    #[inline(always)]
    fn run_with_host<A: Arena<W>, H: Host>(
        &mut self,
        mut session: Session<W, A, C, H>,
    ) -> Result<(), Failure>
    where
        C: Code,
    {
        let (registers, arena, code) = session.state();
        self.run(registers, arena, code);
        Ok(())
    }
}

/// No fast path, for the least flash.
#[derive(Clone, Copy, Debug, Default)]
pub struct NoAccelerator;

impl<W: Word, C> Accelerator<W, C> for NoAccelerator {
    #[inline(always)]
    fn run(&mut self, _registers: &mut Registers<W>, _arena: &mut [W], _code: &C) {}
}
