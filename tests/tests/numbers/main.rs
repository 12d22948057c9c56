//! The numeric libraries against independent arithmetic, on many seeded cases.
//!
//! Each test compiles one program whose cases are a quoted list, so literals are checked too.

mod floats;
mod integers;
mod literals;
mod packing;

use proptest::strategy::Strategy;
use smidge_tests::command::smidge_on;
use smidge_tests::generate::samples;

/// The flags of a wide and of a narrow program with the whole tower.
const TOWERS: [&str; 2] = ["--board desktop", "--board stm32f405 --numbers full"];

/// The same `count` values in every run.
fn sample<S: Strategy>(strategy: S, count: usize) -> Vec<S::Value> {
    samples(strategy).take(count).collect()
}

/// What `procedure` gives for each case, which is the text of its arguments, as `display` shows it.
fn answers(flags: &str, procedure: &str, cases: &[String]) -> Vec<String> {
    let program = format!(
        "(import (smidge default) (smidge fixed))
         (define procedure {procedure})
         (for-each (lambda (case) (display (apply procedure case)) (newline)) '(({})))",
        cases.join(")\n(")
    );
    let output = smidge_on("cases.scm", &program, &format!("run {flags}")).success();
    let lines: Vec<_> = output.lines().map(String::from).collect();
    assert_eq!(lines.len(), cases.len());
    lines
}

/// Asserts that `procedure` gives the second text of each case for the first.
fn check(flags: &str, procedure: &str, cases: impl IntoIterator<Item = (String, String)>) {
    let (arguments, expected): (Vec<_>, Vec<_>) = cases.into_iter().unzip();
    for (index, answer) in answers(flags, procedure, &arguments).iter().enumerate() {
        assert_eq!(*answer, expected[index], "{flags}: {}", arguments[index]);
    }
}
