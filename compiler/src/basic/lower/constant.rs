//! Computes what must lie in the image: the values of `Const` and the items of constant arrays.

use crate::ir::{Constant, Expr, Node, Primitive};

/// The value of `expr`, if it is a literal or simple arithmetic on literals.
pub fn fold(expr: &Expr) -> Option<Constant> {
    match &expr.node {
        Node::Constant(constant) => Some(constant.clone()),
        Node::If(test, yes, no) => fold(if fold(test)?.is_true() { yes } else { no }),
        Node::Primitive(primitive, operands) => {
            let operands = operands.iter().map(fold).collect::<Option<Vec<_>>>()?;
            match (primitive, &operands[..]) {
                (Primitive::ToFloat, [Constant::Float(_)]) => operands.into_iter().next(),
                (Primitive::ToFloat, &[Constant::Integer(whole)]) => {
                    Some(Constant::Float((whole as f32).into()))
                }
                (_, &[Constant::Integer(left), Constant::Integer(right)]) => {
                    let value = of_integers(*primitive, left as i32, right as i32)?;
                    Some(Constant::Integer(value.into()))
                }
                _ => None,
            }
        }
        _ => None,
    }
}

fn of_integers(primitive: Primitive, left: i32, right: i32) -> Option<i32> {
    match primitive {
        Primitive::Add => Some(left.wrapping_add(right)),
        Primitive::Subtract => Some(left.wrapping_sub(right)),
        Primitive::Multiply => Some(left.wrapping_mul(right)),
        Primitive::Quotient => left.checked_div(right),
        Primitive::Remainder => left.checked_rem(right),
        Primitive::And => Some(left & right),
        Primitive::Or => Some(left | right),
        Primitive::Xor => Some(left ^ right),
        Primitive::Shift if right < 0 => left.checked_shr(right.unsigned_abs()),
        Primitive::Shift => left.checked_shl(right.unsigned_abs()),
        _ => None,
    }
}

/// The byte that `item` is, if it is one.
pub fn byte(item: &Constant) -> Option<u8> {
    if let Constant::Integer(value) = *item { value.try_into().ok() } else { None }
}

/// `items` as an array, at a byte each if they all fit one.
pub fn array(items: &[Constant]) -> Constant {
    match items.iter().map(byte).collect() {
        Some(bytes) => Constant::Bytevector(bytes),
        None => Constant::Vector(items.into()),
    }
}

/// `items` as an array of rows, with these `lengths`.
pub fn rows(items: &[Constant], lengths: &[i32]) -> Constant {
    match lengths {
        [count, inner @ ..] if !inner.is_empty() && !items.is_empty() => {
            let each = items.chunks(items.len() / *count as usize);
            Constant::Vector(each.map(|row| rows(row, inner)).collect())
        }
        _ => array(items),
    }
}
