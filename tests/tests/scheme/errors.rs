//! Mistakes are reported where the user made them.

use smidge_tests::command::assert_contains;

use crate::{among, assert_refused, run};

#[test]
fn unreadable_text() {
    assert_refused(&[
        ("(define (f)\n  (g 1)\n(f)", "1:1", "a.scm:3:1: note: it probably belongs before this"),
        ("(f))", "1:4", "closes nothing"),
        ("(let ([a 1)) a)", "1:11", "expected `]`"),
        ("\n\"abc", "2:1", "never closed"),
        ("#| a #| b |#", "1:1", "never closed"),
        (r#""a\qb""#, "1:3", "bad escape"),
        (r"#\spcae", "1:1", "did you mean `space`?"),
        ("'(1 . 2 3)", "1:9", "only one datum"),
        ("(. 1)", "1:2", "a dot belongs"),
        ("(a ')", "1:4", "a datum must follow"),
        ("#u8(1 256)", "1:7", "from 0 to 255"),
        ("'#1#", "1:2", "no `#1=`"),
        ("'#0=#0#", "1:2", "only itself"),
        ("#0=(car #0#)", "1:9", "only a quoted datum"),
        ("#!what", "1:1", "unknown directive"),
    ]);
}

#[test]
fn malformed_special_forms() {
    assert_refused(&[
        ("(if)", "1:1", "it is written (if test"),
        ("(lambda (x))", "1:1", "malformed `lambda`"),
        ("(lambda (x 1) x)", "1:12", "a name belongs here"),
        ("(lambda (x . x) x)", "1:14", "bound twice"),
        ("(let ((x 1) y) x)", "1:13", "malformed `let`"),
        ("(do ((i)) (#t))", "1:6", "malformed `do`"),
        ("(cond (else 1) (#t 2))", "1:7", "must be the last"),
        ("(case 1 (2 3))", "1:10", "malformed `case`"),
        ("(define x)", "1:1", "malformed `define`"),
        ("(if #t (define x 1))", "1:8", "cannot stand in an expression"),
        ("(let () (define x 1))", "1:1", "needs an expression"),
        ("(let () (define x 1) (define x 2) x)", "1:30", "defined twice"),
        ("(display if)", "1:10", "syntax, not a value"),
        ("(display ())", "1:10", "'()"),
        ("(display . 1)", "1:1", "dot"),
        (",x", "1:1", "out of place"),
        ("`,@'(1)", "1:2", "splice"),
        ("(define-record-type p (mk z) p? (x px))", "1:27", "not a field"),
        ("(guard 1 2)", "1:1", "it is written (guard (condition"),
        ("\n(let-values (((1) 2)) 3)", "2:16", "a name belongs here"),
        ("(set! $tick 1)", "1:7", "read-only"),
    ]);
}

#[test]
fn faulty_macros() {
    let rules = |rule: &str| format!("(define-syntax m\n(syntax-rules () {rule}))\n(m (1 2) (3))");
    assert_refused(&[
        (&rules("((_ a a) a)"), "2:24", "stands twice"),
        (&rules("((_ a ...) a)"), "2:29", "needs as many `...`"),
        (&rules("((_ a) (a ...))"), "2:26", "no variable in it repeats"),
        (&rules("((_ a) a)"), "3:1", "it is written (m a)"),
        (&rules("((_ (a ...) (b ...)) '((a b) ...))"), "3:1", "different lengths"),
        (&rules("((_ a b) (syntax-error \"too short:\" b))"), "3:1", "too short: (3)"),
        ("(define-syntax m 1)", "1:18", "a macro transformer belongs here"),
        ("(define-macro (m x) (car x))\n(m 5)", "2:1", "`m` fails: not a pair: 5"),
        ("(define-macro (m) (error \"no\" 'good))\n(m)", "2:1", "`m` fails: no good"),
        ("(define-macro (m x) x)\n(m)", "2:1", "wrong number of arguments"),
        ("(define-syntax m (syntax-rule ()))", "1:19", "did you mean `syntax-rules`?"),
        ("(define-macro (m) (lsit))\n(m)", "2:1", "did you mean `list`?"),
        ("(define-macro (m) car)\n(m)", "2:1", "not syntax"),
        ("(define-macro (m x) x)\n(m (let\n (1) 2))", "3:3", "malformed `let`"),
        ("(define (f n) (define-macro (m) n) (m))", "1:33", "no value while macros run"),
        ("(define (f) (m)) (define-macro (m) (f)) (m)", "1:13", "its own transformer"),
        ("(define-macro (m) (delete-file \"a.scm\"))\n(m)", "2:1", "cannot do that"),
    ]);
}

#[test]
fn what_a_transformer_prints_stays_off_stdout() {
    let outcome = run("(define-macro (m) (display \"hello\") 1) (display (m))");
    assert_contains(&outcome.stderr, &["a.scm:1:49: warning: this macro prints: hello"]);
    assert_eq!(outcome.success(), "1");
}

#[test]
fn an_unbound_name_that_is_certain_to_be_reached() {
    assert_refused(&[
        ("(dispaly 1)", "1:2", "did you mean `display`?"),
        ("(let ((total 1)) (set! totl 2))", "1:24", "did you mean `total`?"),
        ("(define (f) 1) (fo)", "1:17", "did you mean `f`?"),
        ("(define (fib) 1) (fb)", "1:19", "did you mean `fib`?"),
        ("(define f (lamda () 1))", "1:12", "did you mean `lambda`?"),
        ("(import (scheme base))\n(display 1)", "2:2", "(import (scheme write))"),
        ("(display x)\n(define x 1)", "1:10", "used before it is defined"),
    ]);
}

#[test]
fn an_unbound_name_that_may_not_be_reached_is_an_error_only_for_a_device() {
    let source = "(define (f) (missing))\n(display (guard (e (#t 'caught)) (f)))";
    let outcome = run(source);
    assert_contains(&outcome.stderr, &["a.scm:1:14: warning: unbound name `missing`"]);
    assert_eq!(outcome.success(), "caught");
    among(&[("a.scm", source)], "check --board mega a.scm").failure(1, &["a.scm:1:14: error"]);
}

#[test]
fn an_inner_definition_that_is_used_too_early_gets_a_warning() {
    let outcome = run("(define (f) (define a b) (define b 1) a)");
    assert_contains(&outcome.stderr, &["a.scm:1:23: warning: `b` is used before it is defined"]);
}

#[test]
fn the_wrong_record_is_reported_at_the_call() {
    let source = "(define-record-type p (mk x) p? (x px))\n(define (f v)\n(px v))\n(f 5)";
    run(source).failure(1, &["a.scm:3:1: fault", "not a record of the right type"]);
}

#[test]
fn a_write_only_register_cannot_be_read() {
    let board = "base = \"uno\"\n[[register]]\nname = \"$motor\"\nwrite = true\n";
    let files = [("b.toml", board), ("a.scm", "(set! $motor 1)\n(display $motor)")];
    among(&files, "check --board b.toml a.scm").failure(1, &["a.scm:2:10", "write-only"]);
}

#[test]
fn a_number_that_the_board_lacks_is_an_error_only_where_it_is_used() {
    let files = [("a.scm", "(display (cond-expand (wide 5000000000) (uno 5)))")];
    assert_eq!(among(&files, "run --board uno a.scm").success(), "5");
    let narrow = "base = 'uno'\nwithout = ['int64']";
    let files = [("a.scm", "(display 5000000000)"), ("narrow.toml", narrow)];
    among(&files, "check --board narrow.toml a.scm").failure(1, &["a.scm:1:10", "--numbers full"]);
    assert_eq!(among(&files, "run --board uno a.scm").success(), "5000000000");
}
