//! Pairs, arrays, records and procedures.

use smidge_bytecode::constant::{Arity, Tag};
use smidge_bytecode::{Kind, Special};

use super::Fast;
use crate::object::{is_scalar, kind_of, packed};
use crate::word::{Integer, Value, Word};

/// The most slots that one instruction moves here; more are for the VM proper, which can pause.
const FEW: usize = 8;

impl<W: Word> Fast<'_, W> {
    #[inline(always)]
    pub(super) fn kind(&self, value: Value<W>) -> u8 {
        let (image, arena) = (self.image, &*self.arena);
        let tag = |address: usize| image.get(address).copied().unwrap_or(0);
        kind_of(value, tag, |index| Value(arena.get(index).copied().unwrap_or_default()))
    }

    #[inline(always)]
    pub(super) fn is_pair(&self, value: Value<W>) -> bool {
        match value.as_constant() {
            Some(address) => self.image.get(address) == Some(&(Tag::Pair as u8)),
            None => value.has_pair_tag() && value.as_heap().is_some(),
        }
    }

    /// Whether two values are the same, unless that takes a look at their bits.
    #[inline(always)]
    pub(super) fn eqv(&self, left: Value<W>, right: Value<W>) -> Option<bool> {
        let is_boxed =
            !right.is_small() && right.as_character().is_none() && is_scalar(self.kind(right));
        (left == right || !is_boxed).then_some(left == right)
    }

    /// The constant at `address`, unless it is a character or too long an integer.
    #[inline(always)]
    pub(super) fn constant(&self, address: usize) -> Option<Value<W>> {
        let (&tag, bytes) = self.image.get(address..)?.split_first()?;
        if tag == Tag::Integer as u8 {
            let integer = i32::from_le_bytes(*bytes.first_chunk()?);
            return Some(Value::small(integer.into()).unwrap_or(Value::constant(address)));
        }
        if tag == Tag::Long as u8 && W::BITS == 64 {
            let integer = Integer::wrap(i64::from_le_bytes(*bytes.first_chunk()?));
            return Some(Value::small(integer).unwrap_or(Value::constant(address)));
        }
        (tag != Tag::Long as u8 && tag != Tag::Character as u8).then_some(Value::constant(address))
    }

    /// Fills a new cell, and gives its index.
    #[inline(always)]
    pub(super) fn allocate(&mut self, first: Value<W>, second: Value<W>) -> Option<usize> {
        self.room(2)?;
        let start = self.others.heap;
        self.write(start + 1, second)?;
        self.write(start, first)?;
        self.others.heap = start + 2;
        Some(start)
    }

    /// Where a pair in the heap has its car or cdr. For any other pair that is outside the arena.
    #[inline(always)]
    pub(super) fn part(pair: Value<W>, part: usize) -> Option<usize> {
        pair.has_pair_tag().then_some(pair.index() + part)
    }

    /// The car or cdr of a pair: in the heap, or if `WIDE` in the image. Arrays are read likewise.
    #[inline(always)]
    pub(super) fn part_of<const WIDE: bool>(
        &self,
        pair: Value<W>,
        part: usize,
    ) -> Option<Value<W>> {
        if !WIDE {
            return self.read(Self::part(pair, part)?);
        }
        let address = pair.as_constant().filter(|_| self.is_pair(pair))?;
        self.reference(address + 1, part)
    }

    /// Item `index` of a constant whose references start at `address`.
    #[inline(always)]
    fn reference(&self, address: usize, index: usize) -> Option<Value<W>> {
        let size = usize::from(self.rules.reference_bytes);
        let bits = match *self.image.get(address + size * index..)?.get(..size)? {
            [low, high] => u16::from_le_bytes([low, high]).into(),
            [a, b, c, d] => u32::from_le_bytes([a, b, c, d]) as usize,
            _ => return None,
        };
        match bits & 7 {
            1 | 5 => self.constant(bits >> 2),
            3 => Some(Value::from_special_number((bits >> 3) as u8)),
            7 => Value::character((bits >> 3) as u32),
            _ => Some(Value::from_operand((bits as i16 >> 1) as usize)),
        }
    }

    /// A short vector or string of `length` times the accumulator.
    #[inline(always)]
    pub(super) fn make(&mut self, kind: u8, length: Value<W>) -> Option<Value<W>> {
        let is_short = length.is_small() && length.count() <= 4 * FEW;
        if kind == Kind::Bytevector as u8 || !is_short || !Self::can_be_item(kind, self.acc) {
            return None;
        }
        let (start, size) = (self.others.heap, length.count() + 2);
        self.room(size + 1)?;
        self.write(start + size, Value::default())?;
        self.arena.get_mut(start..start + size)?.fill(self.acc.0);
        self.write(start, Value::header(kind, 0))?;
        self.write(start + 1, length)?;
        self.others.heap = (start + size + 1) & !1;
        Some(Value::object(start))
    }

    /// Makes an object of `count` slots. A vector or a closure has `second` ahead of those.
    #[inline(always)]
    pub(super) fn pack(&mut self, kind: Kind, count: usize, second: Value<W>) -> Option<Value<W>> {
        if count > FEW || !matches!(kind, Kind::Vector | Kind::Procedure | Kind::Record) {
            return None;
        }
        let (start, size) = (self.others.heap, count + if kind == Kind::Record { 1 } else { 2 });
        self.room(size + 1)?;
        self.write(start + size, Value::default())?;
        self.write(
            start,
            Value::header(kind as u8, if kind == Kind::Vector { 0 } else { size as u8 - 1 }),
        )?;
        self.write(start + 1, second)?;
        for slot in 0..count {
            let value = self.pop()?;
            self.write(start + size - 1 - slot, value)?;
        }
        self.others.heap = (start + size + 1) & !1;
        Some(Value::object(start))
    }

    /// The index and header of an object in the heap.
    #[inline(always)]
    fn object(&self, value: Value<W>) -> Option<(usize, Value<W>)> {
        let index = value.has_object_tag().then_some(value.index())?;
        Some((index, self.read(index)?))
    }

    /// Where a closure or a record has its field `field`.
    #[inline(always)]
    pub(super) fn field(&self, value: Value<W>, field: usize) -> Option<usize> {
        let (index, header) = self.object(value)?;
        let offset = if header.heads(Kind::Procedure) {
            field + 2
        } else {
            header.heads(Kind::Record).then_some(field + 1)?
        };
        (offset <= header.header_count()).then_some(index + offset)
    }

    #[inline(always)]
    pub(super) fn record_field(
        &self,
        record: Value<W>,
        record_type: Value<W>,
        field: usize,
    ) -> Option<usize> {
        let (index, header) = self.object(record)?;
        let fits = header.heads(Kind::Record) && field < header.header_count();
        (fits && self.read(index + 1)? == record_type).then_some(index + 1 + field)
    }

    /// The length of an array in the heap, and the arena from its first item on.
    #[inline(always)]
    fn array(&mut self, kind: u8, array: Value<W>) -> Option<(Value<W>, &mut [W])> {
        // No pair's car is a header, so the header stands in for all but one bit of the tag.
        let index = (!array.is_small()).then_some(array.index())?;
        let [header, length, items @ ..] = self.arena.get_mut(index..)? else { return None };
        (Value(*header) == Value::header(kind, 0)).then_some((Value(*length), items))
    }

    /// The first item's address and the length of an array in the image.
    #[inline(always)]
    fn constant_array(&self, kind: u8, array: Value<W>) -> Option<(usize, usize)> {
        let address = array.as_constant()?;
        let wanted = if kind == Kind::String as u8 { Tag::Latin as u8 } else { Tag::FIRST + kind };
        match *self.image.get(address..)? {
            [tag, ..] if tag != wanted => None,
            [_, length @ ..0x80, ..] => Some((address + 2, length.into())),
            [_, low, high @ ..0x80, ..] => {
                Some((address + 3, usize::from(low & 0x7f) | usize::from(high) << 7))
            }
            _ => None,
        }
    }

    #[inline(always)]
    pub(super) fn length<const WIDE: bool>(&mut self, kind: u8, array: Value<W>) -> Option<usize> {
        Some(if WIDE {
            self.constant_array(kind, array)?.1
        } else {
            self.array(kind, array)?.0.count()
        })
    }

    #[inline(always)]
    pub(super) fn item<const WIDE: bool>(
        &mut self,
        kind: u8,
        array: Value<W>,
        index: Value<W>,
    ) -> Option<Value<W>> {
        if !index.is_small() {
            return None;
        }
        if WIDE {
            return self.constant_item(kind, array, index.count());
        }
        let (_, items) = self.array(kind, array).filter(|(length, _)| index.0 < length.0)?;
        if kind != Kind::Bytevector as u8 {
            return items.get(index.count()).copied().map(Value);
        }
        let (word, shift) = packed::<W>(0, index.count());
        Some(Value(*items.get(word)?).byte_at(shift))
    }

    #[inline(always)]
    fn constant_item(&self, kind: u8, array: Value<W>, index: usize) -> Option<Value<W>> {
        let (start, _) = self.constant_array(kind, array).filter(|it| index < it.1)?;
        if kind == Kind::Vector as u8 {
            return self.reference(start, index);
        }
        let byte = *self.image.get(start + index)?;
        Some(if kind == Kind::String as u8 {
            Value::latin(byte)
        } else {
            Value::from_count(byte.into())
        })
    }

    #[inline(always)]
    pub(super) fn set_item(
        &mut self,
        kind: u8,
        array: Value<W>,
        index: Value<W>,
    ) -> Option<Value<W>> {
        let value = self.acc;
        if !index.is_small() || !Self::can_be_item(kind, value) {
            return None;
        }
        let (_, items) = self.array(kind, array).filter(|(length, _)| index.0 < length.0)?;
        if kind == Kind::Bytevector as u8 {
            let (word, shift) = packed::<W>(0, index.count());
            let word = items.get_mut(word)?;
            *word = Value(*word).with_byte_at(shift, value).0;
        } else {
            *items.get_mut(index.count())? = value.0;
        }
        Some(value)
    }

    #[inline(always)]
    fn can_be_item(kind: u8, value: Value<W>) -> bool {
        match Kind::from_number(kind) {
            Kind::String => value.as_character().is_some(),
            Kind::Bytevector => value.is_small() && value.count() < 256,
            _ => true,
        }
    }

    /// The address and arity of the procedure in the accumulator.
    #[inline(always)]
    fn procedure(&self) -> Option<(usize, Arity)> {
        let address = match self.acc.as_constant() {
            Some(address) => address,
            None => {
                let (index, _) =
                    self.object(self.acc).filter(|(_, header)| header.heads(Kind::Procedure))?;
                self.read(index + 1)?.as_constant()?
            }
        };
        Some((address + 1, Arity(*self.image.get(address)?)))
    }

    /// The code of the procedure in the accumulator, if it takes exactly `count` arguments.
    #[inline(always)]
    pub(super) fn entry(&self, count: usize) -> Option<usize> {
        let (address, arity) = self.procedure()?;
        (usize::from(arity.0) == count && !arity.has_rest()).then_some(address)
    }

    #[inline(always)]
    pub(super) fn apply(&mut self, count: usize) -> Option<Value<W>> {
        if let Some(address) = self.entry(count) {
            return self.call(address);
        }
        let (address, arity) =
            self.procedure().filter(|(_, arity)| arity.has_rest() && arity.0 < Tag::FIRST)?;
        let surplus = count.checked_sub(arity.required().into())?;
        self.push(Value::special(Special::Null))?;
        self.call(address)?;
        self.push(Value::from_count(surplus)).and(Some(self.acc))
    }

    /// Moves one argument into the list, and runs again for the next.
    #[inline(always)]
    pub(super) fn gather(&mut self) -> Option<Value<W>> {
        let Some(surplus) = self.slot(0)?.count().checked_sub(1) else { return self.discard(1) };
        let (return_address, tail, last) = (self.slot(1)?, self.slot(2)?, self.slot(3)?);
        let list = Value::<W>::pair(self.allocate(last, tail)?);
        self.top += 1;
        *self.arena.get_mut(self.top..)?.first_chunk_mut()? =
            [Value::<W>::from_count(surplus).0, return_address.0, list.0];
        Some(self.branch(true, self.pc - 1))
    }

    #[inline(always)]
    pub(super) fn slide(
        &mut self,
        arguments: usize,
        temporaries: usize,
        parameters: usize,
    ) -> Option<Value<W>> {
        let return_address = self.slot((arguments <= FEW).then_some(arguments + temporaries)?)?;
        let distance = temporaries + 1 + parameters;
        self.slot(distance + arguments)?;
        for slot in (0..arguments).rev() {
            self.write(self.top + distance + slot, self.slot(slot)?)?;
        }
        self.top += distance - 1;
        self.write(self.top, return_address).and(Some(self.acc))
    }
}
