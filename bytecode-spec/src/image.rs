//! The image's header and checksum, and the signature of a board's own tables.
//!
//! | Bytes | Field |
//! |---|---|
//! | 1 | [`MAGIC`] |
//! | 1 | [`VERSION`] |
//! | 2 | [`checksum`] of every byte after it |
//! | count | the length of the whole image |
//! | 1 | flags: in place (1), wrapping (2), has own tables (4) |
//! | count | the features needed |
//! | count | the number of globals |
//! | 4, with own tables | how many own registers and SVCs, and their [`Signature`] |
//! | count, with [`Features::FURTHER`] | the further parts needed: [`Parts::further`], a group a byte |
//!
//! The program starts right after the header. Code and constants follow in any order.

use core::fmt;

use crate::codec::{count_bytes, read_count};
use crate::part::Groups;
use crate::{Features, Op, Parts};

/// An image's first byte. It is also an instruction: a handler that interrupted the program
/// returns to address 0, and so to `Resume`.
pub const MAGIC: u8 = Op::Resume.first();

/// The format's version.
pub const VERSION: u8 = 1;

/// The longest image that does not need [`Features::LARGE`].
pub const SMALL_LIMIT: usize = 1 << 14;

/// The most bytes in a header, without its further parts.
pub const LONGEST_HEADER: usize = 20;

/// The address of the checksum, in every version of the format.
pub const CHECKSUM_AT: usize = 2;

/// The address of the first byte that the checksum covers.
pub const CHECKED_FROM: usize = 4;

const IN_PLACE: u8 = 1;
const WRAPPING: u8 = 2;
const OWN_TABLES: u8 = 4;

/// What an image says of itself.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Header {
    /// The length of the whole image.
    pub length: usize,
    /// The code must not be copied to RAM.
    pub in_place: bool,
    /// BASIC's numbers: integers wrap, and booleans from the board arrive as -1 and 0.
    pub wrapping: bool,
    /// The features that the program uses.
    pub needs: Features,
    /// How many globals it has.
    pub globals: usize,
    /// The part of the board's own tables that it relies on.
    pub tables: Tables,
}

/// The first entries of a board's own tables.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tables {
    /// How many own registers.
    pub registers: u8,
    /// How many own SVCs.
    pub services: u8,
    /// The signature of those registers followed by those SVCs.
    pub signature: Signature,
}

/// A digest of table entries: their order and shapes, but not their names, which may change.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Signature(pub u16);

impl Signature {
    /// The signature with one more entry.
    #[must_use]
    pub const fn with(self, shape: Shape) -> Self {
        Self(checksum(checksum(self.0, shape.code), shape.id))
    }
}

/// All that an image relies on about a register or an SVC.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    /// For a register 0x80, plus 1 if it can be read and 2 if it can be set. For an SVC 0x40 plus
    /// its arity, which is below 64.
    pub code: u8,
    /// Tells entries with one code apart; 0 unless the board gives one.
    pub id: u8,
}

impl Shape {
    /// A register's shape.
    pub const fn register(readable: bool, writable: bool, id: u8) -> Self {
        Self { code: 0x80 | readable as u8 | (writable as u8) << 1, id }
    }

    /// An SVC's shape.
    pub const fn service(arity: u8, id: u8) -> Self {
        Self { code: 0x40 | arity & 0x3f, id }
    }

    /// Whether a register can be read and whether it can be set; `None` for an SVC.
    pub const fn access(self) -> Option<(bool, bool)> {
        if self.code < 0x80 { None } else { Some((self.code & 1 != 0, self.code & 2 != 0)) }
    }

    /// An SVC's arity.
    pub const fn arity(self) -> u8 {
        self.code & 0x3f
    }
}

/// Why bytes are not an image that can run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Damage {
    /// The first byte is not [`MAGIC`].
    NotAnImage,
    /// The image has this other format version.
    Version(u8),
    /// There are fewer bytes than the header says.
    Truncated,
    /// The checksum is wrong.
    Checksum,
}

impl fmt::Display for Damage {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::NotAnImage => out.write_str("this is not a Smidge image"),
            Self::Version(version) => {
                write!(
                    out,
                    "the image has format version {version}, but this Smidge reads {VERSION}"
                )
            }
            Self::Truncated => out.write_str("the image is damaged: it is truncated"),
            Self::Checksum => out.write_str("the image is damaged: its checksum is wrong"),
        }
    }
}

impl core::error::Error for Damage {}

impl Header {
    /// The header's bytes, with the checksum left for [`seal`].
    pub fn encode(&self) -> heapless::Vec<u8, LONGEST_HEADER> {
        let own = self.tables != Tables::default();
        let flag = |set: bool, bit: u8| if set { bit } else { 0 };
        let flags =
            flag(self.in_place, IN_PLACE) | flag(self.wrapping, WRAPPING) | flag(own, OWN_TABLES);
        let [low, high] = self.tables.signature.0.to_le_bytes();
        let tables = [self.tables.registers, self.tables.services, low, high];
        [MAGIC, VERSION, 0, 0]
            .into_iter()
            .chain(count_bytes(self.length as u32))
            .chain([flags])
            .chain(count_bytes(self.needs.0.into()))
            .chain(count_bytes(self.globals as u32))
            .chain(tables.into_iter().filter(|_| own))
            .take(LONGEST_HEADER)
            .collect()
    }

