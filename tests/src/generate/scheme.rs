//! The grammar of Scheme programs.
//!
//! Variables are integers that never change (`c`) or may (`m`), lists of integers (`l`), vectors of
//! three integers (`v`), and procedures of one (`p`) or two (`f`) integers.
//!
//! Four more sorts of variable let control leave or enter at any integer within their scope: a
//! continuation to escape by (`k`), a place to keep one that is then entered again (`r`), and a zero
//! that says that a `guard` (`h`) or a handler that returns (`e`) is in force.

use super::grammar::{Grammar, Sort};

pub const GRAMMAR: Grammar = Grammar {
    prelude: "(define (show n) (display n) (newline))
(define (sum items) (if (null? items) 0 (+ (car items) (sum (cdr items)))))
(define (small n) (remainder n 40009))
(define (opaque x) (car (reverse (list x))))
(define-record-type point (make-point x y) point? (x point-x set-point-x!) (y point-y))
(define {0} 16380){0=m}\n",
    sorts: &[
        TOP_LEVEL,
        INTEGER,
        BOOLEAN,
        LIST,
        PROCEDURE,
        BINARY,
        EDGE,
        CONTROL,
        ACCUMULATOR,
        MARKED,
        STATEMENT,
    ],
    procedures: "pf",
};

/// Shows a sum, and twice more from the last [`MARK`] within it.
const AGAIN: &str = "!+(let (({0} 0) ({1} #f)){1:r}{*} (show {a}) (set! {0} (+ {0} 1)) (if (and {1} (< {0} 3)) ({1} {0}) {0}))";

const TOP_LEVEL: Sort = Sort {
    name: 'T',
    leaves: &["(show {i})"],
    rules: &[
        "(show {i})",
        "{s}",
        AGAIN,
        "+(show {w})",
        "+(show {w})",
        "(show ((opaque {p}) {i}))",
        "(define {0} (opaque {q})) (show ({0} {i} {i})){0=f}",
        "(define {0} {i}) (show {0}){0=c}",
        "(define {0} {i}){0=m}",
        "(define {0} {l}) (show (sum {0})){0=l}",
        "(define {0} (vector {i} {i} {i})){0=v}",
        "(define {0} {p}) (show ({0} 3)){0=p}",
        "(define ({0} {1} {2}){1:c}{2:c} (small {i})){-} (show ({0} {i} 2)){0=f}",
        "!(define ({0} {1} {2}){1:m}{2:c} {s} (small {i})){-} (show ({0} 5 {i})){0=f}",
        "(define ({0} {1} {2}){1:c}{2:c}{*} (if (< 0 {1} 5) ({3} (- {1} 1) (small {i})) {2}))
(define ({3} {1} {2}) (if {b} ({0} {1} (small {i})) ({0} (- {1} 1) {2}))) (show ({0} 4 1)){0=f}",
    ],
};

/// The point from which the rest of an `r` variable's scope is run again.
const MARK: &str = "!+(call/cc (lambda ({0}) (set! {$r} {0}) 1))";

