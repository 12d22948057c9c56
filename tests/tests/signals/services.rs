//! The general signals, without a driver.

use smidge_tests::command::{Scratch, smidge_on};
use smidge_tests::simavr::{MEGA, MILLISECOND, SECOND, UNO, Wired};

use crate::{BOARDS, MICROSECOND, assert_prints, running, simulate};

#[test]
fn the_simulator_times_pulses_exactly_and_sleeps_closely() {
    let source = "(display (pulse-in 3 #t)) (newline) (display (pulse-in 3 0 50000.0)) (newline)
        (for-each (lambda (time)
                    (let ((start $micros))
                      (sleep-us time)
                      (let ((end $micros)) (display (<= (- time 5) (ticks-between start end) (+ time long))))))
                  '(10 149 150 999.5 5001 250000))";
    let stimulus =
        "5001us pin 3 high\n+37us pin 3 low\n12ms pin 3 high\n13ms pin 3 low\n+1234us pin 3 high";
    // Reading the clock takes an AVR over 30 µs. An Uno's editions with `pulse-in` lack
    // `fast-numbers`, so there a float or a large argument is slow to look at.
    for (board, long) in [("uno", 400), ("mega", 100), ("desktop", 20)] {
        let source = &format!("(define long {long}) {source}");
        assert_eq!(simulate(board, source, "", stimulus).success(), "37\n1234\n#t#t#t#t#t#t");
    }
}

#[test]
fn a_tone_ends_by_itself_or_is_replaced_or_stopped() {
    let source = "Tone 8, 261.6, 50 : SleepMs 100 : Tone 8, 440 : NoTone 9 : SleepMs 100
                  Tone 9, 880 : SleepMs 100 : NoTone 9 : SleepMs 100";
    let scratch = Scratch::with("a.bas", source);
    scratch.write(
        "a.test",
        "program a.bas\nboard mega\n40ms expect pin 8 tone 262\n60ms expect pin 8 low
         150ms expect pin 8 tone 440\n250ms expect pin 8 low\n+0s expect pin 9 tone 880
         350ms expect pin 9 low",
    );
    scratch.smidge("test a.test").success();

    let mut uno = crate::uploaded(UNO, &scratch.path("a.bas"));
    uno.watch(8).and_then(|()| uno.watch(9)).and_then(|()| uno.run_for(SECOND)).unwrap();
    let cycles = [8, 9].map(|pin| uno.log().edges_of(pin).count() as f64 / 2.0);
    assert!(
        matches!(cycles, [57.0..=60.0, 86.0..=90.0]) && cycles.iter().all(|n| n.fract() == 0.0)
    );
}

#[test]
fn a_program_or_a_board_may_have_its_own_tone() {
    let source = "(import (scheme base) (scheme write) (smidge board))
                  (define (tone x) (* x 2)) (display (tone 4))";
    assert_eq!(smidge_on("a.scm", source, "run a.scm").success(), "8");
    let scratch = Scratch::with("a.scm", "(tone 5)");
    scratch.write("a.bas", "Tone 5");
    scratch
        .write("own.toml", "base = 'uno'\n[[svc]]\nname = 'tone'\narity = 1\nsimulate.log = true");
    for file in ["a.scm", "a.bas"] {
        scratch.smidge(&format!("run {file} --board own.toml")).failure(0, &["tone"]);
    }
}

#[test]
fn a_train_of_edges_is_captured_while_a_remote_listens() {
    let source = "(import (smidge drivers remote))
        (define remote (make-remote 6))
        (define times (make-bytevector 70 0))
        (sleep-until 190)
        (display (capture-edges! 5 times 128 100000)) (newline)
        (do ((i 0 (+ i 1))) ((= i 6)) (display (bytevector-u8-ref times i)) (newline))
        (display (remote-wait! remote)) (newline) (display (remote-wait! remote)) (newline)";
    let wiring = "remote out 5\nremote out 6 name other";
    let stimulus = "80ms other send 0 7\n210ms remote send 1 2\n600ms other send 0 8";
    assert_prints(source, wiring, stimulus, "67\n70\n35\n4\n13\n4\n4\n7\n8\n");
}

#[test]
fn a_handlers_pulse_in_leaves_the_programs_to_finish() {
    let source =
        "(attach-timer 0 (lambda () (detach-timer 0) (display (pulse-in 4 #t)) (newline)) 5)
                  (display (pulse-in 3 #t))";
    let stimulus = "10ms pin 4 high\n+100us pin 4 low\n20ms pin 3 high\n+300us pin 3 low";
    assert_eq!(simulate("uno", source, "", stimulus).success(), "100\n300");
}

#[test]
fn any_pin_raises_events() {
    let source = "(define (say n) (lambda () (display n) (newline)))
        (pin-mode 7 input-pullup) (pin-mode 8 input-pullup) (pin-mode 12 input-pullup)
        (attach-pin 7 (say 1) falling) (attach-pin 8 (say 2) rising) (attach-pin 12 (say 3) change)
        (sleep-ms 300) (detach-pin 7)";
    let stimulus =
        "50ms encoder turn 1\n200ms encoder press\n+9ms encoder release\n400ms encoder turn 1";
    assert_prints(source, "encoder a 7 b 8 button 12", stimulus, "1\n2\n3\n3\n2\n");
}

#[test]
fn pulses_and_bits_have_their_times() {
    let source = "(send-pulses 7 #t #(9000 4500 560 150 1690)) (sleep-ms 1)
                  (send-bits 7 #u8(#x7f) 10000 30000 40000 5000)";
    let mut uno = running(UNO, source);
    uno.watch(7).and_then(|()| uno.run_for(50 * MILLISECOND)).unwrap();
    let edges: Vec<_> = uno.log().edges_of(7).map(|edge| edge.cycle).collect();
    let times: Vec<_> = edges.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let assert_near = |found: &[u64], wanted: &[u64], margin| {
        let mut pairs = found.iter().zip(wanted);
        assert!(pairs.all(|(one, other)| one.abs_diff(other * MICROSECOND) <= margin), "{found:?}");
    };
    assert_eq!(times.len(), 21);
    assert_near(&times[..5], &[9000, 4500, 560, 150, 1690], 20 * MICROSECOND);
    assert_near(&times[6..10], &[10, 30, 40, 5], MICROSECOND / 4);
}

#[test]
fn the_clock_loses_nothing_during_a_long_strip() {
    let source = "(import (smidge drivers ws2812)) (define strip (make-ws2812 6 300))
        (do () ((>= $tick 1000)) (ws2812-show! strip)) (newline)";
    let mut uno = running(UNO, source);
    uno.run_until_lines(2 * SECOND, 1).unwrap();
    assert!((1000..1020).contains(&(uno.log().uart[0].cycle / MILLISECOND)));
}

#[test]
fn spi_has_a_speed_and_moves_whole_buffers() {
    let source = "(define answer (bytevector 64 0 0 0 0 #x95 255 255))
        (pin-mode 9 output) (digital-write 9 #t) (sleep-ms 2)
        (spi-settings 400000 0) (spi-read! (make-bytevector 10)) (digital-write 9 #f)
        (spi-swap! answer) (display (bytevector-u8-ref answer 7)) (newline)";
    for board in BOARDS {
        let mut chip = running(board, source);
        let (wiring, card) = ("sd-card select 9 image a.img", Box::new(vec![0; 512]));
        let wired = Wired::with_card(&mut chip, board, wiring, "", Some(card));
        assert_eq!(chip.run_until_lines(SECOND, 1).unwrap(), "1\n");
        assert_eq!(wired.complaints(), [""; 0]);
    }
    let source = "(spi-settings 1000000 3) (define long (make-bytevector 300 5))
        (spi-write #u8(1 2)) (spi-swap! long) (display (bytevector-u8-ref long 299))
        (display (bitwise-and (peek #x4c) 15)) (newline)";
    let mut uno = running(UNO, source);
    assert_eq!(uno.run_until_lines(SECOND, 1).unwrap(), "25013\n");
    assert_eq!(uno.log().spi.len(), 302);
}

#[test]
fn further_uarts_send_and_receive() {
    let source = "(uart-begin 2 9600) (uart-write 2 \"AT\\n\") (display (uart-read 2))
        (do () ((uart-ready? 2))) (display (uart-read 2)) (display (uart-read 2)) (newline)";
    let outcome = simulate("mega", source, "", "20ms uart2 \"OK\"");
    assert_eq!(outcome.failure(0, &["uart2 \"AT\\n\""]).stdout, "-17975\n");

    for number in 1..=3 {
        let source = format!(
            "(uart-begin {number} 9600) (uart-write {number} #u8(65 200)) (sleep-ms 10)
             (do ((i 0 (+ i 1))) ((= i 3) (newline)) (display (uart-read {number})))"
        );
        let mut mega = running(MEGA, &source);
        mega.run_for(200 * MILLISECOND).unwrap();
        mega.loop_back(number).unwrap();
        assert_eq!(mega.run_until_lines(SECOND, 1).unwrap(), "65200-1\n");
    }
}
