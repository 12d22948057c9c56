//! The integers and floats that go with a word: 32 bits for devices, 64 for the desktop.

use core::ops::{Add, BitAnd, BitOr, BitXor, Div, Mul, Sub};

use smidge_bytecode::instruction::Action;

/// What the VM needs of `i32` and `i64`. No method panics.
#[allow(missing_docs)]
pub trait Integer:
    Copy
    + Ord
    + From<i32>
    + Into<i64>
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
{
    const BITS: u8;
    /// The most decimal digits.
    const DIGITS: u8;
    const ZERO: Self;
    /// The low bits of `value`.
    fn wrap(value: i64) -> Self;
    fn low_32(self) -> i32;
    /// The value, if 32 bits hold it.
    #[inline]
    fn narrow(self) -> Option<i32> {
        (self == self.low_32().into()).then(|| self.low_32())
    }
    fn overflowing_add(self, other: Self) -> (Self, bool);
    fn overflowing_sub(self, other: Self) -> (Self, bool);
    fn overflowing_mul(self, other: Self) -> (Self, bool);
    fn wrapping_mul(self, other: Self) -> Self;
    /// Quotient and remainder, rounding toward zero and wrapping; `None` for a zero divisor.
    fn divide(self, other: Self) -> Option<(Self, Self)>;
    /// This number's magnitude over a positive `other`, with the bits of an unsigned number.
    fn divide_magnitudes(self, other: Self) -> Self {
        let quotient = self.into().unsigned_abs().checked_div(other.into().unsigned_abs());
        Self::wrap(quotient.unwrap_or(0).cast_signed())
    }
    fn shift_left(self, count: u8) -> Self;
    fn shift_right(self, count: u8) -> Self;
}

/// What the VM needs of `f32` and `f64`; `I` is the integer of the same width.
#[allow(missing_docs)]
pub trait Float<I>:
    Copy
    + PartialOrd
    + From<f32>
    + Into<f64>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
{
    fn from_bits(bits: I) -> Self;
    fn bits(self) -> I;
    fn from_integer(value: I) -> Self;
    fn from_double(value: f64) -> Self;
    fn single(self) -> f32;
    fn is_nan(self) -> bool;
    /// An integer that orders as the float does, unless it is a NaN.
    fn rank(self) -> I;
    /// Rounded toward zero and wrapped, and whether it fitted without wrapping.
    fn truncate(self) -> (I, bool);
    /// The same rounded to the nearest integer, and from a half upward.
    fn nearest(self) -> (I, bool);
}

macro_rules! numbers {
    ($integer:ty, $float:ty, $digits:literal) => {
        impl Integer for $integer {
            const BITS: u8 = <$integer>::BITS as u8;
            const DIGITS: u8 = $digits;
            const ZERO: Self = 0;
            #[inline]
            fn wrap(value: i64) -> Self {
                value as Self
            }
            #[cfg_attr(target_os = "none", inline(never))]
            fn divide_magnitudes(self, other: Self) -> Self {
                self.unsigned_abs().checked_div(other.cast_unsigned()).unwrap_or(0).cast_signed()
            }
            #[inline]
            fn low_32(self) -> i32 {
                self as i32
            }
            #[inline]
            fn overflowing_add(self, other: Self) -> (Self, bool) {
                self.overflowing_add(other)
            }
            #[inline]
            fn overflowing_sub(self, other: Self) -> (Self, bool) {
                self.overflowing_sub(other)
            }
            #[inline]
            fn overflowing_mul(self, other: Self) -> (Self, bool) {
                if cfg!(target_arch = "avr") {
                    // The built-in check links a 64-bit multiplication, which takes far more flash.
                    let product = self.wrapping_mul(other);
                    let undone = Integer::divide(product, other)
                        .is_none_or(|(quotient, _)| quotient == self);
                    return (product, !undone || (other == -1 && self == Self::MIN));
                }
                self.overflowing_mul(other)
            }
            #[inline]
            fn wrapping_mul(self, other: Self) -> Self {
                self.wrapping_mul(other)
            }
            #[cfg_attr(target_os = "none", inline(never))]
            fn divide(self, other: Self) -> Option<(Self, Self)> {
                let magnitude = self.unsigned_abs().checked_div(other.unsigned_abs())? as Self;
                let quotient =
                    if (self ^ other) < 0 { magnitude.wrapping_neg() } else { magnitude };
                Some((quotient, self.wrapping_sub(quotient.wrapping_mul(other))))
            }
            #[inline]
            fn shift_left(self, count: u8) -> Self {
                self.unbounded_shl(count.into())
            }
            #[inline]
            fn shift_right(self, count: u8) -> Self {
                self.unbounded_shr(count.into())
            }
        }

        impl Float<$integer> for $float {
            #[inline]
            fn from_bits(bits: $integer) -> Self {
                Self::from_bits(bits.cast_unsigned())
            }
            #[inline]
            fn bits(self) -> $integer {
                self.to_bits().cast_signed()
            }
            #[inline]
            fn from_integer(value: $integer) -> Self {
                value as Self
            }
            #[inline]
            fn from_double(value: f64) -> Self {
                value as Self
            }
            #[inline]
            fn single(self) -> f32 {
                self as f32
            }
            // These work on the bits, which spares a small chip the library's comparisons.
            #[cfg_attr(target_os = "none", inline(never))]
            fn is_nan(self) -> bool {
                self.bits() & <$integer>::MAX > Self::INFINITY.bits()
            }
            #[cfg_attr(target_os = "none", inline(never))]
            fn rank(self) -> $integer {
                let bits = self.bits();
                if bits < 0 { <$integer>::MIN.wrapping_sub(bits) } else { bits }
            }
            #[cfg_attr(target_os = "none", inline(never))]
            fn truncate(self) -> ($integer, bool) {
                const FRACTION: u32 = <$float>::MANTISSA_DIGITS - 1;
                const TOP: i16 = <$integer>::BITS as i16 - 1;
                let bits = self.bits();
                let exponent = (bits.cast_unsigned() << 1 >> 1 >> FRACTION) as i16
                    - (Self::MAX_EXP - 1) as i16;
                if !(0..=TOP).contains(&exponent) {
                    return (0, exponent < 0);
                }
                let significand =
                    (bits << (TOP as u32 - FRACTION) | <$integer>::MIN).cast_unsigned();
                let shift = (TOP - exponent) as u8;
                let magnitude = significand.wrapping_shr(shift.into()).cast_signed();
                // The magnitude is at least 1, so the result has the wrong sign unless it fits.
                if bits < 0 {
                    let integer = magnitude.wrapping_neg();
                    return (integer, integer < 0);
                }
                (magnitude, magnitude >= 0)
            }
            #[inline]
            fn nearest(self) -> ($integer, bool) {
                const DOUBLING: $integer = 1 << (<$float>::MANTISSA_DIGITS - 1);
                let bits = self.bits();
                // From here up every float is whole.
                if bits & <$integer>::MAX >= (DOUBLING as Self).bits() {
                    return self.truncate();
                }
                // Twice the float, moved toward zero if it is negative, so that a half goes up.
                let twice =
                    <Self as Float<_>>::from_bits(bits + DOUBLING - <$integer>::from(bits < 0));
                ((twice.truncate().0 + <$integer>::from(bits >= 0)) >> 1, true)
            }
        }
    };
}

