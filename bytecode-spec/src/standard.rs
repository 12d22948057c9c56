//! The registers and SVCs that have the same index and meaning on every board.
//!
//! A board has those whose parts it has. Its own entries are numbered from [`FIRST_OWN`].
//! Names that start with `%` are for the libraries, which wrap them.

use crate::{Features, Parts, Type};

/// The index of a board's first own register, and of its first own SVC.
pub const FIRST_OWN: u8 = 64;

/// A standard register.
#[derive(Clone, Copy, Debug)]
pub struct Register {
    /// Its index.
    pub index: u8,
    /// Its name in programs.
    pub name: &'static str,
    /// Whether programs may set it. All can be read.
    pub writable: bool,
    /// Those of its [`Contract::parts`] that are format 1's features.
    pub feature: Features,
    /// What it holds.
    pub meaning: &'static str,
}

/// A standard SVC.
#[derive(Clone, Copy, Debug)]
pub struct Service {
    /// Its index.
    pub index: u8,
    /// Its name in Scheme.
    pub name: &'static str,
    /// How many arguments it takes.
    pub arity: u8,
    /// Those of its [`Contract::parts`] that are format 1's features.
    pub feature: Features,
    /// Its arguments and what it does.
    pub meaning: &'static str,
}

/// What a row says beyond its [`Register`] or [`Service`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Contract {
    /// The parts that a board must have to offer it.
    pub parts: Parts,
    /// The types of an SVC's arguments, or of what a register is set to.
    pub takes: &'static [Type],
    /// The type of its value.
    pub gives: Type,
}

