//! `run --trace` and `profile`.

use smidge_tests::command::{Scratch, assert_contains};

use crate::scheme;

const FIB: &str = "(define (fib n)\n  (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))\n";

#[test]
fn a_trace_nests_calls_and_pairs_them_with_results() {
    let outcome = scheme(&format!("{FIB}(display (fib 2))"), "run --trace fib");
    assert_eq!(outcome.stderr, "(fib 2)\n| (fib 1)\n| => 1\n| (fib 0)\n| => 0\n=> 1\n");
    assert_eq!(outcome.success(), "1");
    scheme(&format!("{FIB}(fib 2)"), "run --trace fob").failure(2, &["did you mean `fib`"]);
}

#[test]
fn tail_calls_share_a_result_and_an_escape_is_followed() {
    let source = "(define (count n . seen) (if (= n 0) seen (count (- n 1) n)))
        (define (leave k) (k 'out) 'never)
        (count 2) (call/cc leave) (count 0)";
    let trace = "(count 2 ())\n(count 1 (2))\n(count 0 (1))\n=> (1)\n(leave #<procedure>)\n=> out\n(count 0 ())\n=> ()\n";
    assert_eq!(scheme(source, "run --trace count,leave").stderr, trace);
}

#[test]
fn basic_is_traced_in_any_case() {
    let scratch =
        Scratch::with("main.bas", "Sub Twice(n)\n  Return 2 * n\nEnd Sub\nPrint Twice(21)\n");
    assert_eq!(scratch.smidge("run main.bas --trace TWICE").stderr, "(Twice 21)\n=> 42\n");
}

/// The numbers on the first line of `report` that has `name`.
fn row(report: &str, name: &str) -> Vec<f64> {
    let line =
        report.lines().find(|line| line.contains(name)).unwrap_or_else(|| panic!("{report}"));
    line.split_whitespace().filter_map(|word| word.trim_end_matches('%').parse().ok()).collect()
}

#[test]
fn a_profile_counts_calls_bytes_and_peaks() {
    let source = format!(
        "{FIB}(define (build n) (if (= n 0) '() (cons n (build (- n 1)))))
        (display (fib 10)) (do ((n 0 (+ n 1))) ((= n 20)) (display (car (build 50))))"
    );
    let outcome = scheme(&source, "profile --board uno --no-optimise --linked");
    let report = outcome.stderr.clone();
    assert_eq!(outcome.success(), format!("55{}", "50".repeat(20)));
    assert_eq!(row(&report, "  fib  ")[3..], [177.0, 0.0]);
    assert_eq!(row(&report, "  build  ")[3..], [1020.0, 4000.0]);
    assert_eq!(row(&report, "  (top level)  ")[2], 100.0);
    assert!((190.0..=200.0).contains(&row(&report, "peak heap")[0]), "{report}");
    assert!(row(&report, "peak stack")[0] >= 200.0, "{report}");
    assert_contains(&report, &["main.scm:2  (if (< n 2)", "uno's arena is"]);
}

#[test]
fn the_flame_graph_keeps_names_as_text_and_survives_a_fault() {
    let scratch = Scratch::with(
        "<&>.scm",
        "(define (|<b>&;x 1| n) (if (= n 0) (car n) (+ 1 (|<b>&;x 1| (- n 1))))) (|<b>&;x 1| 5000)",
    );
    scratch
        .smidge("profile <&>.scm --flame-graph out.svg")
        .failure(1, &["not a pair", "peak stack"]);
    let svg = String::from_utf8(scratch.read("out.svg")).unwrap();
    assert_contains(&svg, &["<svg", "&lt;b&gt;&amp;_x", "&lt;&amp;&gt;.scm", "instructions"]);
    assert!(!svg.contains("<b>") && svg.len() < 100_000);
}
