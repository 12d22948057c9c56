//! Starting a program and running it in bounded steps.

use smidge_bytecode::image::{Damage, Header};
use smidge_bytecode::instruction::{Action, Handler};
use smidge_bytecode::{FaultCode, Features, Kind, Op, Special};

use crate::accelerator::{Accelerator, Portable, Registers};
use crate::code::Code;
use crate::collector::Collector;
use crate::execute::{FIRMWARE, is_due};
use crate::host::{Failure, Host};
use crate::inspect::{Inspector, SNAPSHOT};
use crate::machine::{Attempt, Machine, State};
use crate::memory::{Arena, Memory, RESERVE, root};
use crate::word::{Value, Word};

/// Why a step ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The budget is spent, or the console is full. Step again soon.
    Running,
    /// There is nothing to do until the clock reads `until`, or input or an event arrives.
    Sleeping {
        /// A reading of [`Host::now`].
        until: u32,
    },
    /// There is nothing to do until input or an event arrives.
    Waiting,
    /// The procedure of a [`Vm::call`] returned; until the next step, [`Inspector::result`] has
    /// its value.
    Returned,
    /// The program ended with this status.
    Finished(u8),
    /// The program ended with a fault. [`Inspector::culprit`] has the value concerned.
    Fault(Fault),
    /// No program has been started, or it was stopped.
    Stopped,
}

impl Outcome {
    /// Whether more steps will run more of the program.
    pub fn is_alive(self) -> bool {
        !matches!(self, Self::Finished(_) | Self::Fault(_) | Self::Stopped)
    }
}

/// What ended a program, and where.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fault {
    /// What went wrong.
    pub code: FaultCode,
    /// The instruction's address in the image.
    pub address: usize,
}

/// Why an image was not started.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// The storage holds no whole image of this format.
    Damaged(Damage),
    /// It needs these features, which the board lacks.
    Lacks(Features),
    /// It was built for other tables.
    Tables,
    /// It needs another word: 64 bits if and only if it is wide, more than 16 if it is large.
    Word,
    /// The arena cannot even hold its globals.
    Arena,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Stopped,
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
    pub fn new(arena: A, code: C) -> Self
    where
        Portable: Accelerator<W, C>,
    {
        Self::with_accelerator(arena, code, Portable)
    }

    /// A stopped VM for inspecting what was read from a device: its arena, its image and its
    /// [`Inspector::snapshot`].
    pub fn from_snapshot(arena: A, code: C, snapshot: [W; SNAPSHOT]) -> Self
    where
        Portable: Accelerator<W, C>,
    {
        let mut vm = Self::new(arena, code);
        let machine = &mut vm.machine;
        let [acc, culprit, positions @ ..] = snapshot;
        let [pc, top, heap, base, globals, marks, floor] =
            positions.map(|position| position.low() & usize::MAX >> 1);
        let length = machine.code.capacity();
        machine.memory.registers = Registers {
            acc: Value(acc),
            pc,
            top,
            heap,
            base,
            globals,
            marks,
            length,
            floor,
            ..Registers::default()
        };
        machine.state.culprit.set(Value(culprit));
        let header = Header::read(length, |address| machine.byte(address));
        machine.state.large = header.is_ok_and(|(header, _)| header.needs.has(Features::LARGE));
        vm
    }
}

impl<W: Word, A: Arena<W>, C: Code, X: Accelerator<W, C>> Vm<W, A, C, X> {
    /// A stopped VM with another fast path, or with none.
    pub fn with_accelerator(arena: A, code: C, accelerator: X) -> Self {
        let machine = Machine {
            memory: Memory::new(arena),
            instruction: Default::default(),
            state: State::default(),
            collector: Collector::default(),
            code,
        };
        Self { machine, status: Status::Stopped, accelerator }
    }

