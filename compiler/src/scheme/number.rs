//! Numeric literals: the whole syntax of R7RS, as the constants that the libraries expect.
//!
//! The layout of bignums, ratios and complex numbers here must match `(smidge internal tower)`.

use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::record_types::{BIGNUM, COMPLEX, RATIO, limb_bits};
use crate::ir::Constant;
use crate::options::Numbers;

/// The largest exponent of an exact decimal, so that a short literal cannot take long to read.
const EXACT_EXPONENT_LIMIT: u32 = 10_000;

/// The number that `text` spells, in `radix` unless a prefix says otherwise.
///
/// `None` means that `text` is not a number. An error means that it is one, but has no value or
/// none that a program with this width and these `numbers` can hold.
pub fn parse(
    text: &str,
    radix: u32,
    wide: bool,
    numbers: Numbers,
) -> Option<Result<Constant, String>> {
    parse_with(text, radix, Width { wide, long: wide }, numbers)
}

/// Which of a program's numbers have 64 bits.
#[derive(Clone, Copy)]
pub(crate) struct Width {
    /// Floats have, and a bignum's limbs are large.
    pub wide: bool,
    /// Integers have.
    pub long: bool,
}

/// As [`parse`], for a program whose integers may be wider than its floats.
pub(crate) fn parse_with(
    text: &str,
    radix: u32,
    width: Width,
    numbers: Numbers,
) -> Option<Result<Constant, String>> {
    if let Ok(small) = i32::from_str_radix(text, radix) {
        return Some(Ok(Constant::Integer(small.into())));
    }
    if text.len() < 2
        || !text.starts_with(|first: char| "#+-.".contains(first) || first.is_digit(radix))
    {
        return None;
    }
    let lower = text.to_ascii_lowercase();
    let (syntax, body) = Syntax::from_prefixes(&lower, radix, width)?;
    Some(syntax.complex(body)?.map_err(|why| format!("`{text}` {why}")).and_then(|constant| {
        if numbers == Numbers::Small && matches!(constant, Constant::Record(_)) {
            let bits = if width.long { 64 } else { 32 };
            Err(format!(
                "`{text}` is neither a {bits}-bit integer nor a float; it needs `--numbers full`"
            ))
        } else {
            Ok(constant)
        }
    }))
}

/// A number, or why well-formed text has no value.
type Reading = Result<Constant, &'static str>;

/// What the prefixes and the program's width say about the digits.
#[derive(Clone, Copy)]
struct Syntax {
    radix: u32,
    exact: Option<bool>,
    wide: bool,
    long: bool,
}

impl Syntax {
    fn from_prefixes(mut text: &str, radix: u32, width: Width) -> Option<(Self, &str)> {
        let Width { wide, long } = width;
        let (mut named_radix, mut exact) = (None, None);
        while let Some(rest) = text.strip_prefix('#') {
            let repeated = match rest.bytes().next()? {
                b'b' => named_radix.replace(2).is_some(),
                b'o' => named_radix.replace(8).is_some(),
                b'd' => named_radix.replace(10).is_some(),
                b'x' => named_radix.replace(16).is_some(),
                b'e' => exact.replace(true).is_some(),
                b'i' => exact.replace(false).is_some(),
                _ => return None,
            };
            if repeated {
                return None;
            }
            text = &rest[1..];
        }
        Some((Self { radix: named_radix.unwrap_or(radix), exact, wide, long }, text))
    }

    fn complex(self, text: &str) -> Option<Reading> {
        if let Some((magnitude, angle)) = text.split_once('@') {
            return self.polar(magnitude, angle);
        }
        let Some(parts) = text.strip_suffix('i') else { return self.real(text) };
        // Only an exponent's sign can follow the one that opens the imaginary part.
        parts.rmatch_indices(['+', '-']).take(2).find_map(|(at, _)| {
            let (real, imaginary) = parts.split_at(at);
            let real = if real.is_empty() { Ok(Constant::Integer(0)) } else { self.real(real)? };
            let imaginary = self.real(match imaginary {
                "+" => "1",
                "-" => "-1",
                digits => digits,
            })?;
            Some(real.and_then(|real| Ok(rectangular(real, imaginary?))))
        })
    }

    fn polar(self, magnitude: &str, angle: &str) -> Option<Reading> {
        if matches!(self.real(angle)?, Ok(Constant::Integer(0))) {
            return self.real(magnitude);
        }
        let inexact = Self { exact: Some(false), ..self };
        let float = |value| Constant::Float(if self.wide { value } else { (value as f32).into() });
        Some(match (inexact.real(magnitude)?, inexact.real(angle)?) {
            (Ok(Constant::Float(length)), Ok(Constant::Float(turn)))
                if self.exact != Some(true) =>
            {
                Ok(rectangular(float(length * turn.cos()), float(length * turn.sin())))
            }
            _ => Err("has no exact value"),
        })
    }