numbers!(i32, f32, 10);
numbers!(i64, f64, 19);

/// The wrapped result and whether it is the true one; `None` for a division by zero.
#[inline(always)]
pub fn integer_operation<I: Integer>(action: Action, left: I, right: I) -> Option<(I, bool)> {
    let (result, overflowed) = match action {
        Action::Add => left.overflowing_add(right),
        Action::Subtract => left.overflowing_sub(right),
        Action::Multiply => left.overflowing_mul(right),
        Action::And => (left & right, false),
        Action::Or => (left | right, false),
        Action::Xor => (left ^ right, false),
        Action::Shift => {
            let limit = i32::from(I::BITS);
            let count = right.max((-limit).into()).min(limit.into()).low_32() as i8;
            if count < 0 {
                (left.shift_right(count.unsigned_abs()), false)
            } else {
                let shifted = left.shift_left(count as u8);
                (shifted, shifted.shift_right(count as u8) != left)
            }
        }
        _ => {
            let (quotient, remainder) = left.divide(right)?;
            let uneven = remainder != I::ZERO;
            match action {
                Action::Modulo if uneven && (remainder ^ right) < I::ZERO => {
                    remainder.overflowing_add(right)
                }
                Action::Remainder | Action::Modulo => (remainder, false),
                // Only the lowest integer divided by -1 makes a negative of two negatives.
                _ => (
                    quotient,
                    (left & right & quotient) < I::ZERO || uneven && action == Action::Divide,
                ),
            }
        }
    };
    Some((result, !overflowed))
}

/// The result of one of the four actions that floats have.
#[inline(always)]
pub fn float_operation<I, F: Float<I>>(action: Action, left: F, right: F) -> F {
    match action {
        Action::Add => left + right,
        Action::Subtract => left - right,
        Action::Multiply => left * right,
        _ => left / right,
    }
}

#[cfg(test)]
mod tests {
    use super::Float;

    #[test]
    fn a_float_rounds_to_the_nearest_integer_and_a_half_goes_up() {
        let near_halves = (-40..40).flat_map(|halves| {
            let exact = halves as f32 / 2.0;
            [exact.next_down(), exact, exact.next_up()]
        });
        for float in near_halves.chain([-0.0, 8_388_607.5, -8_388_607.5, -8_388_609.0, 2e9]) {
            let (nearest, fits) = float.nearest();
            let excess = f64::from(float) - f64::from(nearest);
            assert!(fits && (-0.5..0.5).contains(&excess), "{float} gives {nearest}");
        }
        assert!(!3e9f32.nearest().1 && !f32::NAN.nearest().1);
    }
}
