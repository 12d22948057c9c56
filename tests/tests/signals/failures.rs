//! Gadgets that are missing or send nonsense, and programs that ask for what cannot be.

use crate::{assert_prints, simulate};

/// `(try limit expression)` prints the value or the error, and says so if that took over `limit` ms.
const TRY: &str = "(define (attempt limit thunk)
      (let* ((start $tick)
             (value (guard (trouble (#t (error-object-message trouble))) (thunk)))
             (late? (> (ticks-between start $tick) limit)))
        (display value)
        (when late? (display \" late\"))
        (newline)))
    (define-syntax try (syntax-rules () ((_ limit body) (attempt limit (lambda () body)))))";

#[test]
fn a_dht22_is_missing_or_damaged_and_then_recovers() {
    let source = format!(
        "(import (smidge drivers dht22)) {TRY} (define sensor (make-dht22 2))
         (do ((n 0 (+ n 1))) ((= n 3)) (sleep-ms 2020) (try 25 (exact (dht22-humidity sensor))))"
    );
    let stimulus = "1s dht22 corrupt\n3s dht22 unplug\n4.5s dht22 plug";
    let expected = "dht22: bad checksum on pin\ndht22: no answer on pin\n50\n";
    assert_prints(&source, "dht22 data 2", stimulus, expected);
}

#[test]
fn a_ds18b20_is_missing_or_damaged_and_has_every_resolution() {
    let source = format!(
        "(import (smidge drivers ds18b20)) {TRY}
         (define (measure sensor) (exact (* 16 (ds18b20-temperature sensor))))
         (define sensor (make-ds18b20 4))
         (try 900 (measure sensor))
         (try 900 (measure (make-ds18b20 4 (make-bytevector 8 7))))
         (try 10 (measure (make-ds18b20 5)))
         (ds18b20-resolution! sensor 9)
         (try 130 (measure sensor))"
    );
    let expected = "ds18b20: bad checksum on pin\nds18b20: no answer on pin\n\
                    ds18b20: no answer on pin\n-168\n";
    assert_prints(&source, "ds18b20 data 4 temperature -10.125", "0 ds18b20 corrupt", expected);
}

#[test]
fn a_search_finds_every_thermometer() {
    let source = "(import (smidge drivers one-wire))
        (for-each (lambda (address) (display (bytevector-u8-ref address 1)) (newline))
                  (one-wire-addresses 4))";
    let wiring = [5, 6, 7, 12].map(|n| format!("ds18b20 data 4 name n{n} serial {n}\n")).concat();
    assert_prints(source, &wiring, "0 n5 temperature 20", "12\n6\n5\n7\n");
}

#[test]
fn pulses_that_never_come() {
    let source = format!(
        "(import (smidge drivers hc-sr04)) {TRY}
         (try 310 (hc-sr04-distance (make-hc-sr04 7 8)))
         (try 60 (pulse-in 8 #t 50000))"
    );
    let expected = "hc-sr04: no answer on pin\npulse-in: no pulse on pin\n";
    assert_prints(&source, "remote out 5", "600ms remote repeat", expected);
}

#[test]
fn edges_that_never_come_and_a_damaged_key() {
    let source = format!(
        "(import (smidge drivers remote)) {TRY}
         (define remote (make-remote 5))
         (try 60 (capture-edges! 8 (make-bytevector 4) 4 50000))
         (try 900 (remote-wait! remote))
         (try 900 (remote-wait! remote))"
    );
    let stimulus =
        "600ms remote corrupt\n+0s remote send 1 2\n+0s remote repeat\n+0s remote send 1 3";
    let expected = "capture-edges!: no edge on pin\nremote: bad checksum on pin\n3\n";
    assert_prints(&source, "remote out 5", stimulus, expected);
}

#[test]
fn wrong_arguments_are_errors() {
    let cases = [
        ("(tone 8 30)", "out of range"),
        ("(tone 8 440 65536)", "out of range"),
        ("(tone 200 440)", "no such pin"),
        ("(pulse-in 200 #t)", "no such pin"),
        ("(pulse-in 2 #t 60000001)", "out of range"),
        ("(capture-edges! 2 (make-bytevector 4) 5 100)", "out of range"),
        ("(send-bits 2 #u8(1) 1 1 1 65536)", "out of range"),
        ("(send-pulses 2 #t #(200 -1))", "out of range"),
        ("(for-each (lambda (pin) (attach-pin pin newline change)) '(2 3 4 5 6))", "out of range"),
        ("(spi-settings 100000 0)", "out of range"),
        ("(spi-read! #u8(1))", "constant"),
        ("(uart-begin 4 9600)", "no such pin"),
        ("(uart-write 1 65)", "does not answer"),
        ("(ws2812-set! (make-ws2812 6 8) 8 0 0 0)", "ws2812: there is no light 8"),
        ("(ws2812-fill! (make-ws2812 6 8) 0 256 0)", "ws2812: a level is from 0 to 255, not 256"),
        ("(stepper-speed! (make-stepper 2 3 4 5) 0)", "stepper: the steps in a second"),
        ("(play-melody 8 \"a:d=4:c,x\")", "melody: cannot read the text at character 9"),
        ("(play-melody 8 \"c,d\")", "melody: cannot read"),
        ("(play-melody 8 \"a:b=0:c\")", "melody: cannot read"),
        ("(microbit-pixel! 5 0 #t)", "microbit: there is no pixel at 5 0"),
    ];
    let imports =
        ["ws2812", "stepper", "melody", "microbit"].map(|it| format!("(smidge drivers {it})"));
    for (call, message) in cases {
        let source = format!("(import {}) {call}", imports.join(" "));
        simulate("mega", &source, "", "").failure(1, &[message]);
    }
}
