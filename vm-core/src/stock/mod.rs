//! The stock firmware's main loop, for every board: a turn of the loader, then a step.

mod fault;

/// The name that [`StockBoard`] had at first.
pub use StockBoard as Board;
pub use fault::{Blinker, announce};
use smidge_bytecode::message::{BAUD, Refusal, State};

use crate::hal::{Chip, LastFault, Standard, Trouble};
use crate::loader::{Change, Firmware, Load, Loader, Notice, VmOf};
use crate::store::{Medium, Slot};
use crate::{Accelerator, Arena, Code, Outcome, Tables, Vm, Word, has};

/// What the stock firmware needs of a board besides its peripherals.
pub trait StockBoard: Chip {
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

    /// As [`Firmware::permits`].
    fn permits(&mut self, _change: Change) -> bool {
        true
    }

    /// As [`Firmware::has_trials`].
    fn has_trials(&self) -> bool {
        false
    }

    /// As [`Firmware::notice`].
    fn notice(&mut self, _notice: Notice) {}
}

/// The firmware of the board `B`, with the arena `A` and its own tables `T`. Program input and the
/// loader's frames share a buffer of `N` bytes, at least 16. It has the methods of [`Load`] too.
// The order is fixed because an AVR reaches the first 64 bytes of a structure most cheaply.
#[repr(C)]
pub struct Stock<B: StockBoard, A, T, const N: usize> {
    blinker: Blinker,
    host: Standard<B, T, Loader<N>>,
    vm: Vm<B::Word, A, B::Code, B::Accelerator>,
}

impl<B: StockBoard, A: Arena<B::Word>, T: Tables, const N: usize> Stock<B, A, T, N> {
    /// The firmware, with no program started.
    #[inline(always)]
    pub fn new(mut board: B, arena: A, tables: T) -> Self {
        let code = board.code(Slot::default());
        Self {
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
            self.vm.stop();
        }
    }

    /// Starts the stored program afresh, as a reset does.
    ///
    /// # Errors
    /// If there is none, or it is for another board.
    #[inline(always)]
    pub fn start_stored(&mut self) -> Result<(), Refusal> {
        Load::start_stored(self)
    }

    /// Answers the PC, runs one step, and sleeps if neither has more to do.
    #[inline(always)]
    pub fn turn(&mut self) {
        let is_quiet = self.serve();
        if self.step() != Outcome::Running && is_quiet {
            self.host.chip.idle();
        }
    }

    /// Runs one step. After a fault it releases the peripherals, shows the fault on the UART and the
    /// LED, and restarts the program if that asked for it. A firmware that needs the outcome, as for
    /// a callback's value, calls [`Load::serve`] and this in place of [`Stock::turn`].
    #[inline(always)]
    pub fn step(&mut self) -> Outcome {
        let runs = self.vm.state() == State::Running;
        self.host.chip.probe(runs);
        let outcome = self.vm.step(B::BUDGET, &mut self.host);
        self.host.chip.probe(false);
        match outcome {
            Outcome::Fault(fault) if runs => {
                // A slip at a REPL should not undo what its user has set up.
                if !self.loader().runs_session() {
                    self.host.chip.release();
                    self.host.chip.keep_fault(fault.into());
                }
                self.blinker = Blinker::default();
                announce(&mut self.host.chip, fault);
            }
            Outcome::Fault(fault) => self.blinker.show(&mut self.host.chip, fault.code.0),
            _ => {}
        }
        if has!(B, WATCHDOG) {
            let is_due = self.host.is_restart_due(outcome);
            if runs && self.host.awaits_restart() {
                self.restore_link();
            }
            if is_due && self.loader().runs_stored() {
                _ = self.start_stored();
            }
        }
        outcome
    }

    /// The board.
    pub fn board(&mut self) -> &mut B {
        &mut self.host.chip
    }

    /// The firmware's own tables.
    pub fn tables(&mut self) -> &mut T {
        &mut self.host.tables
    }

    /// The VM, to call the program back or to inspect it.
    pub fn vm(&mut self) -> &mut Vm<B::Word, A, B::Code, B::Accelerator> {
        &mut self.vm
    }

    /// The loader.
    pub fn loader(&self) -> &Loader<N> {
        &self.host.input
    }
}

impl<B: StockBoard, A: Arena<B::Word>, T: Tables, const N: usize> Firmware<N>
    for Stock<B, A, T, N>
{
    type Word = B::Word;
    type Arena = A;
    type Code = B::Code;
    type Accelerator = B::Accelerator;
    type Host = Standard<B, T, Loader<N>>;
    type Medium = B::Medium;

    fn name(&self) -> &'static str {
        B::NAME
    }

    #[inline(always)]
    fn vm_and_host(&mut self) -> (&mut VmOf<Self, N>, &mut Self::Host) {
        (&mut self.vm, &mut self.host)
    }

    #[inline(always)]
    fn loader_and_medium(&mut self) -> (&mut Loader<N>, &mut B::Medium) {
        (&mut self.host.input, self.host.chip.medium())
    }

    fn own_tables(&self) -> &impl Tables {
        &self.host.tables
    }

    fn code(&mut self, slot: Slot) -> B::Code {
        self.host.chip.code(slot)
    }

    fn receive(&mut self) -> Option<u8> {
        self.host.chip.receive()
    }

    #[inline(always)]
    fn send(&mut self, byte: u8) {
        fault::send(&mut self.host.chip, byte);
    }

    fn restore_link(&mut self) {
        while self.host.chip.set_baud(BAUD) == Err(Trouble::NOT_YET) {}
    }

    fn release(&mut self) {
        self.host.chip.release();
    }

    fn permits(&mut self, change: Change) -> bool {
        self.host.chip.permits(change)
    }

    fn has_trials(&self) -> bool {
        self.host.chip.has_trials()
    }

    fn last_fault(&mut self) -> LastFault {
        self.host.chip.last_fault()
    }

    #[inline(always)]
    fn notice(&mut self, notice: Notice) {
        if notice == Notice::Replaced {
            self.host.chip.keep_fault(LastFault::default());
        }
        self.host.chip.notice(notice);
    }
}
