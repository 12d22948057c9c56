//! Threads and handlers over time.

use smidge_cli::simulator::Input;
use smidge_tests::command::example;

use crate::Run;

#[test]
fn the_logger_has_no_more_live_heap_after_ten_minutes_than_after_twenty_seconds() {
    let run = |seconds: u64| {
        Run::of(&example("logger.scm"), seconds * 1000, [(0, Input::Analog(0, 700))])
    };
    // Until 16 seconds, the times at which the threads wake need no box.
    let (early, late) = (run(20), run(600));
    assert!(late.live_heap <= early.live_heap, "{} grew to {}", early.live_heap, late.live_heap);
    assert!(late.output.lines().all(|line| line == "700"));
    assert!((540..=600).contains(&late.output.lines().count()));
    assert!((1100..=1201).contains(&late.signals(13).len()));
}

#[test]
fn threads_that_start_threads_leave_nothing_behind() {
    let relay = "(define (relay) (sleep-ms 100) (spawn relay) (display #\\.)) (spawn relay)";
    // For a moment in each round, two threads are alive.
    let leanest = |time: u64| {
        let runs = [0, 50].map(|later| Run::of(relay, time + later, []));
        runs.into_iter().min_by_key(|run| run.live_heap).unwrap()
    };
    let (early, late) = (leanest(20_000), leanest(60_000));
    assert!(late.output.len() > 500, "{}", late.output.len());
    assert!(late.live_heap <= early.live_heap, "{} grew to {}", early.live_heap, late.live_heap);
}

#[test]
fn a_sleeper_preempts_a_busy_thread_on_time() {
    let source = "(spawn (lambda () (do ((at 0 (+ at 100)) (lit #t (not lit))) (#f)
                                      (sleep-until (+ at 103))
                                      (set! $led lit))))
                  (let spin () (spin))";
    let run = Run::of(source, 1050, []);
    assert_eq!(run.changes.len(), 10);
    for (due, (time, ..)) in (103..).step_by(100).zip(run.changes) {
        assert!((due..=due + 4).contains(&time), "{time} for {due}");
    }
}

#[test]
fn the_tachometer_counts_every_pulse() {
    let edges = (0..600).map(|edge| (100_000 + edge * 1000, Input::Pin(2, Some(edge % 2 == 0))));
    assert_eq!(Run::of(&example("tachometer.scm"), 2100, edges).output, "300\n0\n");
}
