//! What follows a fault, a hang or a full memory.

use smidge_tests::command::{Scratch, assert_contains, smidge_on};
use smidge_tests::simavr::{MEGA, UNO};

use crate::{assert_prints, chip, printed, simulate};

const HEATER: &str =
    "(pin-mode 7 output) (digital-write 7 #t) (analog-write 6 200) (spi-transfer 0)";

#[test]
fn a_fault_releases_the_pins_and_an_end_does_not() {
    const DIRECTIONS: usize = 0x2a;
    const TIMER_0: usize = 0x44;
    const SPI: usize = 0x4c;
    for (ending, is_kept) in [("(car $tick)", false), ("", true)] {
        let source = format!("{HEATER} (sleep-ms 5) {ending}");
        let mut uno = chip(UNO, &source);
        printed(&mut uno, 50);
        let memory = uno.memory().unwrap();
        let in_use = [memory[DIRECTIONS] & 0xc0, memory[TIMER_0] & 0xc0, memory[SPI]];
        assert_eq!(in_use.map(|bits| bits != 0), [is_kept; 3]);

        let scratch = Scratch::with("a.scm", source);
        scratch.smidge("run a.scm --board uno --vcd a.vcd");
        let trace = String::from_utf8(scratch.read("a.vcd")).unwrap();
        let last = trace.lines().rfind(|line| line.starts_with(['0', '1']) && line.len() == 2);
        assert_eq!(last.unwrap().starts_with('1'), is_kept, "{trace}");
    }
}

const REPORT: &str = "(display $reset-cause) (display \" \") (display $last-fault) (newline)";

#[test]
fn the_watchdog_restarts_a_program_that_hangs() {
    for hang in ["(do () (#f))", "(sleep-ms 100000)", "(guard (problem (#t 0)) (do () (#f)))"] {
        let feeding = "(do ((i 0 (+ i 1))) ((= i 5)) (watchdog 50) (sleep-ms 30))";
        let source =
            format!("{REPORT} (when (= $last-fault 0) {feeding} (display \"fed\") {hang})");
        let run = simulate(&source, "", "--board mega --for 1s");
        assert_eq!(run.stdout, "1 0\nfed4 27\n");
        assert_contains(&run.stderr, &["the watchdog's time ran out", "restarting"]);
        let text = printed(&mut chip(MEGA, &source), 800);
        assert!(text.starts_with("1 0\nfed\nfault 27 at ") && text.ends_with("\n4 27\n"), "{text}");
    }
}

#[test]
fn a_restart_waits_for_its_pause_and_the_fault_outlasts_a_reset() {
    let source = format!("{REPORT} (restart-after-fault 700) (when (= $last-fault 0) (car $tick))");
    assert_eq!(simulate(&source, "", "--board mega --for 690ms").stdout, "1 0\n");
    assert_eq!(simulate(&source, "", "--board mega --for 750ms").stdout, "1 0\n5 4\n");
    let mut mega = chip(MEGA, &source);
    assert!(!printed(&mut mega, 690).contains("5 4"));
    assert!(printed(&mut mega, 60).ends_with("\n5 4\n"));
    mega.reset().unwrap();
    assert!(printed(&mut mega, 50).ends_with("\n5 4\n2 4\n"));
}

#[test]
fn info_shows_the_fault_from_before_a_reset() {
    let mut uno = chip(UNO, "(when (digital-read 4) (car $tick)) (sleep-ms 1000000)");
    uno.drive(4, true).unwrap();
    assert_contains(&printed(&mut uno, 50), &["fault 4 at"]);
    uno.reset().unwrap();
    uno.drive(4, false).unwrap();
    let port = uno.serve().unwrap();
    let shown = Scratch::new().smidge(&format!("info --port {}", port.display())).success();
    assert_contains(&shown, &["program   running", "earlier   fault 4 (not a pair) at address"]);
}

#[test]
fn a_full_memory_can_be_caught_again_and_again() {
    let source = "(define kept '())
        (define (deep n) (+ 1 (deep (+ n 1))))
        (define (try thunk)
          (display (guard (problem (#t (set! kept '()) (error-object-code problem))) (thunk))))
        (do ((i 0 (+ i 1))) ((= i 2))
          (try (lambda () (deep 0)))
          (try (lambda () (do () (#f) (set! kept (cons kept kept)))))
          (try (lambda () (set! kept (make-vector 5000 0)) 0))
          (try (lambda () (guard (problem ((eq? problem 'other) 0)) (deep 0)))))";
    assert_prints(source, 900, &"10".repeat(8));
    assert_eq!(simulate(source, "", "--arena 4096").success(), "10101010".repeat(2));
}

#[test]
fn basic_catches_a_full_stack() {
    let source = "Function Deep(n)\nReturn 1 + Deep(n + 1)\nEnd Function\n\
                  For i = 1 To 2\nTry\nPrint Deep(0)\nCatch\nPrint Err\nEnd Try\nNext";
    assert_eq!(smidge_on("a.bas", source, "run --board uno").success(), "10\n10\n");
}

#[test]
fn a_full_memory_outside_any_guard_is_reported_where_it_happened() {
    let source = "(guard (problem (#t 0)) (car $tick))\n(define (deep n) (+ 1 (deep n)))\n(display (deep 0))";
    simulate(source, "", "--board uno").failure(1, &["out of memory", "a.scm:2"]);
}

#[test]
fn the_simulator_has_no_more_memory_than_the_chip() {
    let source = "(do ((all '() (cons 0 all)) (n 0 (+ n 1))) (#f)
                    (when (> n 300) (display (length all)) (newline)))";
    let text = printed(&mut chip(UNO, source), 1500);
    let (on_chip, _) = text.split_once("\nfault 10").unwrap();
    assert_eq!(simulate(source, "", "--board uno").stdout, on_chip);
}
