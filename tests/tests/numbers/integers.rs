//! Bignums and ratios against `num-bigint`, and fixed point against 64-bit arithmetic.

use num_bigint::BigInt;
use num_integer::Integer;
use proptest::collection::vec;
use proptest::prelude::*;

use crate::{TOWERS, check, sample};

/// Long runs of equal bits make the carries and the wrong guesses that random bits do not.
fn integer() -> impl Strategy<Value = BigInt> {
    let runs = vec(1..48_usize, 0..9).prop_map(|runs| {
        runs.iter()
            .fold(BigInt::ZERO, |n, &run| if n.bit(0) { n << run } else { ((n + 1) << run) - 1 })
    });
    let random = vec(any::<u8>(), 0..24).prop_map(|bytes| BigInt::from_signed_bytes_le(&bytes));
    let edge = prop::sample::select(&[14_usize, 28, 30, 31, 32, 60, 62, 63, 64][..])
        .prop_map(|bits| BigInt::from(1) << bits);
    (prop_oneof![runs, random, edge], -1..=1, any::<bool>()).prop_map(
        |(n, step, negative): (BigInt, i32, _)| if negative { -n - step } else { n + step },
    )
}

fn pairs(count: usize) -> Vec<(BigInt, BigInt)> {
    sample((integer(), integer().prop_filter("a divisor", |b| *b != BigInt::ZERO)), count)
}

#[test]
fn arithmetic_agrees() {
    let procedure = "(lambda (a b) (list (+ a b) (- a b) (* a b) (quotient a b) (remainder a b)
        (modulo a b) (floor-quotient a b) (if (< a b) -1 (if (= a b) 0 1))
        (if (eqv? (- (+ a b) b) a) 'same 'different)))";
    for flags in TOWERS {
        let cases = pairs(600).into_iter().map(|(a, b)| {
            let (sum, difference, product) = (&a + &b, &a - &b, &a * &b);
            let ((quotient, remainder), (floor, modulo)) = (a.div_rem(&b), a.div_mod_floor(&b));
            let order = a.cmp(&b) as i8;
            let divisions = format!("{quotient} {remainder} {modulo} {floor}");
            (format!("{a} {b}"), format!("({sum} {difference} {product} {divisions} {order} same)"))
        });
        check(flags, procedure, cases);
    }
}

#[test]
fn bits_agree() {
    let procedure =
        "(lambda (a b count) (list (bitwise-and a b) (bitwise-ior a b) (bitwise-xor a b)
        (arithmetic-shift a count) (arithmetic-shift a (- count)) (integer-length (abs a))))";
    for flags in TOWERS {
        let cases =
            sample((integer(), integer(), 0..130_usize), 300).into_iter().map(|(a, b, n)| {
                let (and, or, xor) = (&a & &b, &a | &b, &a ^ &b);
                let (left, right, length) = (&a << n, &a >> n, a.bits());
                (format!("{a} {b} {n}"), format!("({and} {or} {xor} {left} {right} {length})"))
            });
        check(flags, procedure, cases);
    }
}

#[test]
fn fractions_roots_and_text_agree() {
    let procedure = "(lambda (a b radix) (list (numerator (/ a b)) (denominator (/ a b))
        (floor (/ a b)) (let-values (((root rest) (exact-integer-sqrt (abs a)))) root)
        (number->string a radix) (string->number (number->string b radix) radix)))";
    for flags in TOWERS {
        let cases = pairs(70).into_iter().zip((2..=36).cycle()).map(|((a, b), radix)| {
            let common = if b < BigInt::ZERO { -a.gcd(&b) } else { a.gcd(&b) };
            let (top, bottom, floor) = (&a / &common, &b / &common, a.div_floor(&b));
            let (root, text) = (a.magnitude().sqrt(), a.to_str_radix(radix));
            (format!("{a} {b} {radix}"), format!("({top} {bottom} {floor} {root} {text} {b})"))
        });
        check(flags, procedure, cases);
    }
}

#[test]
fn fixed_point_overflows_only_if_its_result_does() {
    let procedure = "(lambda (a b) (list (fixed* a b) (fixed/ a b)))";
    let number = || (any::<i32>(), 0..24).prop_map(|(bits, shift)| i64::from(bits >> shift));
    let cases = sample((number(), number()), 800).into_iter().filter_map(|(a, b)| {
        let product = i32::try_from(a * b / 65536).ok()?;
        let quotient = i32::try_from((a * 65536).checked_div(b)?).ok()?;
        Some((format!("{a} {b}"), format!("({product} {quotient})")))
    });
    check("--board stm32f405", procedure, cases);
}
