//! The parts of the VM: groups of instructions or SVCs that a firmware has or lacks.
//!
//! There are three sorts. Each of format 1's [`Features`] is a part, with the same bit. *Further*
//! parts are finer or newer than those, and an image names them after its header. *Firmware* parts
//! change what the firmware can do, and no image needs them.
//!
//! Bits never move once they are released, so a new part takes the next free bit of its sort.

use crate::Features;

/// A set of parts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Parts(pub u64);

/// When an image needs a further part.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sort {
    /// One of format 1's features: an image names it if it needs it.
    Feature,
    /// Format 1 takes it for granted, so an image needs it unless it says otherwise.
    Assumed,
    /// An image needs it if its program asks for something in it.
    Added,
    /// The compiler uses it unasked wherever the board has it, so a board must list it itself.
    Preferred,
    /// No image needs it.
    Firmware,
}

/// One row of the table of parts.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Part {
    /// The set of this part alone.
    pub alone: Parts,
    /// Its name in board files and messages.
    pub name: &'static str,
    /// When an image needs it.
    pub sort: Sort,
    /// The parts that it cannot work without.
    pub requires: Parts,
    /// What it is.
    pub meaning: &'static str,
}

/// The bit of the first further part.
const FURTHER: usize = 16;

/// The bits of the further parts, seven to a group as in a count. An AVR handles these far more
/// cheaply than one wide number.
pub type Groups = [u8; 4];

