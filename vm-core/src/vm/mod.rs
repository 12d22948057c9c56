//! The VM as firmware sees it.

mod callback;
mod edit;
mod outcome;
mod room;
mod start;
mod state;
mod step;

use smidge_bytecode::FaultCode;

pub use self::callback::Datum;
pub use self::outcome::{Fault, Outcome, Refusal};
use crate::accelerator::{Accelerator, Portable};
use crate::call::Exchange;
use crate::code::Code;
use crate::collector::Collector;
use crate::inspect::Inspector;
use crate::machine::{Machine, State};
use crate::memory::{Arena, Memory};
use crate::word::Word;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Stopped,
    /// It has been started, and has not been stepped.
    Fresh,
    Live,
    Finished,
    Faulted(FaultCode),
}

/// A virtual machine with words `W`, an arena `A`, code `C` and a fast path `X`.
#[repr(C)]
pub struct Vm<W, A, C, X = Portable> {
    machine: Machine<W, A, C>,
    status: Status,
    accelerator: X,
}

impl<W: Word, A: Arena<W>, C: Code> Vm<W, A, C> {
    /// A stopped VM with the portable fast path.
    #[inline(always)]
    pub fn new(arena: A, code: C) -> Self
    where
        Portable: Accelerator<W, C>,
    {
        Self::with_accelerator(arena, code, Portable)
    }
}

impl<W: Word, A: Arena<W>, C: Code, X: Accelerator<W, C>> Vm<W, A, C, X> {
    /// A stopped VM with another fast path, or with none.
    #[inline(always)]
    pub fn with_accelerator(arena: A, code: C, accelerator: X) -> Self {
        let machine = Machine {
            memory: Memory::new(arena),
            instruction: Default::default(),
            state: State::default(),
            call: Exchange::default(),
            collector: Collector::default(),
            code,
        };
        Self { machine, status: Status::Stopped, accelerator }
    }

    /// Ends the program.
    pub fn stop(&mut self) {
        self.status = Status::Stopped;
    }

    /// A look at the program's state.
    #[inline(always)]
    pub fn inspect(&self) -> Inspector<'_, W, A, C> {
        Inspector(&self.machine)
    }

    /// The call of `H` that is under way, for the C library, whose VM may be a static.
    #[doc(hidden)]
    #[inline(always)]
    pub fn arguments<H: crate::Host>(&mut self) -> &mut crate::Arguments<W, A, C, H> {
        crate::Arguments::of(&mut self.machine)
    }

    /// Where the image is read from.
    pub fn code(&self) -> &C {
        &self.machine.code
    }

    /// The same, to be changed. After that, [`Vm::start`] or [`Vm::continue_at`] must come before
    /// the next step, unless the image's bytes are as they were.
    pub fn code_mut(&mut self) -> &mut C {
        #[cfg(cortex_m)]
        core::mem::take(&mut self.machine.state.edge);
        &mut self.machine.code
    }
}
