//! Arithmetic on integers and floats.

use core::cmp::Ordering;

use smidge_bytecode::instruction::{Action, Handler, outcome};
use smidge_bytecode::{FaultCode, Features, Kind};

use crate::code::Code;
use crate::host::Host;
use crate::machine::{Attempt, Machine};
use crate::memory::Arena;
use crate::number::{float_operation, integer_operation};
use crate::word::{Float, Value, Word};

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
            let (result, exact) = integer_operation(action, self.bits(left), self.bits(right))
                .ok_or(FaultCode::DIVISION_BY_ZERO)?;
            let divides = action == Action::Divide;
            if exact || self.state.wrapping && !divides {
                return Ok(self.scalar(Kind::Integer, result));
            }
            if !divides || self.handler(Handler::Arithmetic).is_some() {
                return Err(FaultCode::OVERFLOW.into());
            }
        }
        let (x, y) = self.floats::<H>(left, right)?;
        if action == Action::Divide && right == Value::from_count(0) {
            return Err(FaultCode::DIVISION_BY_ZERO.into());
        }
        Ok(self.scalar(Kind::Float, float_operation(action, x, y).bits()))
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
