//! What instructions do when an operand or the result needs more than 32 bits.

use smidge_bytecode::instruction::{Action, outcome};
use smidge_bytecode::{FaultCode, Kind};

use crate::accelerator::Accelerator;
use crate::code::Code;
use crate::long::{FRACTION, Halves, Longs, long_operation};
use crate::machine::{Attempt, Machine};
use crate::memory::Arena;
use crate::word::{Float, Value, Word};

/// Budget units for an operation, beyond those for 32 bits.
const COST: u8 = 64;

/// The most decimal digits.
pub const DIGITS: u8 = 19;

impl<W: Word, A: Arena<W>, C: Code> Machine<W, A, C> {
    #[cfg_attr(target_os = "none", inline(never))]
    fn load(&self, integer: Value<W>, halves: &mut Halves) {
        *halves = self.halves(integer);
    }

    #[cfg_attr(target_os = "none", inline(never))]
    fn operate<X: Accelerator<W, C>>(&mut self, action: Action, longs: &mut Longs) -> bool {
        self.load(self.instruction.left, &mut longs.left);
        self.load(self.instruction.right, &mut longs.right);
        self.charge(COST);
        match X::is_present() {
            true => X::long_operation(action, longs),
            false => long_operation(action, longs),
        }
    }

    /// Does `action` on the inputs, which are integers. Any divisor is not zero.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn long_arithmetic<X: Accelerator<W, C>>(&mut self, action: Action) -> Attempt {
        let mut longs = Longs::default();
        if !self.operate::<X>(action, &mut longs) {
            return Err(FaultCode::OVERFLOW.into());
        }
        let result = self.long(&longs.result);
        self.give(result)
    }

    /// The [`outcome`] of comparing the inputs, which are integers.
    #[inline(always)]
    pub(super) fn long_order(&self) -> u8 {
        let (left, right) = (self.instruction.left, self.instruction.right);
        match super::arithmetic::order(self.high(left), self.high(right)) {
            outcome::EQUAL => {
                // Flipping the top bit makes a signed comparison an unsigned one.
                let flipped = |integer| self.bits(integer) ^ i32::MIN.into();
                super::arithmetic::order(flipped(left), flipped(right))
            }
            order => order,
        }
    }

    /// Truncates a float that is beyond 32 bits, and so whole: it is its significand, shifted.
    #[inline(always)]
    pub(super) fn truncate_to_long<X: Accelerator<W, C>>(&mut self, float: f32) -> Attempt {
        /// The exponent of the floats whose significand is their value.
        const WHOLE: u8 = (f32::MAX_EXP as u32 - 1 + FRACTION) as u8;
        let bits = float.to_bits();
        let significand = bits & !(0xff << FRACTION) | u32::from(WHOLE) << FRACTION;
        let significand: (i32, _) = f32::from_bits(significand).truncate();
        let exponent = ((bits >> 16) as u16 >> (FRACTION - 16)) as u8;
        // This box is read before anything else is made, so it need not use up the reserve.
        let heap = self.memory.registers.heap;
        self.instruction.left = self.scalar(Kind::Integer, significand.0.into());
        self.memory.registers.heap = heap;
        self.instruction.right = Value::from_count(exponent.wrapping_sub(WHOLE).into());
        self.long_arithmetic::<X>(Action::Shift)
    }

    /// The character at `position` of the long that is the left input, as for any integer: the sign
    /// at 0, and then [`DIGITS`] digits. It is 0 for a plus sign or a leading zero.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn long_character<X: Accelerator<W, C>>(&mut self, position: u8) -> u8 {
        if position == 0 {
            return if self.high(self.instruction.left) < 0 { b'-' } else { 0 };
        }
        let mut longs = Longs::default();
        self.instruction.right = Value::from_count(DIGITS.wrapping_sub(position).into());
        let is_significant = self.operate::<X>(Action::Write, &mut longs);
        if is_significant { b'0' | longs.result.low as u8 } else { 0 }
    }
}
