//! A fault shows what went wrong, the value, the source line and a backtrace.

use smidge_tests::command::smidge_on;

use crate::scheme;

#[test]
fn the_report_has_the_cause_the_value_the_line_and_the_callers() {
    let source = "(define (first-of items)\n  (+ 1 (car items)))\n(define (outer x)\n  (* 2 (first-of x)))\n(display \"before\")\n(display (outer \"text\"))";
    for flags in ["", "--no-optimise", "--board uno", "--board microbit --gc-stress"] {
        let report = [
            "main.scm:2:8: fault: ",
            "not a pair: \"text\"",
            "2 |   (+ 1 (car items)))",
            "in first-of at main.scm:2:8\n  in outer at main.scm:4:8\n  in (top level) at main.scm:6:10",
        ];
        assert_eq!(scheme(source, &format!("run {flags}")).failure(1, &report).stdout, "before");
    }
}

#[test]
fn values_are_printed_from_the_heap_as_write_would() {
    for (expression, text) in [
        (
            r#"(list 1 2.5 #\a #\space "a\"b\n" 'name '|two words| (vector #t '()) (cons 1 2))"#,
            r#"(1 2.5 #\a #\space "a\"b\n" name |two words| #(#t ()) (1 . 2))"#,
        ),
        (
            "(list (bytevector 1 2) (string->symbol \"made\") (/ 1. 0.) (eof-object))",
            "(#u8(1 2) made +inf.0 #<eof>)",
        ),
        (
            "(list (- (expt 10 30)) (/ 1 (expt 3 50)) (make-rectangular 1 -2) (sqrt -4))",
            "(-1000000000000000000000000000000 1/717897987691852588770249 1-2i +2i)",
        ),
        (
            "(let ((ring (list 1 2 3))) (set-cdr! (cddr ring) (cdr ring)) ring)",
            "(1 . #0=(2 3 . #0#))",
        ),
        ("(let ((self (vector 1 2))) (vector-set! self 0 self) self)", "#0=#(#0# 2)"),
        ("(let ((twice (list 1))) (list twice twice))", "((1) (1))"),
        ("(let () (define-record-type point (point x) point? (x x)) (point 7))", "#<point 7>"),
        (r#"(map string->symbol '("1" "." "+i"))"#, "(|1| |.| |+i|)"),
        ("(list (make-mutex) (values 1 2) (values))", "(#<mutex> #<values 1 2> #<values>)"),
        (
            r#"(list (guard (e (#t e)) (error "late" 1)) (guard (e (#t e)) (car $led)))"#,
            r#"(#<error "late" 1> #<error "not a pair" #f>)"#,
        ),
    ] {
        let source = format!("(display (char->integer {expression}))");
        scheme(&source, "run").failure(1, &[&format!("not a character: {text}\n")]);
    }
    let small = "(display (car (* 1000000 1000000 (+ 1 $tick))))";
    scheme(small, "run --board uno --numbers full").failure(1, &["not a pair: 1000000000000\n"]);
}

#[test]
fn a_huge_value_is_cut_short() {
    for expression in [
        "(make-list 100000 'item)",
        "(make-string 100000 #\\x)",
        "(do ((n 0 (+ n 1)) (nest '() (list nest))) ((= n 100000) nest))",
        "(do ((n 0 (+ n 1)) (tree '() (cons tree tree))) ((= n 100) tree))",
    ] {
        let outcome = scheme(&format!("(display (char->integer {expression}))"), "run")
            .failure(1, &["...\n"]);
        assert!(outcome.stderr.len() < 1000, "{}", outcome.stderr);
    }
}

#[test]
fn endless_recursion_is_folded() {
    let alone = "(define (down n) (+ 1 (down n)))\n(display (down 0))";
    let report = [
        "out of memory",
        "in down at main.scm:1:23\n  ... the same ",
        "(top level) at main.scm:2:10",
        "endless",
    ];
    scheme(alone, "run --board uno").failure(1, &report);

    let mutual =
        "(define (ping n) (+ 1 (pong n)))\n(define (pong n) (+ 2 (ping n)))\n(display (ping 0))";
    let outcome = scheme(mutual, "run --arena-limit 1M").failure(1, &["... those 2 calls "]);
    assert!(outcome.stderr.lines().count() < 15, "{}", outcome.stderr);
}

#[test]
fn a_backtrace_goes_on_below_a_handler() {
    let source =
        "(define (half x)\n  (list (+ x 1/2)))\n(display (list (half (if (< $tick 0) 1 'one))))";
    scheme(source, "run").failure(
        1,
        &["main.scm:2:9: fault: ", "not a number: one", "(top level) at main.scm:3:16"],
    );
}

#[test]
fn the_common_faults_say_what_to_do() {
    let overflow = "(define (power n) (if (= n 0) 1 (* 10 (power (- n 1))))) (display (power 19))";
    scheme(overflow, "run --board uno").failure(1, &["integer overflow", "--numbers full"]);
    let arity =
        "(define (pair-up a b) (cons a b)) (for-each (vector-ref (vector pair-up car) $tick) '(1))";
    scheme(arity, "run").failure(1, &["#<procedure pair-up> takes 2, not 1"]);
    scheme("(error \"no such user:\" \"ann\" 42)", "run")
        .failure(1, &["fault: no such user: \"ann\" 42\n"]);
    scheme("(digital-write 20 #t)", "run --board uno")
        .failure(1, &["digital-write: no such pin", ": 20\n"]);
}

#[test]
fn a_wrong_pin_is_answered_with_those_that_would_do() {
    for (source, help) in [
        ("(pin-mode 20 output)", "uno has 20 pins"),
        ("(analog-read 14)", "uno has 6 analog channels"),
        ("(analog-write 13 9)", "PWM on the pins [3, 5, 6, 9, 10, 11]"),
        ("(attach-int 2 newline rising)", "numbered from 0, and watch the pins [2, 3]"),
    ] {
        scheme(source, "run --board uno").failure(1, &[help]);
    }
}

#[test]
fn one_large_object_is_not_taken_for_endless_recursion() {
    let outcome = smidge_on("a.bas", "Dim a(2000)", "run --board uno");
    assert!(!outcome.failure(1, &["needs more than there is"]).stderr.contains("endless"));
}

#[test]
fn a_handler_with_a_parameter_is_shown_where_it_is_defined() {
    let source = "(attach-timer 0\n  (lambda (event) (display event))\n  10)";
    scheme(source, "run --board uno").failure(1, &["main.scm:2:3: fault: ", "takes 1, not 0"]);
}

#[test]
fn a_fault_in_basic_names_no_procedure_of_its_library() {
    smidge_on("a.bas", "Print 5 / $LED", "run").failure(1, &["a.bas:1:7: fault: division by"]);
}

#[test]
fn a_silent_i2c_device_is_reported_alike_under_a_guard() {
    let report = ["i2c-write: the device does not answer\n", "`--i2c`"];
    for source in ["(i2c-write 72 #u8(1))", "(guard (e ((string? e) e)) (i2c-write 72 #u8(1)))"] {
        scheme(source, "run --board uno").failure(1, &report);
    }
}
