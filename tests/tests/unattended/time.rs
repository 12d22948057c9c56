//! Clocks that wrap, and sleeps that are longer than they can count.

use smidge_tests::command::{assert_contains, smidge_on};
use smidge_tests::simavr::{UNO, Variant};
use xtask::firmware;

use crate::{chip, printed, set_clock, simulate};

#[test]
fn the_reports_clocks_go_on_however_seldom_they_are_read() {
    let source = "(define before (current-jiffy))
        (do ((day 0 (+ day 1))) ((= day 120)) (sleep-ms 86400000))
        (display (exact (round (/ (current-second) 86400))))
        (display (exact (round (/ (- (current-jiffy) before) 86400000))))";
    assert_eq!(simulate(source, "", "--board uno").success(), "120120");
}

#[test]
fn they_go_on_across_both_wraps_on_the_firmware() {
    let source = "(define (show) (display (exact (round (/ (current-second) 3600)))) (newline))
                  (show) (sleep-ms 100) (show)";
    for (wrap, hours) in [(1_u32 << 31, "597\n597\n"), (0, "1193\n1193\n")] {
        let mut uno = chip(UNO, source);
        set_clock(&mut uno, &firmware::build(&UNO, Variant::Stock).unwrap(), wrap.wrapping_sub(70));
        assert_eq!(printed(&mut uno, 200), hours);
    }
}

#[test]
fn time_and_deadlines_cross_the_wrap() {
    let source = "(sleep-until 2147483600) (time (sleep-ms 100))
        (for-each (lambda (tick time) (display (ticks-after tick time)) (newline))
                  '(2147483647 -2147483648 -5 7) '(1 -1 10 -9))";
    let text = simulate(source, "", "--board mega").success();
    assert!(
        text.starts_with("10") && text.ends_with(" ms\n-2147483648\n2147483647\n5\n-2\n"),
        "{text}"
    );
}

#[test]
fn a_sleep_of_months_lasts_as_long_as_it_says() {
    let basic = "days = 30 : Sleep days * 86400 : Sleep 2592000 : Print CInt(Timer / 86400)";
    assert_eq!(smidge_on("a.bas", basic, "run --board uno").success(), "60\n");
    let long = "(sleep-ms 2592000000) (display \"woke\")";
    assert_eq!(simulate(long, "", "--for 719h").success(), "");
    assert_eq!(simulate(long, "", "--for 721h").success(), "woke");
    let threads =
        "(spawn (lambda () (sleep-ms 2000000000) (display 2))) (sleep-ms 5000) (display 1)";
    assert_eq!(simulate(threads, "", "--board uno").success(), "12");
}

#[test]
fn plain_arithmetic_on_a_clock_gets_a_warning_that_names_the_cure() {
    let warnings = |name, source| smidge_on(name, source, "check --board uno").stderr;
    for source in ["(display (- $tick (analog-read 0)))", "(sleep-until (+ $tick 5))"] {
        assert_contains(
            &warnings("a.scm", source),
            &["`$tick` wraps", "ticks-between", "ticks-after"],
        );
    }
    assert_contains(
        &warnings("a.bas", "due = 5\nIf $MICROS > due Then Print 1"),
        &["`$micros` wraps"],
    );
    assert_eq!(warnings("a.bas", "t = $TICK\nIf $TICK - t > 5 Then Print 1"), "");
    assert_eq!(warnings("a.scm", "(display (ticks-between 5 $tick))"), "");
}
