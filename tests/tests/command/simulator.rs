//! Virtual time, the UART and the end of a run.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use smidge_tests::command::Scratch;

use crate::scheme;

#[test]
fn sleeping_for_days_takes_no_time_and_the_clock_is_exact() {
    let source = "(define start $tick) (sleep-ms 864000000) (display (- $tick start))";
    for board in ["desktop", "uno"] {
        assert_eq!(scheme(source, &format!("run --board {board}")).success(), "864000000");
    }
}

#[test]
fn a_loop_that_polls_the_clock_ends_after_the_same_rounds_in_every_run() {
    let source = "(do ((rounds 0 (+ rounds 1))) ((>= $tick 100) (display rounds)))";
    let rounds =
        |board| scheme(source, &format!("run --board {board}")).success().parse::<u32>().unwrap();
    assert_eq!(rounds("uno"), rounds("uno"));
    assert!(rounds("uno") > 100 && rounds("stm32f405") > 2 * rounds("uno"));
}

#[test]
fn for_ends_a_run_at_that_virtual_time() {
    let source = "(let loop () (display \".\") (sleep-ms 400) (loop))";
    for (time, dots) in [("2s", 5), ("2.1", 6), ("900ms", 3), ("1m", 150), ("0", 0)] {
        assert_eq!(scheme(source, &format!("run --for {time}")).success().len(), dots, "{time}");
    }
    assert_eq!(
        scheme("(display 1) (let loop () (loop))", "run --for 50ms --board uno").success(),
        "1"
    );
}

#[test]
fn an_event_that_the_program_causes_itself_arrives_before_its_sleep_ends() {
    let source = "(attach-int 0 (lambda () (display (quotient $tick 100))) change)
        (pin-mode 2 output) (digital-write 2 #t) (digital-write 2 #f) (digital-write 2 #t)
        (sleep-ms 500) (digital-write 2 #f) (sleep-ms 500) (exit)";
    for flags in ["", "--gc-stress", "--board mega"] {
        assert_eq!(scheme(source, &format!("run {flags}")).success(), "0005");
    }
}

#[test]
fn waiting_for_what_cannot_come_ends_the_run() {
    let source = "(import (scheme base) (smidge primitives)) (%mask #t) (%wait)";
    scheme(source, "run").failure(0, &["nothing here can cause"]);
}

#[test]
fn stdin_is_the_uart_and_can_end() {
    let scratch = Scratch::with(
        "main.scm",
        "(let loop () (let ((byte (serial-read))) (display byte) (display \" \") (if (>= byte 0) (loop))))",
    );
    assert_eq!(
        scratch.smidge_with_input("run main.scm --board uno", "é\n").success(),
        "195 169 10 -1 "
    );
}

#[test]
fn a_question_is_shown_before_its_answer_is_awaited() {
    let scratch = Scratch::with(
        "main.scm",
        "(display \"name?\\n\") (display (string-upcase (read-line))) (newline)",
    );
    let mut command = scratch.command();
    let mut child = command
        .args(["run", "main.scm"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    assert_eq!(lines.next().unwrap(), "name?");
    child.stdin.as_mut().unwrap().write_all(b"ann\n").unwrap();
    assert_eq!(lines.next().unwrap(), "ANN");
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_program_has_its_arguments_its_status_and_its_libraries() {
    let scratch = Scratch::with(
        "shelf/my/tools.sld",
        "(define-library (my tools) (import (scheme base)) (export three) (begin (define three 3)))",
    );
    scratch.write("main.scm", "(import (scheme write) (scheme process-context) (my tools)) (write (command-line)) (exit three)");
    let outcome = scratch.smidge("run main.scm -I shelf one -- --two").failure(3, &[]);
    assert_eq!(outcome.stdout, r#"("main.scm" "one" "--two")"#);
}
