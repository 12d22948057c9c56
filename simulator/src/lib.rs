//! Runs an image on the PC as a board would, in virtual time.
//!
//! Time passes as the code would make it pass on the chip (see [`timing`]), and jumps over sleeps. So
//! a run is the same on every PC, a loop that polls the clock ends, and an idle hour costs nothing.
//!
//! Nothing here knows of terminals, files or threads, so it also builds for WebAssembly. The caller
//! gives a [`Terminal`] and a [`Platform`] if the program is to have them. This crate serves the
//! `smidge` command and the page. It is no promised interface, and may change in any release.

mod arena;
mod attachment;
mod bus;
mod callbacks;
pub mod circuit;
mod clock;
mod console;
pub mod devices;
pub mod edit;
pub mod escape;
pub mod exam;
mod hardware;
mod host;
mod idle;
pub mod inspect;
mod machine;
pub mod mistake;
mod own;
mod pin;
mod program;
pub mod quantity;
mod restart;
mod signals;
mod simulation;
pub mod stimulus;
mod terminal;
pub mod timing;
mod uart;

use std::cell::RefCell;
use std::io;
use std::rc::Rc;
use std::time::Duration;

use arena::{Growth, Stress};
pub use attachment::{Attachment, Input, Signal};
pub use clock::{LATEST, microseconds};
pub use console::{Console, Source};
pub use hardware::FULL_SCALE;
use host::Host;
use machine::Machine;
pub use program::Program;
pub use simulation::Simulation;
use smidge_bytecode::{FaultCode, Features};
use smidge_compiler::board::{Board, Sample};
pub use smidge_system::Platform;
use smidge_system::{Bare, System};
use smidge_vm::Outcome;
pub use terminal::{Received, Terminal};
use timing::{Costs, Meter, SharedMeter};

use crate::inspect::State;

/// How to simulate. The default runs to the end, with no input, and keeps the output.
#[derive(Default)]
pub struct Setup {
    /// The virtual time after which the run ends.
    pub duration: Option<Duration>,
    /// Collect garbage after every instruction that allocates.
    pub gc_stress: bool,
    /// Keep the arena at the board's size even on a PC, where it would start small and grow to that.
    pub fixed_arena: bool,
    /// Never let virtual time get ahead of real time.
    pub real_time: bool,
    /// The most units in a step, if that is to be less than a millisecond's.
    pub budget: Option<usize>,
    /// What `command-line` gives.
    pub command_line: Vec<String>,
    /// The files, environment and clock of a program on `desktop`.
    pub platform: Option<Box<dyn Platform>>,
    /// The other end of the UART.
    pub console: Console,
    /// What watches the board and gives it inputs.
    pub attachments: Vec<Box<dyn Attachment>>,
    /// The devices that are wired to the board.
    pub circuit: Option<circuit::Shared>,
}

/// Why a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The program finished with this status.
    Finished(u8),
    /// The program faulted.
    Fault(FaultCode),
    /// [`Setup::duration`] has passed, or an attachment stopped the run.
    TimeUp,
    /// The program waits for something that nothing can cause.
    Stuck,
    /// The program waits for input from a prompted console. The run can go on.
    NeedsInput,
    /// Ctrl-C was pressed. The run can go on.
    Interrupted,
}

/// A simulated board with a program in it.
pub struct Simulator {
    machine: Box<dyn Machine>,
    host: Host,
    /// What times the code, if the chip's costs are known.
    meter: Option<SharedMeter>,
    growth: Growth,
    stress: Option<Stress>,
    budget: usize,
    /// When the run ends, in microseconds.
    end: Option<u64>,
    /// When it began by the terminal's clock, if it follows real time.
    began: Option<Duration>,
    /// The last step ended with nothing to do, and no time has been skipped since.
    was_idle: bool,
    /// It runs a REPL's forms, whose faults leave the pins as they are.
    is_session: bool,
    allocated: u64,
}

impl Simulator {
    /// Starts `program` on `board`, unless that lacks what it needs. The word is 64 bits only for
    /// an image that needs it, and otherwise the board's, up to 32.
    pub fn new(program: &Program, board: &Board, setup: Setup) -> anyhow::Result<Self> {
        program.check_needs(board)?;
        let word = if program.header.needs.has(Features::WIDE) { 64 } else { board.word.min(32) };
        // A reference has two tag bits at each end.
        let reach = (1u128 << (word - 3)) * u128::from(word / 8);
        anyhow::ensure!(
            board.arena as u128 <= reach,
            "a {word}-bit word reaches an arena of {reach} bytes at most, not {}",
            board.arena
        );
        let growth = Growth::new(board.arena, board.is_desktop() && !setup.fixed_arena);
        let began = setup.console.real_time().filter(|_| setup.real_time);
        let platform = setup.platform.unwrap_or_else(|| Box::new(Bare));
        let system = System::new(setup.command_line, platform);
        let mut host = Host::new(board, setup.console, setup.attachments, system);
        host.hardware_mut().circuit = setup.circuit;
        host.has_deadline = setup.duration.is_some();
        let costs = Costs::of(board).filter(|_| word < 64);
        let meter = costs.map(|costs| Rc::new(RefCell::new(Meter::new(costs))));
        let image = program.image.clone();
        Ok(Self {
            machine: machine::start(word, growth.size, image, &host, meter.as_ref())?,
            host,
            meter,
            is_session: false,
            growth,
            stress: setup.gc_stress.then(Stress::default),
            budget: if setup.gc_stress { 1 } else { setup.budget.unwrap_or(usize::MAX).max(1) },
            end: setup.duration.map(microseconds),
            began,
            was_idle: false,
            allocated: 0,
        })
    }

