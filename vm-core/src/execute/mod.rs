//! The meaning of every instruction. Fast paths only repeat the common cases of what is here.
//!
//! An instruction that fails leaves the machine as it found it, or else has recorded its progress,
//! so it can always be run again: after a collection, in the next step, or in a larger arena.

mod arithmetic;
mod control;
mod data;
mod handler;
mod output;
mod system;

use smidge_bytecode::instruction::{Action, Input, Place};
use smidge_bytecode::{FaultCode, Features, Special};

pub use self::handler::FIRMWARE;
pub use self::system::is_due;
use crate::accelerator::Accelerator;
use crate::code::Code;
use crate::decode::Instruction;
use crate::host::{Failure, Host};
use crate::machine::{Attempt, Machine};
use crate::memory::Arena;
use crate::word::{Value, Word};

impl<W: Word, A: Arena<W>, C: Code> Machine<W, A, C> {
    /// Runs the next instruction, or as much of it as the budget allows.
    #[inline(never)]
    pub fn run_instruction<H: Host, X: Accelerator<W, C>>(&mut self, host: &mut H) -> Attempt {
        if self.state.progress == 0 {
            self.need(0)?;
        }
        let (address, top) = (self.memory.registers.pc, self.memory.registers.top);
        self.state.culprit.set(self.acc());
        let result = self.decode().and_then(|()| {
            self.take_inputs();
            self.act::<H, X>(host)
        });
        self.charge(self.instruction.cost);
        let Err(failure) = result else {
            self.state.progress = 0;
            self.write_back();
            return Ok(());
        };
        // `Resume`, at address 0, has gone back to where the program was interrupted, and stays there.
        if failure == Failure::RETURN || address == 0 {
            return result;
        }
        self.memory.registers.pc = address;
        if self.instruction.input != Input::Acc {
            self.memory.registers.top = top;
        }
        match failure.fault() {
            Some(code)
                if H::FEATURES.has(Features::CONTINUATIONS) && code != FaultCode::BAD_CODE =>
            {
                self.trap(code)
            }
            _ => result,
        }
    }

    #[cfg_attr(target_os = "none", inline(never))]
    fn take_inputs(&mut self) {
        let acc = self.acc();
        (self.instruction.left, self.instruction.right) = (acc, acc);
        match self.instruction.input {
            Input::Acc => {}
            Input::Push => self.memory.push(acc),
            Input::Pop => self.instruction.left = self.memory.pop(),
            Input::Place => self.instruction.right = self.place(self.instruction.first),
            Input::PlaceFirst => self.instruction.left = self.place(self.instruction.first),
            Input::Number => self.instruction.right = Value::from_operand(self.instruction.first),
            Input::One => self.instruction.right = Value::from_count(1),
            Input::Update => {
                self.instruction.left = self.place(self.instruction.first);
                self.instruction.right = Value::from_count(1);
            }
        }
    }

    /// What an instruction's input leaves to do once the action has succeeded.
    #[cfg_attr(target_os = "none", inline(never))]
    fn write_back(&mut self) {
        if self.instruction.input == Input::Update {
            self.memory.write(self.place_index(self.instruction.first as u8), self.acc());
        }
    }

    #[cfg_attr(target_os = "none", inline(never))]
    fn place_index(&self, operand: u8) -> usize {
        Place::from_byte(operand).index(self.memory.registers.top, self.memory.registers.globals)
    }

    #[cfg_attr(target_os = "none", inline(never))]
    fn place(&self, operand: usize) -> Value<W> {
        self.memory.read(self.place_index(operand as u8))
    }

