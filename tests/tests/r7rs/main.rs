//! Checks on the checks: that another Scheme agrees with the test programs that
//! use only names which it has too, and that the conformance runner tells a failure from a success.

mod system;

use std::process::Command;

use smidge_tests::command::{Outcome, Scratch, assert_contains, root};
use smidge_tests::program::{Ending, Program, sources};

#[test]
fn guile_prints_what_the_programs_expect() {
    check_in_guile("r7rs", &["--r7rs"]);
}

#[test]
fn guile_agrees_on_the_srfis_and_the_everyday_names() {
    check_in_guile("srfi", &["--r7rs"]);
    let prelude = root().join("tests/programs/everyday/guile-prelude.scm");
    check_in_guile("everyday", &["--use-srfi=2,8,9,26", "-l", &prelude.to_string_lossy()]);
}

fn check_in_guile(folder: &str, flags: &[&str]) {
    let folder = root().join("tests/programs").join(folder);
    let programs: Vec<_> = sources(&folder).into_iter().filter_map(Program::read).collect();
    assert!(!programs.is_empty());
    for program in programs {
        let scratch = Scratch::new();
        let mut guile = Command::new("guile");
        guile.args(["--no-auto-compile", "-L"]).arg(&folder).args(flags).arg(&program.path);
        guile.current_dir(scratch.path("")).env("LC_ALL", "C.UTF-8");
        let outcome = Outcome::of(&mut guile, program.input.as_bytes());
        let status = if let Ending::Status(status) = program.ending { status } else { 0 };
        assert_eq!(outcome.status, Some(status), "{}: {}", program.name, outcome.stderr);
        assert_eq!(outcome.stdout, program.expected_output, "{}", program.name);
    }
}

fn run_suite(tests: &str) -> Outcome {
    let scratch = Scratch::new();
    let suite =
        format!("(import (scheme base) (chibi test)) (test-begin \"all\") {tests} (test-end)");
    let path = scratch.write("suite.scm", suite);
    let mut run = scratch.command();
    Outcome::of(run.args(["run", "-I"]).arg(root().join("tests/conformance")).arg(path), b"")
}

#[test]
fn the_runner_counts_passes() {
    let tests = r#"(test 3 (+ 1 2)) (test "named" 0.333333 (/ 1. 3)) (test-error (raise 1))
                   (test-group "inner" (test-assert 0) (test-values (values 1 2) (values 1 2)))"#;
    assert_eq!(run_suite(tests).success(), "5 of 5 passed\n");
}

#[test]
fn the_runner_reports_each_failure_and_goes_on() {
    let tests = "(test 4 (+ 1 2)) (test 1.0 1) (test 0.33 (/ 1. 3)) (test 1 (raise 'up))
                 (test-error 1) (test-assert #f) (test 1 1)";
    let report = run_suite(tests).failure(1, &[]).stdout;
    assert_contains(&report, &["FAIL [all] (+ 1 2) gave 3 not 4", "raised up", "1 of 7 passed"]);
}

#[test]
fn the_runner_takes_neither_an_unbound_name_for_an_error_nor_one_zero_for_the_other() {
    let tests = "(test-error (no-such-name 1)) (test 0.0 -0.0) (test -0.0 0.0) (test -0.0 -0.0)";
    assert_contains(&run_suite(tests).failure(1, &[]).stdout, &["1 of 4 passed"]);
}

#[test]
fn the_runner_compares_as_it_is_told_and_exits_with_the_verdict() {
    assert_eq!(run_suite("(test-equal = 1 1.0) (test-exit)").success(), "");
    let report = run_suite(r#"(test-equal eqv? "named" 1 1.0) (test-exit)"#).failure(1, &[]).stdout;
    assert_eq!(report, "FAIL [all] 1.0 gave 1.0 not 1\n");
}
