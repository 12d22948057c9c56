//! The fast path in plain Rust, for processors that have registers to spare.
//!
//! Everything here is inlined into one loop so that the machine's state stays in registers. A
//! handler gives `None` to leave its instruction to the VM proper, and until it can no longer do
//! that, it changes nothing but `pc`.

mod numbers;
mod objects;

use smidge_bytecode::codec::read_count;
use smidge_bytecode::instruction::{Action, Place, outcome};
use smidge_bytecode::{Kind, Op, Special};

use super::{Accelerator, Registers};
use crate::code::Code;
use crate::word::{Value, Word};

/// The fast path for any 32- or 64-bit processor. It runs code that is in memory.
#[derive(Clone, Copy, Debug, Default)]
pub struct Portable;

// The loop is not generic over the code, so that it is compiled once, here, with this crate's
// optimisation. Firmware compiles only the one that it uses.
macro_rules! portable {
    ($($word:ty: $run:ident)*) => {$(
        #[cfg_attr(target_os = "none", inline)]
        #[cfg_attr(not(target_os = "none"), inline(never))]
        fn $run(registers: &mut Registers<$word>, arena: &mut [$word], image: &[u8]) {
            run(registers, arena, image);
        }

        impl<C: Code> Accelerator<$word, C> for Portable {
            #[inline]
            fn run(&mut self, registers: &mut Registers<$word>, arena: &mut [$word], code: &C) {
                if let Some(image) = code.as_slice().and_then(|bytes| bytes.get(..registers.length)) {
                    $run(registers, arena, image);
                }
            }
        }
    )*};
}

portable!(u16: run_16 u32: run_32 u64: run_64);

struct Fast<'a, W> {
    acc: Value<W>,
    pc: usize,
    top: usize,
    fuel: isize,
    arena: &'a mut [W],
    image: &'a [u8],
    /// The registers that are seldom needed.
    others: &'a mut Registers<W>,
}

#[inline(always)]
fn run<W: Word>(registers: &mut Registers<W>, arena: &mut [W], image: &[u8]) {
    let Registers { acc, pc, top, fuel, .. } = *registers;
    let mut fast = Fast { acc, pc, top, fuel, arena, image, others: registers };
    while fast.dispatch().is_some() && fast.fuel > 0 {}
    (fast.others.acc, fast.others.pc, fast.others.top, fast.others.fuel) =
        (fast.acc, fast.pc, fast.top, fast.fuel);
}

/// Defines `dispatch`, with an arm for every opcode in which its family and position are constants.
macro_rules! dispatch {
    ($($high:literal)*) => { dispatch!(@ $([$high: 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15])*); };
    (@ $([$high:literal: $($low:literal)*])*) => {
        #[inline(always)]
        fn dispatch(&mut self) -> Option<()> {
            match *self.image.get(self.pc)? {
                $($(opcode if opcode == $high * 16 + $low => self.instruction::<{ $high * 16 + $low }>(),)*)*
                _ => None,
            }
        }
    };
}

/// A `match` on a constant family, which compiles only the arm that is taken.
macro_rules! families {
    ($op:expr; $($($family:ident)|+ => $handler:expr,)*) => {
        $(if const { matches!($op, $(Some((Op::$family, _)))|+) } { $handler } else)* { None }
    };
}