    /// The same for an image that needs exactly `parts`, whatever [`Header::needs`] says.
    pub fn encode_for(&self, parts: Parts) -> heapless::Vec<u8, { LONGEST_HEADER + 4 }> {
        let further =
            parts.further().iter().rev().fold(0, |bits, &group| bits << 7 | u32::from(group));
        let marker = if further == 0 { Features::NONE } else { Features::FURTHER };
        let header = Self { needs: parts.features().with(marker), ..*self }.encode();
        header.into_iter().chain(count_bytes(further).filter(|_| further != 0)).collect()
    }

    /// Checks the image that starts a storage of `capacity` bytes, and gives its header and the
    /// address of its first instruction. `byte` may be asked for a few addresses past the end.
    #[inline]
    pub fn read(capacity: usize, byte: impl FnMut(usize) -> u8) -> Result<(Self, usize), Damage> {
        Self::read_whole(capacity, byte).map(|(header, _, entry)| (header, entry))
    }

    /// The same, with the image's [`Parts::further`] between the two.
    #[inline(always)]
    pub fn read_whole(
        capacity: usize,
        byte: impl FnMut(usize) -> u8,
    ) -> Result<(Self, Groups, usize), Damage> {
        let reader = &mut Reader { at: 0, byte };
        if reader.next() != MAGIC {
            return Err(Damage::NotAnImage);
        }
        let version = reader.next();
        if version != VERSION {
            return Err(Damage::Version(version));
        }
        let stored = u16::from_le_bytes([reader.next(), reader.next()]);
        let length = reader.count();
        if length > capacity {
            return Err(Damage::Truncated);
        }
        // Checking first leaves an AVR fewer fields to keep.
        let (fields, mut sum) = (core::mem::replace(&mut reader.at, CHECKED_FROM), !0);
        while reader.at < length {
            sum = checksum(sum, reader.next());
        }
        if sum != stored {
            return Err(if length < fields { Damage::Truncated } else { Damage::Checksum });
        }
        reader.at = fields;
        // The flags are below 128, so they read as a count too.
        let (flags, needs, globals) = (reader.count(), reader.count(), reader.count());
        let has = |flag: u8| flags as u8 & flag != 0;
        let mut own = [0; 4];
        if has(OWN_TABLES) {
            own = [reader.next(), reader.next(), reader.next(), reader.next()];
        }
        let (mut further, mut has_more) = ([0; 4], Features(needs as u16).has(Features::FURTHER));
        for group in &mut further {
            if has_more {
                let byte = reader.next();
                (*group, has_more) = (byte & 0x7f, byte >= 0x80);
            }
        }
        let at = reader.at;
        if length < at {
            return Err(Damage::Truncated);
        }
        let signature = Signature(u16::from_le_bytes([own[2], own[3]]));
        let header = Self {
            length,
            in_place: has(IN_PLACE),
            wrapping: has(WRAPPING),
            needs: Features(needs as u16),
            globals,
            tables: Tables { registers: own[0], services: own[1], signature },
        };
        Ok((header, further, at))
    }

    /// [`Header::read`] for an image in memory.
    pub fn parse(image: &[u8]) -> Result<(Self, usize), Damage> {
        Self::read(image.len(), |address| image.get(address).copied().unwrap_or(0))
    }
}

/// An image's bytes in order.
struct Reader<F> {
    at: usize,
    byte: F,
}

impl<F: FnMut(usize) -> u8> Reader<F> {
    #[cfg_attr(target_os = "none", inline(never))]
    fn next(&mut self) -> u8 {
        self.at += 1;
        (self.byte)(self.at - 1)
    }

    #[cfg_attr(target_os = "none", inline(never))]
    fn count(&mut self) -> usize {
        read_count(|| self.next())
    }
}

/// The parts that the image in memory needs.
pub fn parts(image: &[u8]) -> Result<Parts, Damage> {
    let byte = |address| image.get(address).copied().unwrap_or(0);
    let (header, further, _) = Header::read_whole(image.len(), byte)?;
    Ok(Parts::from_stored(header.needs, further))
}

/// Writes the checksum into a finished image.
pub fn seal(image: &mut [u8]) {
    if let Some(([_, _, low, high], rest)) = image.split_first_chunk_mut::<CHECKED_FROM>() {
        [*low, *high] = rest.iter().fold(!0, |sum, &byte| checksum(sum, byte)).to_le_bytes();
    }
}

/// Adds a byte to a CRC-16/IBM-3740 (polynomial 0x1021), which starts from 0xffff. This form needs
/// no table, which on an AVR would cost RAM.
#[inline(never)]
pub const fn checksum(sum: u16, byte: u8) -> u16 {
    let mut mixed = (sum >> 8) as u8 ^ byte;
    mixed ^= mixed >> 4;
    let mixed = mixed as u16;
    sum << 8 ^ mixed << 12 ^ mixed << 5 ^ mixed
}