const INTEGER: Sort = Sort {
    name: 'i',
    leaves: &[
        "0",
        "1",
        "2",
        "-1",
        "7",
        "200",
        "-129",
        "16383",
        "-16384",
        "16384",
        "32768",
        "100000",
        MARK,
        "(opaque 3)",
        MARK,
        MARK,
        MARK,
        MARK,
        "{$c}",
        "{$c}",
        "{$c}",
        "{$c}",
        "{$c}",
        "{$c}",
        "{$c}",
        "{$c}",
        "{$m}",
        "{$m}",
        "{$m}",
        "{$m}",
    ],
    rules: &[
        "(+ {i} {i})",
        "(+ {i} {i} {i})",
        "(- {i} {i})",
        "(- {i})",
        "(* (small {i}) (remainder {i} 9))",
        "(quotient {i} (+ (abs {i}) 1))",
        "(modulo {i} 8)",
        "(modulo {i} -7)",
        "(bitwise-and {i} {i})",
        "(bitwise-xor {i} 255)",
        "(arithmetic-shift (small {i}) (remainder {i} 4))",
        "(max {i} {i})",
        "(exact (truncate (* (remainder {i} 1000) 1.5)))",
        "(if {b} {i} {i})",
        "(if {b} {i} {i})",
        "(cond ({b} {i}) ((and {b} {i}) => {p}) (else {i}))",
        "(case (modulo {i} 5) ((0 1) {i}) ((3) {i}) (else {i}))",
        "(or (and {b} {i}) {i})",
        "(let (({0} {i}) ({1} {i})){0:c}{1:c} {i})",
        "(let* (({0} {i}){0:c} ({1} {l})){1:l} {i})",
        "(let (({0} {p})){0:p} (+ ({0} {i}) {i}))",
        "(let () (define ({0} {1} {2}){1:c}{2:c} (small {i})){-}{0:f} (if {b} ({0} {i} 1) {i}))",
        "({p} {i})",
        "({p} {i})",
        "({q} {i} {i})",
        "(small {x})",
        "(small {x})",
        "{a}",
        "{a}",
        "+{w}",
        "+{w}",
        "!({$k} {i})",
        "!+(raise (+ {$h} {i}))",
        "!+(if {b} (vector-ref (vector {i}) (modulo (+ {$h} {i}) 2)) {i})",
        "!+(raise-continuable (+ {$e} {i}))",
        "(bytevector-u8-ref (make-bytevector 2 (modulo {i} 256)) 1)",
        "+(char->integer (string-ref (string #\\a (integer->char (modulo {i} 1000))) 1))",
        "({$f} {i} {i})",
        "({$f} {i} {i})",
        "(sum {l})",
        "(length {l})",
        "(let (({0} {l})) (if (pair? {0}) (car {0}) {i}))",
        "(vector-ref {$v} (modulo {i} 3))",
        "(let {0} (({1} 3) ({2} {i}) ({3} {i})){1:c}{2:c}{3:c}{*} (if (> {1} 0) ({0} (- {1} 1) {3} (small {i})) (- {2} {3})))",
        "(let {0} (({2} {i}) ({3} {i}) ({1} 0)){1:c}{2:c}{3:c}{*} (cond ((= {1} 3) {i}) ({b} ({0} (small {i}) {3} (+ {1} 1))) (else ({0} {3} {2} (+ {1} 1)))))",
        "(let {0} (({1} 3)){1:c}{*} (if (zero? {1}) {i} (+ (small {i}) ({0} (- {1} 1)))))",
        "(let {0} (({2} {i}) ({1} 2)){1:c}{2:c}{*} (if (< {1} 1) {2} (- ({0} {1} (- {1} 1)) (small {i}) ({0} {2} (- {1} 2)))))",
        "(let {0} (({1} 2) ({2} {i}) ({3} 1)){1:c}{2:c}{*} (if (> {1} 0) ({0} (- {1} 1) (small {i}) (+ ({0} (- {1} 1) {3} {2}) ({0} (- {1} 2) 7 {1}))) {3}))",
        "(letrec (({0} (lambda ({1}){1:c}{*} (if (< {1} 1) {i} ({2} (- {1} 1))))) ({2} (lambda ({1}) (if {b} {i} ({0} {1}))))){-} ((if {b} {0} {2}) 3))",
        "(do (({0} 0 (+ {0} 1)) ({1} '() (cons (lambda () {0}) {1}))) ((= {0} 3) (- ((car {1})) ((cadr {1})) {i})))",
        "((lambda ({0} . {1}){0:c}{1:l} {i}){-} {i} {i} {i})",
        "((case-lambda (({0}){0:c} {i}) (({0} {1}){1:c} {i})){-} {i} {i})",
        "(let (({0} (make-point {i} {i}))) (if (point? {0}) (- (point-x {0}) (point-y {0})) 0))",
        "(let (({0} (cons {i} {i}))) (if {b} (car {0}) (cdr {0})))",
        "+(apply + {i} {l})",
        "+(apply {$f} (list {i} {i}))",
        "+(let-values ((({0} {1}) (if {b} (values {i} 1) (values 2 {i})))){0:c}{1:c} {i})",
        "+(call/cc (lambda ({0}) (+ 1 (if {b} ({0} {i}) {i}))))",
        "+(guard ({0} ((number? {0}) (+ {0} 1)) (else {i})) (if {b} (raise {i}) (car {l})))",
        "!(begin {s} {i})",
        "!(let (({0} {i})){0:m} {s} (+ {0} {i} {0}))",
        "!(let (({0} (cons {i} 1))) (+ (car {0}) (begin (set-car! {0} {i}) 1) (car {0})))",
        "!(let (({0} (make-point 1 {i}))) (+ (point-x {0}) (begin (set-point-x! {0} {i}) (point-x {0}))))",
        "!+(let (({0} 0) ({1} #f)){*} (let (({2} (+ {i} (call/cc (lambda ({3}) (set! {1} {3}) 1))))) (set! {0} (+ {0} 1)) (if (< {0} 3) ({1} {0}) {2})))",
    ],
};

