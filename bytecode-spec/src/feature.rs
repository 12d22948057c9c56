//! The parts that format 1 names in an image's header; [`crate::part`] has the table of all parts.

use crate::part::{Part, Parts};

/// A set of features.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Features(pub u16);

macro_rules! features {
    ($($constant:ident)*) => {
        impl Features {
            $(
                #[doc = concat!("See [`Parts::", stringify!($constant), "`].")]
                pub const $constant: Self = Self(Parts::$constant.0 as u16);
            )*

            /// Each feature with its name in board files, messages and `cond-expand`.
            pub const NAMED: &[(Self, &str)] = &[$((Self::$constant, Self::$constant.row().name)),*];

            /// What each of [`Self::NAMED`] is.
            pub const MEANINGS: &[&str] = &[$(Self::$constant.row().meaning),*];
        }
    };
}

// Format 1 has no bit left, so this list is final.
features! {
    FLOATS PINS SERIAL EVENTS DATA ANALOG PWM CONTINUATIONS I2C SPI MEMORY SETTINGS LARGE WIDE SYSTEM
}

impl Features {
    /// The empty set.
    pub const NONE: Self = Self(0);

    /// In an image's header: a count of [`Parts::further`] follows. A VM that does not know of
    /// further parts lacks this feature, and so refuses the image.
    pub const FURTHER: Self = Self(1 << 15);

    /// All that the VM can offer with no peripheral but a clock.
    pub const LANGUAGE: Self =
        Self::FLOATS.with(Self::DATA).with(Self::CONTINUATIONS).with(Self::EVENTS);

    const fn row(self) -> &'static Part {
        &Parts::TABLE[self.0.trailing_zeros() as usize]
    }

    /// The features of either set.
    #[must_use]
    pub const fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// The features that `other` lacks.
    #[must_use]
    pub const fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    /// Whether every one of `other` is here.
    pub const fn has(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }

    /// The names of the features in the set.
    pub fn names(self) -> impl Iterator<Item = &'static str> {
        Self::NAMED.iter().filter(move |(feature, _)| self.has(*feature)).map(|(_, name)| *name)
    }
}
