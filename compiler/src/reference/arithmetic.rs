//! Arithmetic, done in 128 bits and then fitted to the program's width.

use std::cmp::Ordering;

use smidge_bytecode::FaultCode;
use smidge_bytecode::instruction::Relation;

use super::{Attempt, Stop, Value};
use crate::ir::{Primitive, Program};

/// The integers and floats of one program.
#[derive(Clone, Copy)]
pub struct Numbers {
    integer_bits: u32,
    has_doubles: bool,
    wrapping: bool,
}

impl Numbers {
    pub fn of(program: &Program) -> Self {
        let integer_bits = if program.long { 64 } else { 32 };
        Self { integer_bits, has_doubles: program.wide, wrapping: program.wrapping }
    }

    pub fn binary(self, primitive: Primitive, left: Value, right: Value) -> Attempt<Value> {
        use Primitive::{Add, Compare, Divide, Modulo, Multiply, Quotient, Remainder, Subtract};
        if let Compare(relation) = primitive {
            return Ok(Value::boolean(
                self.order(left, right)?.is_some_and(|it| holds(relation, it)),
            ));
        }
        if matches!(primitive, Divide | Quotient | Remainder | Modulo) && right == Value::Integer(0)
        {
            return Err(Stop::Fault(FaultCode::DIVISION_BY_ZERO, right));
        }
        let is_exact = match (left, right) {
            (Value::Integer(a), Value::Integer(b)) => primitive != Divide || a.wrapping_rem(b) == 0,
            _ => primitive.takes_integers(),
        };
        if is_exact {
            return self
                .fit(exact(primitive, left.integer()?.into(), right.integer()?.into()), right);
        }
        let (a, b) = (self.float(left)?, self.float(right)?);
        Ok(Value::Float(self.round(match primitive {
            Add => a + b,
            Subtract => a - b,
            Multiply => a * b,
            _ => a / b,
        })))
    }

    pub fn float(self, number: Value) -> Attempt<f64> {
        match number {
            Value::Integer(value) if self.has_doubles => Ok(value as f64),
            Value::Integer(value) => Ok((value as f32).into()),
            Value::Float(value) => Ok(value),
            _ => Err(Stop::Fault(FaultCode::NOT_A_NUMBER, number)),
        }
    }

    pub fn truncate(self, number: Value) -> Attempt<Value> {
        match number {
            // So large a float has only zeros in its low bits.
            Value::Float(value) if !value.is_finite() || value.abs() > 1e38 => {
                self.fit(1 << 100, number)
            }
            Value::Float(value) => self.fit(value as i128, number),
            _ => self.float(number).map(|_| number),
        }
    }

    fn round(self, value: f64) -> f64 {
        if self.has_doubles { value } else { (value as f32).into() }
    }

    fn fit(self, value: i128, operand: Value) -> Attempt<Value> {
        let spare = i128::BITS - self.integer_bits;
        let wrapped = value << spare >> spare;
        if wrapped != value && !self.wrapping {
            return Err(Stop::Fault(FaultCode::OVERFLOW, operand));
        }
        Ok(Value::Integer(wrapped as i64))
    }

    fn order(self, left: Value, right: Value) -> Attempt<Option<Ordering>> {
        let rounded = self.float(left)?.partial_cmp(&self.float(right)?);
        // An integer that rounds to a float may still differ from it.
        let is_close = rounded == Some(Ordering::Equal) && !self.wrapping;
        Ok(match (left, right) {
            (Value::Integer(a), Value::Integer(b)) => Some(a.cmp(&b)),
            (Value::Integer(a), Value::Float(b)) if is_close => {
                Some(i128::from(a).cmp(&(b as i128)))
            }
            (Value::Float(a), Value::Integer(b)) if is_close => Some((a as i128).cmp(&b.into())),
            _ => rounded,
        })
    }
}

fn holds(relation: Relation, order: Ordering) -> bool {
    match relation {
        Relation::Less => order.is_lt(),
        Relation::Equal => order.is_eq(),
        Relation::LessOrEqual => order.is_le(),
        Relation::Greater => order.is_gt(),
        Relation::GreaterOrEqual => order.is_ge(),
    }
}

fn exact(primitive: Primitive, a: i128, b: i128) -> i128 {
    match primitive {
        Primitive::Add => a + b,
        Primitive::Subtract => a - b,
        Primitive::Multiply => a * b,
        Primitive::Divide | Primitive::Quotient => a / b,
        Primitive::Remainder => a % b,
        Primitive::Modulo => a - b * num_integer::Integer::div_floor(&a, &b),
        Primitive::And => a & b,
        Primitive::Or => a | b,
        Primitive::Xor => a ^ b,
        Primitive::Shift if b < 0 => a >> (-b).min(64),
        Primitive::Shift => a << b.min(64),
        _ => unreachable!("{primitive:?} is not arithmetic"),
    }
}