/// Integers at the edges of a byte, of each word and of 32 and 64 bits. They are only good for `small`.
const EDGE: Sort = Sort {
    name: 'x',
    leaves: &[
        "127",
        "128",
        "-128",
        "255",
        "256",
        "16383",
        "-16385",
        "32767",
        "-32768",
        "65535",
        "65536",
        "16777217",
        "536870911",
        "-536870912",
        "1073741823",
        "1073741824",
        "-1073741824",
        "-1073741825",
        "2147483647",
        "-2147483648",
        "2147483648",
        "4294967295",
        "-4294967296",
        "1099511693313",
        "9223372036854775807",
        "-9223372036854775808",
    ],
    rules: &[
        "(opaque {x})",
        "(let (({0} {x}) ({1} (modulo {i} 3))) (if (< {0} 0) (+ {0} {1}) (- {0} {1})))",
        "(+ (max -1073741825 (min {x} 1073741824)) (remainder {i} 3))",
        "(+ (quotient {x} 2) (quotient {x} 2))",
        "(* (quotient {x} 4) (remainder {i} 4))",
        "(* (remainder {x} 2147483659) (remainder {x} 4294967))",
        "(bitwise-xor {x} {i})",
        "(bitwise-and {x} {x})",
        "(modulo {x} 65536)",
        "(arithmetic-shift {x} (- (modulo {i} 34)))",
        "(if (< {x} {x}) {x} {i})",
        "(if (eqv? {x} {x}) {i} {x})",
    ],
};

/// Integers that are likely to be computed again, where that is possible.
const MARKED: Sort = Sort { name: 'n', leaves: &["{i}", MARK, MARK], rules: &[] };

/// Integers that are summed in an assigned variable, which shows whether that is fresh.
const ACCUMULATOR: Sort = Sort {
    name: 'a',
    leaves: &[
        "(let (({0} {n})) (set! {0} (+ {n} {0})) {0})",
        "(let (({1} {n})) (let (({0} {i})) (set! {0} (+ {1} {0})) {0}))",
        "(let (({0} {i}) ({1} {n})){1:c} (set! {0} (+ {0} {i})) {0})",
        "((lambda ({0} {1}){1:c} (set! {0} (+ {0} {i})) {0}){-} {i} {n})",
        "(let {2} (({0} {i}) ({1} {n})){1:c} (set! {0} (+ {0} {i})) {0})",
        "(let () (define ({2} {0} {1}) (set! {0} (+ {0} {1})) {0}) (- ({2} {i} {i}) ({2} {i} {n})))",
        "(do (({0} {i} (small {0})) ({1} {n} 0) ({2} 2 (- {2} 1))) ((= {2} 0) {0}) (set! {0} (+ {0} {1} 1)))",
    ],
    rules: &[],
};