    /// Checks the image and makes it ready to run from its beginning. Unlike a step, this takes
    /// time in proportion to the image's length. A refusal leaves the VM stopped.
    pub fn start<H: Host>(&mut self, host: &H) -> Result<(), Refusal> {
        self.stop();
        let machine = &mut self.machine;
        machine.memory.registers.length = machine.code.capacity();
        let (header, entry) =
            Header::read(machine.code.capacity(), |address| machine.byte(address))
                .map_err(Refusal::Damaged)?;
        let lacking = header.needs.without(H::FEATURES);
        if lacking != Features::NONE {
            return Err(Refusal::Lacks(lacking));
        }
        let large = header.needs.has(Features::LARGE);
        if header.needs.has(Features::WIDE) != (W::BITS == 64) || large && W::BITS == 16 {
            return Err(Refusal::Word);
        }
        if host.signature(header.tables.registers, header.tables.services)
            != Some(header.tables.signature)
        {
            return Err(Refusal::Tables);
        }
        machine.memory.reset(H::CALLBACKS, header.globals).ok_or(Refusal::Arena)?;
        (machine.memory.registers.pc, machine.memory.registers.length) = (entry, header.length);
        machine.memory.registers.wrapping = header.wrapping;
        machine.state = State { large, ..State::default() };
        machine.collector = Collector::default();
        let registers = &mut machine.memory.registers;
        if X::COPIES_CODE && !header.in_place && header.length <= registers.base * (W::BITS / 8) / 2
        {
            self.accelerator.copy(machine.memory.arena.as_mut(), &machine.code, header.length);
            registers.floor = header.length.div_ceil(W::BITS / 4) * 2;
            registers.heap = registers.floor;
        }
        self.status = Status::Live;
        Ok(())
    }

    /// Ends the program.
    pub fn stop(&mut self) {
        self.status = Status::Stopped;
    }

    /// Runs the program for about `budget` units, each some 32 cycles of an AVR, and never blocks.
    /// Any budget above 0 gets something done. It is overrun by at most one instruction.
    pub fn step<H: Host>(&mut self, budget: usize, host: &mut H) -> Outcome {
        self.machine.memory.registers.fuel = budget.min(isize::MAX as usize) as isize;
        if self.status == Status::Live {
            let failure = self.run(host);
            match failure {
                Failure::BUSY => return Outcome::Running,
                Failure::RETURN => return Outcome::Returned,
                Failure::WAIT | Failure::SLEEP => return self.idle(failure, host),
                _ => self.status = failure.fault().map_or(Status::Finished, Status::Faulted),
            }
        }
        match self.status {
            Status::Finished => Outcome::Finished(self.machine.exit_status()),
            Status::Faulted(code) => {
                Outcome::Fault(Fault { code, address: self.machine.memory.registers.pc })
            }
            _ => Outcome::Stopped,
        }
    }

    /// Steps until `milliseconds` have passed on the host's clock or there is nothing to do now.
    /// [`Outcome::is_alive`] says whether to come back.
    pub fn run_for(&mut self, milliseconds: u32, host: &mut impl Host) -> Outcome {
        /// A third of a millisecond on a 16 MHz AVR.
        const BUDGET: usize = 160;
        let deadline = host.now().wrapping_add(milliseconds);
        loop {
            let outcome = self.step(BUDGET, host);
            if outcome != Outcome::Running || is_due(deadline, host.now()) {
                return outcome;
            }
        }
    }

    #[inline(always)]
    fn run<H: Host>(&mut self, host: &mut H) -> Failure {
        // Events are looked for once a step, as soon as the program can take one. Looking only at
        // its start would starve a program that happens to begin every step masked.
        let mut polled = !H::FEATURES.has(Features::EVENTS);
        while self.machine.memory.registers.fuel > 0 && self.machine.code.is_ready() {
            let result = if self.machine.collector.is_running() {
                self.collect()
            } else if !polled && self.machine.state.progress == 0 && !self.machine.state.masked {
                let result = self.poll(host);
                polled = result.is_ok();
                result
            } else {
                self.advance(host)
            };
            match result {
                Ok(()) => {}
                Err(Failure::COLLECT) => self.machine.collector.begin(&mut self.machine.memory),
                Err(failure) => return failure,
            }
        }
        Failure::BUSY
    }

