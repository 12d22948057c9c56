//! Reading and making values, wherever they lie: in a word, in the heap or in the image.

use smidge_bytecode::constant::Tag;
use smidge_bytecode::{FaultCode, Kind};

use crate::code::Code;
use crate::host::Host;
use crate::machine::{Attempt, Machine};
use crate::memory::Arena;
use crate::parts::may_have;
use crate::word::{Float, Integer, Value, Word};

impl<W: Word, A: Arena<W>, C: Code> Machine<W, A, C> {
    /// The number of `value`'s [`Kind`].
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn kind(&self, value: Value<W>) -> u8 {
        kind_of(value, |address| self.byte(address), |index| self.memory.read(index))
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub fn is(&self, value: Value<W>, kind: Kind) -> bool {
        self.kind(value) == kind as u8
    }

    /// Faults unless `value` is of the [`Kind`] numbered `kind`.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn expect(&self, value: Value<W>, kind: u8) -> Attempt {
        crate::rom! {
            static COMPLAINTS: [FaultCode; Kind::Special as usize] = [
                FaultCode::NOT_A_VECTOR,
                FaultCode::NOT_A_STRING,
                FaultCode::NOT_A_BYTEVECTOR,
                FaultCode::WRONG_TYPE,
                FaultCode::NOT_A_PROCEDURE,
                FaultCode::WRONG_RECORD,
                FaultCode::WRONG_TYPE,
                FaultCode::NOT_AN_INTEGER,
                FaultCode::NOT_A_NUMBER,
                FaultCode::NOT_A_CHARACTER,
                FaultCode::NOT_A_PAIR,
            ];
        }
        if self.kind(value) == kind {
            return Ok(());
        }
        self.fail(COMPLAINTS.get(kind.into()).unwrap_or(FaultCode::WRONG_TYPE), value)
    }

