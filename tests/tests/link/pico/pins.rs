//! Levels, pulses, the ADC and pin interrupts.

use super::{Bench, with_imports};

#[test]
fn pins_are_driven_read_and_released_by_a_fault() {
    let mut pico = Bench::new();
    for command in ["drive 10 1", "drive 11 0", "analog 1 2048", "analog 4 4095"] {
        pico.ask(command);
    }
    let source = "(pin-mode gp8 output) (digital-write gp8 #t) (set! $led #t)
        (pin-mode 11 input-pullup) (pin-mode 12 input-pullup) (pin-mode 24 output)
        (display (map digital-read '(8 10 11 12)))
        (display (list (analog-read 0) (analog-read a1) (analog-read 4)))";
    assert_eq!(pico.run(source).success(), "(#t #t #f #t)(0 512 1023)");
    let states = [8, 25, 12, 13, 24].map(|pin| pico.ask(&format!("pin {pin}")));
    assert_eq!(states, ["High", "High", "InputPullUp", "Input", "Input"]);

    let source = "(pin-mode 8 output) (analog-write 2 255) (spi-transfer 0) (analog-read 5)";
    pico.run(source).failure(1, &["no such pin"]);
    assert_eq!([8, 2, 18].map(|pin| pico.ask(&format!("pin {pin}"))), ["Input"; 3]);
}

#[test]
fn pwm_and_servos_share_slices_and_give_way_to_digital_write() {
    let mut pico = Bench::new();
    let source = "(analog-write 0 64) (analog-write 1 191) (analog-write 25 1)
        (analog-write 2 51) (%servo-pulse 3 1500)
        (analog-write 6 51) (%servo-pulse 7 1500) (digital-write 7 #t)
        (analog-write 10 255) (digital-write 10 #f)
        (sleep-ms 70)";
    pico.run(source).success();
    for (pin, state) in [
        (0, "Pulses 256 1020"),
        (1, "Pulses 764 1020"),
        (25, "Pulses 4 1020"),
        (2, "Pulses 4000 20000"),
        (3, "Pulses 1500 20000"),
        (6, "Pulses 204 1020"),
        (7, "High"),
        (10, "Low"),
    ] {
        assert_eq!(pico.ask(&format!("pin {pin}")), state, "pin {pin}");
    }
    pico.run("(analog-write 16 1)").failure(1, &["no such pin"]);
}

#[test]
fn edges_reach_a_late_handler_and_are_counted_and_timed() {
    let mut pico = Bench::new();
    let source = r#"(define calls 0)
        (attach-int 0 (lambda () (set! calls (+ calls 1))) rising)
        (%count-edges 7 change)
        (without-interrupts
          (lambda ()
            (display "ready\n")
            (let wait () (when (< (%edge-count 7) 1000) (sleep-ms 5) (wait)))))
        (sleep-ms 20)
        (define gap (- (%edge-time 7 1000) (%edge-time 7 997)))
        (display (list calls $lost-events (%edge-count 0) (%edge-count 7) (<= 295 gap 305)))
        (newline)"#;
    pico.desk.scratch.write("edges.scm", with_imports(source));
    let monitor = pico.desk.background("upload edges.scm --monitor");
    monitor.expect("ready");
    pico.ask("toggle 2 200 100");
    pico.wait(25);
    pico.ask("toggle 21 1000 100");
    monitor.expect("(100 0 100 1000 #t)");
}
