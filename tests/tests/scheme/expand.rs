//! `smidge expand`.

use smidge_tests::command::assert_contains;

use crate::among;

const SWAP: &str = "\
(define-syntax swap!
  (syntax-rules () ((_ a b) (let ((tmp a)) (set! a b) (set! b tmp)))))
(define (shuffle tmp other) (swap! tmp other) (set! $led tmp) (when other '(1 \"two\")))
";

#[test]
fn the_whole_program_shows_which_names_differ() {
    let expected = "\
(define shuffle
  (lambda (tmp other)
    (let ((tmp.2 tmp)) (set! tmp other) (set! other tmp.2))
    (set! $led tmp)
    (if other '(1 \"two\"))))
";
    assert_eq!(among(&[("a.scm", SWAP)], "expand a.scm").success(), expected);
}

#[test]
fn each_step_has_its_place() {
    let expected = "\
;; a.scm:3:29
   (swap! tmp other)
=> (let ((tmp.2 tmp)) (set! tmp other) (set! other tmp.2))

";
    assert_eq!(among(&[("a.scm", SWAP)], "expand --steps a.scm").success(), expected);
}

#[test]
fn the_steps_before_an_error_are_shown() {
    let source = "(define-syntax m (syntax-rules () ((_ a) (if a)))) (m 1)";
    let outcome = among(&[("a.scm", source)], "expand --steps a.scm");
    assert_contains(&outcome.failure(1, &["malformed `if`"]).stdout, &["=> (if 1)"]);
}
