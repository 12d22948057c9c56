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
    5 LOST_BYTES "$lost-bytes" false Integer (COUNTERS) "How many bytes from the UART found no room.";
    6 RESET_CAUSE "$reset-cause" false Integer (WATCHDOG) "Why the program started: unknown (0), power (1), a reset (2), low voltage (3), the watchdog (4) or a fault (5).";
    7 LAST_FAULT "$last-fault" false Integer (WATCHDOG) "The code of the fault that last ended the program, or 0.";
    8 LAST_FAULT_ADDRESS "$last-fault-address" false Integer (WATCHDOG) "That fault's address.";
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
    18 CLOCK_LAPS "%clock-laps" () -> Integer (COUNTERS) "How often the top bit of `$tick` had changed when this step began.";
    19 WATCHDOG "%watchdog" (Integer) -> Nothing (WATCHDOG) "`milliseconds`: restarts the program unless it calls this again within that time; 0 stops it.";
    20 RESTART_AFTER_FAULT "%restart-after-fault" (Integer) -> Nothing (WATCHDOG) "`milliseconds`: restarts the program that long after a fault; 0 does not.";
    21 COUNT_EDGES "%count-edges" (Integer Integer) -> Nothing (EDGES) "`number mode`: as `%watch-interrupt`, but only counts the edges.";
    22 EDGE_COUNT "%edge-count" (Integer) -> Integer (EDGES) "`number`: how many edges that interrupt has seen, wrapping at 32 bits.";
    23 EDGE_TIME "%edge-time" (Integer Integer) -> Plain (EDGES) "`number count`: `$micros` at the edge with that count, or false unless it is among the last four.";
    24 I2C_SPEED "%i2c-speed" (Integer) -> Nothing (I2C_SPEED) "`hertz`: sets the bus's clock, from 10,000 to 400,000.";
    25 MORE_SETTINGS "%more-settings" () -> Nothing (MORE_SETTINGS) "Does nothing but make the image ask for its part.";
    32 MATH "%math" (Integer Number Number) -> Number (SYSTEM) "`function x y`: a function of floats, picked by number.";
    33 SYSTEM "%system" (Integer Any Any Any) -> Plain (SYSTEM) "`request a b c`: a request to the operating system, picked by number.";
    34 TONE "%tone" (Integer Integer Integer) -> Nothing (TONE) "`pin hertz milliseconds`: starts a square wave. 0 Hz stops it, and 0 ms has no end.";
    35 PAUSE "%pause" (Integer) -> Nothing (PAUSE) "`microseconds`: waits for up to 200.";
    36 MOMENT "%moment" (Integer) -> Integer (PAUSE) "`microseconds`: what the low 14 bits of `$micros` will be that much later.";
    37 PAUSE_UNTIL "%pause-until" (Integer) -> Nothing (PAUSE) "`moment`: waits for it, if it is less than 6 ms ahead.";
    38 TIME_PULSE "%time-pulse" (Integer Integer) -> Nothing (PULSE_IN) "`pin mode`: times the pulse that begins with the next such edge, as `%watch-interrupt` numbers them.";
    39 PULSE_WIDTH "%pulse-width" () -> Integer (PULSE_IN) "That pulse's microseconds, or -1 until it has ended.";
    40 RECORD_EDGES "%record-edges" (Integer Integer Integer) -> Nothing (CAPTURE) "`pin mode power`: records the times between such edges, in units of 4 µs × 2^`power`.";
    41 NEXT_INTERVAL "%next-interval" () -> Integer (CAPTURE) "Takes the oldest such time, which is at most 255; -1 if there is none.";
    42 SEND_BITS "%send-bits" (Integer Bytes Integer Integer Integer Integer) -> Nothing (BITS) "`pin bytes high low high low`: sends each bit as a pulse, with the nanoseconds of a 0 and then of a 1.";
    43 ONE_WIRE "%one-wire" (Integer Integer) -> Integer (ONE_WIRE) "`pin slot`: writes a 0 (0), writes a 1 or reads (1), or resets (2); gives the line's level as 0 or 1.";
    44 WATCH_PIN "%watch-pin" (Integer Integer) -> Nothing (PIN_EVENTS) "`pin mode`: as `%watch-interrupt`, for event 128 + `pin`.";
    45 SPI_SETTINGS "%spi-settings" (Integer Integer) -> Nothing (SPI_BLOCKS) "`hertz mode`: sets the bus's clock to at most that speed, and its mode from 0 to 3.";
    46 SPI_BLOCK "%spi-block" (Bytes Buffer) -> Nothing (SPI_BLOCKS) "`out in`: sends one bytevector while it fills the other; 255 is sent after the end of `out`.";
    47 UART_BEGIN "%uart-begin" (Integer Integer) -> Nothing (UARTS) "`number baud`: starts a further UART. They count from 1.";
    48 UART_WRITE "%uart-write" (Integer Integer) -> Nothing (UARTS) "`number byte`: sends it there.";
    49 UART_READ "%uart-read" (Integer) -> Integer (UARTS) "`number`: takes the next byte from there; -1 if there is none.";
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
