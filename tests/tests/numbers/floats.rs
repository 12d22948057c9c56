//! Floats as text, and the devices' elementary functions, against Rust's.

use proptest::prelude::*;

use crate::{TOWERS, answers, check, sample};

/// Every size of float, subnormal ones included.
fn singles(count: usize) -> Vec<f32> {
    sample(any::<u32>().prop_map(f32::from_bits).prop_filter("finite", |x| x.is_finite()), count)
}

/// The significant digits of a float's text.
fn digits(text: &str) -> String {
    let mantissa = text.split('e').next().unwrap_or(text).replace(['-', '.'], "");
    mantissa.trim_matches('0').into()
}

const ROUND_TRIP: &str = "(lambda (x) (if (eqv? x (inexact (exact x)))
    (string->number (number->string x)) 'inexact))";

#[test]
fn doubles_print_shortest_and_read_back() {
    let any_size = any::<u64>().prop_map(f64::from_bits).prop_filter("finite", |x| x.is_finite());
    let subnormal = (1..1_u64 << 53).prop_map(f64::from_bits);
    let floats = sample(prop_oneof![any_size, subnormal, -1e6..1e6], 120);
    let cases: Vec<_> = floats.iter().map(|x| format!("{x:e}")).collect();
    for (answer, (x, case)) in
        answers(TOWERS[0], ROUND_TRIP, &cases).iter().zip(floats.iter().zip(&cases))
    {
        assert_eq!((answer.parse(), digits(answer)), (Ok(*x), digits(case)));
    }
}

#[test]
fn singles_print_shortest_and_read_back() {
    let floats = singles(60);
    let cases: Vec<_> = floats.iter().map(|x| format!("{x:e}")).collect();
    for (answer, (x, case)) in
        answers(TOWERS[1], ROUND_TRIP, &cases).iter().zip(floats.iter().zip(&cases))
    {
        assert_eq!((answer.parse(), digits(answer).len()), (Ok(*x), digits(case).len()));
    }
}

#[test]
fn the_compact_printer_keeps_short_decimals() {
    let short = sample((1..100_000, -34..33), 600);
    let cases: Vec<_> = short.iter().map(|(digits, power)| format!("{digits}e{power}")).collect();
    for (answer, case) in answers("--board stm32f405", "values", &cases).iter().zip(&cases) {
        assert_eq!(answer.parse::<f32>(), case.parse(), "{case}");
    }
}

#[test]
fn the_compact_printer_keeps_seven_digits_below_a_power_of_ten() {
    let near = |power| (9_999_990..10_000_000).map(move |digits| format!("{digits}e{power}"));
    let cases: Vec<_> = (-9..0).flat_map(near).collect();
    for (answer, case) in answers("--board stm32f405", "values", &cases).iter().zip(&cases) {
        assert_eq!(answer.parse::<f32>(), case.parse(), "{case}");
    }
}

/// Asserts that the devices' `name` is within `tolerance` of `function`: absolutely up to 1, and
/// relatively above.
fn approximates(name: &str, arguments: &[f32], function: fn(f64) -> f64, tolerance: f64) {
    let procedure = format!(
        "(lambda (x y) (if (<= (abs (- ({name} x) y)) (* {tolerance} (max (abs y) 1))) 'near ({name} x)))"
    );
    let case = |x: &f32| (format!("{x:e} {:e}", function((*x).into())), "near".to_string());
    check("--board stm32f405", &procedure, arguments.iter().map(case));
}

#[test]
fn the_series_are_accurate() {
    let positive: Vec<_> =
        singles(200).iter().map(|x| x.abs()).chain(sample(0.0..9.0_f32, 100)).collect();
    let angles = sample(prop_oneof![-7.0..7.0_f32, -5000.0..5000.0_f32], 300);
    let unit = sample(-1.0..=1.0_f32, 300);
    approximates("sqrt", &positive, f64::sqrt, 3e-7);
    approximates("log", &positive, f64::ln, 3e-7);
    approximates("atan", &positive, f64::atan, 3e-7);
    approximates("exp", &sample(-10.0..88.0_f32, 300), f64::exp, 3e-7);
    approximates("sin", &angles, f64::sin, 3e-7);
    approximates("cos", &angles, f64::cos, 3e-7);
    approximates("asin", &unit, f64::asin, 3e-7);
    approximates("acos", &unit, f64::acos, 3e-7);
    approximates("(lambda (x) (expt 3 x))", &sample(-9.0..9.0_f32, 300), |x| 3_f64.powf(x), 1e-6);
}
