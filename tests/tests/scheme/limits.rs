//! Large programs compile, and those past a stated limit are refused without a crash.

use crate::{assert_refused, run};

#[test]
fn a_quoted_list_of_100_000_items_is_ordinary() {
    let items: String = (0..100_000).map(|item| format!("{item} ")).collect();
    assert_eq!(run(&format!("(display (length '({items})))")).success(), "100000");
}

#[test]
fn nesting_is_taken_up_to_the_limit() {
    let nested = |depth| format!("{}1{}", "(begin ".repeat(depth), ")".repeat(depth));
    assert_eq!(run(&format!("(display {})", nested(9_900))).success(), "1");
    assert_refused(&[
        (&nested(10_001), "1:69995", "limit of 10000"),
        (&"'".repeat(1_000_000), "1:10001", "limit of 10000"),
        (&format!("(and{})", " 1".repeat(20_000)), "1:20002", "limit of 10000"),
    ]);
}

#[test]
fn a_macro_that_expands_for_ever_is_stopped_at_its_use() {
    let endless =
        |template| format!("(define-syntax m (syntax-rules () ((_ x ...) {template})))\n(m 1)");
    assert_refused(&[
        (&endless("(m x ...)"), "2:1", "does the macro `m` expand for ever?"),
        (&endless("(list (m x ...))"), "2:1", "does the macro `m` expand for ever?"),
        (&endless("(begin (m x ...) 1)"), "2:1", "does the macro `m` expand for ever?"),
        (&endless("(m x ... x ...)"), "2:1", "does the macro `m` expand for ever?"),
        (&endless("(m (x x) ...)"), "2:1", "does the macro `m` expand for ever?"),
        ("(define-macro (m) (let loop () (loop)))\n(m)", "2:1", "loop for ever"),
        ("(define-macro (m) (make-vector 100000000))\n(m)", "2:1", "out of memory"),
        ("(define-macro (m) (let ((x (list 1))) (set-car! x x) x))\n(m)", "2:1", "limit of"),
        (
            "(import (smidge primitives))
             (define-macro (m) (let ((v (vector 1))) (vector-set! v 0 v) (%record 0 1 v)))\n(m)",
            "3:1",
            "limit of 10000",
        ),
    ]);
}
