//! Interrupting the program with one of its own procedures, and going on afterwards.
//!
//! An interruption pushes the accumulator, the address of the instruction that has not completed,
//! and its cause; then it calls the procedure with 0 as the return address, where `Resume` stands.

use smidge_bytecode::instruction::{Action, Handler, Input, outcome};
use smidge_bytecode::{FaultCode, Kind, Special};

use crate::code::Code;
use crate::has;
use crate::host::{Failure, Host};
use crate::machine::{Attempt, Machine, Spare};
use crate::memory::{Arena, RESERVE, root};
use crate::word::{Value, Word};

/// The cause of an interruption by the firmware, or one more if events were masked. The other
/// causes are the [`Handler`]s.
pub const FIRMWARE: u8 = 3;

/// The cause also holds a detail, times this. For a fault that is its code, or 0 if the instruction
/// is to be tried again; for an event it is the progress of the instruction.
const CAUSES: usize = 8;

/// The details from here on would not fit in every word.
const DETAILS: usize = (usize::MAX >> 2) / CAUSES;

/// The words that a fault handler needs to leave the code that has run out of memory.
const SPARE: usize = 48;

/// Budget units for calling a handler.
const COST: u8 = 40;

impl<W: Word, A: Arena<W>, C: Code> Machine<W, A, C> {
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn has_handler(&self, handler: Handler) -> bool {
        !self.memory.root(root::HANDLERS + handler as usize).is(Special::False)
    }

    /// Sets a handler or, from 3 up, one of the firmware's callbacks.
    pub fn set_handler(&mut self, number: usize, procedure: Value<W>) -> Attempt {
        let offset = root::HANDLERS + number;
        if self.memory.registers.base + offset >= self.memory.registers.globals {
            return Err(FaultCode::UNSUPPORTED.into());
        }
        self.memory.set_root(offset, procedure);
        Ok(())
    }

