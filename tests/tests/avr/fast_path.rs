//! The assembly fast path and collector give what vm-core alone gives.

use smidge_tests::command::Scratch;
use smidge_tests::generate::{self, Flavour};
use smidge_tests::simavr::{self, MEGA, UNO, Variant};
use xtask::avr::Arduino;
use xtask::firmware::Target;

use crate::{finish, in_parallel, wide_loops};

/// Runs a program with the fast path off, on, and on in place. Says whether it fitted.
fn agrees(board: Arduino, name: &str, source: &str) -> bool {
    let scratch = Scratch::new();
    scratch.write(name, source);
    let target = board.name();
    let build = |flags| {
        scratch.smidge(&format!("build {name} --board {target} --format eeprom -o - {flags}"))
    };
    let copied = build("");
    if copied.stderr.contains("too large") {
        return false;
    }
    let simulated = scratch.smidge(&format!("run {name} --board {target}"));
    let run = |variant, eeprom: &[u8]| {
        let mut chip = simavr::boot(board, variant, eeprom);
        finish(&mut chip, simulated.bytes.len(), simulated.stderr.contains("fault: "))
    };
    let copied = copied.failure(0, &[]).bytes;
    let expected = run(Variant::Portable, &copied);
    assert!(expected.starts_with(&simulated.stdout), "{expected} is not simulated:\n{source}");
    assert_eq!(run(Variant::Stock, &copied), expected, "{source}");
    assert_eq!(run(Variant::Stock, &build("--in-place").bytes), expected, "in place:\n{source}");
    true
}

fn check_generated(board: Arduino, name: &str, programs: impl Iterator<Item = String>) {
    let count = std::env::var("PROPTEST_CASES").map_or(40, |count| count.parse().unwrap());
    let programs: Vec<_> = programs.take(count).collect();
    let fitted = std::sync::atomic::AtomicUsize::new(0);
    in_parallel(&programs, |source| {
        fitted.fetch_add(agrees(board, name, source).into(), std::sync::atomic::Ordering::Relaxed);
    });
    assert!(fitted.into_inner() > count / 2);
}

#[test]
fn generated_scheme_agrees() {
    check_generated(UNO, "program.scm", generate::samples(generate::scheme(Flavour::Lean)));
}

#[test]
fn generated_basic_agrees() {
    check_generated(UNO, "program.bas", generate::samples(generate::basic(Flavour::Lean)));
}

#[test]
fn loops_over_wide_numbers_agree() {
    check_generated(UNO, "loop.bas", (0..).map(|seed| wide_loops::program(seed, true)));
    check_generated(UNO, "loop.scm", (0..).map(|seed| wide_loops::program(seed, false)));
}

/// Each edge of the small integers, of a byte and of 32 bits.
const EDGES: &str = "0 1 -1 2 -3 7 15 -15 16 127 -128 128 255 256 -257 8191 -8192 16383 -16384 \
    16384 -16385 65535 46341 2147483647 -2147483648";

/// Integers of 64 bits, and what they are shifted and divided by.
const LONGS: &str = "0 -1 3 -31 63 -64 2147483648 4294967295 -4294967296 3037000500 \
    -1000000000000000000 1311768467463790320 9223372036854775807 -9223372036854775808";

