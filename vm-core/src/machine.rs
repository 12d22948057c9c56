//! The whole state of a running program, and the checks that every instruction shares.

use core::cell::Cell;

use smidge_bytecode::FaultCode;

use crate::code::Code;
use crate::collector::Collector;
use crate::host::Failure;
use crate::memory::{Arena, Memory, RESERVE};
use crate::word::{Value, Word};

/// Budget units for each item of a long instruction.
const ITEM_COST: u8 = 8;

/// A free opcode, which is what lies beyond the image.
const BEYOND: u8 = 0xff;

pub type Attempt<T = ()> = Result<T, Failure>;

// The order is fixed because an AVR reaches the first 64 bytes of a structure most cheaply.
#[repr(C)]
pub struct Machine<W, A, C> {
    pub memory: Memory<W, A>,
    pub state: State<W>,
    pub collector: Collector,
    pub code: C,
}

/// What [`crate::Vm::start`] resets, apart from the memory.
#[derive(Default)]
pub struct State<W> {
    /// The value that the next fault is about.
    pub culprit: Cell<Value<W>>,
    /// One more than the items that the current instruction has done, or 0 if it has not begun.
    /// While it is not 0 no handler is called, and no collection starts unless it asks for one.
    pub progress: usize,
    /// How many free words the collection under way must find.
    pub needed: usize,
    pub wrapping: bool,
    /// References in the image are four bytes.
    pub large: bool,
    pub masked: bool,
    pub alarm: Option<u32>,
    /// The console bytes of the current character that are still to be sent, the first at the end.
    pub unsent: [u8; 4],
    pub unsent_count: u8,
}

impl<W: Word, A: Arena<W>, C: Code> Machine<W, A, C> {
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn byte(&self, address: usize) -> u8 {
        if address < self.memory.registers.length { self.code.byte(address) } else { BEYOND }
    }

    pub fn acc(&self) -> Value<W> {
        self.memory.registers.acc
    }

    #[inline(always)]
    pub fn fail<T>(&self, code: FaultCode, culprit: Value<W>) -> Attempt<T> {
        self.state.culprit.set(culprit);
        Err(code.into())
    }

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

    /// The next of a long instruction's `count` items, or `None` after the last. When the budget is
    /// spent it fails, and the instruction is run again from its start in the next step.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn next_item(&mut self, count: usize) -> Attempt<Option<usize>> {
        self.begin();
        let index = self.state.progress - 1;
        if index >= count {
            return Ok(None);
        }
        if self.memory.registers.fuel <= 0 {
            return Err(Failure::BUSY);
        }
        self.charge(ITEM_COST);
        self.state.progress = self.state.progress.wrapping_add(1);
        Ok(Some(index))
    }
}
