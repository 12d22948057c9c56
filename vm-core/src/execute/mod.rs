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

use smidge_bytecode::constant::Arity;
use smidge_bytecode::instruction::{Action, Input, Place, Relation, outcome};
use smidge_bytecode::{FaultCode, Features, Kind, Special};

pub use self::handler::FIRMWARE;
pub use self::system::is_due;
use crate::code::Code;
use crate::decode::Decoded;
use crate::host::{Failure, Host};
use crate::machine::{Attempt, Machine};
use crate::memory::Arena;
use crate::word::{Float, Value, Word};

/// Budget units for decoding and running an instruction here rather than on a fast path.
const OVERHEAD: u8 = 24;

/// How many times its cost on a fast path the rest of an instruction takes here.
const SLOWNESS: u8 = 8;

impl<W: Word, A: Arena<W>, C: Code> Machine<W, A, C> {
    /// Runs the next instruction, or as much of it as the budget allows.
    #[inline(never)]
    pub fn run_instruction<H: Host>(&mut self, host: &mut H) -> Attempt {
        if self.state.progress == 0 {
            self.need(0)?;
        }
        let address = self.memory.registers.pc;
        let acc = self.acc();
        self.state.culprit.set(acc);
        let instruction = self.decode(address).ok_or(FaultCode::BAD_CODE)?;
        let top = self.memory.registers.top;
        let first = instruction.operands[0];
        let (mut left, mut right) = (acc, acc);
        match instruction.input {
            Input::Acc => {}
            Input::Push => self.memory.push(acc),
            Input::Pop => left = self.memory.pop(),
            Input::Place => right = self.place(first),
            Input::PlaceFirst => left = self.place(first),
            Input::Number => right = Value::from_operand(first),
            Input::One => right = Value::from_count(1),
        }
        self.memory.registers.pc = instruction.next;
        let result = self.act(host, &instruction, left, right);
        self.charge(OVERHEAD + instruction.cost * SLOWNESS);
        let Err(failure) = result else {
            self.state.progress = 0;
            return Ok(());
        };
        if failure == Failure::RETURN {
            return result;
        }
        self.memory.registers.pc = address;
        if instruction.input != Input::Acc {
            self.memory.registers.top = top;
        }
        match failure.fault() {
            Some(code) if H::FEATURES.has(Features::CONTINUATIONS) => {
                self.trap(code, &instruction, left, right)
            }
            _ => result,
        }
    }

    fn place_index(&self, operand: usize) -> usize {
        match Place::from_byte(operand as u8) {
            Place::Slot(slot) => self.memory.registers.top + usize::from(slot),
            Place::Global(global) => self.memory.registers.globals + usize::from(global),
        }
    }

    #[cfg_attr(target_os = "none", inline(never))]
    fn place(&self, operand: usize) -> Value<W> {
        self.memory.read(self.place_index(operand))
    }

