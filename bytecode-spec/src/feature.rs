//! What an image needs and a board offers.

/// A set of features.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Features(pub u16);

macro_rules! features {
    ($($bit:literal $constant:ident $name:literal $doc:literal;)*) => {
        impl Features {
            $(#[doc = $doc] pub const $constant: Self = Self(1 << $bit);)*

            /// Each feature with its name in board files, messages and `cond-expand`.
            pub const NAMED: &[(Self, &str)] = &[$((Self::$constant, $name)),*];

            /// What each of [`Self::NAMED`] is.
            pub const MEANINGS: &[&str] = &[$($doc),*];
        }
    };
}

// The commonest come first: the header stores the set as a count, seven bits to a byte.
features! {
    0 FLOATS "floats" "Floating-point numbers.";
    1 PINS "pins" "Digital pins and `$led`.";
    2 SERIAL "serial" "Reading the UART, raw bytes and its speed.";
    3 EVENTS "events" "Interrupts, timers, the alarm and so threads.";
    4 DATA "data" "Strings, characters, symbols, bytevectors, records, quoted data and rest arguments.";
    5 ANALOG "analog" "The ADC.";
    6 PWM "pwm" "Pulse-width output.";
    7 CONTINUATIONS "continuations" "`Capture`, `Restore`, `Spread` and the handlers.";
    8 I2C "i2c" "An I2C bus.";
    9 SPI "spi" "An SPI bus.";
    10 MEMORY "memory" "Raw access to the chip's memory.";
    11 SETTINGS "settings" "Bytes that outlast a reset.";
    12 LARGE "large" "Images above 16 KB, whose references are four bytes.";
    13 WIDE "wide" "64-bit integers and floats. Only such an image runs on a 64-bit word.";
    14 SYSTEM "system" "An operating system: files, environment, Unicode tables, libm.";
}

impl Features {
    /// The empty set.
    pub const NONE: Self = Self(0);

    /// All that the VM can offer with no peripheral but a clock.
    pub const LANGUAGE: Self =
        Self::FLOATS.with(Self::DATA).with(Self::CONTINUATIONS).with(Self::EVENTS);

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
