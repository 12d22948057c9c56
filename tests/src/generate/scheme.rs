//! The grammar of Scheme programs.
//!
//! Variables are integers that never change (`c`) or may (`m`), lists of integers (`l`), vectors of
//! three integers (`v`), and procedures of one (`p`) or two (`f`) integers.

use super::grammar::{Grammar, Sort};

pub const GRAMMAR: Grammar = Grammar {
    prelude: "(define (show n) (display n) (newline))
(define (sum items) (if (null? items) 0 (+ (car items) (sum (cdr items)))))
(define (small n) (remainder n 40009))
(define-record-type point (make-point x y) point? (x point-x set-point-x!) (y point-y))
(define {0} 16380){0=m}\n",
    sorts: &[TOP_LEVEL, INTEGER, BOOLEAN, LIST, PROCEDURE, STATEMENT],
    procedures: "pf",
};

const TOP_LEVEL: Sort = Sort {
    name: 'T',
    leaves: &["(show {i})"],
    rules: &[
        "(show {i})",
        "{s}",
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

const INTEGER: Sort = Sort {
    name: 'i',
    leaves: &[
        "0", "1", "2", "-1", "7", "200", "-129", "16383", "-16384", "16384", "32768", "100000",
        "{$c}", "{$c}", "{$c}", "{$c}", "{$c}", "{$c}", "{$c}", "{$c}", "{$m}", "{$m}", "{$m}",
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
        "!+(dynamic-wind (lambda () {s}) (lambda () {i}) (lambda () {s}))",
    ],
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