    #[inline(always)]
    fn act<H: Host>(
        &mut self,
        host: &mut H,
        instruction: &Decoded,
        left: Value<W>,
        right: Value<W>,
    ) -> Attempt {
        let [a, b, c] = instruction.operands;
        let floats = H::FEATURES.has(Features::FLOATS);
        let continuations = H::FEATURES.has(Features::CONTINUATIONS);
        let events = H::FEATURES.has(Features::EVENTS);
        let global = self.memory.registers.globals.wrapping_add(a);
        self.memory.registers.acc = match instruction.action {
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
            | Action::Shift => self.arithmetic::<H>(instruction.action, left, right)?,
            Action::Low15 => self.scalar(Kind::Integer, self.integer(left)? & 0x7fff.into()),
            Action::Take => right,
            Action::Local => self.memory.slot(a),
            Action::Global => self.memory.read(global),
            Action::Integer => Value::from_operand(a),
            Action::Special => Value::from_special_number(a as u8),
            Action::Character => Value::latin(a as u8),
            Action::Constant => self.constant(a),
            Action::Cons => self.memory.cons(left, right),
            Action::Closure => self.pack(Kind::Procedure as u8, a, Value::constant(b))?,
            Action::Pack => self.pack(b as u8, a, Value::from_count(a))?,
            Action::Make => self.make(a as u8, left, right)?,
            Action::Length => {
                self.expect(left, a as u8)?;
                Value::from_count(self.items(left).length)
            }
            Action::Part | Action::Field | Action::RecordRef | Action::Ref => {
                let index = self.locate(instruction, left, right)?;
                self.field(left, index)
            }
            Action::Is => Value::boolean(self.kind(left) == a as u8),
            Action::IsRecord => Value::boolean(self.is_record(left, right)),
            Action::Arity => {
                self.expect(left, Kind::Procedure as u8)?;
                Value::from_count(Arity(self.byte(self.code_of(left))).required().into())
            }
            Action::Not => Value::boolean(left.is(Special::False)),
            Action::Eqv => Value::boolean(self.eqv(left, right)),
            Action::CharToInteger => {
                self.expect(left, Kind::Character as u8)?;
                self.scalar(Kind::Integer, self.bits(left))
            }
            Action::IntegerToChar => self.character(self.integer(left)?)?,
            Action::ToFloat if floats => self.scalar(Kind::Float, self.float(left)?.bits()),
            Action::Truncate => self.truncate::<H>(left)?,
            Action::Capture if continuations => self.capture()?,
            Action::GetRegister | Action::SetRegister | Action::Service => {
                self.call_host(host, instruction.action, a as u8)?
            }
            Action::Deadline => self.deadline(host, left)?,
            Action::Wait if events => {
                Value::from_count(self.take_event(host).ok_or(Failure::WAIT)?.into())
            }
            Action::Mask if events => {
                Value::boolean(core::mem::replace(&mut self.state.masked, !left.is(Special::False)))
            }
            Action::Measure => self.measure(a as u8)?,

            // The rest leave the accumulator alone, or see to it themselves.
            action => {
                let jumps_if = |holds: bool| holds == (instruction.condition & 1 == 0);
                let mut taken = false;
                match action {
                    Action::SetLocal => self.memory.set_slot(a, left),
                    Action::SetGlobal => self.memory.write(global, left),
                    Action::Store => self.memory.write(self.place_index(a), left),
                    Action::Drop => self.memory.discard(a.wrapping_add(1)),
                    Action::Jump => taken = true,
                    Action::JumpSpecial => {
                        taken = jumps_if(
                            left == Value::from_special_number(a as u8 & Special::Null as u8),
                        )
                    }
                    Action::JumpPair => taken = jumps_if(self.is(left, Kind::Pair)),
                    Action::JumpEq => taken = jumps_if(left == right),
                    Action::JumpCompare | Action::JumpZero => {
                        let (outcomes, right) = comparison(instruction, right);
                        taken = self.compare::<H>(left, right)? & outcomes != 0;
                    }
                    Action::Call => {
                        self.memory.push(Value::from_count(instruction.next));
                        taken = true;
                    }
                    Action::Apply => self.enter(a, Value::from_count(instruction.next), 0)?,
                    Action::Enter => self.enter(a, self.memory.slot(0), 1)?,
                    Action::Slide => self.slide(a, b, c)?,
                    Action::Return => {
                        self.memory.discard(a);
                        self.memory.registers.pc = self.memory.pop().count();
                        self.memory.discard(b);
                    }
                    Action::Gather => self.gather()?,
                    Action::Spread if continuations => self.spread()?,
                    Action::Restore if continuations => self.restore()?,
                    Action::Resume if continuations || H::CALLBACKS > 0 => self.resume()?,
                    Action::SetPart
                    | Action::SetField
                    | Action::RecordSet
                    | Action::Set
                    | Action::SetAt => {
                        self.store(instruction, left, right)?;
                    }
                    Action::Write | Action::WriteText | Action::Newline => {
                        self.print(host, instruction)?
                    }
                    Action::SleepUntil => self.sleep_until(host, left)?,
                    Action::Alarm if events => self.set_alarm(left)?,
                    Action::SetHandler => self.set_handler(a, left)?,
                    Action::Fail => return Err(FaultCode(a as u8).into()),
                    Action::Exit => return self.index(left, 256).and(Err(Failure::FINISH)),
                    Action::Halt => {
                        self.memory.registers.acc = Value::from_count(0);
                        return Err(Failure::FINISH);
                    }
                    _ => return Err(FaultCode::UNSUPPORTED.into()),
                }
                if taken {
                    self.memory.registers.pc = instruction.target;
                }
                return Ok(());
            }
        };
        Ok(())
    }
}

/// The outcomes on which a comparing jump is taken, and what it compares with.
fn comparison<W: Word>(instruction: &Decoded, right: Value<W>) -> (u8, Value<W>) {
    if instruction.action == Action::JumpZero {
        (
            outcome::taken_on(Relation::Equal.condition(true) + instruction.condition),
            Value::from_count(0),
        )
    } else {
        (outcome::taken_on(instruction.condition), right)
    }
}
