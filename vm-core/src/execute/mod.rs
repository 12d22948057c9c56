//! The meaning of every instruction. Fast paths only repeat the common cases of what is here.
//!
//! An instruction that fails leaves the machine as it found it, or else has recorded its progress,
//! so it can always be run again: after a collection, in the next step, or in a larger arena.

mod arithmetic;
mod bulk;
mod control;
mod data;
mod handler;
mod long;
mod output;
mod system;

use smidge_bytecode::instruction::{Action, Input, Place};
use smidge_bytecode::{FaultCode, Op, Parts, Special};

pub use self::handler::FIRMWARE;
pub use self::system::is_due;
use crate::accelerator::Accelerator;
use crate::code::Code;
use crate::decode::Instruction;
use crate::host::{Failure, Host};
use crate::machine::{Attempt, Machine};
use crate::memory::Arena;
use crate::word::{Value, Word};
use crate::{has, links};

/// A `match` on an action, in which each arm is linked only if the host has a part that the
/// instruction table gives one of its actions. It does not compile if an action has no arm.
macro_rules! dispatch {
    ($host:ty, $action:expr; $($($name:ident)|+ => $arm:expr,)*) => {{
        const _: () = assert!(are_all(&[$($(Action::$name),+),*]), "an action has no meaning");
        match $action {
            $($(Action::$name)|+ if is_linked!($host, any_of(&[$(Action::$name),+])) => $arm,)*
            _ => return Err(FaultCode::UNSUPPORTED.into()),
        }
    }};
}

/// Rust firmware asks for callbacks by their number, and not as a part.
macro_rules! is_linked {
    ($host:ty, $any_of:expr) => {
        links!($host, $any_of)
            || const { <$host>::CALLBACKS > 0 && $any_of.has(Parts::CALLBACKS) }
                && crate::parts::gate::<{ Parts::CALLBACKS.0 }>()
    };
}

/// A VM with any of these parts has one of `actions`. [`Parts::NONE`] means that every VM has.
const fn any_of(actions: &[Action]) -> Parts {
    let [first, others @ ..] = actions else { return Parts::NONE };
    match (first.any_of(), others) {
        (parts, []) | (parts @ Parts::NONE, _) => parts,
        (_, _) if any_of(others).0 == 0 => Parts::NONE,
        (parts, _) => parts.with(any_of(others)),
    }
}

/// Whether every row of the instruction table has one of `actions`.
const fn are_all(actions: &[Action]) -> bool {
    let (mut row, mut index) = (0, 0);
    while row < Op::ALL.len() && index < actions.len() {
        let is_found = actions[index] as u8 == Op::ALL[row].row().action as u8;
        (row, index) = if is_found { (row + 1, 0) } else { (row, index + 1) };
    }
    row == Op::ALL.len()
}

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
        self.hand_over::<H>(failure)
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
        if self.instruction.input.stores(self.instruction.action) {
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
        let Instruction { action, first, left, right, .. } = self.instruction;
        let value = dispatch! { H, action;
            Add | Subtract | Multiply | Divide | Quotient | Remainder | Modulo | And | Or | Xor
            | Shift => return self.arithmetic::<H, X>(),
            Low15 | CharToInteger | IntegerToChar => return self.convert::<H>(),
            ToFloat | Truncate => return self.convert_number::<H, X>(),
            Take => right,
            Local => self.memory.slot(first),
            Global => self.memory.read(self.memory.registers.globals.wrapping_add(first)),
            SetLocal | SetGlobal | Store => return self.assign(),
            Drop => {
                self.memory.discard(first.wrapping_add(1));
                return Ok(());
            },
            Integer => Value::from_operand(first),
            Special => Value::from_special_number(first as u8),
            Character => Value::latin(first as u8),
            Constant => self.constant(first),

            Jump | JumpSpecial | JumpPair | JumpEq | JumpCompare | JumpZero | Call => {
                return self.jump::<H>();
            },
            Next => self.count_round(),
            Apply => return self.enter(first, Value::from_count(self.memory.registers.pc), 0),
            Enter => return self.enter(first, self.memory.slot(0), 1),
            Slide => return self.slide(),
            Return => return self.leave(),
            Gather => return self.gather(),
            Spread => return self.spread(),
            Capture => return self.capture(),
            Restore => return self.restore(),
            Resume => return self.resume::<H>(),

            Cons => self.memory.cons(left, right),
            Closure | Pack => return self.pack::<H>(),
            Bulk => return self.bulk::<H>(),
            Make => return self.make::<H>(),
            Part | Field | RecordRef | Ref | SetPart | SetField | RecordSet | Set | SetAt => {
                return self.access::<H>();
            },
            Length | Arity => return self.size::<H>(),
            Is | IsRecord | Not | Eqv => Value::boolean(self.test::<H>()),

            Write | WriteText | Newline => return self.print::<H, X>(host),
            GetRegister | SetRegister | Service => {
                return self.call_and_pop(host, first as u8);
            },
            Deadline | SleepUntil => return self.keep_time(host),
            Alarm => return self.set_alarm(),
            Wait => Value::from_count(self.take_event(host).ok_or(Failure::WAIT)?.into()),
            Mask => {
                Value::boolean(core::mem::replace(&mut self.state.masked, !left.is(Special::False)))
            },
            SetHandler => {
                self.set_handler(first, left)?;
                if has!(H, SPARE_MEMORY) {
                    self.keep_spare();
                }
                return Ok(());
            },
            Measure => return self.measure(),
            Fail => return Err(FaultCode(first as u8).into()),
            Exit => return self.expect_below(left, 256).and(Err(Failure::FINISH)),
            Halt => return Err(Failure::FINISH),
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
