//! The whole state of a running program, and the checks that every instruction shares.

use core::cell::Cell;

use smidge_bytecode::FaultCode;
use smidge_bytecode::codec::read_count;

use crate::call::Exchange;
use crate::code::Code;
use crate::collector::Collector;
use crate::decode::Instruction;
use crate::host::Failure;
use crate::memory::{Arena, Memory, RESERVE};
use crate::word::{Value, Word};

/// Budget units for each item of a long instruction.
const ITEM_COST: u8 = 44;

/// A free opcode, which is what lies beyond the image.
const BEYOND: u8 = 0xff;

/// The result of anything that can fail. An AVR returns a wide value beside a [`Failure`] through
/// memory, at a great cost in flash, so shared code checks in one call and fetches in another.
pub type Attempt<T = ()> = Result<T, Failure>;

// The order is fixed because an AVR reaches the first 64 bytes of a structure most cheaply.
#[repr(C)]
pub struct Machine<W, A, C> {
    pub memory: Memory<W, A>,
    pub instruction: Instruction<W>,
    pub state: State<W>,
    pub call: Exchange<W>,
    pub collector: Collector,
    pub code: C,
}

/// The room that the heap keeps for the fault handler; see [`Machine::keep_spare`].
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Spare {
    #[default]
    Missing,
    Kept,
    /// The handler has been told that memory ran out, and had no use for that.
    Declined,
    /// The host lacks `spare-memory` although its code is linked; see [`crate::Host::PARTS_VARY`].
    Never,
}

/// What [`crate::Vm::start`] resets, apart from the memory.
#[derive(Default)]
pub struct State<W> {
    /// The value that the next fault is about.
    pub culprit: Cell<Value<W>>,
    /// One more than the items that the current instruction has done, or 0 if it has not begun.
    /// While it is not 0, only an instruction that [`Machine::can_take_event`] names is interrupted.
    pub progress: usize,
    /// How many free words the collection under way must find.
    pub needed: usize,
    /// References in the image are four bytes.
    pub large: bool,
    pub masked: bool,
    /// An event's handler has returned, and the program has not run since.
    pub is_owed_turn: bool,
    pub spare: Spare,
    /// The host lacks `int32` although its code is linked; see [`crate::Host::PARTS_VARY`].
    pub lacks_boxes: bool,
    /// The same for `int64`.
    pub lacks_longs: bool,
    /// The stack's depth under the arguments of the procedure that the firmware called, or 0.
    pub called_at: usize,
    pub alarm: Option<u32>,
    /// The console bytes of the current character that are still to be sent, the first at the end.
    pub unsent: [u8; 4],
    pub unsent_count: u8,
    #[cfg(cortex_m)]
    pub edge: crate::accelerator::thumb::edge::Edge,
}

impl<W: Word, A: Arena<W>, C: Code> Machine<W, A, C> {
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn byte(&self, address: usize) -> u8 {
        if address < self.memory.registers.length { self.code.byte(address) } else { BEYOND }
    }

    /// The count stored at `address`, and the address after it.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn count_at(&self, mut address: usize) -> (usize, usize) {
        let count = read_count(|| {
            address = address.wrapping_add(1);
            self.byte(address.wrapping_sub(1))
        });
        (count, address)
    }

    pub fn acc(&self) -> Value<W> {
        self.memory.registers.acc
    }

    /// Ends an instruction with `value` in the accumulator.
    #[inline(always)]
    pub fn give(&mut self, value: Value<W>) -> Attempt {
        self.memory.registers.acc = value;
        Ok(())
    }

    #[inline(always)]
    pub fn fail(&self, code: FaultCode, culprit: Value<W>) -> Attempt {
        self.state.culprit.set(culprit);
        Err(code.into())
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub fn charge(&mut self, units: u8) {
        self.memory.registers.fuel = self.memory.registers.fuel.wrapping_sub(units.into());
    }

    /// Asks for a collection unless `words` can be taken and the reserve still be left.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn need(&mut self, words: usize) -> Attempt {
        self.state.needed = words + RESERVE;
        if self.memory.free() < self.state.needed { Err(Failure::COLLECT) } else { Ok(()) }
    }

    /// Whether the current instruction is running for the first time, which it then no longer is.
    pub fn begin(&mut self) -> bool {
        let first = self.state.progress == 0;
        if first {
            self.state.progress = 1;
        }
        first
    }

    /// Whether a long instruction has another of its `count` items to do, which is then the one at
    /// [`Self::item_index`]. When the budget is spent it fails, and the instruction is run again
    /// from its start in the next step.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn next_item(&mut self, count: usize) -> Attempt<bool> {
        let done = self.state.progress.saturating_sub(1);
        self.state.progress = done + 1;
        if done >= count {
            return Ok(false);
        }
        if self.memory.registers.fuel <= 0 {
            return Err(Failure::BUSY);
        }
        self.charge(ITEM_COST);
        self.state.progress = done.wrapping_add(2);
        Ok(true)
    }

    pub fn item_index(&self) -> usize {
        self.state.progress.wrapping_sub(2)
    }
}