impl<W: Word> Fast<'_, W> {
    dispatch!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);

    #[inline(always)]
    fn instruction<const OPCODE: u8>(&mut self) -> Option<()> {
        let start = self.pc;
        self.pc += 1;
        let done = self.handle::<OPCODE>();
        match (done, const { Op::of(OPCODE) }) {
            (Some(()), Some((op, _))) => self.fuel -= isize::from(op.row().cost),
            _ => self.pc = start,
        }
        done
    }

    #[inline(always)]
    fn handle<const OPCODE: u8>(&mut self) -> Option<()> {
        let (op, position) = const { Op::of(OPCODE) }?;
        let action = op.row().action;
        let n = usize::from(position);
        let acc = self.acc;
        let sense = position & 1 == 0;
        families! { Op::of(OPCODE);
            Local => self.give(self.slot(n)?, 0),
            PushLocal => self.push_and_give(if n == 0 { acc } else { self.slot(n - 1)? }),
            SetLocal => self.write(self.top + n, acc),
            Global => self.give(self.read(self.others.globals + n)?, 0),
            SetGlobal => self.write(self.others.globals + n, acc),
            Load => self.place().and_then(|value| self.give(value, 0)),
            Store => self.place_index(0).and_then(|index| self.write(index, acc)),
            PopInto => {
                let index = self.place_index(1)?;
                self.write(index, self.slot(0)?)?;
                self.give(acc, 1)
            },
            LocalFar => self.count().and_then(|slot| self.give(self.slot(slot)?, 0)),
            SetLocalFar => self.count().and_then(|slot| self.write(self.top + slot, acc)),
            GlobalFar => self.count().and_then(|global| self.give(self.read(self.others.globals + global)?, 0)),
            SetGlobalFar => self.count().and_then(|global| self.write(self.others.globals + global, acc)),
            Push => self.push_and_give(acc),
            Drop => self.discard(n + 1),
            DropMany => self.count().and_then(|count| self.discard(count + 1)),

            Small => self.give(Value::from_count(n), 0),
            PushSmall => self.push_and_give(Value::from_count(n)),
            Byte => self.number().and_then(|value| self.give(value, 0)),
            PushByte => self.number().and_then(|value| self.push_and_give(value)),
            Short => {
                let short = i16::from_le_bytes([self.byte()?, self.byte()?]);
                self.give(Value::from_operand(short as usize), 0)
            },
            Special => self.give(Value::from_special_number(position), 0),
            Character => self.byte().and_then(|code| self.give(Value::latin(code), 0)),
            Constant => self.count().and_then(|address| self.give(self.constant(address)?, 0)),

            Add | Subtract | Multiply | Divide | Quotient | Remainder | Modulo | And | Or | Xor | Shift => {
                self.arithmetic(action, self.slot(0)?, acc, 1)
            },
            AddPlace | SubtractPlace | MultiplyPlace => self.place().and_then(|right| self.arithmetic(action, acc, right, 0)),
            AddByte | ShiftByte => {
                let right = Value::from_operand(self.byte()? as i8 as usize);
                self.arithmetic(action, acc, right, 0)
            },
            AndByte => self.number().and_then(|right| self.arithmetic(action, acc, right, 0)),
            Increment | Decrement => self.arithmetic(action, acc, Value::from_count(1), 0),
            IncrementSlot | DecrementSlot => self.count_in_place(action, self.top + n),
            IncrementPlace | DecrementPlace => self.place_index(0).and_then(|index| self.count_in_place(action, index)),
            Low15 => self.arithmetic(Action::And, acc, Value::small(0x7fff.into())?, 0),

            Jump => self.branch(true, 0),
            JumpFar => self.count().map(|address| self.pc = address),
            JumpSpecial => self.branch(acc.is(if n < 2 { Special::False } else { Special::Null }) == sense, 0),
            JumpPair => self.branch(self.is_pair(acc) == sense, 0),
            JumpZero => acc.is_small().then(|| self.branch((acc == Value::from_count(0)) == sense, 0))?,
            JumpEq => self.branch((self.slot(0)? == acc) == sense, 1),
            JumpEqPlace => self.place().and_then(|right| self.branch((acc == right) == sense, 0)),
            Compare => self.compare(outcome::taken_on(position), self.slot(0)?, acc, 1),
            ComparePlace => self.place().and_then(|right| self.compare(outcome::taken_on(position), acc, right, 0)),
            CompareByte => self.number().and_then(|right| self.compare(outcome::taken_on(position), acc, right, 0)),

            Call => self.byte().and_then(|low| self.call(n << 8 | usize::from(low), true)),
            CallFar => self.count().and_then(|address| self.call(address, true)),
            CallBare => self.count().and_then(|address| self.call(address, false)),
            Apply => self.apply(n),
            ApplyMany => self.count().and_then(|count| self.apply(count)),
            Enter => {
                let count = self.count()?;
                self.entry(count).map(|address| self.pc = address)
            },
            Slide => {
                let (arguments, temporaries, parameters) = (self.count()?, self.count()?, self.count()?);
                self.slide(arguments, temporaries, parameters)
            },
            Return => self.leave(n >> 2, n & 3),
            ReturnMany => {
                let (temporaries, parameters) = (self.count()?, self.count()?);
                self.leave(temporaries, parameters)
            },
            Gather => self.gather(),

            Cons => self.cons(self.slot(0)?, acc).and_then(|pair| self.give(pair, 1)),
            ConsPlace => {
                let cdr = self.place()?;
                self.cons(acc, cdr).and_then(|pair| self.give(pair, 0))
            },
            Part => self.give(self.part(acc, n)?, 0),
            AdvanceSlot => self.give(self.part(self.slot(n)?, 1)?, 0).and_then(|()| self.write(self.top + n, self.acc)),
            SetPart => {
                let pair = self.slot(0).filter(|pair| pair.has_pair_tag())?;
                self.write(pair.index() + n, acc)?;
                self.give(acc, 1)
            },
            Closure => {
                let (count, address) = (self.byte()?, self.count()?);
                self.pack(Kind::Procedure, count, Value::constant(address))
            },
            Pack => {
                let (count, kind) = (self.byte()?, Kind::from_number(self.byte()?));
                matches!(kind, Kind::Vector | Kind::Record).then(|| self.pack(kind, count, Value::from_count(count.into())))?
            },
            Field => self.give(self.read(self.field(acc, n)?)?, 0),
            FieldFar => self.byte().and_then(|field| self.give(self.read(self.field(acc, field.into())?)?, 0)),
            RecordRef => {
                let field = self.byte()?;
                self.give(self.read(self.record_field(self.slot(0)?, acc, field)?)?, 1)
            },
            RecordSet => {
                let field = self.byte()?;
                self.write(self.record_field(self.slot(1)?, self.slot(0)?, field)?, acc)?;
                self.give(acc, 2)
            },
            IsRecord => {
                let value = self.slot(0).filter(|value| value.as_constant().is_none())?;
                self.give(Value::boolean(self.record_field(value, acc, 0).is_some()), 1)
            },
            Length => self.give(Value::from_count(self.length(position, acc)?), 0),
            Ref => self.give(self.item(position, self.slot(0)?, acc)?, 1),
            RefPlace => self.place().and_then(|array| self.give(self.item(position, array, acc)?, 0)),
            Set => {
                self.set_item(position, self.slot(1)?, self.slot(0)?)?;
                self.give(acc, 2)
            },
            SetAt => {
                let (array, index) = (self.place()?, self.place()?);
                self.set_item(position, array, index)
            },
            Is => self.byte().and_then(|kind| self.give(Value::boolean(self.kind(acc) == kind), 0)),
            Not => self.give(Value::boolean(acc.is(Special::False)), 0),
            Eqv => self.give(Value::boolean(self.eqv(self.slot(0)?, acc)?), 1),
            CharToInteger => self.give(Value::from_count(acc.as_character()?), 0),
            IntegerToChar => {
                let code = u8::try_from(acc.count()).ok().filter(|_| acc.is_small())?;
                self.give(Value::latin(code), 0)
            },
        }
    }

    #[inline(always)]
    fn byte(&mut self) -> Option<u8> {
        let byte = *self.image.get(self.pc)?;
        self.pc += 1;
        Some(byte)
    }

    #[inline(always)]
    fn number(&mut self) -> Option<Value<W>> {
        Some(Value::from_count(self.byte()?.into()))
    }

    #[inline(always)]
    fn count(&mut self) -> Option<usize> {
        let mut whole = true;
        let count = read_count(|| {
            let byte = self.byte();
            whole &= byte.is_some();
            byte.unwrap_or(0)
        });
        whole.then_some(count)
    }

    #[inline(always)]
    fn read(&self, index: usize) -> Option<Value<W>> {
        self.arena.get(index).copied().map(Value)
    }

    #[inline(always)]
    fn write(&mut self, index: usize, value: Value<W>) -> Option<()> {
        self.arena.get_mut(index).map(|word| *word = value.0)
    }

    #[inline(always)]
    fn slot(&self, slot: usize) -> Option<Value<W>> {
        self.read(self.top + slot)
    }

    /// Fetches a place, and gives its index once `popped` slots are gone.
    #[inline(always)]
    fn place_index(&mut self, popped: usize) -> Option<usize> {
        Some(match Place::from_byte(self.byte()?) {
            Place::Slot(slot) => self.top + popped + usize::from(slot),
            Place::Global(global) => self.others.globals + usize::from(global),
        })
    }

    #[inline(always)]
    fn place(&mut self) -> Option<Value<W>> {
        let index = self.place_index(0)?;
        self.read(index)
    }

    /// Completes an instruction that has read its `popped` slots, so they lie in the arena.
    #[inline(always)]
    fn give(&mut self, value: Value<W>, popped: usize) -> Option<()> {
        self.acc = value;
        self.top += popped;
        Some(())
    }

    #[inline(always)]
    fn discard(&mut self, count: usize) -> Option<()> {
        (self.top + count <= self.arena.len()).then(|| self.top += count)
    }

    #[inline(always)]
    fn room(&self, words: usize) -> Option<()> {
        (self.top >= self.others.heap + words).then_some(())
    }

    /// Pushes into room that has been checked.
    #[inline(always)]
    fn push(&mut self, value: Value<W>) -> Option<()> {
        self.write(self.top - 1, value)?;
        self.top -= 1;
        Some(())
    }

    #[inline(always)]
    fn push_and_give(&mut self, value: Value<W>) -> Option<()> {
        self.room(1)?;
        self.push(self.acc)?;
        self.give(value, 0)
    }

    /// Fetches an offset and completes a conditional jump.
    #[inline(always)]
    fn branch(&mut self, taken: bool, popped: usize) -> Option<()> {
        if taken {
            let offset = self.byte()? as i8;
            self.pc = self.pc.wrapping_add(offset as usize);
        } else {
            self.pc += 1;
        }
        self.give(self.acc, popped)
    }

    #[inline(always)]
    fn call(&mut self, address: usize, push_acc: bool) -> Option<()> {
        self.room(2)?;
        if push_acc {
            self.push(self.acc)?;
        }
        self.push(Value::from_count(self.pc))?;
        self.pc = address;
        Some(())
    }

    #[inline(always)]
    fn leave(&mut self, temporaries: usize, parameters: usize) -> Option<()> {
        let address = self.slot(temporaries)?.count();
        self.discard(temporaries + 1 + parameters)?;
        self.pc = address;
        Some(())
    }
}