/// Integers that come by way of continuations, handlers, threads and self-application.
const CONTROL: Sort = Sort {
    name: 'w',
    leaves: &[
        "(call/cc (lambda ({0}) {i}))",
        "!(let (({0} 0) ({1} #f)){1:r}{*} (show {i}) (set! {0} (+ {0} 1)) (if (and {1} (< {0} 3)) ({1} {0}) {0}))",
        AGAIN,
        "!(let (({0} 0) ({1} #f)){1:r}{*} {s} (show {a}) (set! {0} (+ {0} 1)) (if (and {1} (< {0} 3)) ({1} {0}) {i}))",
        "(let* (({0} 0) ({1} #f)){*} ((lambda ({2} {3}) (set! {2} (+ {2} {3})) (set! {0} (+ {0} 1)) (if (< {0} 3) ({1} {0}) {2})) {i} (call/cc (lambda ({4}) (set! {1} {4}) 1))))",
        "!(call/cc (lambda ({0}){0:k} (+ {i} {i})))",
        "!(let (({0} 0)) (guard ({1} ((number? {1}) (- {1} {i})) (else {i})){0:h} {s} {i}))",
        "(guard ({0} ((symbol? {0}) 0)) {i})",
        "!(let (({0} 0)) (with-exception-handler (lambda ({1}) (if (number? {1}) (+ {1} 1) 0)) (lambda (){0:e} (+ {i} {i}))))",
        "!(dynamic-wind (lambda () (display \"<\")) (lambda () {i}) (lambda (){~krhepf} {s}))",
        "(let (({0} (make-parameter {i} small))) (- (parameterize (({0} {i})) (+ {i} ({0}))) ({0})))",
        "!(thread-join! (spawn (lambda (){~krhepf} {s} (thread-yield!) {i})))",
        "!(let (({0} (make-channel 1))){~krhepf} (spawn (lambda () (channel-send! {0} (+ {i} {i})) (sleep-ms 1) (channel-send! {0} 5))) (- (channel-receive! {0}) (channel-receive! {0})))",
        "((lambda ({0}) ({0} {0} 3)) (lambda ({1} {2}){2:c}{*} (if (< {2} 1) {i} (+ (small {i}) ({1} {1} (- {2} 1))))))",
        "((((lambda ({0}) ({0} {0})) (lambda ({1}) (lambda ({2}) ({2} (lambda ({3}) ((({1} {1}) {2}) {3})))))) (lambda ({4}) (lambda ({5}){5:c}{*} (if (< {5} 1) {i} (+ (small {i}) ({4} (- {5} 1))))))) 3)",
        "(let (({0} (lambda ({1} {2} {3}) (if (< {3} 1) 1 (+ ({1} {2} {2} (- {3} 1)) ({2} {1} {1} (- {3} 1))))))) ({0} {0} {0} (modulo {i} 3)))",
        "(let (({0} (lambda ({1}) (lambda ({2}) ({1} ({1} {2})))))){*} ((({0} {0}) {p}) {i}))",
    ],
    rules: &[],
};

const BOOLEAN: Sort = Sort {
    name: 'b',
    leaves: &[
        "#t",
        "#f",
        "(< {$c} 2)",
        "(even? {$c})",
        "(> {$m} {$c})",
        "(odd? {$m})",
        "(null? {$l})",
    ],
    rules: &[
        "(< {i} {i})",
        "(>= {i} {i})",
        "(= {i} {i})",
        "(<= {i} {i} {i})",
        "(eqv? {i} {i})",
        "(zero? (remainder {i} 4))",
        "(not {b})",
        "(and {b} {b})",
        "(or {b} {b})",
        "(if {b} {b} {b})",
        "(eq? {b} {b})",
        "(pair? (if {b} {l} {i}))",
        "(let (({0} (if {b} {i} {p}))) (or (procedure? {0}) (> {0} 1)))",
        "+(equal? {l} {l})",
    ],
};

