//! Sets of the kinds of value, in which each special value is a kind of its own.

use std::ops::{BitAnd, BitOr, Not};

use smidge_bytecode::{Kind, Special};

use super::{Constant, Primitive};

/// The kinds that a value may have. No value has the empty set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Kinds(u16);

impl Kinds {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self(u16::MAX);
    pub const FALSE: Self = Self::special(Special::False);
    pub const TRUE: Self = Self::special(Special::True);
    pub const NULL: Self = Self::special(Special::Null);
    pub const UNSPECIFIED: Self = Self::special(Special::Unspecified);
    pub const BOOLEAN: Self = Self(Self::FALSE.0 | Self::TRUE.0);
    pub const INTEGER: Self = Self::of(Kind::Integer);
    pub const FLOAT: Self = Self::of(Kind::Float);
    pub const NUMBER: Self = Self(Self::INTEGER.0 | Self::FLOAT.0);
    pub const PAIR: Self = Self::of(Kind::Pair);
    pub const VECTOR: Self = Self::of(Kind::Vector);
    pub const RECORD: Self = Self::of(Kind::Record);
    pub const PROCEDURE: Self = Self::of(Kind::Procedure);
    /// The kinds whose equal values may be different words.
    pub const BOXED: Self = Self(Self::NUMBER.0 | Self::of(Kind::Character).0);

    pub const fn of(kind: Kind) -> Self {
        if let Kind::Special = kind { Self(u16::MAX << kind as u8) } else { Self(1 << kind as u8) }
    }

    pub const fn special(special: Special) -> Self {
        Self(1 << (Kind::Special as u8 + special as u8))
    }

    pub fn of_constant(constant: &Constant) -> Self {
        Self::of(match constant {
            Constant::Special(special) => return Self::special(*special),
            Constant::Labelled(_, datum) => return Self::of_constant(datum),
            Constant::Backward(_) => return !Self::PROCEDURE,
            Constant::Integer(_) => Kind::Integer,
            Constant::Float(_) => Kind::Float,
            Constant::Character(_) => Kind::Character,
            Constant::String(_) => Kind::String,
            Constant::Symbol(_) => Kind::Symbol,
            Constant::Bytevector(_) => Kind::Bytevector,
            Constant::List(..) => Kind::Pair,
            Constant::Vector(_) => Kind::Vector,
            Constant::Record(_) => Kind::Record,
        })
    }

    /// What `primitive` may give, whatever its operands.
    pub fn of_primitive(primitive: Primitive) -> Self {
        use Primitive::*;
        match primitive {
            Compare(_) | Eq | Eqv | Is(_) | IsRecord | Mask => Self::BOOLEAN,
            Arity
            | Truncate
            | CharToInteger
            | Length(_)
            | Bulk(..)
            | Ref(Kind::Bytevector)
            | Deadline
            | Wait
            | Measure => Self::INTEGER,
            ToFloat => Self::FLOAT,
            IntegerToChar | Ref(Kind::String) => Self::of(Kind::Character),
            Cons | Symbols => Self::PAIR,
            Make(kind) | Pack(kind) => Self::of(kind),
            SymbolName => Self::of(Kind::String),
            SetCar | SetCdr | Set(_) | SetField | RecordSet | Write | SleepUntil | Alarm
            | SetHandler => Self::UNSPECIFIED,
            _ if primitive.never_returns() => Self::NONE,
            _ if primitive.is_arithmetic() => Self::NUMBER | Self::RECORD,
            _ => Self::ALL,
        }
    }

    pub fn meets(self, other: Self) -> bool {
        self & other != Self::NONE
    }

    pub fn is_within(self, other: Self) -> bool {
        !self.meets(!other)
    }

    /// Whether a value of these kinds is among `tested`, if that is certain either way.
    pub fn decide(self, tested: Self) -> Option<bool> {
        if self.meets(tested) { self.is_within(tested).then_some(true) } else { Some(false) }
    }

    /// The special value that is the only one of these kinds.
    pub fn only_value(self) -> Option<Special> {
        use Special::*;
        [False, True, Null, Unspecified, Eof].into_iter().find(|&one| self == Self::special(one))
    }
}

impl BitOr for Kinds {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for Kinds {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Not for Kinds {
    type Output = Self;

    fn not(self) -> Self {
        Self(!self.0)
    }
}
