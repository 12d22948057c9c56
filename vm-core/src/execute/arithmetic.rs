//! Arithmetic on integers and floats.

use core::cmp::Ordering;

use smidge_bytecode::instruction::{Action, Handler, outcome};
use smidge_bytecode::{FaultCode, Features, Kind};

use crate::code::Code;
use crate::host::Host;
use crate::machine::{Attempt, Machine};
use crate::memory::Arena;
use crate::word::{Float, Integer, Value, Word};

/// Budget units for the widest operation, beyond the instruction's own.
const COST: u8 = 24;

impl<W: Word, A: Arena<W>, C: Code> Machine<W, A, C> {
    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn arithmetic<H: Host>(
        &mut self,
        action: Action,
        left: Value<W>,
        right: Value<W>,
    ) -> Attempt<Value<W>> {
        self.charge(COST);
        let integers = self.are_integers(left, right);
        if action > Action::Divide {
            integers?;
        }
        self.state.culprit.set(left);
        if integers.is_ok() {
            let (result, exact) = integer_operation(action, self.bits(left), self.bits(right))?;
            let divides = action == Action::Divide;
            if exact || self.state.wrapping && !divides {
                return Ok(self.scalar(Kind::Integer, result));
            }
            if !divides || self.handler(Handler::Arithmetic).is_some() {
                return Err(FaultCode::OVERFLOW.into());
            }
        }
        let (x, y) = self.floats::<H>(left, right)?;
        let result = match action {
            Action::Add => x + y,
            Action::Subtract => x - y,
            Action::Multiply => x * y,
            _ if right == Value::from_count(0) => return Err(FaultCode::DIVISION_BY_ZERO.into()),
            _ => x / y,
        };
        Ok(self.scalar(Kind::Float, result.bits()))
    }

    #[cfg_attr(target_os = "none", inline(never))]
    fn are_integers(&self, left: Value<W>, right: Value<W>) -> Attempt {
        self.expect(left, Kind::Integer as u8)?;
        self.expect(right, Kind::Integer as u8)
    }

    #[inline(always)]
    fn floats<H: Host>(&self, left: Value<W>, right: Value<W>) -> Attempt<(W::Float, W::Float)> {
        if !H::FEATURES.has(Features::FLOATS) {
            return self.fail(
                FaultCode::NOT_A_NUMBER,
                if self.is(left, Kind::Integer) { right } else { left },
            );
        }
        Ok((self.float(left)?, self.float(right)?))
    }

    /// The [`outcome`] of comparing two numbers.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn compare<H: Host>(&mut self, left: Value<W>, right: Value<W>) -> Attempt<u8> {
        self.charge(COST);
        let order = if self.are_integers(left, right).is_ok() {
            Some(self.bits(left).cmp(&self.bits(right)))
        } else {
            let (x, y) = self.floats::<H>(left, right)?;
            match x.partial_cmp(&y) {
                // Making the integer a float may have rounded it. BASIC leaves it at that.
                Some(Ordering::Equal) if !self.state.wrapping => {
                    Some(self.excess(left, x).cmp(&self.excess(right, x)))
                }
                order => order,
            }
        };
        Ok(match order {
            Some(Ordering::Less) => outcome::LESS,
            Some(Ordering::Equal) => outcome::EQUAL,
            Some(Ordering::Greater) => outcome::GREATER,
            None => outcome::UNORDERED,
        })
    }

    /// How `number` compares with `rounded`, the float nearest to it.
    #[cfg_attr(target_os = "none", inline(never))]
    fn excess(&self, number: Value<W>, rounded: W::Float) -> Ordering {
        if !self.is(number, Kind::Integer) {
            return Ordering::Equal;
        }
        rounded.truncate().map_or(Ordering::Less, |rounded| self.bits(number).cmp(&rounded))
    }

    pub(super) fn truncate<H: Host>(&mut self, number: Value<W>) -> Attempt<Value<W>> {
        if self.is(number, Kind::Integer) {
            return Ok(number);
        }
        let (float, _) = self.floats::<H>(number, number)?;
        Ok(self.scalar(Kind::Integer, float.truncate().ok_or(FaultCode::OVERFLOW)?))
    }
}

/// The wrapped result, and whether it is the true one.
#[inline(always)]
fn integer_operation<I: Integer>(action: Action, left: I, right: I) -> Attempt<(I, bool)> {
    let (result, overflowed) = match action {
        Action::Add => left.overflowing_add(right),
        Action::Subtract => left.overflowing_sub(right),
        Action::Multiply => left.overflowing_mul(right),
        Action::And => (left & right, false),
        Action::Or => (left | right, false),
        Action::Xor => (left ^ right, false),
        Action::Shift => {
            let limit = i32::from(I::BITS);
            let count = right.max((-limit).into()).min(limit.into()).low_32() as i8;
            if count < 0 {
                (left.shift_right(count.unsigned_abs()), false)
            } else {
                let shifted = left.shift_left(count as u8);
                (shifted, shifted.shift_right(count as u8) != left)
            }
        }
        _ => {
            let (quotient, remainder) = left.divide(right).ok_or(FaultCode::DIVISION_BY_ZERO)?;
            let uneven = remainder != I::ZERO;
            match action {
                Action::Modulo if uneven && (remainder ^ right) < I::ZERO => {
                    remainder.overflowing_add(right)
                }
                Action::Remainder | Action::Modulo => (remainder, false),
                // Only the lowest integer divided by -1 makes a negative of two negatives.
                _ => (
                    quotient,
                    (left & right & quotient) < I::ZERO || uneven && action == Action::Divide,
                ),
            }
        }
    };
    Ok((result, !overflowed))
}