const LIST: Sort = Sort {
    name: 'l',
    leaves: &["'()", "'(1 16384 -3)", "{$l}", "{$l}", "{$l}"],
    rules: &[
        "(cons (small {i}) {l})",
        "(list {i} {i})",
        "(if {b} {l} {l})",
        "(reverse {l})",
        "(append (list {i}) {l})",
        "{*}(map {p} {l})",
        "(let (({0} {l})) (if (null? {0}) {0} (cdr {0})))",
    ],
};

const PROCEDURE: Sort = Sort {
    name: 'p',
    leaves: &["small", "abs", "-", "{$p}", "{$p}", "{$p}"],
    rules: &[
        "(lambda ({0}){0:c} (small {i}))",
        "(lambda ({0}){0:c} (small {i}))",
        "(let (({0} {i})){0:c} {p})",
        "(if {b} {p} {p})",
        "(lambda ({0}) ({p} ({p} {0})))",
        "(lambda {0}{0:l} (small {i}))",
        "!(let (({0} {i})){0:m} (lambda ({1}){1:c} (set! {0} (small (+ {0} {i}))) {0}))",
        "(lambda ({0}){0:c} ({p} {i}))",
        "(lambda ({0}){0:c} ({p} {0}))",
        "!(lambda ({0}){0:m} ({p} {0}))",
        "(opaque {p})",
        "((lambda ({0}){0:c} {p}){-} {i})",
        "(let {0} (({1} {i}) ({2} 2)){1:c}{2:c}{*} (if (> {2} 0) ({0} (small {i}) (- {2} 1)) {p}))",
        "(do (({0} 2 (- {0} 1)) ({1} '() (cons {p} {1}))) ((= {0} 0) (car {1})))",
        "(cdr (assv (modulo {i} 2) (list (cons 0 {p}) (cons 1 {p}))))",
        "!(begin {s} {p})",
        "+(call/cc (lambda ({0}) (if {b} ({0} {p}) {p})))",
    ],
};

/// Procedures of two integers.
const BINARY: Sort = Sort {
    name: 'q',
    leaves: &["-", "max", "{$f}", "{$f}"],
    rules: &[
        "(lambda ({0} {1}){0:c}{1:c} (small {i}))",
        "(lambda ({0} {1}){0:c}{1:c} ({q} {0} {1}))",
        "(lambda ({0} {1}){0:c}{1:c} ({q} {i} {i}))",
        "!(lambda ({0} {1}){0:m}{1:m} {s} ({q} {0} {i}))",
        "(if {b} {q} {q})",
        "(let {0} (({1} {i}) ({2} 2)){1:c}{2:c}{*} (if (> {2} 0) ({0} (small {i}) (- {2} 1)) {q}))",
        "(do (({0} 2 (- {0} 1)) ({1} '() (cons {q} {1}))) ((= {0} 0) (car {1})))",
        "!(begin {s} {q})",
    ],
};

const STATEMENT: Sort = Sort {
    name: 's',
    leaves: &["(show {$m})", "(set! {$m} 5)", "(display \"-\")"],
    rules: &[
        "(show {i})",
        "(set! {$m} (small {i}))",
        "(set! {$m} (small {i}))",
        "(vector-set! {$v} (modulo {i} 3) (small {i}))",
        "(when {b} {s} {s})",
        "(if {b} {s} {s})",
        "(let (({0} {i})){0:m} {s} {s} (show {0}))",
        "(do (({0} 0 (+ {0} 1))) ((= {0} 3)){0:c}{*} {s})",
        "{*}(for-each (lambda ({0}){0:c} {s}){-} {l})",
        "+(begin (write {l}) (newline))",
    ],
};
