//! The registers and SVCs that have the same index and meaning on every board.
//!
//! A board has those whose feature it offers. Its own entries are numbered from [`FIRST_OWN`].
//! Names that start with `%` are for the libraries, which wrap them.

use crate::Features;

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
    /// The feature it comes with.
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
    /// The feature it comes with.
    pub feature: Features,
    /// Its arguments and what it does.
    pub meaning: &'static str,
}

macro_rules! entries {
    ($module:ident $table:ident $entry:ident $shape:ident:
        $($index:literal $constant:ident $name:literal $value:literal $feature:ident $doc:literal;)*) => {
        #[doc = concat!("The indices of [`", stringify!($table), "`].")]
        pub mod $module {
            $(#[doc = $doc] pub const $constant: u8 = $index;)*
        }

        /// The standard entries of this sort, in index order.
        pub const $table: &[$entry] = &[$($entry {
            index: $index,
            name: $name,
            $shape: $value,
            feature: Features::$feature,
            meaning: $doc,
        }),*];
    };
}

entries! { register REGISTERS Register writable:
    0 TICK "$tick" false NONE "Milliseconds since reset, wrapping at 32 bits.";
    1 LED "$led" true PINS "Whether the built-in LED is lit. Setting it makes its pin an output.";
    2 MICROS "$micros" false PINS "Microseconds since reset, wrapping at 32 bits.";
    3 LOST_EVENTS "$lost-events" false EVENTS "How many events found the queue full.";
    4 LED_PIN "$led-pin" false PINS "The number of the built-in LED's pin.";
}

entries! { service SERVICES Service arity:
    0 PIN_MODE "pin-mode" 2 PINS "`pin mode`: input (0), output (1) or input with pull-up (2).";
    1 DIGITAL_WRITE "digital-write" 2 PINS "`pin level`: false and 0 are low, all else is high.";
    2 DIGITAL_READ "digital-read" 1 PINS "`pin`: whether it is high.";
    3 SERIAL_BEGIN "serial-begin" 1 SERIAL "`baud`: sets the UART's speed.";
    4 SERIAL_WRITE "serial-write" 1 SERIAL "`byte`: sends it as it is.";
    5 SERIAL_READ "serial-read" 0 SERIAL "Waits for a byte; -1 at the end of the simulator's input.";
    6 SERIAL_READY "serial-ready?" 0 SERIAL "Whether `serial-read` would not wait.";
    7 ANALOG_READ "analog-read" 1 ANALOG "`channel`: from 0 to 1023.";
    8 ANALOG_WRITE "analog-write" 2 PWM "`pin duty`: from 0 to 255.";
    9 SERVO_PULSE "%servo-pulse" 2 PWM "`pin microseconds`: a pulse that long every 20 ms; 0 stops it.";
    10 WATCH_INTERRUPT "%watch-interrupt" 2 EVENTS "`number mode`: queues event `number` (below 8) never (0), on change (1), falling (2) or rising (3).";
    11 START_TIMER "%start-timer" 2 EVENTS "`timer period`: queues event 8 + `timer` (0 or 1) every `period` ms; 0 stops it.";
    12 I2C_TRANSFER "i2c-transfer" 3 I2C "`address out in`: writes one bytevector, then fills the other.";
    13 SPI_TRANSFER "spi-transfer" 1 SPI "`byte`: sends it and gives the byte received.";
    14 PEEK "peek" 1 MEMORY "`address`: the byte there.";
    15 POKE "poke" 2 MEMORY "`address byte`: stores it there.";
    16 SETTING_REF "setting-ref" 1 SETTINGS "`index`: that byte of the settings; 255 until it is set.";
    17 SETTING_SET "setting-set!" 2 SETTINGS "`index byte`: stores it.";
    32 MATH "%math" 3 SYSTEM "`function x y`: a function of floats, picked by number.";
    33 SYSTEM "%system" 4 SYSTEM "`request a b c`: a request to the operating system, picked by number.";
}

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
