//! Damaged programs get a message or an image, never a panic.

use std::cell::Cell;

use proptest::prelude::*;
use proptest::sample::select;
use smidge_compiler::board::Board;
use smidge_compiler::diagnostic::Severity;
use smidge_compiler::{Context, Options, compile};
use smidge_tests::generate::for_all;

const CASES: u32 = 100;

/// Every special form, in a program that compiles.
const ORIGINAL: &str = r#"
    (define-library (l 1) (export (rename a b)) (import (only (scheme base) define quote))
      (cond-expand ((or (library (x)) (not mega))) (else (begin (define a ' #0= (1 . #0# ))))))
    (import (prefix (l 1) l:) (except (scheme base) map) (scheme case-lambda) (smidge board))
    (define-record-type t (make x) t? (x get put) (y other))
    (define-syntax m (syntax-rules ::: (=>) ((_ (a b :::) ::: => #( c ) . d) ' (b ::: ::: c (::: :::) . d))))
    (define ((f a) . b) (define c (m (1 2) => #( 3 ))) (set! $led c) ` (a , b ,@ c #( , a) . , l:b))
    (let loop ((i 0)) (let* ((j i)) (letrec ((k (case-lambda ((x) j) (x loop)))) (when i (k 1)))))
    (do ((i 0 (+ i 1))) ((or i (and)) 1) (case i ((1 #\a "s" 2.5) => f) (else (cond (i => f) (i)))))
    (let-syntax ((n (syntax-rules () ((_ x ...) (if x ... ))))) (n (get (make #u8( 1 ))) 2))"#;

#[test]
fn a_program_with_words_changed_compiles_or_is_refused() {
    let spaced: &'static str = ORIGINAL.replace('(', "( ").replace(')', " )").leak();
    let words: Vec<_> = spaced.split_whitespace().collect();
    let is_atom = |word: &str| !word.ends_with(['(', ')']);
    let atoms: Vec<_> = (0..words.len()).filter(|&index| is_atom(words[index])).collect();
    assert!(compiles(&words));
    let atom = || select(atoms.clone());
    let word = prop_oneof![
        3 => atom().prop_map(|at| words[at]),
        4 => select(&["", "()", "(x . y)", "((x))"][..]),
    ];
    let outcomes = Cell::new([false; 2]);
    for_all(CASES, prop::collection::vec((atom(), word), 1..=2), |changes| {
        let (mut changed, mut seen) = (words.clone(), outcomes.get());
        changes.into_iter().for_each(|(at, word)| changed[at] = word);
        seen[usize::from(compiles(&changed))] = true;
        outcomes.set(seen);
    });
    assert_eq!(outcomes.get(), [true; 2], "some are refused and some compile");
}

/// Whether the program of `words` compiles. If not, it must have an error with a place.
fn compiles(words: &[&str]) -> bool {
    let mut context = Context::new(Options::new(Board::named("mega").unwrap()));
    let file = context.sources.add_text("a.scm", words.join(" "));
    let is_compiled = compile(file, &mut context).is_ok();
    let errors = context.diagnostics.iter().filter(|it| it.severity == Severity::Error);
    let report: String = errors.map(|error| error.render(&context.sources, false)).collect();
    assert_eq!(is_compiled, report.is_empty(), "{report}");
    assert!(is_compiled || report.starts_with("a.scm:1:"), "{report}");
    is_compiled
}
