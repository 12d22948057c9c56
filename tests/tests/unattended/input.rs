//! Lines and edges that come faster than a program looks.

use smidge_tests::command::Scratch;
use smidge_tests::simavr::{Emulator, MEGA, MILLISECOND, UNO};

use crate::{assert_prints, chip, printed, simulate};

/// What `source` prints on an Uno in both places, if `text` begins to arrive after 100 ms.
fn after_receiving(source: &str, text: &str) -> [String; 2] {
    let mut uno = chip(UNO, source);
    printed(&mut uno, 100);
    uno.send(text.as_bytes()).unwrap();
    let stimulus = format!("100ms uart {text:?}\n");
    [simulate(source, &stimulus, "--board uno --for 600ms").success(), printed(&mut uno, 500)]
}

#[test]
fn lines_sent_back_to_back_arrive_whole() {
    let source =
        "(do ((i 0 (+ i 1)) (sum 0 (+ sum (string-length (read-line))))) ((= i 30) (display sum)))
                  (display \" \") (display $lost-bytes)";
    let line = format!("{}\n", "0123456789".repeat(7));
    assert_eq!(after_receiving(source, &line.repeat(30)), ["2100 0"; 2]);
}

#[test]
fn bytes_that_find_no_room_are_counted() {
    let source = "(sleep-ms 200)
        (do ((count 0 (+ count 1))) ((or (not (serial-ready?)) (< (serial-read) 0)) (display count)))
        (display \" \") (display $lost-bytes)";
    assert_eq!(after_receiving(source, &"x".repeat(100)), ["64 36"; 2]);
}

#[test]
fn reading_times_out_and_keeps_half_a_line() {
    let source = "(display (wait-for-input 20)) (display (read-line-within 150))
                  (display (read-line-within 500))";
    let stimulus = "100ms uart \"ab\"\n300ms uart \"c\\n\"\n";
    assert_eq!(simulate(source, stimulus, "--board uno").success(), "#f#fabc");
    let scratch =
        Scratch::with("a.bas", "Print WaitForInput(20); LineWithin$(150); \"-\"; LineWithin$(500)");
    scratch.write("a.stim", stimulus);
    assert_eq!(scratch.smidge("run a.bas --board uno --stimulus a.stim").success(), "0-abc\n");
}

#[test]
fn a_line_that_fills_the_memory_can_be_caught() {
    let scratch =
        Scratch::with("a.scm", "(guard (problem (#t #f)) (read-line)) (display \"alive\")");
    assert_eq!(
        scratch.smidge_with_input("run a.scm --board uno", &"x".repeat(4000)).success(),
        "alive"
    );
}

/// Plans `count` pulses on pin 2 from 100 ms on, and gives the same as a stimulus.
fn pulses(chip: &mut Emulator, count: u64, microseconds: u64) -> String {
    let mut stimulus = String::new();
    for edge in 0..2 * count {
        let (time, is_high) = (100_000 + edge * microseconds / 2, edge % 2 == 0);
        chip.drive_at(time * MILLISECOND / 1000, 2, is_high);
        stimulus += &format!("{time}us pin 2 {}\n", if is_high { "high" } else { "low" });
    }
    stimulus
}

#[test]
fn a_handler_runs_in_the_middle_of_a_long_string() {
    let line = "0123456789".repeat(10);
    let source = format!(
        "(define at 0) (attach-int 0 (lambda () (set! at $tick)) rising)
         (sleep-until 98) (display \"{line}\") (display (<= 99 at 102))"
    );
    let mut uno = chip(UNO, &source);
    let stimulus = pulses(&mut uno, 1, 1000);
    assert_eq!(simulate(&source, &stimulus, "--board uno --for 1s").success(), format!("{line}#t"));
    assert_eq!(printed(&mut uno, 150), format!("{line}#t"));
}

#[test]
fn slow_handlers_starve_neither_the_program_nor_each_other() {
    let source = "(define other 0)
        (attach-timer 0 (lambda () (sleep-ms 15)) 10)
        (attach-timer 1 (lambda () (set! other (+ other 1))) 50)
        (sleep-ms 320) (display (>= other 6))";
    assert_prints(source, 900, "#t");
}

#[test]
fn no_edge_is_lost_during_a_collection() {
    let source = "(define history (iota 200)) (define total 20000)
        (attach-int 0 (lambda () (set! total (+ total 1))) rising)
        (sleep-ms 900) (display (- total 19800 (length history))) (display \" \") (display $lost-events)";
    let mut uno = chip(UNO, source);
    let stimulus = pulses(&mut uno, 600, 1000);
    assert_eq!(simulate(source, &stimulus, "--board uno --for 1s").success(), "600 0");
    assert_eq!(printed(&mut uno, 1000), "600 0");
}

#[test]
fn the_interrupt_counts_edges_and_notes_their_times() {
    let source = "(count-edges 0 rising) (sleep-ms 200)
        (let* ((count (edge-count 0)) (time (ticks-between (edge-time 0 (- count 3)) (edge-time 0 count))))
          (for-each display (list count (<= 280 time 320) (edge-time 0 (- count 4)) $lost-events)))";
    let mut mega = chip(MEGA, source);
    let stimulus = pulses(&mut mega, 500, 100);
    assert_eq!(simulate(source, &stimulus, "--board mega").success(), "500#t#f0");
    assert_eq!(printed(&mut mega, 250), "500#t#f0");
}
