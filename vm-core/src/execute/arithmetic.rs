//! Arithmetic on integers and floats.

use smidge_bytecode::instruction::{Action, Handler, outcome};
use smidge_bytecode::{FaultCode, Kind};

use crate::accelerator::Accelerator;
use crate::code::Code;
use crate::decode::Instruction;
use crate::has;
use crate::host::Host;
use crate::machine::{Attempt, Machine};
use crate::memory::Arena;
use crate::number::{float_operation, integer_operation};
use crate::word::{Float, Integer, Value, Word};

/// Budget units for the widest operation, beyond the instruction's own.
const COST: u8 = 48;

impl<W: Word, A: Arena<W>, C: Code> Machine<W, A, C> {
    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn arithmetic<H: Host, X: Accelerator<W, C>>(&mut self) -> Attempt {
        self.charge(COST);
        let action = self.instruction.action;
        match self.expect_integers() {
            Ok(()) => {
                // An uneven division gives a float, unless there are ratios.
                let result = self.integer_arithmetic::<H, X>();
                let uneven = action == Action::Divide && result == Err(FaultCode::OVERFLOW.into());
                if !uneven || !has!(H, FLOATS) || self.has_handler(Handler::Arithmetic) {
                    return result;
                }
            }
            refusal if action > Action::Divide || !has!(H, FLOATS) => {
                return refusal;
            }
            _ => self.expect_numbers()?,
        }
        if action == Action::Divide && self.instruction.right == Value::from_count(0) {
            return Err(FaultCode::DIVISION_BY_ZERO.into());
        }
        let (left, right) =
            (self.float_of::<H>(self.instruction.left), self.float_of::<H>(self.instruction.right));
        self.give_scalar(Kind::Float, float_operation(action, left, right).bits())
    }

    #[cfg_attr(target_os = "none", inline(never))]
    fn integer_arithmetic<H: Host, X: Accelerator<W, C>>(&mut self) -> Attempt {
        let Instruction { action, left, right, .. } = self.instruction;
        // A long's low half may be zero, so a division by zero is told by the value.
        let divides = action >= Action::Divide && action <= Action::Modulo;
        if has!(H, INT64) && self.has_long_input() && !(divides && right == Value::from_count(0)) {
            return self.long_arithmetic::<X>(action);
        }
        let (left, right) = (self.bits(left), self.bits(right));
        let outcome = match X::is_present() {
            true => X::integer_operation(action, left, right),
            false => integer_operation(action, left, right),
        };
        let (result, exact) = outcome.ok_or(FaultCode::DIVISION_BY_ZERO)?;
        if !self.can_box::<H>() {
            let small = Value::small(result).filter(|_| exact);
            return self.give(small.ok_or(FaultCode::OVERFLOW)?);
        }
        if exact || self.memory.registers.wrapping && action != Action::Divide {
            return self.give_scalar(Kind::Integer, result);
        }
        if self.makes_longs::<H>() {
            return self.long_arithmetic::<X>(action);
        }
        Err(FaultCode::OVERFLOW.into())
    }

    #[inline(always)]
    fn has_long_input(&self) -> bool {
        self.holds_long(self.instruction.left) || self.holds_long(self.instruction.right)
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub fn give_scalar(&mut self, kind: Kind, bits: W::Integer) -> Attempt {
        let value = self.scalar(kind, bits);
        self.give(value)
    }

    /// Checks both inputs, and blames the left one for whatever else goes wrong.
    #[cfg_attr(target_os = "none", inline(never))]
    fn expect_integers(&self) -> Attempt {
        self.state.culprit.set(self.instruction.left);
        self.expect(self.instruction.left, Kind::Integer as u8)?;
        self.expect(self.instruction.right, Kind::Integer as u8)
    }

    #[cfg_attr(target_os = "none", inline(never))]
    fn expect_numbers(&self) -> Attempt {
        self.state.culprit.set(self.instruction.left);
        self.expect_number(self.instruction.left)?;
        self.expect_number(self.instruction.right)
    }

    /// The [`outcome`] of comparing the inputs.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn compare<H: Host>(&mut self) -> Attempt<u8> {
        self.charge(COST);
        let Instruction { left, right, .. } = self.instruction;
        let integers = self.expect_integers();
        if integers.is_ok() && W::BITS < 64 && has!(H, INT64) {
            return Ok(self.long_order());
        }
        if integers.is_ok() || !has!(H, FLOATS) {
            return integers.map(|()| order(self.bits(left), self.bits(right)));
        }
        self.expect_numbers()?;
        let (x, y) = (self.float_of::<H>(left), self.float_of::<H>(right));
        if x.is_nan() || y.is_nan() {
            return Ok(outcome::UNORDERED);
        }
        Ok(match order(x.rank(), y.rank()) {
            // Making the integer a float may have rounded it. BASIC leaves it at that.
            outcome::EQUAL if !self.memory.registers.wrapping => {
                order(self.excess::<H>(left), self.excess::<H>(right))
            }
            order => order,
        })
    }

    /// A number with the sign of what `number` exceeds the float nearest to it by.
    #[cfg_attr(target_os = "none", inline(never))]
    fn excess<H: Host>(&self, number: Value<W>) -> W::Integer {
        if !self.is(number, Kind::Integer) {
            return Integer::ZERO;
        }
        let integer = match W::BITS < 64 && has!(H, INT64) {
            true => self.reduced(number).0.into(),
            false => self.bits(number),
        };
        integer.overflowing_sub(W::Float::from_integer(integer).truncate().0).0
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn convert_number<H: Host, X: Accelerator<W, C>>(&mut self) -> Attempt {
        let number = self.acc();
        self.expect_number(number)?;
        if self.instruction.action == Action::Truncate && self.is(number, Kind::Integer) {
            return Ok(());
        }
        if !has!(H, FLOATS) {
            return Err(FaultCode::UNSUPPORTED.into());
        }
        let float = self.float_of::<H>(number);
        if self.instruction.action == Action::ToFloat {
            return self.give_scalar(Kind::Float, float.bits());
        }
        let (integer, fits) = float.truncate();
        if fits {
            self.give_scalar(Kind::Integer, integer)
        } else if self.makes_longs::<H>() {
            self.truncate_to_long::<X>(float.single())
        } else {
            Err(FaultCode::OVERFLOW.into())
        }
    }

    /// The conversions that keep some or all of the bits.
    pub(super) fn convert<H: Host>(&mut self) -> Attempt {
        let Instruction { action, left, .. } = self.instruction;
        self.expect(
            left,
            if action == Action::CharToInteger { Kind::Character } else { Kind::Integer } as u8,
        )?;
        let bits = self.bits(left);
        match action {
            Action::IntegerToChar if self.is_long::<H>(left) => Err(FaultCode::BOUNDS.into()),
            Action::IntegerToChar => Self::expect_scalar_value(bits)
                .and_then(|()| self.give_scalar(Kind::Character, bits)),
            Action::Low15 => self.give_scalar(Kind::Integer, bits & 0x7fff.into()),
            _ => self.give_scalar(Kind::Integer, bits),
        }
    }
}

#[cfg_attr(target_os = "none", inline(never))]
pub(super) fn order<I: Ord>(left: I, right: I) -> u8 {
    if left == right {
        outcome::EQUAL
    } else if left < right {
        outcome::LESS
    } else {
        outcome::GREATER
    }
}