/// Computes `body`, an integer, for every `a` and `b` among `edges`.
fn check_pairs(board: Arduino, edges: &str, definitions: &str, body: &str) {
    let count = edges.split_whitespace().count();
    // Printing a digest of each row keeps the UART from taking most of the time.
    let source = format!(
        "(define edges '#({edges})) {definitions}
         (define (id x) (vector-ref (vector x) (- (vector-length edges) {count})))
         (define (try a b) (guard (error (#t 77)) {body}))
         (do ((i 0 (+ i 1))) ((= i {count}))
           (do ((j 0 (+ j 1))
                (digest 0 (bitwise-xor (quotient digest 2) (try (vector-ref edges i) (vector-ref edges j)))))
               ((= j {count}) (display digest) (newline))))"
    );
    assert!(agrees(board, "edges.scm", &source), "{body} is too large");
}

#[test]
fn every_operation_agrees_on_every_pair_of_edges() {
    let bodies = [
        "(+ (id a) (id b))",
        "(+ a b)",
        "(- (id a) (id b))",
        "(- a b)",
        "(* (id a) (id b))",
        "(* a b)",
        "(quotient a b)",
        "(remainder a b)",
        "(modulo a b)",
        "(let ((ratio (/ a b))) (if (exact? ratio) ratio (if (< ratio 1) 55 66)))",
        "(arithmetic-shift a b)",
        "(bitwise-xor (bitwise-and a b) (bitwise-ior a 5))",
        "(bitwise-and a 200)",
        "(bitwise-xor (* a 200) (* b 3))",
        "(bitwise-xor (quotient a 8) (remainder b 8) (modulo a 10) (quotient b 31) (modulo b 200))",
        "(bitwise-xor (quotient a 1) (remainder b 3) (quotient a 1000) (modulo b 65521))",
        "(bitwise-xor (bitwise-and a -1000) (bitwise-ior b 70000) a (- b 300))",
        "(+ (* a 300) 70000)",
        "(bitwise-xor (arithmetic-shift a -8) (arithmetic-shift b -13) (arithmetic-shift a -40))",
        "(arithmetic-shift a 17)",
        "(+ a 1)",
        "(- a 1)",
        "(+ a -100)",
        "(arithmetic-shift a 3)",
        "(arithmetic-shift a -3)",
        "(+ (if (< a b) 1 0) (if (<= a b) 2 0) (if (= a b) 4 0) (if (> a b) 8 0) (if (>= a b) 16 0))",
        "(+ (if (< (id a) (id b)) 1 0) (if (<= (id a) (id b)) 2 0) (if (= (id a) (id b)) 4 0))",
        "(+ (if (< a 128) 1 0) (if (<= a 255) 2 0) (if (= a 7) 4 0) (if (zero? a) 8 0) (if (eqv? a b) 16 0))",
    ];
    in_parallel(&bodies, |body| check_pairs(UNO, EDGES, "", body));
    // One form of each operation is enough here, since only vm-core takes these operands.
    let bodies: Vec<_> = bodies.into_iter().filter(|body| !body.contains("(id a)")).collect();
    in_parallel(&bodies, |body| check_pairs(UNO, LONGS, "", body));
}

/// Floats beside integers: zeros, the edges of 24 and 31 bits, and what is not finite.
const MIXED: &str = "0 1 -7 16384 16777217 -2147483648 2147483647 0.0 -0.0 0.5 -1.5 1.0 16777216.0 \
    2147483520.0 2147483648.0 -2147483648.0 1e-40 3e38 +inf.0 -inf.0 +nan.0 1099511693313 -1099511627776.0";

#[test]
fn floats_agree_with_every_other_number() {
    // Integers that tell the results apart, since a printer of floats would not fit.
    let bits = "(define (bits x)
        (cond ((exact? x) x) ((not (= x x)) 5) ((> x 1e9) (if (> x 3e9) 6 7)) ((< x -1e9) 8)
              ((< -1000 x 1000) (+ 9 (exact (truncate (* x 65536)))))
              (else (exact (truncate x)))))";
    let bodies = [
        "(bits (+ a b))",
        "(bits (- (id a) (id b)))",
        "(bits (* a b))",
        "(bits (/ a b))",
        "(bits (- a 1))",
        "(bits (- (* a 3) 2.5))",
        "(bits (/ a 7))",
        "(bits (+ a -100))",
        "(bits (inexact a))",
        "(exact (truncate a))",
        "(quotient a b)",
        "(+ (if (< a b) 1 0) (if (<= a b) 2 0) (if (= a b) 4 0) (if (> a b) 8 0) (if (>= a b) 16 0))",
        "(+ (if (< (id a) (id b)) 1 0) (if (>= (id a) (id b)) 2 0) (if (> a 1) 4 0) (if (zero? a) 8 0))",
    ];
    in_parallel(&bodies, |body| check_pairs(MEGA, MIXED, bits, body));
}

#[test]
fn basic_wraps_alike() {
    let source = "
        Dim edges(9): total = 0: up = 0
        edges(0) = 0: edges(1) = -1: edges(2) = 3: edges(3) = 16383: edges(4) = -16384
        edges(5) = 46341: edges(6) = 1103515245: edges(7) = 2147483647: edges(8) = -2147483647 - 1
        For i = 0 To 8
          For j = 0 To 8
            a = edges(i): b = edges(j)
            Print a + b; \" \"; a - b; \" \"; a * b; \" \"; a Shl (b And 31)
            If b <> 0 Then Print a \\ b; \" \"; a Mod b; \" \"; (a / b) > 0.5
          Next
        Next
        For count = 16380 To 16390: total = total + count: up = count: up = up + 1: Next
        For count = -16380 To -16390 Step -1: total = total * count: Next
        Print total; \" \"; up";
    assert!(agrees(UNO, "wraps.bas", source));
}

#[test]
fn collections_keep_every_kind_of_object() {
    let source = "
        (define-record-type node (make-node next data) node? (next next set-next!) (data data))
        (define seed 1)
        (define (random limit) (set! seed (modulo (+ (* seed 37) 11) 401)) (modulo seed limit))
        (define roots (make-vector 12 0))
        (define (pick) (vector-ref roots (random 12)))
        (define (weigh x depth)
          (cond ((zero? depth) 0)
                ((number? x) (modulo (exact x) 97))
                ((pair? x) (+ (weigh (car x) (- depth 1)) (weigh (cdr x) (- depth 1))))
                ((node? x) (+ (weigh (next x) (- depth 1)) (weigh (data x) (- depth 1))))
                ((vector? x) (+ (vector-length x) (weigh (vector-ref x 0) (- depth 1))))
                ((bytevector? x) (+ (bytevector-length x) (bytevector-u8-ref x 0)))
                (else (x))))
        (define (fresh)
          (case (random 7)
            ((0) (cons (pick) (random 9)))
            ((1) (make-node 0 (+ 65536 (* 65537 (random 300)))))
            ((2) (make-vector (+ 1 (random 9)) (pick)))
            ((3) (make-bytevector (+ 1 (random 9)) (random 4)))
            ((4) (let ((n (random 50))) (lambda () n)))
            ((5) (* 3.0 (random 99)))
            (else (let ((old (pick)) (new (list 1 2))) (when (node? old) (set-next! old new)) 5))))
        (do ((round 1 (+ round 1))) ((> round 900))
          (vector-set! roots (random 12) (fresh))
          (when (zero? (modulo round 30)) (display (weigh (pick) 4)) (newline)))";
    assert!(agrees(UNO, "heap.scm", source));
}