    #[cfg_attr(target_os = "none", inline(never))]
    fn act<H: Host, X: Accelerator<W, C>>(&mut self, host: &mut H) -> Attempt {
        let continuations = H::FEATURES.has(Features::CONTINUATIONS);
        let data = H::FEATURES.has(Features::DATA);
        let events = H::FEATURES.has(Features::EVENTS);
        let Instruction { action, first, left, right, .. } = self.instruction;
        let value = match action {
            Action::Add
            | Action::Subtract
            | Action::Multiply
            | Action::Divide
            | Action::Quotient
            | Action::Remainder
            | Action::Modulo
            | Action::And
            | Action::Or
            | Action::Xor
            | Action::Shift => {
                return self.arithmetic::<H, X>();
            }
            Action::Low15 | Action::CharToInteger | Action::IntegerToChar if data => {
                return self.convert();
            }
            Action::ToFloat | Action::Truncate => return self.convert_number::<H>(),
            Action::Take => right,
            Action::Local => self.memory.slot(first),
            Action::Global => self.memory.read(self.memory.registers.globals.wrapping_add(first)),
            Action::SetLocal | Action::SetGlobal | Action::Store => return self.assign(),
            Action::Drop => {
                self.memory.discard(first.wrapping_add(1));
                return Ok(());
            }
            Action::Integer => Value::from_operand(first),
            Action::Special => Value::from_special_number(first as u8),
            Action::Character => Value::latin(first as u8),
            Action::Constant => self.constant(first),

            Action::Jump
            | Action::JumpSpecial
            | Action::JumpPair
            | Action::JumpEq
            | Action::JumpCompare
            | Action::JumpZero
            | Action::Call => return self.jump::<H>(),
            Action::Apply => {
                return self.enter(first, Value::from_count(self.memory.registers.pc), 0);
            }
            Action::Enter => return self.enter(first, self.memory.slot(0), 1),
            Action::Slide => return self.slide(),
            Action::Return => return self.leave(),
            Action::Gather if data => return self.gather(),
            Action::Spread if continuations => return self.spread(),
            Action::Capture if continuations => return self.capture(),
            Action::Restore if continuations => return self.restore(),
            Action::Resume if continuations || H::CALLBACKS > 0 => return self.resume(),

            Action::Cons => self.memory.cons(left, right),
            Action::Closure | Action::Pack => return self.pack::<H>(),
            Action::Make => return self.make::<H>(),
            Action::Part
            | Action::Field
            | Action::RecordRef
            | Action::Ref
            | Action::SetPart
            | Action::SetField
            | Action::RecordSet
            | Action::Set
            | Action::SetAt => return self.access::<H>(),
            Action::Length | Action::Arity => return self.size(),
            Action::Is | Action::IsRecord | Action::Not | Action::Eqv => {
                Value::boolean(self.test::<H>())
            }

            Action::Write | Action::WriteText | Action::Newline => return self.print(host),
            Action::GetRegister | Action::SetRegister | Action::Service => {
                return self.call_host(host);
            }
            Action::Deadline | Action::SleepUntil => return self.keep_time(host),
            Action::Alarm if events => return self.set_alarm(),
            Action::Wait if events => {
                Value::from_count(self.take_event(host).ok_or(Failure::WAIT)?.into())
            }
            Action::Mask if events => {
                Value::boolean(core::mem::replace(&mut self.state.masked, !left.is(Special::False)))
            }
            Action::SetHandler if continuations || H::CALLBACKS > 0 => {
                return self.set_handler(first, left);
            }
            Action::Measure if data => return self.measure(),
            Action::Fail => return Err(FaultCode(first as u8).into()),
            Action::Exit => return self.expect_below(left, 256).and(Err(Failure::FINISH)),
            Action::Halt => return Err(Failure::FINISH),
            _ => return Err(FaultCode::UNSUPPORTED.into()),
        };
        self.give(value)
    }

    fn assign(&mut self) -> Attempt {
        let Instruction { action, first, left, .. } = self.instruction;
        let index = match action {
            Action::SetLocal => self.memory.registers.top.wrapping_add(first),
            Action::SetGlobal => self.memory.registers.globals.wrapping_add(first),
            _ => self.place_index(first as u8),
        };
        self.memory.write(index, left);
        Ok(())
    }
}
