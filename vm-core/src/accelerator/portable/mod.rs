//! The fast path in plain Rust, for processors that have registers to spare.
//!
//! Everything here is inlined into one function for each opcode, in which its row of the table is
//! a constant. A handler gives `None` to leave its instruction to the VM proper, and until it can
//! no longer do that, it changes nothing but `pc`, `top` and free words. No closure may borrow the
//! state, or it would be kept in memory.

mod boxes;
mod dispatch;
mod numbers;
mod objects;

use smidge_bytecode::codec::read_operand;
use smidge_bytecode::instruction::{Action, Handler, Input, Operand, Place, Relation, outcome};
use smidge_bytecode::table::Row;
use smidge_bytecode::{Kind, Op, Special};

use super::{Accelerator, Registers, Session};
use crate::code::Code;
use crate::has;
use crate::host::{Failure, Host};
use crate::memory::Arena;
use crate::word::{Value, Word};

/// The fast path for any 32- or 64-bit processor. It runs code that is in memory.
///
/// On a Cortex-M with 32-bit words it is Thumb assembly.
#[derive(Clone, Copy, Debug, Default)]
pub struct Portable;

// The loop is not generic over the code, so that it is compiled once, here, with this crate's
// optimisation. Firmware and build scripts compile only the one that they use.
macro_rules! portable {
    ($($word:ty: $run:ident)*) => {$(
        #[cfg_attr(not(optimised_host), inline)]
        #[cfg_attr(optimised_host, inline(never))]
        fn $run(registers: &mut Registers<$word>, arena: &mut [$word], bytes: Option<&[u8]>, rules: Rules) {
            if let Some(image) = bytes.and_then(|bytes| bytes.get(..registers.length)) {
                dispatch::run(registers, arena, image, rules);
            }
        }

        impl<C: Code> Accelerator<$word, C> for Portable {
            #[inline]
            fn run(&mut self, registers: &mut Registers<$word>, arena: &mut [$word], code: &C) {
                let rules = Rules { has_boxes: <$word>::BITS > 16, has_handlers: true, ..Rules::default() };
                $run(registers, arena, code.as_slice(), rules);
            }

            #[inline]
            fn run_with_host<A: Arena<$word>, H: Host>(
                &mut self,
                mut session: Session<$word, A, C, H>,
            ) -> Result<(), Failure> {
                let rules = Rules::of(&session);
                let (registers, arena, code) = session.state();
                $run(registers, arena, code.as_slice(), rules);
                Ok(())
            }
        }
    )*};
}

portable!(u16: run_16 u64: run_64);
#[cfg(not(cortex_m))]
portable!(u32: run_32);

/// What the VM knows of the firmware and the program, and [`Registers`] does not say.
#[derive(Clone, Copy, Default)]
struct Rules {
    has_boxes: bool,
    has_floats: bool,
    /// A handler may be given the operands of arithmetic, and keep them.
    has_handlers: bool,
    /// The bytes in a reference in the image, or 0 if that is not known.
    reference_bytes: u8,
}

impl Rules {
    #[inline(always)]
    fn of<W: Word, A: Arena<W>, C: Code, H: Host>(session: &Session<W, A, C, H>) -> Self {
        let machine = &*session.machine;
        Self {
            has_boxes: machine.can_box::<H>(),
            has_floats: has!(H, FLOATS),
            has_handlers: machine.has_handler(Handler::Arithmetic)
                || machine.has_handler(Handler::Fault),
            reference_bytes: if machine.state.large && W::BITS > 16 { 4 } else { 2 },
        }
    }
}

/// Whether an action also has a handler for boxed numbers, to try when its operands are not small.
const fn takes_boxes(action: Action) -> bool {
    use Action::{JumpCompare, JumpZero, ToFloat, Truncate};
    action as u8 <= Action::Low15 as u8
        || matches!(action, JumpCompare | JumpZero | ToFloat | Truncate)
}

/// The state while one instruction runs.
struct Fast<'a, W> {
    acc: Value<W>,
    pc: usize,
    top: usize,
    arena: &'a mut [W],
    image: &'a [u8],
    /// The registers that are seldom needed.
    others: &'a mut Registers<W>,
    rules: &'a Rules,
}

/// A `match` on a constant, which compiles only the arm that is taken.
macro_rules! choose {
    ($type:ident $value:expr; $($($variant:ident)|+ => $arm:expr,)*) => {
        $(if const { matches!($value, $($type::$variant)|+) } { $arm } else)* { return None }
    };
}

/// What the table says of an opcode. A free one passes for `Halt`, which is not handled here.
struct Opcode<const OPCODE: u8>;