    /// The bits of an integer, float or character. Of a long, they are the low half.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn bits(&self, value: Value<W>) -> W::Integer {
        if value.is_small() || !may_have!(INT32) {
            return value.number();
        }
        if let Some(code) = value.as_character()
            && may_have!(DATA)
        {
            return (code as i32).into();
        }
        let Some(address) = value.as_constant() else {
            let low = self.memory.read(value.index() + 1).0.signed();
            if W::BITS > 16 {
                return low;
            }
            return self.memory.read(value.index() + 2).0.signed().shift_left(16)
                | low & 0xffff.into();
        };
        let low = self.four_bytes(address + 1);
        match self.byte(address) {
            _ if W::BITS < 64 => low.into(),
            tag if tag & Tag::VARIANT != 0 => {
                Integer::wrap(i64::from(self.four_bytes(address + 5)) << 32 | i64::from(low as u32))
            }
            tag if tag == Tag::Float as u8 => W::Float::from(f32::from_bits(low as u32)).bits(),
            _ => low.into(),
        }
    }

    #[cfg_attr(target_os = "none", inline(never))]
    fn four_bytes(&self, address: usize) -> i32 {
        (0..4)
            .rev()
            .fold(0, |bits, offset| bits << 8 | i32::from(self.byte(address.wrapping_add(offset))))
    }

    /// The integer or character with these bits, if it fits in a word.
    pub fn unboxed(kind: u8, bits: W::Integer) -> Option<Value<W>> {
        match kind {
            _ if kind == Kind::Integer as u8 => Value::small(bits),
            _ if kind == Kind::Character as u8 && may_have!(DATA) => {
                Value::character(bits.low_32() as u32)
            }
            _ => None,
        }
    }

    /// The integer, float or character with these bits. A box comes out of the reserve.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn scalar(&mut self, kind: Kind, bits: W::Integer) -> Value<W> {
        if let Some(value) = Self::unboxed(kind as u8, bits) {
            return value;
        }
        if !may_have!(INT32) {
            return Value::default();
        }
        let count = usize::from(W::Integer::BITS) / W::BITS;
        let header = Value::header(kind as u8, count as u8);
        let index = self.memory.allocate(1 + count, header, Value(W::wrap(bits)));
        if count > 1 {
            self.memory.write(index + 2, Value(W::wrap(bits.shift_right(16))));
        }
        Value::object(index)
    }

    /// Faults unless `code` is a character's.
    pub fn expect_scalar_value(code: W::Integer) -> Attempt {
        let valid = code.narrow().is_some_and(|code| char::from_u32(code as u32).is_some());
        if valid { Ok(()) } else { Err(FaultCode::BOUNDS.into()) }
    }

    #[inline(always)]
    pub fn integer(&self, value: Value<W>) -> Attempt<W::Integer> {
        self.expect(value, Kind::Integer as u8)?;
        Ok(self.bits(value))
    }

    /// Faults unless `value` is an integer or a float.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn expect_number(&self, value: Value<W>) -> Attempt {
        if self.is(value, Kind::Integer) { Ok(()) } else { self.expect(value, Kind::Float as u8) }
    }

    /// A number that is no long, as a float.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn as_float(&self, number: Value<W>) -> W::Float {
        let bits = self.bits(number);
        if self.is(number, Kind::Integer) {
            Float::from_integer(bits)
        } else {
            Float::from_bits(bits)
        }
    }

    #[inline(always)]
    pub fn float<H: Host>(&self, value: Value<W>) -> Attempt<W::Float> {
        self.expect_number(value)?;
        Ok(self.float_of::<H>(value))
    }

    /// Faults unless `value` is an integer from 0 up to, but not including, `limit`.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn expect_below(&self, value: Value<W>, limit: usize) -> Attempt {
        self.expect(value, Kind::Integer as u8)?;
        let fits = value.is_small() && value.0 <= !W::new(0) >> 1 && value.count() < limit;
        if fits { Ok(()) } else { self.fail(FaultCode::BOUNDS, value) }
    }

    /// The constant at `address`.
    pub fn constant(&self, address: usize) -> Value<W> {
        let value = Value::constant(address);
        if W::BITS == 16 {
            return value;
        }
        let kind = self.kind(value);
        let is_integer = kind == Kind::Integer as u8 && !self.holds_long(value);
        let may_fit = is_integer || kind == Kind::Character as u8;
        may_fit.then(|| Self::unboxed(kind, self.bits(value))).flatten().unwrap_or(value)
    }

    /// Where the items of an array, the parts of a pair or the fields of a record, closure or
    /// symbol start, in the arena or the image, and how many there are. What has none gives
    /// harmless nonsense.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn items(&self, value: Value<W>) -> (usize, usize) {
        let kind = self.kind(value);
        if let Some(address) = value.as_constant() {
            if !may_have!(DATA) {
                return (0, 0);
            }
            return match kind {
                _ if kind == Kind::Pair as u8 => (address + 1, 2),
                _ if kind == Kind::Symbol as u8 => (address + 1, 1),
                _ if kind == Kind::Procedure as u8 => (0, 0),
                _ => {
                    let (length, start) = self.count_at(address + 1);
                    (start, length)
                }
            };
        }
        let index = value.index();
        if kind == Kind::Pair as u8 {
            return (index, 2);
        }
        if kind <= Kind::Stack as u8 {
            return (index + 2, self.memory.read(index + 1).count());
        }
        let code = (kind == Kind::Procedure as u8).into();
        (index + 1 + code, self.memory.read(index).header_count().saturating_sub(code))
    }

    /// How many items `value` has.
    pub fn length(&self, value: Value<W>) -> usize {
        self.items(value).1
    }

    /// Item `index` of `value`, which the caller has checked.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn item(&self, value: Value<W>, index: usize) -> Value<W> {
        let (start, _) = self.items(value);
        let at = start.wrapping_add(index);
        if !may_have!(DATA) {
            return self.memory.read(at);
        }
        let Some(address) = value.as_constant() else {
            if !self.is(value, Kind::Bytevector) {
                return self.memory.read(at);
            }
            let (word, shift) = packed::<W>(start, index);
            return self.memory.read(word).byte_at(shift);
        };
        let byte = self.byte(at);
        match self.byte(address) {
            tag if tag == Tag::Symbol as u8 => Value::constant(at),
            tag if tag == Tag::Bytevector as u8 => Value::from_count(byte.into()),
            tag if tag == Tag::Latin as u8 => Value::latin(byte),
            _ if W::BITS > 16 && self.state.large => self
                .reference(self.four_bytes(at.wrapping_add(index.wrapping_mul(3))) as u32 as usize),
            _ => self.reference(usize::from(self.four_bytes(at.wrapping_add(index)) as u16)),
        }
    }

    /// The value of a stored [`smidge_bytecode::constant::Reference`].
    fn reference(&self, bits: usize) -> Value<W> {
        match bits & 7 {
            1 | 5 => self.constant(bits >> 2),
            3 => Value::from_special_number((bits >> 3) as u8),
            7 => Value::character((bits >> 3) as u32).unwrap_or_default(),
            _ => Value::from_operand((bits as i16 >> 1) as usize),
        }
    }

    /// Faults unless an object of the [`Kind`] numbered `kind` can hold `value`.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn admit(&self, kind: u8, value: Value<W>) -> Attempt {
        match kind {
            _ if kind == Kind::String as u8 => self.expect(value, Kind::Character as u8),
            _ if kind == Kind::Bytevector as u8 => self.expect_below(value, 256),
            _ => Ok(()),
        }
    }

    /// Stores item `index` of `object`; the caller has checked the index.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn set_item(&mut self, object: Value<W>, index: usize, value: Value<W>) -> Attempt {
        if object.as_constant().is_some() {
            return self.fail(FaultCode::CONSTANT, object);
        }
        let kind = self.kind(object);
        if may_have!(DATA) {
            self.admit(kind, value)?;
        }
        let (start, _) = self.items(object);
        if kind == Kind::Bytevector as u8 && may_have!(DATA) {
            let (word, shift) = packed::<W>(start, index);
            self.memory.write(word, self.memory.read(word).with_byte_at(shift, value));
        } else {
            self.memory.write(start.wrapping_add(index), value);
        }
        Ok(())
    }
}

/// Whether values of the [`Kind`] numbered `kind` are the same if their bits are, boxed or not.
#[inline(always)]
pub fn is_scalar(kind: u8) -> bool {
    kind >= Kind::Integer as u8 && kind <= Kind::Character as u8
}

/// The word that holds a bytevector's byte `index`, and how far up in it the byte is.
#[inline(always)]
pub fn packed<W: Word>(start: usize, index: usize) -> (usize, usize) {
    let bytes = W::BITS / 8;
    (start.wrapping_add(index / bytes), index % bytes * 8)
}

/// The number of `value`'s [`Kind`], given the means to read the image and the arena.
#[inline(always)]
pub fn kind_of<W: Word>(
    value: Value<W>,
    byte: impl Fn(usize) -> u8,
    word: impl Fn(usize) -> Value<W>,
) -> u8 {
    if value.is_small() {
        Kind::Integer as u8
    } else if let Some(address) = value.as_constant() {
        let tag = byte(address);
        if tag < Tag::FIRST { Kind::Procedure as u8 } else { tag & 15 }
    } else if let Some(index) = value.as_heap() {
        if value.has_pair_tag() { Kind::Pair as u8 } else { word(index).header_kind() }
    } else if value.as_character().is_some() {
        Kind::Character as u8
    } else {
        Kind::Special as u8
    }
}
