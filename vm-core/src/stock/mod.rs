//! The stock firmware's main loop, for every board: a turn of the loader, then a step.

mod fault;

use smidge_bytecode::message::State;

use crate::hal::{Chip, Standard};
use crate::loader::{Inbox, Loader};
use crate::store::{Medium, Slot};
use crate::{Accelerator, Arena, Code, Outcome, Tables, Vm, Word};
use fault::Blinker;

/// What the stock firmware needs of a board besides its peripherals.
pub trait Board: Chip {
    /// The name of its description.
    const NAME: &'static str;
    /// The budget of a step, which should last under a millisecond.
    const BUDGET: usize;

    /// The VM's word.
    type Word: Word;
    /// Where programs are stored.
    type Medium: Medium;
    /// How the VM reads a stored program.
    type Code: Code;
    /// The VM's fast path.
    type Accelerator: Accelerator<Self::Word, Self::Code> + Default;

    /// The program store's medium.
    fn medium(&mut self) -> &mut Self::Medium;

    /// The bytes of a slot of that medium.
    fn code(&mut self, slot: Slot) -> Self::Code;

    /// Whether the pin that skips the stored program is held. Asked once, at reset.
    fn skip(&mut self) -> bool;

    /// Undoes what a program has done to the peripherals, but for the UART: pins become inputs,
    /// pulses and interrupts stop, and queued events are dropped.
    fn release(&mut self);

    /// Sleeps until the next interrupt, or for about a millisecond.
    fn idle(&mut self) {}

    /// Is told when each step begins and ends.
    fn probe(&mut self, _stepping: bool) {}
}

/// The firmware of the board `B`, with the arena `A` and its own tables `T`. Program input and the
/// loader's frames share a buffer of `N` bytes, at least 16.
// The order is fixed because an AVR reaches the first 64 bytes of a structure most cheaply.
#[repr(C)]
pub struct Stock<B: Board, A, T, const N: usize> {
    pub(crate) loader: Loader,
    pub(crate) state: State,
    /// The exit status or the fault's code.
    pub(crate) code: u8,
    blinker: Blinker,
    pub(crate) host: Standard<B, T, Inbox<N>>,
    pub(crate) vm: Vm<B::Word, A, B::Code, B::Accelerator>,
}

impl<B: Board, A: Arena<B::Word>, T: Tables, const N: usize> Stock<B, A, T, N> {
    /// The firmware, with no program started.
    #[inline(always)]
    pub fn new(mut board: B, arena: A, tables: T) -> Self {
        let code = board.code(Slot::default());
        Self {
            loader: Loader::new(),
            state: State::Stopped,
            code: 0,
            blinker: Blinker::default(),
            host: Standard::with_input(board, tables),
            vm: Vm::with_accelerator(arena, code, B::Accelerator::default()),
        }
    }

    /// Boots, and then takes turns for ever.
    #[inline(always)]
    pub fn run(&mut self) -> ! {
        self.boot();
        loop {
            self.turn();
        }
    }

    /// Starts the stored program, if there is one and the skip pin is not held.
    #[inline(always)]
    pub fn boot(&mut self) {
        let skipped = self.host.chip.skip();
        if self.start_stored().is_ok() && skipped {
            self.stop();
        }
    }

    /// Answers the PC, runs one step, and sleeps if neither has more to do.
    #[inline(always)]
    pub fn turn(&mut self) {
        let mut idle = self.serve();
        match self.state {
            State::Running => idle &= self.step(),
            State::Faulted => self.blinker.show(&mut self.host.chip, self.code),
            State::Stopped | State::Finished => {}
        }
        if idle {
            self.host.chip.idle();
        }
    }

    /// The board.
    pub fn board(&mut self) -> &mut B {
        &mut self.host.chip
    }

    /// The firmware's own tables.
    pub fn tables(&mut self) -> &mut T {
        &mut self.host.tables
    }

    /// Says whether the program has nothing to do for now.
    #[inline(always)]
    fn step(&mut self) -> bool {
        self.host.chip.probe(true);
        let outcome = self.vm.step(B::BUDGET, &mut self.host);
        self.host.chip.probe(false);
        match outcome {
            Outcome::Running => return false,
            Outcome::Finished(status) => (self.state, self.code) = (State::Finished, status),
            Outcome::Fault(fault) => {
                (self.state, self.code) = (State::Faulted, fault.code.0);
                self.blinker = Blinker::default();
                fault::announce(&mut self.host.chip, fault);
            }
            _ => {}
        }
        true
    }
}