macro_rules! parts {
    ($($bit:literal $constant:ident $name:literal $sort:ident ($($required:ident)*) $doc:literal;)*) => {
        impl Parts {
            $(#[doc = $doc] pub const $constant: Self = Self(1 << $bit);)*

            /// Every part, in the order of their bits.
            pub const TABLE: &[Part] = &[$(Part {
                alone: Self::$constant,
                name: $name,
                sort: Sort::$sort,
                requires: Self::NONE$(.with(Self::$required))*,
                meaning: $doc,
            }),*];
        }
    };
}

// The commonest come first in each sort: an image stores a set as a count, seven bits to a byte.
parts! {
    0 FLOATS "floats" Feature (INT32) "Floating-point numbers.";
    1 PINS "pins" Feature () "Digital pins and `$led`.";
    2 SERIAL "serial" Feature () "Reading the UART, raw bytes and its speed.";
    3 EVENTS "events" Feature (CLOSURES INT32) "Interrupts, timers, the alarm and so threads.";
    4 DATA "data" Feature (PAIRS VECTORS CLOSURES INT32) "Strings, characters, symbols, bytevectors, records, quoted data and rest arguments.";
    5 ANALOG "analog" Feature () "The ADC.";
    6 PWM "pwm" Feature () "Pulse-width output.";
    7 CONTINUATIONS "continuations" Feature (PAIRS VECTORS CLOSURES) "`Capture`, `Restore`, `Spread` and the handlers.";
    8 I2C "i2c" Feature (VECTORS) "An I2C bus.";
    9 SPI "spi" Feature () "An SPI bus.";
    10 MEMORY "memory" Feature () "Raw access to the chip's memory.";
    11 SETTINGS "settings" Feature () "Bytes that outlast a reset.";
    12 LARGE "large" Feature () "Images above 16 KB, whose references are four bytes.";
    13 WIDE "wide" Feature () "64-bit integers and floats. Only such an image runs on a 64-bit word.";
    14 SYSTEM "system" Feature () "An operating system: files, environment, Unicode tables, libm.";

    16 FUSED "fused" Preferred () "Instructions that do the work of two or three, or spare a number its box.";
    17 INT64 "int64" Preferred (INT32) "Integers of 64 bits in Scheme, where 32 would overflow.";
    18 BULK "bulk" Preferred (VECTORS) "Copying, filling, comparing and searching arrays in one instruction.";
    19 PAIRS "pairs" Assumed () "Pairs, and so lists.";
    20 CLOSURES "closures" Assumed () "Procedures as values.";
    21 VECTORS "vectors" Assumed () "Vectors and BASIC's arrays.";
    22 INT32 "int32" Assumed () "Integers of 32 bits, and so the clock and sleeping. Without it an AVR's end at ±16,383.";
    23 PRINTING "printing" Assumed () "Printing text and integers on the console.";
    24 COUNTERS "counters" Preferred (INT32) "A clock that outlasts `$tick`, and `$lost-bytes`.";
    25 WATCHDOG "watchdog" Added (INT32) "The watchdog, restarting after a fault, and why the program last started.";
    26 EDGES "edges" Added (EVENTS) "Counting a pin's edges, and noting their times, in its interrupt.";
    27 I2C_SPEED "i2c-speed" Added (I2C) "Other speeds of the I2C bus than 100 kHz.";
    28 MORE_SETTINGS "more-settings" Added (SETTINGS) "An AVR's whole EEPROM as settings.";

    29 PAUSE "pause" Preferred (PINS INT32) "A `sleep-us` that is timed by the firmware.";
    30 TONE "tone" Added (PINS) "Tones from a timer.";
    31 PULSE_IN "pulse-in" Added (PINS INT32) "Timing one pulse.";
    32 CAPTURE "capture" Added (PINS) "Recording a train of edges.";
    33 BITS "bits" Added (PINS VECTORS) "Sending bits with given timings, during which nothing else runs.";
    34 ONE_WIRE "one-wire" Added (PINS) "The time slots of a 1-Wire bus.";
    35 PIN_EVENTS "pin-events" Added (PINS EVENTS) "Interrupts on any pin.";
    36 SPI_BLOCKS "spi-blocks" Added (SPI VECTORS) "The SPI bus's speed and mode, and whole buffers on it.";
    37 UARTS "uarts" Added () "Further UARTs.";
    38 SPARE_MEMORY "spare-memory" Preferred (CONTINUATIONS) "Catching the fault `out of memory`.";

    48 FAST_PATH "fast-path" Firmware () "The assembly fast path.";
    49 CALLBACKS "callbacks" Firmware (CLOSURES) "Calling the program's procedures from the firmware.";
    50 FAST_NUMBERS "fast-numbers" Firmware (FAST_PATH INT32) "On an AVR, the fast path's arithmetic on floats and large integers, and its quick small divisions.";
}

impl Parts {
    /// The empty set.
    pub const NONE: Self = Self(0);

    /// Every part that there is.
    pub const ALL: Self = Self::of_sort(None);

    /// The parts that format 1 takes for granted.
    pub const ASSUMED: Self = Self::of_sort(Some(Sort::Assumed));

    /// The parts that the compiler uses unasked.
    pub const PREFERRED: Self = Self::of_sort(Some(Sort::Preferred));

    /// The parts that no image needs.
    pub const FIRMWARE: Self = Self::of_sort(Some(Sort::Firmware));

    /// The parts that keep objects in the heap. A VM with none of them has no collector.
    pub const HEAP: Self = Self::PAIRS.with(Self::CLOSURES).with(Self::VECTORS).with(Self::INT32);

    const fn of_sort(sort: Option<Sort>) -> Self {
        let (mut set, mut index) = (Self::NONE, 0);
        while index < Self::TABLE.len() {
            let part = &Self::TABLE[index];
            if !matches!(sort, Some(sort) if sort as u8 != part.sort as u8) {
                set = set.with(part.alone);
            }
            index += 1;
        }
        set
    }

    /// What a board or an image has that names only `features`: those, and the assumed parts.
    pub const fn of(features: Features) -> Self {
        Self::exactly(features).with(Self::ASSUMED)
    }

    /// The parts that are these features, and no others.
    pub const fn exactly(features: Features) -> Self {
        Self(features.without(Features::FURTHER).0 as u64)
    }

    /// Those of the set that are format 1's features.
    pub const fn features(self) -> Features {
        Features(self.0 as u16).without(Features::FURTHER)
    }

    /// The further parts as an image stores them: a bit for each that differs from what format 1
    /// assumes.
    pub const fn further(self) -> Groups {
        Self(self.0 ^ Self::ASSUMED.0).groups()
    }

    /// A bit for each further part in the set.
    #[inline(always)]
    pub const fn groups(self) -> Groups {
        let bits = self.0 >> FURTHER;
        [
            bits as u8 & 0x7f,
            (bits >> 7) as u8 & 0x7f,
            (bits >> 14) as u8 & 0x7f,
            (bits >> 21) as u8 & 0x7f,
        ]
    }

    /// The further parts that have these `bits` in the group numbered `group`.
    pub const fn in_group(group: u8, bits: u8) -> Self {
        Self((bits as u64 & 0x7f) << (FURTHER + 7 * (group as usize % 4)))
    }

    /// The set of these features and of further parts that were stored as [`Parts::further`].
    pub fn from_stored(features: Features, further: Groups) -> Self {
        let groups = (0..).zip(further).map(|(group, bits)| Self::in_group(group, bits));
        groups.fold(Self::of(features), |parts, differing| Self(parts.0 ^ differing.0))
    }

    /// The parts of either set.
    #[must_use]
    pub const fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// The parts that `other` lacks.
    #[must_use]
    pub const fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    /// The parts of both sets.
    #[must_use]
    pub const fn among(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    /// Whether every one of `other` is here.
    pub const fn has(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }

    /// Whether any of `other` is here.
    pub const fn has_any(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    /// The set with all that its parts require.
    #[must_use]
    pub const fn completed(self) -> Self {
        let (mut set, mut index) = (self, 0);
        while index < Self::TABLE.len() {
            let part = &Self::TABLE[index];
            index += 1;
            if set.has(part.alone) && !set.has(part.requires) {
                (set, index) = (set.with(part.requires), 0);
            }
        }
        set
    }

    /// The part called `name`, in either case.
    pub fn named(name: &str) -> Option<Self> {
        Self::TABLE.iter().find(|part| part.name.eq_ignore_ascii_case(name)).map(|part| part.alone)
    }

    /// The rows of the parts in the set.
    pub fn rows(self) -> impl Iterator<Item = &'static Part> {
        Self::TABLE.iter().filter(move |part| self.has(part.alone))
    }

    /// The names of the parts in the set.
    pub fn names(self) -> impl Iterator<Item = &'static str> {
        self.rows().map(|part| part.name)
    }
}

impl From<Features> for Parts {
    fn from(features: Features) -> Self {
        Self::of(features)
    }
}