    /// If there is a fault handler, sees that it will have room when memory runs out, and says
    /// whether that needed no more than is free. The room is an object that nothing refers to, so
    /// the collection that finds the memory full has just freed it.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn keep_spare(&mut self) -> bool {
        if matches!(self.state.spare, Spare::Missing | Spare::Declined)
            && self.has_handler(Handler::Fault)
        {
            if self.memory.free() < self.state.needed + SPARE {
                return false;
            }
            let bytes = Value::from_count((SPARE - 2) * W::BITS / 8);
            self.memory.allocate(SPARE, Value::header(Kind::Bytevector as u8, 0), bytes);
            self.state.spare = Spare::Kept;
        }
        true
    }

    /// After a collection, keeps the spare room again or else tells the fault handler that memory
    /// has run out. Says whether it has been told.
    #[inline(always)]
    pub fn hand_over_exhaustion(&mut self, host: &impl Host) -> Attempt<bool> {
        let (free, needed) = (self.memory.free(), self.state.needed);
        let can_tell = match self.state.spare {
            Spare::Kept => core::mem::take(&mut self.state.spare) == Spare::Kept,
            // One large object may fail while there is room enough for the handler.
            spare => spare == Spare::Missing && (SPARE..needed).contains(&free),
        };
        if self.keep_spare() || !can_tell || host.has_more_memory(needed) {
            return Ok(false);
        }
        // Leaving would keep events masked, or find only half of a stack. So these borrow the room.
        if self.state.masked
            || self.instruction.action == Action::Restore && self.state.progress != 0
            || free < RESERVE
        {
            self.state.spare = Spare::Kept;
            return Ok(false);
        }
        let code = FaultCode::OUT_OF_MEMORY.0;
        let detail = if self.state.progress == 0 { 0 } else { code.into() };
        self.take_scratch();
        (self.instruction.left, self.instruction.right) = Default::default();
        self.interrupt(Handler::Fault, code, detail).map(|()| true)
    }

    /// Whether an event's handler can be called now: between instructions, or in the middle of one
    /// that keeps nothing but its progress outside the stack.
    #[inline(always)]
    pub fn can_take_event(&self) -> bool {
        use Action::{Gather, Newline, Spread, Write, WriteText};
        let progress = self.state.progress;
        !self.state.masked
            && (progress == 0
                || progress < DETAILS
                    && matches!(
                        self.instruction.action,
                        Write | WriteText | Newline | Gather | Spread
                    ))
    }

    /// Saves what `Resume` needs, and makes `procedure` the one to enter.
    pub fn suspend(&mut self, cause: usize, procedure: Value<W>) {
        self.charge(COST);
        self.memory.push(self.acc());
        self.memory.push(Value::from_count(self.memory.registers.pc));
        self.memory.push(Value::from_count(cause));
        self.memory.registers.acc = procedure;
    }

    /// Undoes [`Self::suspend`], whose slots are on top of the stack, and gives the cause.
    #[inline(always)]
    pub fn reinstate(&mut self) -> usize {
        let cause = self.memory.pop().count();
        self.memory.registers.pc = self.memory.pop().count();
        self.memory.registers.acc = self.memory.pop();
        cause
    }

    /// Calls `handler`, which is installed, with `number` and the instruction's two inputs. The
    /// reserve must be free.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn interrupt(&mut self, handler: Handler, number: u8, detail: usize) -> Attempt {
        let cause = handler as usize + CAUSES * detail;
        self.state.progress = 0;
        self.suspend(cause, self.memory.root(root::HANDLERS + handler as usize));
        self.memory.push(Value::from_count(number.into()));
        self.memory.push(self.instruction.left);
        self.memory.push(self.instruction.right);
        self.enter(3, Value::from_count(0), 0)
    }

    /// Hands a failure of the instruction at `pc` to a handler, or gives it back if none takes it.
    #[inline(always)]
    pub fn hand_over<H: Host>(&mut self, failure: Failure) -> Attempt {
        match failure.fault() {
            Some(code) if code != FaultCode::BAD_CODE && has!(H, CONTINUATIONS) => self.trap(code),
            _ => Err(failure),
        }
    }

    #[cfg_attr(target_os = "none", inline(never))]
    fn trap(&mut self, code: FaultCode) -> Attempt {
        self.state.progress = 0;
        let action = self.instruction.action;
        let beyond_the_vm = matches!(
            code,
            FaultCode::NOT_A_NUMBER | FaultCode::NOT_AN_INTEGER | FaultCode::OVERFLOW
        );
        if beyond_the_vm && self.has_handler(Handler::Arithmetic) {
            if action <= Action::Shift {
                return self.interrupt(Handler::Arithmetic, action as u8, 0);
            }
            if matches!(action, Action::JumpCompare | Action::JumpZero) {
                let outcomes = outcome::taken_on(self.instruction.previous as u8);
                return self.interrupt(Handler::Arithmetic, Handler::COMPARE + outcomes, 0);
            }
        }
        if !self.has_handler(Handler::Fault) {
            return Err(code.into());
        }
        self.instruction.left = self.state.culprit.get();
        self.instruction.right = Value::from_count(self.memory.registers.pc);
        self.interrupt(Handler::Fault, code.0, code.0.into())
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn resume<H: Host>(&mut self) -> Attempt {
        let result = self.instruction.left;
        let number = self.reinstate();
        let (cause, detail) = ((number % CAUSES) as u8, number / CAUSES);
        if cause == Handler::Arithmetic as u8 && has!(H, CONTINUATIONS) {
            return self.complete(result);
        }
        if cause == Handler::Fault as u8 && has!(H, CONTINUATIONS) {
            if detail == 0 && has!(H, SPARE_MEMORY) {
                self.state.spare = Spare::Declined;
                return Ok(());
            }
            return self.fail(FaultCode(detail as u8), result);
        }
        self.state.masked = cause > FIRMWARE;
        if cause >= FIRMWARE {
            self.state.called_at = 0;
            self.memory.set_root(root::SCRATCH, result);
            return Err(Failure::RETURN);
        }
        (self.state.is_owed_turn, self.state.progress) = (true, detail);
        // An instruction that succeeds has its progress cleared.
        if detail == 0 { Ok(()) } else { Err(Failure::BUSY) }
    }

    /// Finishes the arithmetic or comparison at `pc` with the handler's result. Decoding makes that
    /// the current instruction, so its result is written back if its input asks.
    fn complete(&mut self, result: Value<W>) -> Attempt {
        self.decode()?;
        self.memory.discard((self.instruction.input == Input::Pop).into());
        if self.instruction.action <= Action::Shift {
            self.memory.registers.acc = result;
        } else if !result.is(Special::False) {
            self.memory.registers.pc = self.instruction.last;
        }
        Ok(())
    }
}
