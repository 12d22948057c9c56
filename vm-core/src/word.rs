//! How a value fits in one word of 16, 32 or 64 bits.
//!
//! | Top bits | Low bits | Is |
//! |---|---|---|
//! | any | `0` | a small integer, doubled |
//! | `00` | `01` | a pair in the heap |
//! | `00` | `11` | any other object in the heap |
//! | `0100` | `1` | a character, its code doubled |
//! | `0101` | `1` | a [`Special`], doubled |
//! | `011` | `1` | an object's header: (count × 16 + [`Kind`]) doubled |
//! | `1` | `1` | a constant in the image, its address doubled |
//!
//! Small integers add and compare as they stand. A heap reference less its low two bits is twice
//! the index of the object's first word, which on 16 bits is its byte offset in the arena. Since
//! everything else that is odd is larger than any arena, one unsigned comparison checks both a
//! reference's tag and its bounds.
//!
//! The heap is made of cells of two words. A pair is one cell. Any other object opens with a header,
//! which no value looks like, so the heap can be walked. A word left over in its last cell is zero.
//!
//! | Kind | Header's count | Words after the header |
//! |---|---|---|
//! | vector, string, stack | 0 | the length as a small integer, then the items |
//! | bytevector | 0 | the length, then the bytes, low byte first |
//! | procedure | words after it | the image's constant for its code, then the fields |
//! | record, symbol | words after it | the fields |
//! | integer, float, character | words after it | the bits, low word first |
//!
//! An integer or character that fits in a word is never boxed, nor referred to in the image. An
//! integer's box has 32 bits if that is enough, and otherwise 64.

use core::fmt::Debug;
use core::ops::{BitAnd, BitOr, BitXor, Not, Shl, Shr};

use smidge_bytecode::{Kind, Special};

pub use crate::number::{Float, Integer};

/// The VM's word: `u16`, `u32` or `u64`.
pub trait Word:
    Copy
    + Debug
    + Default
    + Ord
    + 'static
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
    + Not<Output = Self>
    + Shl<usize, Output = Self>
    + Shr<usize, Output = Self>
{
    /// Its width.
    const BITS: usize;
    /// The widest integer that programs see.
    type Integer: Integer;
    /// The float that programs see.
    type Float: Float<Self::Integer>;

    /// The low bits of `value`.
    fn new(value: usize) -> Self;
    /// As many low bits as a `usize` holds.
    fn low(self) -> usize;
    /// The word as a signed number.
    fn signed(self) -> Self::Integer;
    /// The low bits of `value`.
    fn wrap(value: Self::Integer) -> Self;
    /// The signed sum, unless it overflows.
    fn add(self, other: Self) -> Option<Self>;
    /// The signed difference, unless it overflows.
    fn subtract(self, other: Self) -> Option<Self>;
    /// How many bits are set.
    fn ones(self) -> usize;
    /// The bytes of `words`, if each has its low byte first in memory, and otherwise none.
    fn as_bytes(_words: &[Self]) -> &[u8] {
        &[]
    }
}

macro_rules! word {
    ($word:ty, $integer:ty, $float:ty) => {
        impl Word for $word {
            const BITS: usize = <$word>::BITS as usize;
            type Integer = $integer;
            type Float = $float;

            #[inline(always)]
            fn new(value: usize) -> Self {
                value as Self
            }
            #[inline(always)]
            fn low(self) -> usize {
                self as usize
            }
            #[inline(always)]
            fn signed(self) -> $integer {
                self.cast_signed().into()
            }
            #[inline(always)]
            fn wrap(value: $integer) -> Self {
                value as Self
            }
            #[inline(always)]
            fn add(self, other: Self) -> Option<Self> {
                self.cast_signed().checked_add(other.cast_signed()).map(|sum| sum.cast_unsigned())
            }
            #[inline(always)]
            fn subtract(self, other: Self) -> Option<Self> {
                self.cast_signed().checked_sub(other.cast_signed()).map(|rest| rest.cast_unsigned())
            }
            #[inline(always)]
            fn ones(self) -> usize {
                self.count_ones() as usize
            }
            #[inline(always)]
            #[cfg(target_endian = "little")]
            #[allow(unsafe_code)]
            fn as_bytes(words: &[Self]) -> &[u8] {
                // SAFETY: every byte of an integer is initialised.
                unsafe { core::slice::from_raw_parts(words.as_ptr().cast(), size_of_val(words)) }
            }
        }
    };
}

word!(u16, i32, f32);
word!(u32, i32, f32);
word!(u64, i64, f64);

/// A value, or a header.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Value<W>(pub W);

pub(crate) const CHARACTER: usize = 0b0100;
pub(crate) const SPECIAL: usize = 0b0101;
pub(crate) const HEADER: usize = 0b0110;
pub(crate) const CONSTANT: usize = 0b1000;

impl<W: Word> Value<W> {
    /// An odd word with these four top bits.
    #[inline(always)]
    fn tagged(top: usize, payload: usize) -> Self {
        Self(W::new(top) << (W::BITS - 4) | W::new(payload) << 1 | W::new(1))
    }

    /// The payload, if this is odd and its top `width` bits are those of `top`.
    #[inline(always)]
    fn untagged(self, top: usize, width: usize) -> Option<usize> {
        let payload = !W::new(0) >> width & !W::new(1);
        (self.0 & !payload == Self::tagged(top, 0).0).then(|| ((self.0 & payload) >> 1).low())
    }