macro_rules! registers {
    ($($index:literal $constant:ident $name:literal $writable:literal $holds:ident
        ($($part:ident)*) $doc:literal;)*) => {
        /// The indices of [`REGISTERS`].
        pub mod register {
            $(#[doc = $doc] pub const $constant: u8 = $index;)*
        }

        /// The standard registers, in index order.
        pub const REGISTERS: &[Register] = &[$(Register {
            index: $index,
            name: $name,
            writable: $writable,
            feature: Parts::NONE$(.with(Parts::$part))*.features(),
            meaning: $doc,
        }),*];

        impl Contract {
            /// That of the standard register `index`, if there is one.
            pub const fn of_register(index: u8) -> Option<Self> {
                match index {
                    $($index => Some(Self {
                        parts: Parts::NONE$(.with(Parts::$part))*,
                        takes: &[Type::$holds],
                        gives: Type::$holds,
                    }),)*
                    _ => None,
                }
            }
        }
    };
}

macro_rules! services {
    ($($index:literal $constant:ident $name:literal ($($takes:ident)*) -> $gives:ident
        ($($part:ident)*) $doc:literal;)*) => {
        /// The indices of [`SERVICES`].
        pub mod service {
            $(#[doc = $doc] pub const $constant: u8 = $index;)*
        }

        /// The standard SVCs, in index order.
        pub const SERVICES: &[Service] = &[$(Service {
            index: $index,
            name: $name,
            arity: <[Type]>::len(&[$(Type::$takes),*]) as u8,
            feature: Parts::NONE$(.with(Parts::$part))*.features(),
            meaning: $doc,
        }),*];

        impl Contract {
            /// That of the standard SVC `index`, if there is one.
            pub const fn of_service(index: u8) -> Option<Self> {
                match index {
                    $($index => Some(Self {
                        parts: Parts::NONE$(.with(Parts::$part))*,
                        takes: &[$(Type::$takes),*],
                        gives: Type::$gives,
                    }),)*
                    _ => None,
                }
            }
        }

        /// The standard SVCs for the VM to match, so that a row with no behaviour does not compile.
        /// It is hidden because it grows with the table.
        #[doc(hidden)]
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[repr(u8)]
        #[allow(non_camel_case_types, reason = "the variants are named like the indices")]
        pub enum Svc {
            $($constant = $index,)*
        }

        impl Svc {
            pub const fn parts(self) -> Parts {
                match self {
                    $(Self::$constant => Parts::NONE$(.with(Parts::$part))*,)*
                }
            }

            #[inline(always)]
            pub const fn at(index: u8) -> Option<Self> {
                match index {
                    $($index => Some(Self::$constant),)*
                    _ => None,
                }
            }
        }
    };
}

// Index, constant, name, whether it can be set, type, parts, meaning.
registers! {
    0 TICK "$tick" false Integer (INT32) "Milliseconds since reset, wrapping at 32 bits.";
    1 LED "$led" true Boolean (PINS) "Whether the built-in LED is lit. Setting it makes its pin an output.";
    2 MICROS "$micros" false Integer (PINS INT32) "Microseconds since reset, wrapping at 32 bits.";
    3 LOST_EVENTS "$lost-events" false Integer (EVENTS) "How many events found the queue full.";
    4 LED_PIN "$led-pin" false Integer (PINS) "The number of the built-in LED's pin.";
}

// Index, constant, name, types of the arguments and of the value, parts, meaning.
services! {
    0 PIN_MODE "pin-mode" (Integer Integer) -> Nothing (PINS) "`pin mode`: input (0), output (1) or input with pull-up (2).";
    1 DIGITAL_WRITE "digital-write" (Integer Boolean) -> Nothing (PINS) "`pin level`: false and 0 are low, all else is high.";
    2 DIGITAL_READ "digital-read" (Integer) -> Boolean (PINS) "`pin`: whether it is high.";
    3 SERIAL_BEGIN "serial-begin" (Integer) -> Nothing (SERIAL) "`baud`: sets the UART's speed.";
    4 SERIAL_WRITE "serial-write" (Integer) -> Nothing (SERIAL) "`byte`: sends it as it is.";
    5 SERIAL_READ "serial-read" () -> Integer (SERIAL) "Waits for a byte; -1 at the end of the simulator's input.";
    6 SERIAL_READY "serial-ready?" () -> Boolean (SERIAL) "Whether `serial-read` would not wait.";
    7 ANALOG_READ "analog-read" (Integer) -> Integer (ANALOG) "`channel`: from 0 to 1023.";
    8 ANALOG_WRITE "analog-write" (Integer Integer) -> Nothing (PWM) "`pin duty`: from 0 to 255.";
    9 SERVO_PULSE "%servo-pulse" (Integer Integer) -> Nothing (PWM) "`pin microseconds`: a pulse that long every 20 ms; 0 stops it.";
    10 WATCH_INTERRUPT "%watch-interrupt" (Integer Integer) -> Nothing (EVENTS) "`number mode`: queues event `number` (below 8) never (0), on change (1), falling (2) or rising (3).";
    11 START_TIMER "%start-timer" (Integer Integer) -> Nothing (EVENTS) "`timer period`: queues event 8 + `timer` (0 or 1) every `period` ms; 0 stops it.";
    12 I2C_TRANSFER "i2c-transfer" (Integer Bytes Buffer) -> Nothing (I2C) "`address out in`: writes one bytevector, then fills the other.";
    13 SPI_TRANSFER "spi-transfer" (Integer) -> Integer (SPI) "`byte`: sends it and gives the byte received.";
    14 PEEK "peek" (Integer) -> Integer (MEMORY) "`address`: the byte there.";
    15 POKE "poke" (Integer Integer) -> Nothing (MEMORY) "`address byte`: stores it there.";
    16 SETTING_REF "setting-ref" (Integer) -> Integer (SETTINGS) "`index`: that byte of the settings; 255 until it is set.";
    17 SETTING_SET "setting-set!" (Integer Integer) -> Nothing (SETTINGS) "`index byte`: stores it.";
    32 MATH "%math" (Integer Number Number) -> Number (SYSTEM) "`function x y`: a function of floats, picked by number.";
    33 SYSTEM "%system" (Integer Any Any Any) -> Plain (SYSTEM) "`request a b c`: a request to the operating system, picked by number.";
}

/// One more than the highest index of a standard SVC.
pub const SERVICE_LIMIT: usize = SERVICES[SERVICES.len() - 1].index as usize + 1;

const _: () = {
    let mut row = 1;
    while row < SERVICES.len() {
        assert!(SERVICES[row - 1].index < SERVICES[row].index, "the rows are in index order");
        row += 1;
    }
    assert!(SERVICE_LIMIT <= FIRST_OWN as usize);
};

/// The arity of the standard SVC `index`, or 0 if there is none.
pub const fn arity(index: u8) -> u8 {
    let mut row = 0;
    while row < SERVICES.len() {
        if SERVICES[row].index == index {
            return SERVICES[row].arity;
        }
        row += 1;
    }
    0
}
