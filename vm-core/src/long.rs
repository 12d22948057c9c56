//! Longs: the integers that need more than 32 bits, on a word of 16 or 32.
//!
//! A long is an integer like any other to a program. Its box has twice the words, so fast paths leave
//! it alone, and [`Machine::bits`] gives its low half. No value that fits in 32 bits is a long.
//!
//! Nothing here handles an `i64`, which takes an AVR far more flash than two halves do.

use smidge_bytecode::Kind;
use smidge_bytecode::constant::Tag;
use smidge_bytecode::instruction::{Action, Handler};

use crate::code::Code;
use crate::has;
use crate::host::Host;
use crate::machine::Machine;
use crate::memory::Arena;
use crate::number::integer_operation;
use crate::parts::may_have;
use crate::word::{Integer, Value, Word};

/// An integer of 64 bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct Halves {
    /// The low 32 bits.
    pub low: i32,
    /// The others.
    pub high: i32,
}

impl From<i64> for Halves {
    #[inline(always)]
    fn from(whole: i64) -> Self {
        Self { low: whole as i32, high: (whole >> 32) as i32 }
    }
}

impl From<Halves> for i64 {
    #[inline(always)]
    fn from(halves: Halves) -> Self {
        i64::from(halves.high) << 32 | i64::from(halves.low as u32)
    }
}

impl Halves {
    #[inline(always)]
    pub(crate) fn is_long(self) -> bool {
        self.high != self.low >> 31
    }
}

/// What [`crate::Accelerator::long_operation`] works on.
#[derive(Default)]
#[repr(C)]
pub struct Longs {
    /// Zero before the operation.
    pub result: Halves,
    /// The right operand, which it may spoil.
    pub right: Halves,
    /// The left operand, likewise.
    pub left: Halves,
}

/// The meaning of [`crate::Accelerator::long_operation`].
pub fn long_operation(action: Action, longs: &mut Longs) -> bool {
    let (left, right) = (i64::from(longs.left), i64::from(longs.right));
    let (result, holds) = if action == Action::Write {
        let leading = (0..right as u8).fold(left.unsigned_abs(), |rest, _| rest / 10);
        ((leading % 10) as i64, leading != 0)
    } else {
        integer_operation(action, left, right).unwrap_or_default()
    };
    longs.result = result.into();
    holds
}

impl<W: Word, A: Arena<W>, C: Code> Machine<W, A, C> {
    /// The words of a long's bits.
    pub const LONG_WORDS: usize = 64 / W::BITS;

    #[inline(always)]
    pub fn long_header() -> Value<W> {
        Value::header(Kind::Integer as u8, Self::LONG_WORDS as u8)
    }

    /// Whether a result may be a long. A program with a handler has bignums for that.
    #[inline(always)]
    pub fn makes_longs<H: Host>(&self) -> bool {
        W::BITS < 64
            && !self.memory.registers.wrapping
            && !(H::PARTS_VARY && self.state.lacks_longs)
            && has!(H, INT64)
            && !self.has_handler(Handler::Arithmetic)
    }

    #[inline(always)]
    pub fn is_long<H: Host>(&self, value: Value<W>) -> bool {
        has!(H, INT64) && self.holds_long(value)
    }

    /// The same, for code that does not know its host.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn holds_long(&self, value: Value<W>) -> bool {
        W::BITS < 64
            && may_have!(INT64)
            && match value.as_constant() {
                Some(address) => self.byte(address) == Tag::Long as u8,
                None => {
                    value.has_object_tag() && self.memory.read(value.index()) == Self::long_header()
                }
            }
    }

    /// The bits of a scalar that are above the low 32.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn high(&self, value: Value<W>) -> i32 {
        if !self.holds_long(value) {
            return self.bits(value).low_32() >> 31;
        }
        // The high half lies where the low half would, if the long began four bytes later.
        let is_constant = value.as_constant().is_some();
        if W::BITS > 16 && !is_constant {
            return self.memory.read(value.index() + 2).0.signed().low_32();
        }
        let step = W::new(if is_constant { 8 } else { 4 });
        self.bits(Value(W::new(value.0.low().wrapping_add(step.low())))).low_32()
    }

    /// Any integer.
    #[inline(always)]
    pub fn halves(&self, integer: Value<W>) -> Halves {
        Halves { low: self.bits(integer).low_32(), high: self.high(integer) }
    }

    /// The integer with these bits. A box comes out of the reserve.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn long(&mut self, halves: &Halves) -> Value<W> {
        if !halves.is_long() {
            return self.scalar(Kind::Integer, halves.low.into());
        }
        let word = |bits: i32| Value(W::wrap(bits.into()));
        let index =
            self.memory.allocate(1 + Self::LONG_WORDS, Self::long_header(), word(halves.low));
        if W::BITS == 16 {
            self.memory.write(index + 2, word(halves.low >> 16));
            self.memory.write(index + 4, word(halves.high >> 16));
        }
        self.memory.write(index + 1 + Self::LONG_WORDS / 2, word(halves.high));
        Value::object(index)
    }

    /// An integer, halved until it fits in 32 bits, and how many times that was. The lowest bit
    /// stays set if any that was lost was, so that it rounds to a float as the whole would.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn reduced(&self, integer: Value<W>) -> (i32, u8) {
        let (mut halves, mut halvings) = (self.halves(integer), 0u8);
        while halves.is_long() {
            let Halves { low, high } = halves;
            let carried = if high & 1 == 0 { 0 } else { i32::MIN };
            halves = Halves { low: (low as u32 >> 1) as i32 | low & 1 | carried, high: high >> 1 };
            halvings += 1;
        }
        (halves.low, halvings)
    }

    /// Any number as a float.
    #[inline(always)]
    pub fn float_of<H: Host>(&self, number: Value<W>) -> W::Float {
        if has!(H, INT64) { self.any_as_float(number) } else { self.as_float(number) }
    }

    /// The same, for code that does not know its host.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn any_as_float(&self, number: Value<W>) -> W::Float {
        if !self.holds_long(number) {
            return self.as_float(number);
        }
        let (reduced, halvings) = self.reduced(number);
        let exponent = u32::from(u16::from(halvings) << (FRACTION - 16)) << 16;
        f32::from_bits((reduced as f32).to_bits().wrapping_add(exponent)).into()
    }
}

/// The bits of a float's fraction.
pub const FRACTION: u32 = f32::MANTISSA_DIGITS - 1;
