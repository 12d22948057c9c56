//! Running a program in bounded steps.

use smidge_bytecode::instruction::{Action, Handler};
use smidge_bytecode::{FaultCode, Parts};

use super::{Fault, Outcome, Status, Vm};
use crate::accelerator::{Accelerator, Session};
use crate::code::Code;
use crate::execute::is_due;
use crate::host::{Failure, Host};
use crate::machine::{Attempt, Machine};
use crate::memory::Arena;
use crate::word::Word;
use crate::{has, links};

impl<W: Word, A: Arena<W>, C: Code, X: Accelerator<W, C>> Vm<W, A, C, X> {
    /// Runs the program for about `budget` units, each some 32 cycles of an AVR, and never blocks.
    /// Any budget above 0 gets something done. It is overrun by at most one instruction, or on a
    /// Cortex-M by one expression.
    pub fn step<H: Host>(&mut self, budget: usize, host: &mut H) -> Outcome {
        self.machine.memory.registers.fuel = budget.min(isize::MAX as usize) as isize;
        if self.status == Status::Fresh {
            self.status = Status::Live;
            host.restart();
        }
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

    #[cfg_attr(target_arch = "avr", inline(never))]
    #[cfg_attr(not(target_arch = "avr"), inline(always))]
    fn run<H: Host>(&mut self, host: &mut H) -> Failure {
        // Events are looked for once a step, as soon as the program can take one. Looking only at
        // its start would starve a program that happens to begin every step masked.
        // After a handler the program has the rest of a step, or a slow one would starve it.
        let (mut polled, mut was_owed) = (false, false);
        if let Err(code) = host.begin_step() {
            return code.into();
        }
        while self.machine.memory.registers.fuel > 0 && self.machine.code.is_ready() {
            let result = if self.machine.collector.is_running() && links!(H, Parts::HEAP) {
                self.collect(host)
            } else if !polled
                && !self.machine.state.is_owed_turn
                && self.machine.can_take_event()
                && has!(H, EVENTS)
            {
                let result = self.poll(host);
                polled = result.is_ok();
                result
            } else {
                if core::mem::take(&mut self.machine.state.is_owed_turn) {
                    (polled, was_owed) = (true, true);
                }
                self.advance(host)
            };
            match result {
                Ok(()) => {}
                Err(Failure::COLLECT) if links!(H, Parts::HEAP) => {
                    self.machine.collector.begin(&mut self.machine.memory);
                }
                // With no heap, only the code's copy can give way to the stack.
                Err(Failure::COLLECT) => {
                    let registers = &mut self.machine.memory.registers;
                    if core::mem::take(&mut registers.heap) == 0 {
                        return FaultCode::OUT_OF_MEMORY.into();
                    }
                    registers.floor = 0;
                }
                // More events may be queued, which no interrupt would wake the firmware for.
                Err(Failure::WAIT | Failure::SLEEP) if was_owed => break,
                Err(failure) => return failure,
            }
        }
        Failure::BUSY
    }

    #[inline(always)]
    fn advance<H: Host>(&mut self, host: &mut H) -> Attempt {
        let machine = &mut self.machine;
        if machine.state.progress == 0 && X::is_present() {
            if let Err(failure) = self.accelerator.run_with_host(Session { machine, host }) {
                machine.instruction.action = Action::Service;
                return machine.hand_over::<H>(failure);
            }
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
        machine.interrupt(Handler::Event, event, machine.state.progress)
    }

    fn collect<H: Host>(&mut self, host: &H) -> Attempt {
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
        let is_full = memory.free() < state.needed;
        if has!(H, SPARE_MEMORY) && self.machine.hand_over_exhaustion(host)? {
            return Ok(());
        }
        if is_full { Err(FaultCode::OUT_OF_MEMORY.into()) } else { Ok(()) }
    }

    #[inline(always)]
    fn idle<H: Host>(&self, failure: Failure, host: &mut H) -> Outcome {
        let machine = &self.machine;
        let mut until = (failure == Failure::SLEEP).then(|| machine.time());
        let takes_events = !machine.state.masked || machine.instruction.action == Action::Wait;
        if takes_events && has!(H, EVENTS) {
            until = sooner(until, sooner(machine.state.alarm, host.next_event_due()));
        }
        if has!(H, WATCHDOG) {
            until = sooner(until, host.next_step_due());
        }
        until.map_or(Outcome::Waiting, |until| Outcome::Sleeping { until })
    }
}

#[cfg_attr(target_os = "none", inline(never))]
fn sooner(first: Option<u32>, second: Option<u32>) -> Option<u32> {
    match (first, second) {
        (Some(first), Some(second)) if is_due(first, second) => Some(first),
        (first, None) => first,
        (_, second) => second,
    }
}
