//! Why a program stops before its end.

/// A fault's number, from 1 up. The first seven are also how often the LED blinks for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FaultCode(pub u8);

macro_rules! faults {
    ($($code:literal $name:ident $text:literal;)*) => {
        impl FaultCode {
            $(#[doc = $text] pub const $name: Self = Self($code);)*

            /// The fault that Scheme's libraries call `name`, as in `(%fail 'not-a-pair value)`.
            pub fn named(name: &str) -> Option<Self> {
                crate::request::find(&[$((stringify!($name), $code)),*], name).map(Self)
            }

            /// What went wrong, in a few words.
            pub const fn describe(self) -> &'static str {
                match self.0 {
                    $($code => $text,)*
                    _ => "unknown fault",
                }
            }
        }
    };
}

faults! {
    1 NOT_A_PROCEDURE "not a procedure";
    2 ARITY "wrong number of arguments";
    3 NOT_A_NUMBER "not a number";
    4 NOT_A_PAIR "not a pair";
    5 NOT_A_VECTOR "not a vector";
    6 BOUNDS "out of range";
    7 DIVISION_BY_ZERO "division by zero";
    8 ERROR "error";
    9 OVERFLOW "integer overflow";
    10 OUT_OF_MEMORY "out of memory";
    11 BAD_CODE "invalid bytecode";
    12 NOT_AN_INTEGER "not an exact integer";
    13 NOT_A_STRING "not a string";
    14 NOT_A_BYTEVECTOR "not a bytevector";
    15 NOT_A_CHARACTER "not a character";
    16 WRONG_RECORD "not a record of the right type";
    17 WRONG_TYPE "wrong type";
    18 CONSTANT "a constant cannot be changed";
    19 UNBOUND "unbound name";
    20 UNSUPPORTED "the board cannot do that";
    21 NO_SUCH_PIN "no such pin, or it lacks that function";
    22 NO_ANSWER "the device does not answer";
    23 SERVICE_FAILED "the SVC failed";
    24 READ "malformed datum";
    25 FILE "file error";
    26 RAISE "uncaught exception";
    27 WATCHDOG "the watchdog's time ran out";
}