    fn real(self, text: &str) -> Option<Reading> {
        let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
        let negative = text.starts_with('-');
        let signed = |value: BigInt| if negative { -value } else { value };
        let float = |value: f64| Ok(Constant::Float(if negative { -value } else { value }));

        if digits.len() < text.len() && matches!(digits, "inf.0" | "nan.0") {
            return Some(match (self.exact, digits) {
                (Some(true), _) => Err("has no exact value"),
                (_, "inf.0") => float(f64::INFINITY),
                _ => Ok(Constant::Float(f64::NAN)),
            });
        }
        let (top, bottom) = digits.split_once('/').unwrap_or((digits, "1"));
        if let (Some(top), Some(bottom)) = (natural(top, self.radix), natural(bottom, self.radix)) {
            return Some(if bottom.is_zero() {
                Err("divides by zero")
            } else if self.exact == Some(false) {
                // Enough decimal places to settle how the quotient rounds.
                let places = bottom.bits() + 64;
                float(self.float(&format!("{}e-{places}", top * power_of_ten(places) / bottom))?)
            } else {
                Ok(self.ratio(&signed(top), &bottom))
            });
        }

        let (mantissa, exponent) = decimal(digits).filter(|_| self.radix == 10)?;
        Some(if self.exact != Some(true) {
            float(self.float(&format!("{mantissa}e{exponent}"))?)
        } else if exponent.unsigned_abs() > EXACT_EXPONENT_LIMIT.into() {
            Err("has too large an exponent to be exact")
        } else {
            let power = |exponent: i64| power_of_ten(exponent.max(0).unsigned_abs());
            Ok(self.ratio(&(signed(mantissa) * power(exponent)), &power(-exponent)))
        })
    }

    /// Rounds once, straight to the program's width.
    fn float(self, text: &str) -> Option<f64> {
        if self.wide { text.parse().ok() } else { text.parse::<f32>().ok().map(f64::from) }
    }

    fn ratio(self, top: &BigInt, bottom: &BigInt) -> Constant {
        if bottom.is_one() {
            return self.integer(top);
        }
        let common = top.gcd(bottom);
        let (top, bottom) = (self.integer(&(top / &common)), bottom / &common);
        if bottom.is_one() { top } else { record(RATIO, top, self.integer(&bottom)) }
    }

    fn integer(self, value: &BigInt) -> Constant {
        if let Some(small) = if self.long { value.to_i64() } else { value.to_i32().map(i64::from) }
        {
            return Constant::Integer(small);
        }
        let (_, bits) = value.abs().to_radix_le(2);
        let limb = |bits: &[u8]| bits.iter().rfold(0, |limb, &bit| limb * 2 + i64::from(bit));
        let limbs =
            bits.chunks(limb_bits(self.wide)).map(|bits| Constant::Integer(limb(bits))).collect();
        let sign = if value.sign() == Sign::Minus { -1 } else { 1 };
        record(BIGNUM, Constant::Integer(sign), Constant::Vector(limbs))
    }
}

fn natural(digits: &str, radix: u32) -> Option<BigInt> {
    let plain = digits.chars().all(|digit| digit.is_digit(radix));
    plain.then(|| BigInt::parse_bytes(digits.as_bytes(), radix))?
}

/// An unsigned decimal as an integer and the power of ten that scales it.
fn decimal(text: &str) -> Option<(BigInt, i64)> {
    let (mantissa, exponent) = text.split_once(['e', 's', 'f', 'd', 'l']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let size = natural(exponent.strip_prefix(['+', '-']).unwrap_or(exponent), 10)?;
    let size = i64::from(size.to_i32().unwrap_or(i32::MAX));
    let exponent = if exponent.starts_with('-') { -size } else { size };
    Some((natural(&[whole, fraction].concat(), 10)?, exponent - fraction.len() as i64))
}

fn power_of_ten(exponent: u64) -> BigInt {
    num_traits::Pow::pow(BigInt::from(10), exponent)
}

fn rectangular(real: Constant, imaginary: Constant) -> Constant {
    if matches!(imaginary, Constant::Integer(0)) { real } else { record(COMPLEX, real, imaginary) }
}

fn record(kind: i64, first: Constant, second: Constant) -> Constant {
    Constant::Record([Constant::Integer(kind), first, second].into())
}
