//! `unpack` on bytes that `pack` did not make.

use proptest::collection::vec;
use proptest::prelude::*;

use crate::{TOWERS, answers, sample};

#[test]
fn any_bytes_give_a_datum_that_packs_again_or_an_error_that_can_be_caught() {
    let procedure = "(lambda (bytes)
        (let ((datum (guard (error ((error-object? error) 'refused)) (list (unpack bytes)))))
          (cond ((symbol? datum) datum)
                ((equal? (pack (unpack (pack datum))) (pack datum)) 'read)
                (else 'changed))))";
    let byte = prop_oneof![3 => 0..4_u8, 4 => 128..153_u8, 1 => any::<u8>()];
    let inputs = sample(prop_oneof![4 => vec(byte.clone(), 0..6), 1 => vec(byte, 6..40)], 2000);
    let text =
        |bytes: &Vec<u8>| format!("#u8({})", format!("{bytes:?}").replace(['[', ']', ','], ""));
    let cases: Vec<_> = inputs.iter().map(text).collect();
    for flags in [TOWERS[0], "--board microbit"] {
        let answers = answers(flags, procedure, &cases);
        let count = |word| answers.iter().filter(|answer| *answer == word).count();
        assert_eq!(count("read") + count("refused"), cases.len());
        assert!(count("read") > 100 && count("refused") > 100);
    }
}