    /// Runs until the run ends.
    ///
    /// # Errors
    ///
    /// If the terminal cannot be written.
    pub fn run(&mut self) -> io::Result<Ending> {
        loop {
            if let Some(ending) = self.step(self.budget)? {
                return Ok(ending);
            }
        }
    }

    /// Runs one step, which is at most a millisecond of code or else one wait. A caller that must
    /// stay lively loops over this in place of [`Simulator::run`].
    ///
    /// # Errors
    ///
    /// If the terminal cannot be written.
    pub fn run_briefly(&mut self) -> io::Result<Option<Ending>> {
        self.step(self.budget)
    }

    /// Runs one instruction, however long it takes or waits, or enters one event handler.
    ///
    /// # Errors
    ///
    /// If the terminal cannot be written.
    pub fn step_instruction(&mut self) -> io::Result<Option<Ending>> {
        let place = |machine: &dyn Machine| (machine.address(), machine.depth());
        let before = place(&*self.machine);
        // Only a jump to itself, which is a loop with no body, completes without moving.
        let mut waited = false;
        loop {
            let ending = self.step(1)?;
            let ready = self.machine.is_between_instructions();
            let moved = place(&*self.machine) != before;
            if ending.is_some() || ready && (moved || !waited && !self.host.is_waiting) {
                return Ok(ending);
            }
            waited = !ready || self.host.is_waiting;
        }
    }

    /// Runs the code at `entry` of `image`, which has grown, keeping the heap and the globals.
    pub fn continue_at(&mut self, image: Vec<u8>, entry: u32) {
        self.is_session = true;
        self.meter.iter().for_each(|meter| meter.borrow_mut().forget_code());
        self.machine.continue_at(image, entry);
    }

    /// Collects the garbage, which takes no virtual time.
    pub fn collect(&mut self) {
        self.machine.collect(&mut self.host);
    }

    /// Tells the attachments that the run is over, and closes the program's files.
    pub fn finish(mut self) -> anyhow::Result<()> {
        self.host.hardware_mut().settle();
        self.host.hardware_mut().show_uarts();
        let time = self.microseconds();
        let attachments = self.host.hardware_mut().attachments.iter_mut();
        let results: Vec<_> = attachments.map(|attachment| attachment.finish(time)).collect();
        self.host.system.finish()?;
        results.into_iter().collect()
    }

    /// The VM, to look into.
    pub fn state(&self) -> &dyn State {
        &*self.machine
    }

    /// The other end of the UART.
    pub fn console(&mut self) -> &mut Console {
        &mut self.host.hardware_mut().console
    }

    /// The virtual time.
    pub fn microseconds(&self) -> u64 {
        self.host.hardware().clock.microseconds()
    }

    /// The bytes allocated so far; exact for a run that goes an instruction at a time.
    pub fn allocated(&self) -> u64 {
        self.allocated
    }

    /// How often each [`timing::Term`] has occurred, if the board's time comes from those.
    pub fn tally(&self) -> Vec<u64> {
        self.meter.as_ref().map(|meter| meter.borrow().tally.clone()).unwrap_or_default()
    }

    /// What a register holds, without the effects of reading it.
    pub fn register(&self, index: u8) -> Option<Sample> {
        self.host.peek(index)
    }

    fn step(&mut self, budget: usize) -> io::Result<Option<Ending>> {
        let ending = self.advance(budget)?;
        if ending.is_some() { self.console().flush() } else { self.console().flush_if_due() }?;
        Ok(ending)
    }

    fn advance(&mut self, budget: usize) -> io::Result<Option<Ending>> {
        let now = self.microseconds();
        if self.machine.is_between_instructions() && self.console().is_interrupted() {
            return Ok(Some(Ending::Interrupted));
        }
        self.keep_pace(now)?;
        if !self.host.take_inputs(&*self.machine) || self.end.is_some_and(|end| now >= end) {
            return Ok(Some(Ending::TimeUp));
        }
        self.begin_callback();
        let budget = self.host.hardware().clock.budget(self.next_stop(now)).min(budget);
        self.host.growable_words = self.growth.reach() * 8 / self.machine.word();
        let heap = self.machine.usage().heap;
        let outcome = self.machine.step(budget, &mut self.host, self.meter.as_ref());
        self.allocated += self.machine.usage().heap.saturating_sub(heap) as u64;

        let was_idle = std::mem::take(&mut self.was_idle);
        if outcome == Outcome::Returned {
            self.end_callback();
        } else if outcome == Outcome::Finished(0) && self.awaits_callback() {
            return Ok(self.idle(now, None, was_idle));
        }
        let machine = &mut *self.machine;
        Ok(match outcome {
            Outcome::Running | Outcome::Returned if !self.growth.after_step(machine) => {
                Some(Ending::Fault(FaultCode::OUT_OF_MEMORY))
            }
            Outcome::Running | Outcome::Returned => {
                if let Some(stress) = &mut self.stress
                    && machine.is_between_instructions()
                {
                    stress.after_instruction(self.allocated, machine, &mut self.host);
                }
                None
            }
            Outcome::Sleeping { until } => self.idle(now, Some(until), was_idle),
            Outcome::Waiting => self.idle(now, None, was_idle),
            Outcome::Fault(fault)
                if fault.code == FaultCode::OUT_OF_MEMORY && self.growth.rescue(machine) =>
            {
                None
            }
            Outcome::Fault(fault) => self.after_fault(fault, now),
            Outcome::Finished(status) => Some(Ending::Finished(status)),
            Outcome::Stopped => Some(Ending::TimeUp),
        })
    }
}