impl<const OPCODE: u8> Opcode<OPCODE> {
    const FAMILY: (Op, u8) = if let Some(family) = Op::of(OPCODE) { family } else { (Op::Halt, 0) };
    const ROW: Row = *Self::FAMILY.0.row();
    const RENEWS: bool = matches!(Self::FAMILY.0, Op::Renew);
    const TAKES_BOXES: bool = takes_boxes(Self::ROW.action) || Self::RENEWS;
    const HAS_SECOND: bool = Self::TAKES_BOXES
        || matches!(Self::ROW.action, Action::Ref | Action::Length | Action::Part);

    const fn format(index: usize) -> u8 {
        if index < Self::ROW.operands.len() { Self::ROW.operands[index] as u8 } else { 0 }
    }
}

impl<W: Word> Fast<'_, W> {
    /// Gives the new accumulator.
    #[inline(always)]
    fn handle<const OPCODE: u8, const WIDE: bool>(&mut self) -> Option<Value<W>> {
        let position = Opcode::<OPCODE>::FAMILY.1;
        let a = self.operand(const { Opcode::<OPCODE>::format(0) }, position)?;
        let b = self.operand(const { Opcode::<OPCODE>::format(1) }, position)?;
        let c = self.operand(const { Opcode::<OPCODE>::format(2) }, position)?;
        let last = [a, a, b, c][const { Opcode::<OPCODE>::ROW.operands.len() }];
        let (acc, one) = (self.acc, Value::from_count(1));
        let (left, right) = choose! { Input Opcode::<OPCODE>::ROW.input;
            Acc => (acc, acc),
            Push => (self.push(acc)?, acc),
            Pop => (self.pop()?, acc),
            Place => (acc, self.place(a)?),
            PlaceFirst => (self.place(a)?, acc),
            Number => (acc, Value::from_operand(a)),
            One => (acc, one),
            Update => (self.place(a)?, one),
        };
        let updates = const { Opcode::<OPCODE>::ROW.input.stores(Opcode::<OPCODE>::ROW.action) };
        let sense = position & 1 == 0;
        let result = choose! { Action Opcode::<OPCODE>::ROW.action;
            Add | Subtract | Multiply | Divide | Quotient | Remainder | Modulo | And | Or | Xor | Shift => {
                if const { WIDE && matches!(Opcode::<OPCODE>::FAMILY.0, Op::AddInto) } {
                    self.add_into(left)?
                } else if const { WIDE && matches!(Opcode::<OPCODE>::ROW.input, Input::Update) } {
                    // The result goes to a place, so it must not be marked as spent.
                    let result = self.arithmetic::<WIDE>(Opcode::<OPCODE>::ROW.action, left, right)?;
                    self.keep(result)
                } else {
                    self.arithmetic::<WIDE>(Opcode::<OPCODE>::ROW.action, left, right)?
                }
            },
            Low15 => self.low_15::<WIDE>()?,
            ToFloat | Truncate => self.convert::<WIDE>(Opcode::<OPCODE>::ROW.action)?,
            Take => right,
            Local => self.slot(a)?,
            SetLocal => self.write(self.top + a, acc)?,
            Global => self.read(self.others.globals + a)?,
            SetGlobal => self.write(self.others.globals + a, acc)?,
            Store => if const { Opcode::<OPCODE>::RENEWS } {
                let value = self.renew::<WIDE>(self.place(a)?)?;
                self.write(self.place_index(a), value)?
            } else {
                self.write(self.place_index(a), left).and(Some(acc))?
            },
            Drop => self.discard(a + 1)?,
            Integer => Value::from_operand(a),
            Special => Value::from_special_number(position),
            Character => Value::latin(a as u8),
            Constant => self.constant(a)?,

            Jump => self.branch(true, last),
            JumpSpecial => self.branch(acc.is(if a < 2 { Special::False } else { Special::Null }) == sense, last),
            JumpPair => self.branch(self.is_pair(acc) == sense, last),
            JumpZero => self.compare::<WIDE>(outcome::taken_on(Relation::Equal.condition(sense)), (acc, Value::default()), last)?,
            JumpEq => self.branch((left == right) == sense, last),
            JumpCompare => self.compare::<WIDE>(outcome::taken_on(position), (left, right), last)?,
            Next => {
                let count = left.count().wrapping_add(1);
                self.branch(count != b, c);
                Value::from_count(count)
            },
            Call => self.call(a)?,
            Apply => self.apply(a)?,
            Enter => self.branch(true, self.entry(a)?),
            Slide => self.slide(a, b, c)?,
            Return => {
                self.pc = self.slot(a)?.count();
                self.discard(a + 1 + b)?
            },
            Gather => self.gather()?,

            Cons => Value::pair(self.allocate(left, right)?),
            Part => self.part_of::<WIDE>(left, if updates { 1 } else { a })?,
            SetPart => self.write(Self::part(left, a)?, acc)?,
            Closure => self.pack(Kind::Procedure, a, Value::constant(b))?,
            Pack => self.pack(Kind::from_number(b as u8), a, Value::from_count(a))?,
            Field => self.read(self.field(acc, a)?)?,
            SetField => self.write(self.field(left, last)?, acc)?,
            RecordRef => self.read(self.record_field(left, acc, a)?)?,
            RecordSet => {
                let record = self.pop()?;
                self.write(self.record_field(record, left, a)?, acc)?
            },
            IsRecord => Value::boolean(left.as_constant().is_none().then_some(self.record_field(left, acc, 0))?.is_some()),
            Make => self.make(position, left)?,
            Length => Value::from_count(self.length::<WIDE>(position, acc)?),
            Ref => self.item::<WIDE>(position, left, acc)?,
            Set => {
                let array = self.pop()?;
                self.set_item(position, array, left)?
            },
            SetAt => self.set_item(position, left, self.place(b)?)?,
            Is => Value::boolean(self.kind(acc) == a as u8),
            Not => Value::boolean(acc.is(Special::False)),
            Eqv => Value::boolean(self.eqv(left, acc)?),
            CharToInteger => Value::from_count(acc.as_character()?),
            IntegerToChar => Value::latin(acc.is_small().then_some(acc.count())?.try_into().ok()?),
        };
        if updates { self.write(self.place_index(a), result) } else { Some(result) }
    }

    /// Fetches the operand whose format has this number; for 0 there is none.
    #[inline(always)]
    fn operand(&mut self, format: u8, position: u8) -> Option<usize> {
        if format == 0 {
            return Some(0);
        }
        if format >= Operand::Count as u8 {
            return self.count();
        }
        let (image, mut next, mut whole) = (self.image, self.pc, true);
        let value = read_operand(
            format,
            position,
            next,
            #[inline(always)]
            || {
                let byte = image.get(next).copied();
                (next, whole) = (next + 1, whole && byte.is_some());
                byte.unwrap_or(0)
            },
        );
        self.pc = next;
        whole.then_some(value)
    }

    /// Fetches a count. Nearly all have one byte or two.
    #[inline(always)]
    fn count(&mut self) -> Option<usize> {
        let mut value = 0;
        for shift in [0, 7, 14, 21] {
            let byte = *self.image.get(self.pc)?;
            self.pc += 1;
            value |= usize::from(byte & 0x7f).unbounded_shl(shift);
            if byte < 0x80 {
                break;
            }
        }
        Some(value)
    }

    #[inline(always)]
    fn read(&self, index: usize) -> Option<Value<W>> {
        self.arena.get(index).copied().map(Value)
    }

    /// Gives `value` back.
    #[inline(always)]
    fn write(&mut self, index: usize, value: Value<W>) -> Option<Value<W>> {
        *self.arena.get_mut(index)? = value.0;
        Some(value)
    }

    #[inline(always)]
    fn slot(&self, slot: usize) -> Option<Value<W>> {
        self.read(self.top + slot)
    }

    #[inline(always)]
    fn place_index(&self, operand: usize) -> usize {
        Place::from_byte(operand as u8).index(self.top, self.others.globals)
    }

    #[inline(always)]
    fn place(&self, operand: usize) -> Option<Value<W>> {
        self.read(self.place_index(operand))
    }

    #[inline(always)]
    fn room(&self, words: usize) -> Option<()> {
        (self.top >= self.others.heap + words).then_some(())
    }

    #[inline(always)]
    fn push(&mut self, value: Value<W>) -> Option<Value<W>> {
        self.room(1)?;
        self.top -= 1;
        self.write(self.top, value)
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<Value<W>> {
        let value = self.slot(0)?;
        self.top += 1;
        Some(value)
    }

    // The rest give the accumulator as it is.

    #[inline(always)]
    fn discard(&mut self, count: usize) -> Option<Value<W>> {
        self.top += count;
        (self.top <= self.arena.len()).then_some(self.acc)
    }

    #[inline(always)]
    fn branch(&mut self, taken: bool, target: usize) -> Value<W> {
        if taken {
            self.pc = target;
        } else {
            // A real branch, which the processor can predict, and not a conditional move.
            core::hint::cold_path();
        }
        self.acc
    }

    #[inline(always)]
    fn call(&mut self, address: usize) -> Option<Value<W>> {
        self.push(Value::from_count(self.pc))?;
        Some(self.branch(true, address))
    }
}
