//! The kinds of value, and how constants lie in an image, where they stay while the program runs.
//!
//! A constant opens with a tag byte. Numbers are stored low byte first. A length is a count
//! (LEB128). A reference is two bytes, or four in an image that needs [`crate::Features::LARGE`].
//!
//! | Tag | Then |
//! |---|---|
//! | below [`Tag::FIRST`] | a procedure: the tag is its [`Arity`], and its code follows |
//! | [`Tag::Pair`] | two references |
//! | [`Tag::Vector`], [`Tag::String`], [`Tag::Record`] | a length and that many references |
//! | [`Tag::Bytevector`], [`Tag::Latin`] | a length and that many bytes |
//! | [`Tag::Symbol`] | its name, a string constant; absent if the program cannot ask for it |
//! | [`Tag::Integer`], [`Tag::Float`], [`Tag::Character`] | four bytes |
//! | [`Tag::Long`] | eight bytes, in an image that needs [`crate::Features::WIDE`] or [`crate::Parts::INT64`] |
//! | [`Tag::Double`] | eight bytes, in an image that needs [`crate::Features::WIDE`] |
//!
//! An integer or a character that a [`Reference`] can hold is never stored behind a tag, and one that
//! fits in four bytes never takes eight.

/// What a value is. The three arrays come first, so that their numbers fit in an opcode.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(u8)]
pub enum Kind {
    /// An array of any values.
    Vector,
    /// An array of characters.
    String,
    /// An array of bytes.
    Bytevector,
    /// What `Capture` makes.
    Stack,
    /// A closure, or a procedure in the image.
    Procedure,
    /// Fields, of which the first is the type.
    Record,
    /// A symbol; its field 0 is its name.
    Symbol,
    /// An exact integer of 32 bits, or 64 in a wide image or with the part `int64`.
    Integer,
    /// A float of 32 bits, or 64 in a wide image.
    Float,
    /// A Unicode scalar value.
    Character,
    /// A pair.
    Pair,
    /// A [`Special`].
    Special,
}

impl Kind {
    /// Every kind, in number order.
    pub const ALL: [Kind; 12] = {
        use Kind::*;
        [
            Vector, String, Bytevector, Stack, Procedure, Record, Symbol, Integer, Float,
            Character, Pair, Special,
        ]
    };

    /// The kind with this number, or [`Kind::Special`] if there is none.
    pub fn from_number(number: u8) -> Self {
        Self::ALL.get(usize::from(number)).copied().unwrap_or(Self::Special)
    }
}

/// The values of which there is just one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u8)]
pub enum Special {
    /// `#f`, the only value that a test takes as false.
    False,
    /// `#t`.
    True,
    /// The empty list.
    Null,
    /// The value of what has no value, and of a global before it is set.
    Unspecified,
    /// The end of a file.
    Eof,
}

/// The first byte of a constant that is not a procedure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
#[allow(missing_docs)]
pub enum Tag {
    Vector = Tag::FIRST + Kind::Vector as u8,
    String = Tag::FIRST + Kind::String as u8,
    Bytevector = Tag::FIRST + Kind::Bytevector as u8,
    Record = Tag::FIRST + Kind::Record as u8,
    Symbol = Tag::FIRST + Kind::Symbol as u8,
    Integer = Tag::FIRST + Kind::Integer as u8,
    Float = Tag::FIRST + Kind::Float as u8,
    Character = Tag::FIRST + Kind::Character as u8,
    Pair = Tag::FIRST + Kind::Pair as u8,
    /// A string whose characters are all below 256.
    Latin = Tag::String as u8 + Tag::VARIANT,
    Long = Tag::Integer as u8 + Tag::VARIANT,
    Double = Tag::Float as u8 + Tag::VARIANT,
}

impl Tag {
    /// The lowest tag. The low four bits of a tag are its [`Kind`].
    pub const FIRST: u8 = 0xe0;
    /// The bit that picks a kind's second layout.
    pub const VARIANT: u8 = 0x10;
}

/// How many arguments a procedure takes. Only a procedure that is used as a value has this byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Arity(pub u8);

impl Arity {
    /// The byte of a procedure that takes any number of arguments.
    pub const REST: u8 = 0x80;

    /// The arity of `required` arguments, and any more if `rest`, unless that is too many.
    pub const fn new(required: usize, rest: bool) -> Option<Self> {
        let (base, limit) = if rest { (Self::REST, Tag::FIRST) } else { (0, Self::REST) };
        if required < (limit - base) as usize { Some(Self(base + required as u8)) } else { None }
    }

    /// How many arguments there must be.
    pub const fn required(self) -> u8 {
        self.0 & !Self::REST
    }

    /// Whether there may be more.
    pub const fn has_rest(self) -> bool {
        self.0 >= Self::REST
    }
}

/// One constant inside another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reference {
    /// An integer in [`Reference::INTEGERS`]; stored doubled.
    Integer(i16),
    /// The constant at an address; stored times four, plus 1.
    Address(u32),
    /// A [`Special`]; stored times eight, plus 3.
    Special(Special),
    /// A character below [`Reference::CHARACTERS`]; stored times eight, plus 7.
    Character(u16),
}

impl Reference {
    /// The integers that are one word on every board, and so `eq?` when equal.
    pub const INTEGERS: core::ops::Range<i64> = -16384..16384;
    /// The characters below this are one word on every board.
    pub const CHARACTERS: u32 = 0x800;

    /// The stored bits; a two-byte reference is their low half.
    pub const fn bits(self) -> u32 {
        match self {
            Self::Integer(value) => (value as u32) << 1,
            Self::Address(address) => address << 2 | 1,
            Self::Special(special) => (special as u32) << 3 | 3,
            Self::Character(code) => (code as u32) << 3 | 7,
        }
    }
}
