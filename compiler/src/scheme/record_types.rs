//! The record types that the built-in libraries make other values from. Each has the same number in
//! every program, which lets the compiler write such values and the simulator print them.

/// A large integer: its sign and a vector of limbs, the lowest first.
pub const BIGNUM: i64 = 0;
/// A numerator and a denominator.
pub const RATIO: i64 = 1;
/// A real and an imaginary part.
pub const COMPLEX: i64 = 2;
/// A list that stands for several values.
pub const VALUES: i64 = 3;
/// An error object.
pub const ERROR: i64 = 4;
/// The descriptor of a record type: its name, its field names, and what tells it from all others.
pub const DESCRIPTOR: i64 = 24;
/// The first number of a program's own types.
pub const FIRST_OWN: i64 = 32;

/// The bits in a limb of a [`BIGNUM`].
pub const fn limb_bits(is_wide: bool) -> usize {
    if is_wide { 30 } else { 14 }
}

/// What users call a value of the type `number`, if they see none of its fields.
pub const fn opaque_name(number: i64) -> Option<&'static str> {
    Some(match number {
        5 => "promise",
        6 => "port",
        7 => "hash-table",
        16 => "thread",
        17 => "mutex",
        18 => "channel",
        DESCRIPTOR => "record-type",
        26 => "environment",
        _ => return None,
    })
}
