//! The boxes of floats and large integers: reading them, making them, and using them again.

use smidge_bytecode::Kind;
use smidge_bytecode::constant::Tag;

use super::Fast;
use crate::word::{Float, Integer, Value, Word};

/// The same bit as in the Thumb fast path.
const MARK_IN_HEADER: usize = (1u32 << 16) as usize;

/// A number out of its box.
#[derive(Clone, Copy)]
pub(super) enum Number<W: Word> {
    Integer(W::Integer),
    Float(W::Float),
}

impl<W: Word> Fast<'_, W> {
    /// The words of a box that hold its bits, and all its words.
    const BITS: usize = W::Integer::BITS as usize / W::BITS;
    const SIZE: usize = 2 * Self::BITS;

    /// Which word of a box has the bit that marks it as spent. Nothing else looks at that bit: it is
    /// spare in a header, or on 16 bits it is in the word that is left over.
    const MARKED: usize = if W::BITS == 16 { 3 } else { 0 };
    const MARK: usize = if W::BITS == 16 { 2 } else { MARK_IN_HEADER };

    #[inline(always)]
    fn header(kind: Kind) -> W {
        Value::<W>::header(kind as u8, Self::BITS as u8).0
    }

    /// The words of the box that `value` refers to, and whether it is a float's.
    #[inline(always)]
    pub(super) fn box_of(&self, value: Value<W>) -> Option<(&[W], bool)> {
        let index = value.has_object_tag().then_some(value.index())?;
        let words = self.arena.get(index..index + Self::SIZE)?;
        let header = if W::BITS == 16 { words[0] } else { words[0] & !W::new(Self::MARK) };
        let is_float = header == Self::header(Kind::Float);
        (is_float || header == Self::header(Kind::Integer)).then_some((words, is_float))
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(super) fn number(&self, value: Value<W>) -> Option<Number<W>> {
        if value.is_small() {
            return Some(Number::Integer(value.number()));
        }
        if let Some((words, is_float)) = self.box_of(value) {
            let bits = match *words {
                [_, low, high, _] => high.signed().shift_left(16) | low.signed() & 0xffff.into(),
                _ => words[1].signed(),
            };
            return Some(if is_float {
                Number::Float(Float::from_bits(bits))
            } else {
                Number::Integer(bits)
            });
        }
        let (&tag, bytes) = self.image.get(value.as_constant()?..)?.split_first()?;
        Some(if tag == Tag::Double as u8 && W::BITS == 64 {
            Number::Float(Float::from_double(f64::from_le_bytes(*bytes.first_chunk()?)))
        } else if tag == Tag::Float as u8 {
            Number::Float(f32::from_le_bytes(*bytes.first_chunk()?).into())
        } else if tag == Tag::Long as u8 && W::BITS == 64 {
            Number::Integer(Integer::wrap(i64::from_le_bytes(*bytes.first_chunk()?)))
        } else {
            (tag == Tag::Integer as u8).then_some(())?;
            Number::Integer(i32::from_le_bytes(*bytes.first_chunk()?).into())
        })
    }

    /// The value of a 64-bit float. On a PC most boxed numbers are such floats, so this is tried
    /// before [`Self::number`].
    #[inline(always)]
    pub(super) fn double(&self, value: Value<W>) -> Option<W::Float> {
        if W::BITS != 64 || value.is_small() {
            return None;
        }
        if let Some(&[header, bits]) = self.arena.get(value.index()..).and_then(<[W]>::first_chunk)
        {
            let is_float = header & !W::new(Self::MARK) == Self::header(Kind::Float);
            return is_float.then(|| Float::from_bits(bits.signed()));
        }
        let [tag, bytes @ ..] = *self.image.get(value.as_constant()?..)?.first_chunk::<9>()?;
        (tag == Tag::Double as u8).then(|| Float::from_double(f64::from_le_bytes(bytes)))
    }

    #[inline(always)]
    fn as_small(number: Number<W>) -> Option<Value<W>> {
        if let Number::Integer(integer) = number { Value::small(integer) } else { None }
    }

    /// Makes sure that [`Self::value_of`] will not fail.
    #[inline(always)]
    pub(super) fn can_hold(&self, number: Number<W>) -> Option<()> {
        let has_room = self.rules.has_boxes && self.room(Self::SIZE).is_some();
        (has_room || Self::as_small(number).is_some()).then_some(())
    }

    /// The number as a small integer, or in a new box.
    #[inline(always)]
    pub(super) fn value_of(&mut self, number: Number<W>, is_spent: bool) -> Option<Value<W>> {
        if let Some(small) = Self::as_small(number) {
            return Some(small);
        }
        let index = self.others.heap;
        let value = self.fill(index, number, is_spent)?;
        self.others.heap = index + Self::SIZE;
        Some(value)
    }

    #[inline(always)]
    fn fill(&mut self, index: usize, number: Number<W>, is_spent: bool) -> Option<Value<W>> {
        let bits = match number {
            Number::Integer(integer) => integer,
            Number::Float(float) => float.bits(),
        };
        let mut words =
            [Self::header(number.kind()), W::wrap(bits), W::wrap(bits.shift_right(16)), W::new(0)];
        words[Self::MARKED] = words[Self::MARKED] | W::new(usize::from(is_spent) * Self::MARK);
        self.arena.get_mut(index..index + Self::SIZE)?.copy_from_slice(&words[..Self::SIZE]);
        Some(Value::object(index))
    }

    /// Gives `number` as the value of a place that owns `old`, and uses up the accumulator.
    #[inline(always)]
    pub(super) fn overwrite(&mut self, old: Value<W>, number: Number<W>) -> Option<Value<W>> {
        let owns_box = self.box_of(old).is_some();
        if !owns_box {
            self.can_hold(number)?;
        }
        self.release(self.acc);
        if owns_box && Self::as_small(number).is_none() {
            return self.fill(old.index(), number, false);
        }
        if owns_box {
            self.give_back(old);
        }
        self.value_of(number, false)
    }

    #[inline(always)]
    pub(super) fn is_spent(&self, value: Value<W>) -> bool {
        self.box_of(value).is_some_and(|it| it.0[Self::MARKED] & W::new(Self::MARK) != W::new(0))
    }

    /// Gives back the box of an operand if that is spent, and no slot is still waiting with it.
    #[inline(always)]
    pub(super) fn release(&mut self, operand: Value<W>) {
        if self.is_last(operand) && self.is_spent(operand) && self.slot(0) != Some(operand) {
            self.give_back(operand);
        }
    }

    #[inline(always)]
    fn is_last(&self, value: Value<W>) -> bool {
        value.index().wrapping_add(Self::SIZE) == self.others.heap
    }

    #[inline(always)]
    fn give_back(&mut self, value: Value<W>) {
        if self.is_last(value) {
            self.others.heap = value.index();
        }
    }

    /// Gives `value` back, no longer marked as spent.
    #[inline(always)]
    pub(super) fn keep(&mut self, value: Value<W>) -> Value<W> {
        if self.is_spent(value)
            && let Some(word) = self.arena.get_mut(value.index() + Self::MARKED)
        {
            *word = *word & !W::new(Self::MARK);
        }
        value
    }
}