    fn advance(&mut self, host: &mut impl Host) -> Attempt {
        let machine = &mut self.machine;
        if machine.state.progress == 0 {
            self.accelerator.run(
                &mut machine.memory.registers,
                machine.memory.arena.as_mut(),
                &machine.code,
            );
            if machine.memory.registers.fuel <= 0 {
                return Ok(());
            }
        }
        let result = machine.run_instruction::<_, X>(host);
        let fuel = &mut machine.memory.registers.fuel;
        *fuel = fuel.saturating_sub_unsigned(machine.code.take_cost());
        result
    }

    fn poll(&mut self, host: &mut impl Host) -> Attempt {
        let machine = &mut self.machine;
        if !machine.has_handler(Handler::Event) {
            return Ok(());
        }
        machine.need(0)?;
        let Some(event) = machine.take_event(host) else { return Ok(()) };
        machine.state.masked = true;
        (machine.instruction.left, machine.instruction.right) = Default::default();
        machine.interrupt(Handler::Event, event)
    }

    fn collect(&mut self) -> Attempt {
        let Machine { memory, collector, state, .. } = &mut self.machine;
        collector.run(memory, &mut self.accelerator);
        if collector.is_running() {
            return Ok(());
        }
        // A copy of the code is only worth its room while collections stay rare.
        if X::COPIES_CODE
            && memory.registers.floor > 0
            && memory.free() < state.needed + memory.registers.base / 8
        {
            memory.registers.floor = 0;
            return Err(Failure::COLLECT);
        }
        if memory.free() < state.needed { Err(FaultCode::OUT_OF_MEMORY.into()) } else { Ok(()) }
    }

    #[inline(always)]
    fn idle<H: Host>(&self, failure: Failure, host: &mut H) -> Outcome {
        let machine = &self.machine;
        let sooner = |first: Option<u32>, second: Option<u32>| match (first, second) {
            (Some(first), Some(second)) => Some(if is_due(first, second) { first } else { second }),
            _ => first.or(second),
        };
        let mut until = (failure == Failure::SLEEP).then(|| machine.time());
        let takes_events = !machine.state.masked || machine.instruction.action == Action::Wait;
        if H::FEATURES.has(Features::EVENTS) && takes_events {
            until = sooner(until, sooner(machine.state.alarm, host.next_event_due()));
        }
        until.map_or(Outcome::Waiting, |until| Outcome::Sleeping { until })
    }

    /// Interrupts the program, even a finished one, with the procedure that it exported or that
    /// [`crate::Call::keep`] kept in `slot`. The steps that follow run it, and the one in which it
    /// returns gives [`Outcome::Returned`].
    ///
    /// Fails with [`Failure::BUSY`] while the program cannot be interrupted: step, then try again.
    /// Fails with a fault code if the slot has no procedure that takes these arguments.
    pub fn call(&mut self, slot: u8, arguments: &[i32]) -> Result<(), Failure> {
        let machine = &mut self.machine;
        let offset = root::CALLBACKS + usize::from(slot);
        let exists = machine.memory.registers.base + offset < machine.memory.registers.globals;
        if !exists || !matches!(self.status, Status::Live | Status::Finished) {
            return Err(FaultCode::UNSUPPORTED.into());
        }
        // A program that waits for events has them masked, but is in the middle of nothing.
        let waiting = machine.byte(machine.memory.registers.pc) == const { Op::Wait.first() };
        if machine.state.masked && !waiting
            || machine.state.progress != 0
            || machine.collector.is_running()
        {
            return Err(Failure::BUSY);
        }
        // Each argument takes a slot and perhaps a box.
        if machine.need(arguments.len().min(255) * 5).is_err() {
            machine.collector.begin(&mut machine.memory);
            self.status = Status::Live;
            return Err(Failure::BUSY);
        }
        let (top, acc) = (machine.memory.registers.top, machine.acc());
        machine.suspend(FIRMWARE + u8::from(machine.state.masked), machine.memory.root(offset));
        for &argument in arguments.iter().take(255) {
            let value = machine.scalar(Kind::Integer, argument.into());
            machine.memory.push(value);
        }
        let entered = machine.enter(arguments.len(), Value::from_count(0), 0);
        if entered.is_ok() {
            (machine.state.masked, self.status) = (true, Status::Live);
        } else {
            (machine.memory.registers.top, machine.memory.registers.acc) = (top, acc);
        }
        entered
    }

