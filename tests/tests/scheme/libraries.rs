//! Libraries, `include` and `load` over several files.

use crate::{among, assert_refused, run};

const COUNTER: &str = r#"
(define-library (tools counter)
  (include-library-declarations "exports.scm")
  (import (scheme base) (scheme write))
  (cond-expand (uno (begin (define step 10))) (else (begin (define step 1))))
  (include-ci "body.scm")
  (begin (display "[once]")))"#;

const TOOLS: [(&str, &str); 4] = [
    ("lib/tools/counter.sld", COUNTER),
    ("lib/tools/exports.scm", "(export count (rename bump! next!))"),
    (
        "lib/tools/body.scm",
        "(DEFINE COUNT 0)
         (define-syntax bump! (syntax-rules () ((_) (set! count (+ count step)))))",
    ),
    (
        "twice.sld",
        "(define-library (twice) (export twice!) (import (scheme base) (tools counter))
                     (begin (define (twice!) (next!) (next!))))",
    ),
];

fn with_tools(program: &str, flags: &str) -> smidge_tests::command::Outcome {
    among(&[&TOOLS[..], &[("a.scm", program)]].concat(), &format!("run a.scm {flags}"))
}

#[test]
fn a_library_is_found_on_the_path_and_runs_once() {
    let program = "(import (scheme base) (scheme write) (twice)
                           (rename (prefix (tools counter) c:) (c:count total)))
                   (define step 1000) (twice!) (c:next!) (display total)";
    assert_eq!(with_tools(program, "-I lib").success(), "[once]3");
    assert_eq!(with_tools(program, "-I lib --board uno").success(), "[once]30");
    with_tools(program, "").failure(1, &["twice.sld:1:", "no library (tools counter)"]);
}

#[test]
fn an_importer_cannot_assign_or_see_what_is_private() {
    with_tools("(import (tools counter))\n(set! count 1)", "-I lib").failure(1, &["a.scm:2:7"]);
    with_tools("(import (tools counter))\nstep", "-I lib").failure(1, &["unbound name `step`"]);
}

#[test]
fn a_program_may_hold_its_libraries() {
    let source =
        "(define-library (seven) (export seven) (import (scheme base)) (begin (define seven 7)))
                  (import (seven))
                  (display (cond-expand ((and (library (seven)) (not (library (eight)))) seven)))";
    assert_eq!(run(source).success(), "7");
}

#[test]
fn a_users_library_wins_over_a_built_in_one_only_for_the_user() {
    let own =
        "(define-library (srfi 1) (export fold) (import (scheme base)) (begin (define fold 1)))";
    let files = [("srfi/1.sld", own), ("a.scm", "(import (srfi 1)) (display (iota 2 fold))")];
    assert_eq!(among(&files, "run a.scm").success(), "(1 2)");
}

#[test]
fn faulty_imports_and_exports() {
    assert_refused(&[
        ("(import (scheme bsae))", "1:9", "did you mean `(scheme base)`?"),
        ("(import (only (scheme base) lenght))", "1:29", "did you mean `length`?"),
        ("(import (prefix (scheme base) 1))", "1:31", "malformed `prefix`"),
        ("(import scheme)", "1:9", "a library's name"),
        ("(import (except (scheme base) car))\n(car 1)", "2:2", "unbound name `car`"),
        ("(let () (import (scheme base)) 1)", "1:9", "top level"),
        ("(define-library (a) (export b))", "1:29", "neither defined nor imported"),
        ("(define-library (a) (define b 1))", "1:21", "inside (begin ...)"),
        ("(include \"gone.scm\")", "1:10", "no such file"),
    ]);
}

#[test]
fn circles_are_refused() {
    let files = [
        ("a.scm", "(import (b))"),
        ("b.sld", "(define-library (b) (import (c)))"),
        ("c.sld", "(define-library (c)\n(import (b)))"),
        ("d.scm", "(include \"e.scm\")"),
        ("e.scm", "(define (f)\n(include \"./d.scm\"))"),
    ];
    among(&files, "check a.scm").failure(1, &["c.sld:2:9", "(b) imports (c) imports (b)"]);
    among(&files, "check d.scm").failure(1, &["e.scm:2:10", "circular include"]);
}

#[test]
fn a_loaded_file_has_the_default_library_whatever_the_program_imports() {
    let files = [("a.scm", "(import (scheme load)) (load \"b.scm\")"), ("b.scm", "(display 1)")];
    assert_eq!(among(&files, "run a.scm").success(), "1");
}

#[test]
fn a_file_that_the_program_writes_is_loaded_as_it_then_is() {
    let program = "(with-output-to-file \"b.scm\" (lambda () (write '(define x 'new))))
                   (load \"b.scm\") (display x)";
    let files = [("a.scm", program), ("b.scm", "(define x 'old)")];
    assert_eq!(among(&files, "run --no-optimise a.scm").success(), "new");
}

#[test]
fn a_loaded_file_and_the_program_see_each_other() {
    let files = [
        ("a.scm", "(define base 40) (load \"b.scm\") (set! extra 2) (display (answer))"),
        ("b.scm", "(import (scheme base)) (define extra 0) (define (answer) (+ base extra))"),
    ];
    let outcome = among(&files, "run --no-optimise a.scm");
    assert_eq!(outcome.stderr, "");
    assert_eq!(outcome.success(), "42");
}
