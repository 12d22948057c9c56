//! The compiler's reader of numbers and the library's must agree on any text.

use proptest::collection::vec;
use proptest::prelude::*;
use smidge_compiler::Numbers;
use smidge_compiler::scheme::number::parse;

use crate::{TOWERS, check, sample};

const PIECES: [&str; 24] = [
    "0",
    "1",
    "7",
    "25",
    "4294967296",
    "+",
    "-",
    "+",
    "-",
    ".",
    "/",
    "e",
    "E-3",
    "i",
    "i",
    "+inf.0",
    "-nan.0",
    "#x",
    "#b",
    "#e",
    "#i",
    "f",
    "1",
    "30",
];

#[test]
fn literals_are_what_string_to_number_gives() {
    let texts =
        sample(vec(prop::sample::select(&PIECES[..]), 1..6).prop_map(|it| it.concat()), 1200);
    let procedure = "(lambda (text literal)
        (let ((read (string->number text)))
          (or (equal? (and read (number->string read)) (and literal (number->string literal)))
              read)))";
    for (flags, wide) in TOWERS.into_iter().zip([true, false]) {
        let cases = texts.iter().map(|text| {
            let is_number = matches!(parse(text, 10, wide, Numbers::Full), Some(Ok(_)));
            (format!("{text:?} {}", if is_number { text } else { "#f" }), "#t".to_string())
        });
        check(flags, procedure, cases);
    }
}

#[test]
fn a_literal_with_no_value_says_why() {
    for (text, why) in [("1/0", "zero"), ("#e+inf.0", "exact"), ("#e1e99999", "exponent")] {
        let error = parse(text, 10, true, Numbers::Full).unwrap().unwrap_err();
        assert!(error.contains(text) && error.contains(why), "{error}");
    }
}