    /// Abandons whatever is running and goes to `entry` of an image that has grown to `length`,
    /// keeping the globals, the heap and the arithmetic and event handlers. This is how a REPL
    /// runs each form. The image must have been started, and must run in place.
    pub fn continue_at(&mut self, entry: usize, length: usize) {
        let machine = &mut self.machine;
        while machine.collector.is_running() {
            machine.memory.registers.fuel = isize::MAX;
            machine.collector.run(&mut machine.memory, &mut self.accelerator);
        }
        machine.memory.discard(usize::MAX);
        machine.take_scratch();
        machine.memory.set_root(root::HANDLERS + Handler::Fault as usize, Value::boolean(false));
        let registers = &mut machine.memory.registers;
        (registers.pc, registers.length) = (entry, length.min(machine.code.capacity()));
        registers.acc = Value::special(Special::Unspecified);
        (machine.state.progress, machine.state.unsent_count, machine.state.masked) = (0, 0, false);
        self.status = Status::Live;
    }

    /// Makes the next steps collect garbage first, unless an instruction is half done.
    pub fn collect_garbage(&mut self) {
        let machine = &mut self.machine;
        if self.status == Status::Live
            && machine.state.progress == 0
            && !machine.collector.is_running()
        {
            machine.state.needed = 0;
            machine.collector.begin(&mut machine.memory);
        }
    }

    /// Moves the program into another arena and gives back the old one; or, during a collection or
    /// if it would not fit, gives back the new one as an error. A program that had run out of memory
    /// goes on.
    pub fn move_to(&mut self, arena: A) -> Result<A, A> {
        let old = &mut self.machine.memory;
        let from = old.registers;
        let mut new = Memory { registers: from, ..Memory::new(arena) };
        let depth = old.depth();
        if self.machine.collector.is_running()
            || new.lay_out(from.marks - from.base, from.heap + depth + RESERVE).is_none()
        {
            return Err(new.arena);
        }
        let to = &mut new.registers;
        (to.top, to.globals) = (to.base - depth, to.base + (from.globals - from.base));
        let (source, target) = (old.arena.as_ref(), new.arena.as_mut());
        for (from, to) in [(0..from.heap, 0), (from.base - depth..from.marks, to.top)] {
            target
                .iter_mut()
                .skip(to)
                .zip(source.get(from).unwrap_or_default())
                .for_each(|(to, from)| *to = *from);
        }
        if self.status == Status::Faulted(FaultCode::OUT_OF_MEMORY) {
            self.status = Status::Live;
        }
        Ok(core::mem::replace(old, new).arena)
    }

    /// A look at the program's state.
    pub fn inspect(&self) -> Inspector<'_, W, A, C> {
        Inspector(&self.machine)
    }

    /// Where the image is read from.
    pub fn code(&self) -> &C {
        &self.machine.code
    }

    /// The same, to be changed. After that, [`Vm::start`] or [`Vm::continue_at`] must come before
    /// the next step, unless the image's bytes are as they were.
    pub fn code_mut(&mut self) -> &mut C {
        &mut self.machine.code
    }
}