    /// The small integer `count`, which must fit and not be negative.
    #[inline(always)]
    pub fn from_count(count: usize) -> Self {
        Self(W::new(count) << 1)
    }

    /// The small integer whose two's complement is `operand`, which must fit.
    #[inline(always)]
    pub fn from_operand(operand: usize) -> Self {
        Self(W::wrap((operand as isize as i32).into()) << 1)
    }

    /// The small integer `value`, if it fits.
    #[inline(always)]
    pub fn small(value: W::Integer) -> Option<Self> {
        let small = Self(W::wrap(value) << 1);
        (small.number() == value).then_some(small)
    }

    /// Whether this is a small integer.
    #[inline(always)]
    pub fn is_small(self) -> bool {
        self.0 & W::new(1) == W::new(0)
    }

    /// The value of a small integer.
    #[inline(always)]
    pub fn number(self) -> W::Integer {
        self.0.signed().shift_right(1)
    }

    /// The value of a small integer as an index. A negative one is larger than any length.
    #[inline(always)]
    pub fn count(self) -> usize {
        (self.0 >> 1).min(W::new(usize::MAX)).low()
    }

    /// The byte `shift` bits up in a word of a bytevector, as a small integer.
    #[inline(always)]
    pub fn byte_at(self, shift: usize) -> Self {
        Self::from_count((self.0 >> shift).low() & 0xff)
    }

    /// That word with the byte replaced by `byte`, a small integer below 256.
    #[inline(always)]
    #[must_use]
    pub fn with_byte_at(self, shift: usize, byte: Self) -> Self {
        Self(self.0 & !(W::new(0xff) << shift) | byte.0 >> 1 << shift)
    }

    /// The [`Special`] with this number.
    #[inline(always)]
    pub fn from_special_number(number: u8) -> Self {
        Self::tagged(SPECIAL, number.into())
    }

    /// That special value.
    #[inline(always)]
    pub fn special(special: Special) -> Self {
        Self::from_special_number(special as u8)
    }

    /// `#t` or `#f`.
    #[inline(always)]
    pub fn boolean(value: bool) -> Self {
        Self::from_special_number(value.into())
    }

    /// Whether this is that special value.
    #[inline(always)]
    pub fn is(self, special: Special) -> bool {
        self == Self::special(special)
    }

    /// The character `code`, if it fits.
    #[inline(always)]
    pub fn character(code: u32) -> Option<Self> {
        (u64::from(code) >> (W::BITS - 5) == 0).then(|| Self::tagged(CHARACTER, code as usize))
    }

    /// The character `code`.
    #[inline(always)]
    pub fn latin(code: u8) -> Self {
        Self::tagged(CHARACTER, code.into())
    }

    /// The code of a character that fits in the word.
    #[inline(always)]
    pub fn as_character(self) -> Option<usize> {
        self.untagged(CHARACTER, 4)
    }

    /// The constant at `address`.
    #[inline(always)]
    pub fn constant(address: usize) -> Self {
        Self::tagged(CONSTANT, address)
    }

    /// The address of a constant.
    #[inline(always)]
    pub fn as_constant(self) -> Option<usize> {
        self.untagged(CONSTANT, 1)
    }

    /// The header of an object of the [`Kind`] numbered `kind`.
    #[inline(always)]
    pub fn header(kind: u8, count: u8) -> Self {
        Self::tagged(HEADER, usize::from(count) << 4 | usize::from(kind & 15))
    }

    /// Whether this is a header.
    #[inline(always)]
    pub fn is_header(self) -> bool {
        self.untagged(HEADER, 3).is_some()
    }

    /// The number of a header's [`Kind`].
    #[inline(always)]
    pub fn header_kind(self) -> u8 {
        (self.0.low() as u8) >> 1 & 15
    }

    /// Whether a header is of that kind.
    #[inline(always)]
    pub fn heads(self, kind: Kind) -> bool {
        self.header_kind() == kind as u8
    }

    /// A header's count.
    #[inline(always)]
    pub fn header_count(self) -> usize {
        usize::from((self.0.low() >> 5) as u8)
    }

    /// The pair whose car is the arena's word `index`, which is even.
    #[inline(always)]
    pub fn pair(index: usize) -> Self {
        Self(W::new(index) << 1 | W::new(1))
    }

    /// The object whose header is the arena's word `index`, which is even.
    #[inline(always)]
    pub fn object(index: usize) -> Self {
        Self(W::new(index) << 1 | W::new(3))
    }

    /// Whether the low bits are those of a pair in the heap.
    #[inline(always)]
    pub fn has_pair_tag(self) -> bool {
        self.0 & W::new(3) == W::new(1)
    }

    /// Whether the low bits are those of another object in the heap.
    #[inline(always)]
    pub fn has_object_tag(self) -> bool {
        self.0 & W::new(3) == W::new(3)
    }

    /// The index of a heap reference's first word. For other odd words it is beyond any arena.
    #[inline(always)]
    pub fn index(self) -> usize {
        self.count() & !1
    }

    /// The index of the first word, if this refers to the heap.
    #[inline(always)]
    pub fn as_heap(self) -> Option<usize> {
        self.untagged(0, 2).map(|index| index & !1)
    }
}
