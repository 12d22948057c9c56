//! Arithmetic on small integers, and on floats.

use smidge_bytecode::Kind;
use smidge_bytecode::constant::Tag;
use smidge_bytecode::instruction::{Action, outcome};

use super::Fast;
use crate::number::{float_operation, integer_operation};
use crate::word::{Float, Value, Word};

impl<W: Word> Fast<'_, W> {
    #[inline(always)]
    pub(super) fn arithmetic<const FLOATS: bool>(
        &mut self,
        action: Action,
        left: Value<W>,
        right: Value<W>,
    ) -> Option<Value<W>> {
        if !Value(left.0 | right.0).is_small() {
            if !FLOATS || action > Action::Divide || right == Value::from_count(0) {
                return None;
            }
            let (x, y) = floats(self.arena, self.image, left, right)?;
            let bits = Value(W::wrap(float_operation(action, x, y).bits()));
            return Some(Value::object(self.allocate(float_header(), bits)?));
        }
        Some(match action {
            Action::Add => Value(left.0.add(right.0)?),
            Action::Subtract => Value(left.0.subtract(right.0)?),
            Action::And => Value(left.0 & right.0),
            Action::Or => Value(left.0 | right.0),
            Action::Xor => Value(left.0 ^ right.0),
            _ => {
                let (result, exact) = integer_operation(action, left.number(), right.number())?;
                Value::small(exact.then_some(result)?)?
            }
        })
    }

    /// Whether the comparison has one of the `outcomes`.
    #[inline(always)]
    pub(super) fn compare<const FLOATS: bool>(
        &self,
        outcomes: u8,
        left: Value<W>,
        right: Value<W>,
    ) -> Option<bool> {
        if Value(left.0 | right.0).is_small() {
            return Some(meets(outcomes, left.0.signed(), right.0.signed()));
        }
        if !FLOATS {
            return None;
        }
        // Equal numbers may only look it, and a NaN is neither less nor greater.
        let (x, y) = floats(self.arena, self.image, left, right)?;
        x.partial_cmp(&y)?.is_ne().then_some(meets(outcomes, x, y))
    }
}

#[inline(always)]
fn meets<T: PartialOrd>(outcomes: u8, left: T, right: T) -> bool {
    const LESS_OR_EQUAL: u8 = outcome::LESS | outcome::EQUAL;
    const GREATER_OR_EQUAL: u8 = outcome::GREATER | outcome::EQUAL;
    match outcomes & !outcome::UNORDERED {
        outcome::LESS => left < right,
        outcome::EQUAL => left == right,
        outcome::GREATER => left > right,
        LESS_OR_EQUAL => left <= right,
        GREATER_OR_EQUAL => left >= right,
        _ => left != right,
    }
}

fn float_header<W: Word>() -> Value<W> {
    Value::header(Kind::Float as u8, 1)
}

/// Two small integers or floats, as floats, if a float fits in one word.
#[cfg_attr(target_os = "none", inline(never))]
#[cfg_attr(not(target_os = "none"), inline(always))]
fn floats<W: Word>(
    arena: &[W],
    image: &[u8],
    left: Value<W>,
    right: Value<W>,
) -> Option<(W::Float, W::Float)> {
    let float = |value: Value<W>| -> Option<W::Float> {
        if value.is_small() {
            return Some(Float::from_integer(value.number()));
        }
        if let Some(address) = value.as_constant() {
            return match image.get(address..)?.split_first()? {
                (&tag, bytes) if tag == Tag::Float as u8 => {
                    Some(f32::from_le_bytes(*bytes.first_chunk()?).into())
                }
                (&tag, bytes) if tag == Tag::Double as u8 && W::BITS == 64 => {
                    Some(Float::from_double(f64::from_le_bytes(*bytes.first_chunk()?)))
                }
                _ => None,
            };
        }
        let [header, bits] = *arena.get(value.index()..)?.first_chunk()?;
        (Value(header) == float_header()).then(|| Float::from_bits(bits.signed()))
    };
    if W::BITS == 16 { None } else { Some((float(left)?, float(right)?)) }
}
