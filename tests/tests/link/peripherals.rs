//! The Cortex-M boards' peripherals, as far as QEMU has them.

use smidge_tests::emulated::Emulator;

on_boards!(keeps_time_and_runs_timers: microbit stm32f405 pico);
fn keeps_time_and_runs_timers(board: &str) {
    let (_emulator, desk) = Emulator::start(board);
    let source = "(define start $tick) (define micros $micros) (define rung 0)
        (attach-timer 0 (lambda () (set! rung (+ rung 1))) 10)
        (sleep-ms 55)
        (display (list (>= (- $tick start) 55) (>= (- $micros micros) 53000) (>= rung 1)))
        (exit)";
    assert_eq!(desk.upload(source, "--monitor").success(), "(#t #t #t)");
}

on_boards!(has_the_simulators_errors);
fn has_the_simulators_errors(board: &str) {
    let (_emulator, desk) = Emulator::start(board);
    for (source, fault) in [
        ("(digital-write 99 #t)", "no such pin"),
        ("(digital-read -1)", "no such pin"),
        ("(pin-mode 2 3)", "out of range"),
        ("(analog-read 16)", "no such pin"),
        ("(analog-write 19 1)", "no such pin"),
        ("(setting-ref 3072)", "out of range"),
        ("(i2c-transfer 128 (bytevector 0) (bytevector))", "out of range"),
    ] {
        desk.upload(source, "--monitor").failure(1, &[fault]);
        desk.scratch.smidge(&format!("run program.scm --board {board}")).failure(1, &[fault]);
    }
}

on_boards!(does_not_wait_for_absent_peripherals: microbit stm32f405);
fn does_not_wait_for_absent_peripherals(board: &str) {
    let (_emulator, desk) = Emulator::start(board);
    desk.upload("(analog-read 0)", "--monitor").failure(1, &["does not answer"]);
}

on_boards!(keeps_settings_apart_from_the_program: uno mega microbit pico);
fn keeps_settings_apart_from_the_program(board: &str) {
    let (mut emulator, desk) = Emulator::start(board);
    // On flash, this many changes fill the log twice.
    let source = "(display (setting-ref 15))
        (do ((n 0 (+ n 1))) ((= n 140)) (setting-set! (modulo n 16) n))";
    assert_eq!(desk.upload(source, "--monitor").success(), "255");
    desk.smidge("erase").success();
    emulator.reset();
    let source = "(display (setting-ref 0)) (display (setting-ref 15))";
    assert_eq!(desk.upload(source, "--monitor").success(), "128127");
}

#[test]
fn the_microbit_drives_its_led_and_pulses() {
    const DRIVEN: u32 = 0x5000_0504;
    const OUTPUTS: u32 = 0x5000_0514;
    let (Emulator::Arm(mut chip), desk) = Emulator::start("microbit") else { unreachable!() };
    desk.upload("(set! $led #t) (analog-write 3 255)", "--monitor").success();
    let (row, column, pad) = (1 << 13, 1 << 4, 1 << 3);
    let mut bits = |register| chip.read_word(register).unwrap() & (row | column | pad);
    assert_eq!((bits(OUTPUTS), bits(DRIVEN)), (row | column | pad, row | pad));

    let pulses = "(analog-write 3 128)
        (define (await level) (unless (eq? level (digital-read 3)) (await level)))
        (for-each await '(#t #f #t #f))";
    desk.upload(pulses, "--monitor").success();
    assert_eq!(bits(OUTPUTS), column | pad);
}

#[test]
fn the_microbit_takes_a_pin_from_pwm_and_finds_no_i2c_device() {
    let (_emulator, desk) = Emulator::start("microbit");
    let source = "(define (stays level)
          (let ((start $tick))
            (let loop () (and (eq? level (digital-read 3)) (or (> (- $tick start) 50) (loop))))))
        (analog-write 3 250) (sleep-ms 30) (digital-write 3 #f) (display (stays #f))
        (analog-write 3 5) (sleep-ms 30) (digital-write 3 #t) (display (stays #t))
        (display (guard (_ (#t (map digital-read (list p19 p20)))) (i2c-write 80 (bytevector))))";
    assert_eq!(desk.upload(source, "--monitor").success(), "#t#t(#t #t)");
}

on_boards!(has_signals: microbit stm32f405);
/// QEMU's pins have no timing, so this shows only that each call ends, and as it should.
fn has_signals(board: &str) {
    let (_emulator, desk) = Emulator::start(board);
    let source = "(import (smidge drivers ws2812))
        (define start $micros)
        (tone 2 440 20) (sleep-us 3000) (no-tone 2)
        (display (>= (ticks-between start $micros) 2900))
        (ws2812-show! (make-ws2812 3 8))
        (attach-pin 1 newline rising) (detach-pin 1)
        (pulse-in 1 #t 2000)";
    assert_eq!(desk.upload(source, "--monitor").failure(1, &["pulse-in: no pulse"]).stdout, "#t");
}

#[test]
fn the_microbits_display_lights_its_rows_in_turn() {
    let (_emulator, desk) = Emulator::start("microbit");
    // For each row of wires, once it is high, the columns that are low.
    let source = "(import (smidge drivers microbit))
        (define (columns row)
          (and (digital-read (+ 13 row))
               (do ((column 8 (- column 1))
                    (low '() (if (digital-read (+ 4 column)) low (cons column low))))
                   ((< column 0) low))))
        (microbit-show! \"#...# ..... ..#.. ..... .#...\")
        (do ((row 0 (+ row 1))) ((= row 3) (exit))
          (let look ((low #f))
            (if low (display low) (look (without-interrupts (lambda () (columns row)))))))";
    assert_eq!(desk.upload(source, "--monitor").success(), "(0 2)(2 6)()");
}
