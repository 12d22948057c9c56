//! Interrupting the program with one of its own procedures, and going on afterwards.
//!
//! An interruption pushes the accumulator, the address of the instruction that has not completed,
//! and its cause; then it calls the procedure with 0 as the return address, where `Resume` stands.

use smidge_bytecode::instruction::{Action, Handler, Input};
use smidge_bytecode::{FaultCode, Special};

use super::comparison;
use crate::code::Code;
use crate::decode::Decoded;
use crate::host::Failure;
use crate::machine::{Attempt, Machine};
use crate::memory::{Arena, root};
use crate::word::{Value, Word};

/// The cause of an interruption by the firmware. The other causes are the [`Handler`]s.
pub const FIRMWARE: u8 = 3;

/// Budget units for calling a handler.
const COST: u8 = 40;

impl<W: Word, A: Arena<W>, C: Code> Machine<W, A, C> {
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn handler(&self, handler: Handler) -> Option<Value<W>> {
        Some(self.memory.root(root::HANDLERS + handler as usize))
            .filter(|procedure| !procedure.is(Special::False))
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
    pub fn suspend(&mut self, cause: u8, procedure: Value<W>) {
        self.charge(COST);
        self.memory.push(self.acc());
        self.memory.push(Value::from_count(self.memory.registers.pc));
        self.memory.push(Value::from_count(cause.into()));
        self.memory.registers.acc = procedure;
    }

    /// Calls `handler`, which is installed. The reserve must be free.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn interrupt(
        &mut self,
        handler: Handler,
        number: u8,
        first: Value<W>,
        second: Value<W>,
    ) -> Attempt {
        self.suspend(handler as u8, self.memory.root(root::HANDLERS + handler as usize));
        self.memory.push(Value::from_count(number.into()));
        self.memory.push(first);
        self.memory.push(second);
        self.enter(3, Value::from_count(0), 0)
    }

    /// Hands a fault of the current instruction to a handler, or gives it back if there is none.
    pub(super) fn trap(
        &mut self,
        code: FaultCode,
        instruction: &Decoded,
        left: Value<W>,
        right: Value<W>,
    ) -> Attempt {
        self.state.progress = 0;
        let beyond_the_vm = matches!(
            code,
            FaultCode::NOT_A_NUMBER | FaultCode::NOT_AN_INTEGER | FaultCode::OVERFLOW
        );
        if beyond_the_vm && self.handler(Handler::Arithmetic).is_some() {
            if instruction.action <= Action::Shift {
                return self.interrupt(Handler::Arithmetic, instruction.action as u8, left, right);
            }
            if matches!(instruction.action, Action::JumpCompare | Action::JumpZero) {
                let (outcomes, right) = comparison(instruction, right);
                return self.interrupt(
                    Handler::Arithmetic,
                    Handler::COMPARE + outcomes,
                    left,
                    right,
                );
            }
        }
        if self.handler(Handler::Fault).is_none() {
            return Err(code.into());
        }
        let address = Value::from_count(self.memory.registers.pc);
        self.interrupt(Handler::Fault, code.0, self.state.culprit.get(), address)
    }

    pub(super) fn resume(&mut self) -> Attempt {
        let result = self.acc();
        let cause = self.memory.pop().count() as u8;
        let address = self.memory.pop().count();
        self.memory.registers.acc = self.memory.pop();
        self.memory.registers.pc = address;
        if cause == Handler::Arithmetic as u8 {
            return self.complete(address, result);
        }
        if cause != Handler::Fault as u8 {
            self.state.masked = false;
        }
        if cause == FIRMWARE {
            self.memory.set_root(root::SCRATCH, result);
            return Err(Failure::RETURN);
        }
        Ok(())
    }

    /// Finishes the arithmetic or comparison at `address` with the handler's result.
    fn complete(&mut self, address: usize, result: Value<W>) -> Attempt {
        let instruction = self.decode(address).ok_or(FaultCode::BAD_CODE)?;
        self.memory.discard((instruction.input == Input::Pop).into());
        self.memory.registers.pc = instruction.next;
        if instruction.action <= Action::Shift {
            self.memory.registers.acc = result;
        } else if !result.is(Special::False) {
            self.memory.registers.pc = instruction.target;
        }
        Ok(())
    }
}
