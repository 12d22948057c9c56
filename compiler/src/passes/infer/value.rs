//! What inference knows of a value.

use crate::ir::{Constant, Kinds, Var};

/// How many groups of objects are told apart. The places that make objects share them out in turn.
pub const ORIGINS: u32 = u32::BITS;

/// A value that may be from more groups than this is taken to be from any, which bounds how often
/// it can grow.
const MOST_ORIGINS: u32 = 10;

/// The `origins` of such a value.
pub const ANY_ORIGIN: u32 = u32::MAX;

/// A set of values. The empty one belongs to an expression that never returns.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Value {
    pub kinds: Kinds,
    /// A bit for each group of pairs, vectors and records that it may be from.
    pub origins: u32,
    /// The only integer that it may be.
    pub integer: Option<i64>,
    /// The only procedure that it may be. Otherwise it may be any that has escaped.
    pub procedure: Option<Var>,
}

impl Value {
    pub const NONE: Self = Self::of(Kinds::NONE);

    pub const fn of(kinds: Kinds) -> Self {
        Self { kinds, origins: 0, integer: None, procedure: None }
    }

    pub fn integer(value: i64) -> Self {
        Self { integer: Some(value), ..Self::of(Kinds::INTEGER) }
    }

    pub fn procedure(var: Var) -> Self {
        Self { procedure: Some(var), ..Self::of(Kinds::PROCEDURE) }
    }

    pub fn object(kinds: Kinds, origin: u32) -> Self {
        Self { origins: 1 << origin, ..Self::of(kinds) }
    }

    pub fn is_none(self) -> bool {
        self.kinds == Kinds::NONE
    }

    /// Those of its values that are of `kinds`.
    #[must_use]
    pub fn only(self, kinds: Kinds) -> Self {
        let kinds = self.kinds & kinds;
        let is_object = kinds.meets(Kinds::PAIR | Kinds::RECORD | Kinds::VECTOR);
        Self {
            kinds,
            origins: if is_object { self.origins } else { 0 },
            integer: self.integer.filter(|_| kinds.meets(Kinds::INTEGER)),
            procedure: self.procedure.filter(|_| kinds.meets(Kinds::PROCEDURE)),
        }
    }

    /// Whether joining `other` would add nothing, and let no procedure escape.
    #[inline]
    pub fn includes(&self, other: &Self) -> bool {
        let lacks = |kind| !other.kinds.meets(kind);
        other.kinds.is_within(self.kinds)
            && other.origins & !self.origins == 0
            && (self.integer.is_none() || lacks(Kinds::INTEGER) || self.integer == other.integer)
            && (lacks(Kinds::PROCEDURE) || self.procedure == other.procedure)
    }

    /// The values of both. A procedure that is no longer the only one is added to `escaping`.
    #[must_use]
    #[inline]
    pub fn join(self, other: Self, escaping: &mut Vec<Var>) -> Self {
        if self.is_none() {
            other
        } else if self.includes(&other) {
            self
        } else {
            self.widen(other, escaping)
        }
    }

    fn widen(self, other: Self, escaping: &mut Vec<Var>) -> Self {
        fn sole<T: PartialEq>(
            kind: Kinds,
            a: (Kinds, Option<T>),
            b: (Kinds, Option<T>),
        ) -> Option<T> {
            if !a.0.meets(kind) {
                b.1
            } else if !b.0.meets(kind) || a.1 == b.1 {
                a.1
            } else {
                None
            }
        }
        let procedure =
            sole(Kinds::PROCEDURE, (self.kinds, self.procedure), (other.kinds, other.procedure));
        if procedure.is_none() {
            escaping.extend(self.procedure.into_iter().chain(other.procedure));
        }
        let origins = self.origins | other.origins;
        Self {
            kinds: self.kinds | other.kinds,
            origins: if origins.count_ones() > MOST_ORIGINS { ANY_ORIGIN } else { origins },
            integer: sole(Kinds::INTEGER, (self.kinds, self.integer), (other.kinds, other.integer)),
            procedure,
        }
    }

    /// Whether one of its values could be one of the other's.
    pub fn may_equal(self, other: Self) -> bool {
        let common = self.kinds & other.kinds;
        let differ = self.integer.zip(other.integer).is_some_and(|(a, b)| a != b);
        common.meets(if differ { !Kinds::INTEGER } else { Kinds::ALL })
    }

    /// The constant that is its only value.
    pub fn constant(self) -> Option<Constant> {
        let integer = self.integer.filter(|_| self.kinds == Kinds::INTEGER).map(Constant::Integer);
        integer.or(self.kinds.only_value().map(Constant::Special))
    }

    /// The groups that it may be from.
    pub fn each_origin(self) -> impl Iterator<Item = u32> {
        let rest =
            std::iter::successors(Some(self.origins), |bits| Some(bits & bits.wrapping_sub(1)));
        rest.take_while(|&bits| bits != 0).map(u32::trailing_zeros)
    }
}
