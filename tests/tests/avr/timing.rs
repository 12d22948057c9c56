//! Steps are short, events are not lost, and time on the board is the simulator's.

use smidge_prebuilt::STORE_ALIGNMENT;
use smidge_tests::command::{Scratch, root};
use smidge_tests::simavr::{self, Emulator, MILLISECOND, SECOND, UNO, Variant};
use xtask::avr::measure;
use xtask::bench::programs;
use xtask::editions;
use xtask::firmware::{self, Target as _};

use crate::{in_parallel, output};

#[test]
fn no_step_lasts_over_a_millisecond() {
    in_parallel(&programs::all_in("steps").unwrap(), |file| {
        for flags in [&[][..], &["--in-place"]] {
            let uno = simavr::boot(UNO, Variant::Probe, &simavr::compile_file(UNO, file, flags));
            let steps = measure::steps(uno, file).unwrap();
            let is_good = steps.longest <= MILLISECOND && steps.spare_stack >= 64;
            assert!(is_good, "{} {flags:?}: {steps:?}", file.display());
        }
    });
}

#[test]
fn nor_does_one_of_a_program_in_flash() -> anyhow::Result<()> {
    let quick = editions::of("uno")?.into_iter().find(|edition| edition.name == "quick").unwrap();
    let mut recipe = UNO.recipe_for_edition(&quick);
    recipe.arguments.push("--features=probe".into());
    let elf = xtask::output_folder("firmware")?.join("uno-quick-probe.elf");
    UNO.link(recipe, &elf)?;
    let store = (firmware::size(&UNO, &elf)?.flash as usize).next_multiple_of(STORE_ALIGNMENT);

    let mut files = programs::all_in("steps")?;
    // This edition has no SPI.
    files.retain(|file| !file.ends_with("peripherals.scm"));
    in_parallel(&files, |file| {
        let mut uno = Emulator::new(UNO, &elf).unwrap();
        uno.set_flash(store, &simavr::compile_file(UNO, file, &["--in-place"])).unwrap();
        let longest = measure::longest_step(&mut uno, file).unwrap();
        assert!(longest <= MILLISECOND, "{}: {longest}", file.display());
    });
    Ok(())
}

#[test]
fn a_thousand_edges_reach_the_handler_while_the_program_allocates() {
    let mut uno = simavr::uno(
        "(define edges 0)
         (define kept (make-list 200 0))
         (attach-int 0 (lambda () (set! edges (+ edges 1))) change)
         (let churn ((scrap '()))
           (if (digital-read 4) (display (length scrap)) (churn (list edges (cdr kept)))))
         (for-each (lambda (n) (display \" \") (display n)) (list edges $lost-events (length kept)))
         (newline)",
    );
    let period = SECOND / 200;
    for edge in 0..1000 {
        uno.drive_at(SECOND / 4 + edge * period, 2, edge % 2 == 0);
    }
    uno.drive_at(SECOND / 2 + 1000 * period, 4, true);
    assert_eq!(output(&mut uno, 1), "2 1000 0 200\n");
}

#[test]
fn events_that_find_the_queue_full_are_counted() {
    let mut uno = simavr::uno(
        "(define edges 0)
         (attach-int 1 (lambda () (set! edges (+ edges 1))) rising)
         (without-interrupts (lambda () (sleep-ms 200)))
         (sleep-ms 1500)
         (display edges) (display \" \") (display $lost-events) (newline)",
    );
    for edge in 0..600 {
        uno.drive_at(50 * MILLISECOND + edge * MILLISECOND / 5, 3, edge % 2 == 0);
    }
    // Eight wait in the queue, and 255 more in the pin's own count.
    assert_eq!(output(&mut uno, 1), "263 37\n");
}

/// The milliseconds at which the LED changes in the simulator's trace of `blink.scm`.
fn simulated_blinks() -> Vec<f64> {
    let scratch = Scratch::new();
    scratch.write("blink.scm", std::fs::read(root().join("examples/blink.scm")).unwrap());
    scratch.smidge("run blink.scm --board uno --for 2750ms --vcd blink.vcd").success();
    let trace = scratch.read("blink.vcd");
    let mut parser = vcd::Parser::new(&trace[..]);
    let (count, unit) = parser.parse_header().unwrap().timescale.unwrap();
    let (mut now, mut changes, mut lit) = (0.0, Vec::new(), None);
    for command in parser.map(Result::unwrap) {
        match command {
            vcd::Command::Timestamp(time) => {
                now = time as f64 * f64::from(count) * unit.fraction() * 1000.0;
            }
            vcd::Command::ChangeScalar(wire, vcd::Value::V1) => {
                lit = Some(wire);
                changes.push(now);
            }
            vcd::Command::ChangeScalar(wire, _) if lit == Some(wire) => changes.push(now),
            _ => {}
        }
    }
    changes
}

#[test]
fn blink_toggles_every_half_second_as_in_the_simulator() {
    let eeprom = simavr::compile_file(UNO, &root().join("examples/blink.scm"), &[]);
    let mut uno = simavr::boot(UNO, Variant::Stock, &eeprom);
    uno.watch(13).unwrap();
    uno.run_for(2750 * MILLISECOND).unwrap();
    let emulated: Vec<_> =
        uno.log().edges_of(13).map(|edge| edge.cycle as f64 / MILLISECOND as f64).collect();
    let simulated = simulated_blinks();
    assert_eq!((emulated.len(), simulated.len()), (6, 6));
    assert!(emulated[0] < 500.0, "it starts within half a second of reset");
    for index in 1..6 {
        assert!((emulated[index] - emulated[index - 1] - 500.0).abs() <= 2.0, "{emulated:?}");
        let since_start = |times: &[f64]| times[index] - times[0];
        let drift = since_start(&emulated) - since_start(&simulated);
        assert!(drift.abs() <= 2.0, "{emulated:?} against {simulated:?}");
    }
}

#[test]
fn the_clocks_and_the_timers_keep_time() {
    let mut uno = simavr::uno(
        "(define beats 0)
         (attach-timer 0 (lambda () (set! beats (+ beats 1))) 30)
         (let wait () (when (< $micros 3000000) (wait)))
         (display beats) (newline)
         (let wait () (when (< $tick 4000) (wait)))
         (newline)",
    );
    assert_eq!(output(&mut uno, 2), "99\n\n");
    let sent = &uno.log().uart;
    assert!(sent[0].cycle.abs_diff(3 * SECOND) < 4 * MILLISECOND, "{sent:?}");
    assert!(sent[3].cycle.abs_diff(4 * SECOND) < 3 * MILLISECOND, "{sent:?}");
}

#[test]
fn the_chip_sleeps_while_the_program_does() {
    let mut uno = simavr::uno("(sleep-ms 5000)");
    uno.run_for(SECOND / 10).unwrap();
    uno.start_profile().unwrap();
    uno.run_for(SECOND).unwrap();
    let awake: u64 = uno.profile().unwrap().iter().map(|sample| sample.cycles).sum();
    assert!((1..SECOND / 4).contains(&awake), "awake for {awake} cycles");
}
