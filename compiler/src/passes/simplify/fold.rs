//! Primitives of constants. What would fault or need the numeric tower is left to run.

use smidge_bytecode::Kind;
use smidge_bytecode::instruction::Relation;

use crate::ir::{Constant, Expr, Primitive, Program};

/// The tail of a longer list is not taken, since that copies it.
const LIST_LENGTH: usize = 16;

pub fn fold(primitive: Primitive, operands: &[Expr], program: &Program) -> Option<Constant> {
    use Constant::{Bytevector, Character, Float, Integer, List, Vector};
    use Primitive::*;
    let first = operands.first()?.constant()?;
    let second = match operands {
        [_] => None,
        [_, second] => Some(second.constant()?),
        _ => return None,
    };
    let count = |count: usize| Integer(count as i64);
    Some(match (primitive, first, second) {
        (Compare(relation), Integer(a), Some(Integer(b))) => {
            Constant::boolean(holds(relation, a, b))
        }
        (Compare(relation), a, Some(b)) => {
            let exact = |number| float(number, program).filter(|_| is_exact_as_float(number));
            Constant::boolean(holds(relation, exact(a)?, exact(b)?))
        }
        (_, &Integer(a), Some(&Integer(b))) if primitive.is_arithmetic() => {
            Integer(narrow(integers(primitive, a.into(), b.into())?, program)?)
        }
        (Add | Subtract | Multiply | Divide, a, Some(b)) if !matches!(b, Integer(0)) => {
            let (a, b) = (float(a, program)?, float(b, program)?);
            let exact = match primitive {
                Add => a + b,
                Subtract => a - b,
                Multiply => a * b,
                _ => a / b,
            };
            // Which NaN an operation gives is up to the machine.
            Float(round(Some(exact).filter(|exact| !exact.is_nan())?, program))
        }
        (ToFloat, number, _) => Float(float(number, program)?),
        (Truncate, Integer(_), _) => first.clone(),
        (Eq | Eqv, Constant::Symbol(a), Some(Constant::Symbol(b))) => Constant::boolean(a == b),
        (Eq | Eqv, a, Some(b)) => Constant::boolean(a.immediate()? == b.immediate()?),
        (CharToInteger, &Character(code), _) => Integer(u32::from(code).into()),
        (IntegerToChar, &Integer(code), _) => Character(char::from_u32(code.try_into().ok()?)?),
        (Length(Kind::Vector), Vector(items), _) => count(items.len()),
        (Length(Kind::Bytevector), Bytevector(bytes), _) => count(bytes.len()),
        (Length(Kind::String), Constant::String(text), _) => count(text.chars().count()),
        (Car, List(items, _), _) if is_atom(&items[0]) => items[0].clone(),
        (Cdr, List(items, end), _)
            if items.len() <= LIST_LENGTH && items.iter().chain([&**end]).all(is_atom) =>
        {
            if items.len() == 1 { (**end).clone() } else { List(items[1..].into(), end.clone()) }
        }
        _ => return None,
    })
}

/// Whether the constant holds no other, and so no label that another part could refer to.
fn is_atom(constant: &Constant) -> bool {
    use Constant::{Backward, Labelled, List, Record, Vector};
    !matches!(constant, List(..) | Vector(_) | Record(_) | Labelled(..) | Backward(_))
}

fn holds<T: PartialOrd>(relation: Relation, a: T, b: T) -> bool {
    match relation {
        Relation::Less => a < b,
        Relation::Equal => a == b,
        Relation::LessOrEqual => a <= b,
        Relation::Greater => a > b,
        Relation::GreaterOrEqual => a >= b,
    }
}

fn integers(primitive: Primitive, a: i128, b: i128) -> Option<i128> {
    Some(match primitive {
        Primitive::Add => a + b,
        Primitive::Subtract => a - b,
        Primitive::Multiply => a * b,
        Primitive::Divide if a.checked_rem(b)? == 0 && !(b == -1 && a < 0) => a / b,
        Primitive::Quotient => a.checked_div(b)?,
        Primitive::Remainder => a.checked_rem(b)?,
        Primitive::Modulo => (a.checked_rem(b)? + b) % b,
        Primitive::And => a & b,
        Primitive::Or => a | b,
        Primitive::Xor => a ^ b,
        Primitive::Shift if (0..64).contains(&b) => a << b,
        Primitive::Shift if b < 0 => a >> (-b).min(64),
        _ => return None,
    })
}

/// `value` in the program's width, unless it overflows.
fn narrow(value: i128, program: &Program) -> Option<i64> {
    match (program.long, program.wrapping) {
        (true, _) => value.try_into().ok(),
        (false, true) => Some((value as i32).into()),
        (false, false) => i32::try_from(value).ok().map(i64::from),
    }
}

fn float(number: &Constant, program: &Program) -> Option<f64> {
    match *number {
        Constant::Integer(value) if program.wide => Some(value as f64),
        Constant::Integer(value) => Some((value as f32).into()),
        Constant::Float(value) => Some(value),
        _ => None,
    }
}

fn is_exact_as_float(number: &Constant) -> bool {
    !matches!(number, Constant::Integer(value) if value.unsigned_abs() > 1 << f32::MANTISSA_DIGITS)
}

fn round(value: f64, program: &Program) -> f64 {
    if program.wide { value } else { (value as f32).into() }
}
