//! Reads the constants in an image, whose bytes may be anything.

use smidge_bytecode::Special;
use smidge_bytecode::codec::read_count;
use smidge_bytecode::constant::{Arity, Reference, Tag};

/// A constant as it lies in an image.
#[derive(Clone, Copy, Debug)]
pub enum Stored<'a> {
    /// A procedure, whose code follows.
    Procedure(Arity),
    /// A pair, vector, record or string of references.
    Compound(Tag, References<'a>),
    /// A bytevector, or a string of one byte a character.
    Array(Tag, &'a [u8]),
    /// A number, a character or a symbol, with the bits after its tag.
    Scalar(Tag, u64),
}

/// The references of a compound constant.
#[derive(Clone, Copy, Debug)]
pub struct References<'a> {
    bytes: &'a [u8],
    width: usize,
}

impl<'a> Stored<'a> {
    /// The constant at `address` and the address after it, if there is a whole one. References are
    /// four bytes in a `large` image.
    pub fn read(image: &'a [u8], address: u32, large: bool) -> Option<(Self, u32)> {
        use Tag::*;
        let (&first, mut rest) = image.get(address as usize..)?.split_first()?;
        if first < Tag::FIRST {
            return Some((Self::Procedure(Arity(first)), address + 1));
        }
        let tags = [
            Vector, String, Bytevector, Record, Symbol, Integer, Float, Character, Pair, Latin,
            Long, Double,
        ];
        let tag = tags.into_iter().find(|&tag| tag as u8 == first)?;
        let width = if large { 4 } else { 2 };
        // A count that runs off the end is made too large for what is left.
        let mut count = || read_count(|| rest.split_off_first().copied().unwrap_or(0x7f));
        let size = match tag {
            Vector | String | Record => count() * width,
            Bytevector | Latin => count(),
            Pair => 2 * width,
            _ => Self::scalar_size(tag),
        };
        let bytes = rest.split_off(..size)?;
        let stored = match tag {
            Vector | String | Record | Pair => Self::Compound(tag, References { bytes, width }),
            Bytevector | Latin => Self::Array(tag, bytes),
            _ => Self::Scalar(tag, little_endian(bytes)),
        };
        Some((stored, (image.len() - rest.len()) as u32))
    }

    /// How many bytes follow the tag of a [`Stored::Scalar`].
    pub fn scalar_size(tag: Tag) -> usize {
        match tag {
            Tag::Symbol => 0,
            Tag::Long | Tag::Double => 8,
            _ => 4,
        }
    }
}

impl References<'_> {
    /// Each reference in turn, or `None` for bits that mean nothing.
    pub fn iter(self) -> impl ExactSizeIterator<Item = Option<Reference>> {
        self.bytes.chunks(self.width).map(|bytes| {
            use Special::*;
            let bits = little_endian(bytes) as u32;
            Some(match bits & 7 {
                1 | 5 => Reference::Address(bits >> 2),
                3 => Reference::Special(
                    *[False, True, Null, Unspecified, Eof].get(bits as usize >> 3)?,
                ),
                7 => Reference::Character(u16::try_from(bits >> 3).ok()?),
                _ => Reference::Integer(bits as i16 >> 1),
            })
        })
    }
}

fn little_endian(bytes: &[u8]) -> u64 {
    bytes.iter().rev().fold(0, |value, &byte| value << 8 | u64::from(byte))
}
