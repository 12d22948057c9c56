//! The drivers, by what they do to the pins.

use smidge_cli::simulator::{Input, Signal};
use smidge_tests::command::{Scratch, example};

use crate::Run;

#[test]
fn a_bouncing_press_counts_once_and_a_glitch_not_at_all() {
    let bounce = |start: u64, high: bool| {
        (0..7).map(move |n| (start + n * 1700, Input::Pin(2, Some(high == (n % 2 == 0)))))
    };
    let glitch = [(500_000, Input::Pin(2, Some(false))), (510_000, Input::Pin(2, None))];
    let inputs = bounce(100_000, false).chain(bounce(300_000, true)).chain(glitch);
    let run = Run::of(&example("button.scm"), 900, inputs.chain(bounce(700_000, false)));
    assert_eq!(run.output, "1\n2\n");
    assert_eq!(run.signals(13), [Signal::Level(true), Signal::Level(false)]);
}

#[test]
fn the_servo_follows_its_input() {
    let inputs = [(50_000, Input::Analog(0, 512)), (100_000, Input::Analog(0, 1023))];
    let mut signals = Run::of(&example("servo.scm"), 150, inputs).signals(9);
    signals.retain(|signal| matches!(signal, Signal::Pulse(1..)));
    assert_eq!(signals, [1000, 1500, 2000].map(Signal::Pulse));
}

#[test]
fn a_servo_is_kept_within_its_range() {
    let source = "(import (scheme base) (smidge board) (smidge drivers servo))
        (define servo (make-servo 10 600 2400))
        (for-each (lambda (angle) (servo-angle! servo angle)) '(-20 45.5 400))
        (sleep-ms 100)";
    assert!(Run::of(source, 50, []).signals(10).ends_with(&[600, 1055, 2400].map(Signal::Pulse)));
}

#[test]
fn a_servo_is_reversed_by_giving_its_longer_pulse_first() {
    let source = "(import (scheme base) (smidge board) (smidge drivers servo))
        (define servo (make-servo 10 2000 1000))
        (for-each (lambda (angle) (servo-angle! servo angle)) '(-20 45 400))
        (sleep-ms 100)";
    assert!(Run::of(source, 50, []).signals(10).ends_with(&[2000, 1750, 1000].map(Signal::Pulse)));
}

/// The last value that a MAX7219 on pins 11, 13 and 10 has latched for each register.
fn max7219_registers(run: &Run) -> [Option<u8>; 16] {
    let (mut data, mut word, mut registers) = (false, 0_u16, [None; 16]);
    for &(_, pin, signal) in &run.changes {
        match (pin, signal) {
            (11, _) => data = signal == Signal::Level(true),
            (13, Signal::Level(true)) => word = word << 1 | u16::from(data),
            (10, Signal::Level(true)) => registers[usize::from(word >> 8)] = Some(word as u8),
            _ => {}
        }
    }
    registers
}

#[test]
fn the_max7219_is_started_and_shows_a_picture() {
    let registers = max7219_registers(&Run::of(&example("heart.scm"), 1000, []));
    assert_eq!(registers[1..=8], [0, 0x66, 0xff, 0xff, 0xff, 0x7e, 0x3c, 0x18].map(Some));
    assert_eq!([9, 11, 12, 15].map(|register| registers[register]), [0, 7, 1, 0].map(Some));
}

#[test]
fn the_max7219_shows_a_number() {
    let source = "(import (scheme base) (smidge board) (smidge drivers max7219))
        (max7219-number! (make-max7219 11 13 10) -108)
        (sleep-ms 2000)";
    let registers = max7219_registers(&Run::of(source, 1000, []));
    assert_eq!(registers[1..=8], [0x7f, 0x7e, 0x30, 0x01, 0, 0, 0, 0].map(Some));
}

#[test]
fn the_lcd_has_four_rows_and_characters_of_its_own() {
    let scratch = Scratch::with(
        "a.scm",
        r#"(import (scheme base) (smidge drivers hd44780))
           (define lcd (make-lcd 8 9 4 5 6 7))
           (lcd-write! lcd "gone")
           (lcd-clear! lcd)
           (lcd-define-char! lcd 1 (make-bytevector 8 65))
           (lcd-cursor! lcd #t #f)
           (lcd-write! lcd "top")
           (lcd-move! lcd 17 2)
           (lcd-write! lcd -12)
           (lcd-move! lcd 1 3)
           (lcd-write! lcd #\λ)"#,
    );
    let rows =
        ["top", "", "                 -12", " ?"].map(|row| format!("|{row:20}|\n")).concat();
    scratch.smidge("run a.scm --board uno --lcd --lcd-size 20x4").failure(0, &[&rows]);
}
