//! The firmware's timing in simavr, while another thread allocates. Run with `--nocapture`, the tests
//! print what they measured. `SIGNAL_ROUNDS=100` asks for that many frames, and eight times the pulses.

use std::fmt::Write;

use smidge_tests::simavr::{Arduino, MEGA, MILLISECOND, SECOND, UNO};
use xtask::firmware::Target as _;

use crate::{BOARDS, MICROSECOND, emulate, running};

/// A thread that keeps the collector busy, except while `idle?` is set.
const CHURN: &str = "(define idle? #f)
    (spawn (lambda ()
             (let churn ((kept '()) (count 0))
               (when idle? (sleep-ms 20))
               (if (= count 12) (churn '() 0) (churn (cons (make-vector 3 count) kept) (+ count 1))))))";

fn rounds() -> usize {
    std::env::var("SIGNAL_ROUNDS").map_or(3, |count| count.parse().unwrap())
}

#[test]
fn tones_are_within_half_a_per_cent_and_last_their_time() {
    let pitches = [31u64, 65, 262, 440, 977, 1047, 3907, 3951, 4186, 7902, 12_345, 20_000, 38_000];
    let list: Vec<_> = pitches.iter().map(u64::to_string).collect();
    let source = format!(
        "{CHURN} (for-each (lambda (hertz) (tone 7 hertz 100) (sleep-ms 200)) '({}))",
        list.join(" ")
    );
    for board in BOARDS {
        let mut chip = running(board, &source);
        chip.watch(7).unwrap();
        chip.run_for(3 * SECOND).unwrap();
        let edges: Vec<_> = chip.log().edges_of(7).collect();
        let notes: Vec<_> =
            edges.chunk_by(|one, next| next.cycle - one.cycle < 40 * MILLISECOND).collect();
        assert_eq!(notes.len(), pitches.len());
        let mut worst = 0f64;
        for (note, hertz) in notes.into_iter().zip(pitches) {
            assert_eq!(note.len() as u64, 2 * hertz.div_ceil(10), "{hertz} Hz");
            let cycles = (note[note.len() - 1].cycle - note[0].cycle) as f64;
            let found = SECOND as f64 * (note.len() - 1) as f64 / 2.0 / cycles;
            worst = worst.max((found / hertz as f64 - 1.0).abs());
            assert!(worst < 0.005, "{hertz} Hz came out as {found}");
        }
        println!("{}: tones are within {:.3}%", board.name(), worst * 100.0);
    }
}

/// The worst error in microseconds, over pulses that begin at many phases of the clock.
fn pulse_error(board: Arduino, pin: u8) -> f64 {
    let source = format!(
        "{CHURN} (do () (#f)
                   (let ((width (pulse-in {pin} #t))) (display width) (newline)))"
    );
    let mut chip = running(board, &source);
    chip.drive(pin, false).unwrap();
    let numbers = (0..8 * rounds() as u64).map(|index| index * 37 % 200);
    let widths: Vec<_> = numbers.map(|n| 12 * MICROSECOND + n * n * 7 + n % 2 * 3).collect();
    for (place, width) in (1..).zip(&widths) {
        let start = place * (70 * MILLISECOND + 1237);
        chip.drive_at(start, pin, true);
        chip.drive_at(start + width, pin, false);
    }
    let text = chip.run_until_lines(rounds() as u64 * SECOND, widths.len()).unwrap();
    let errors = text.lines().zip(widths).map(|(line, width)| {
        (line.parse::<f64>().expect(line) - width as f64 / MICROSECOND as f64).abs()
    });
    let worst = errors.fold(0.0, f64::max);
    println!("{} pin {pin}: pulse-in is within {worst:.1} µs", board.name());
    worst
}

#[test]
fn pulse_in_is_within_8_microseconds() {
    assert!(pulse_error(UNO, 7) <= 8.0);
    assert!(pulse_error(MEGA, 12) <= 8.0);
}

#[test]
fn pulse_in_is_within_24_microseconds_on_a_pin_that_is_sampled() {
    assert!(pulse_error(MEGA, 7) <= 24.0);
}

#[test]
fn sleep_us_is_within_20_microseconds() {
    for time in [1, 10, 25, 44, 45, 100, 149, 150, 300, 999, 5001, 20_000, 70_000] {
        let source = format!(
            "(pin-mode 7 output)
             (define (pulse time) (digital-write 7 #t) (sleep-us time) (digital-write 7 #f))
             (do () (#f) (sleep-ms 2) (pulse {time}))"
        );
        let mut uno = running(UNO, &source);
        uno.watch(7).unwrap();
        uno.run_until(3 * SECOND, |log| log.edges.len() >= 40).unwrap();
        let errors = uno.log().pulses(7).into_iter();
        let errors: Vec<_> = errors.map(|cycles| (cycles / MICROSECOND) as i64 - time).collect();
        let (least, most) = (errors.iter().min().unwrap(), errors.iter().max().unwrap());
        println!("sleep-us {time} is {least} to {most} µs too long");
        assert!(*least >= 0 && *most <= 20, "{time}: {errors:?}");
    }
}

/// Checks some frames. `frame` adds the stimulus and the line expected for the one with that number.
fn assert_frames(source: &str, wiring: &str, frame: impl Fn(i32) -> (String, String)) {
    let (mut stimulus, mut expected) = (String::new(), String::new());
    for (event, line) in (0..rounds() as i32).map(frame) {
        writeln!(stimulus, "{event}").and_then(|()| writeln!(expected, "{line}")).unwrap();
    }
    assert_eq!(emulate(UNO, source, wiring, &stimulus, rounds()), expected);
}

#[test]
fn dht22_frames_are_right() {
    let source = format!(
        "(import (smidge drivers dht22)) {CHURN}
         (define sensor (make-dht22 2))
         (define (show x) (display (exact (round (* x 10)))))
         (do ((due 1500 (+ due 2100))) (#f)
           (set! idle? #t) (sleep-until (- due 40)) (set! idle? #f) (sleep-until due)
           (show (dht22-temperature sensor)) (display \" \") (show (dht22-humidity sensor)) (newline))"
    );
    assert_frames(&source, "dht22 data 2", |n| {
        let (degrees, humidity) = (n * 12 - 399, n * 77 % 1000);
        let [first, second] = [degrees, humidity].map(|tenths| f64::from(tenths) / 10.0);
        let time = 1000 + n * 2100;
        let events = format!("{time}ms dht22 temperature {first}\n+0s dht22 humidity {second}");
        (events, format!("{degrees} {humidity}"))
    });
}

#[test]
fn ds18b20_frames_are_right() {
    let source = format!(
        "(import (smidge drivers ds18b20)) {CHURN}
         (define sensor (make-ds18b20 4))
         (do ((due 100 (+ due 1000))) (#f)
           (sleep-until due) (ds18b20-start! sensor)
           (set! idle? #t) (sleep-ms 720) (set! idle? #f)
           (display (exact (* (ds18b20-temperature sensor) 16))) (newline))"
    );
    assert_frames(&source, "ds18b20 data 4", |n| {
        let sixteenths = n * 29 - 880;
        let degrees = f64::from(sixteenths) / 16.0;
        (format!("{n}s ds18b20 temperature {degrees}"), sixteenths.to_string())
    });
}

#[test]
fn infrared_frames_are_right() {
    let source = format!(
        "(import (smidge drivers remote)) {CHURN}
         (define remote (make-remote 5))
         (do () (#f)
           (display (remote-wait! remote)) (display \" \") (display (remote-address remote)) (newline))"
    );
    assert_frames(&source, "remote out 5", |n| {
        let (address, command) = (if n % 2 == 0 { n } else { n * 257 + 256 }, n * 37 % 256);
        (format!("100ms remote send {address} {command}"), format!("{command} {address}"))
    });
}
