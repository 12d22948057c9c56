//! Interrupting the program with one of its own procedures, and going on afterwards.
//!
//! An interruption pushes the accumulator, the address of the instruction that has not completed,
//! and its cause; then it calls the procedure with 0 as the return address, where `Resume` stands.

use smidge_bytecode::instruction::{Action, Handler, Input, outcome};
use smidge_bytecode::{FaultCode, Special};

use crate::code::Code;
use crate::has;
use crate::host::{Failure, Host};
use crate::machine::{Attempt, Machine};
use crate::memory::{Arena, root};
use crate::word::{Value, Word};

/// The cause of an interruption by the firmware, or one more if events were masked. The other
/// causes are the [`Handler`]s.
pub const FIRMWARE: u8 = 3;

/// A handler's first argument is kept in the cause too, times this.
const CAUSES: usize = 8;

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
    pub fn interrupt(&mut self, handler: Handler, number: u8) -> Attempt {
        let cause = handler as usize + CAUSES * usize::from(number);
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
                return self.interrupt(Handler::Arithmetic, action as u8);
            }
            if matches!(action, Action::JumpCompare | Action::JumpZero) {
                let outcomes = outcome::taken_on(self.instruction.previous as u8);
                return self.interrupt(Handler::Arithmetic, Handler::COMPARE + outcomes);
            }
        }
        if !self.has_handler(Handler::Fault) {
            return Err(code.into());
        }
        self.instruction.left = self.state.culprit.get();
        self.instruction.right = Value::from_count(self.memory.registers.pc);
        self.interrupt(Handler::Fault, code.0)
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn resume<H: Host>(&mut self) -> Attempt {
        let result = self.instruction.left;
        let number = self.reinstate();
        let cause = (number % CAUSES) as u8;
        if cause == Handler::Arithmetic as u8 && has!(H, CONTINUATIONS) {
            return self.complete(result);
        }
        if cause == Handler::Fault as u8 && has!(H, CONTINUATIONS) {
            return self.fail(FaultCode((number / CAUSES) as u8), result);
        }
        self.state.masked = cause > FIRMWARE;
        if cause >= FIRMWARE {
            self.state.called_at = 0;
            self.memory.set_root(root::SCRATCH, result);
            return Err(Failure::RETURN);
        }
        Ok(())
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
