//! Memory, and what the firmware does when a program or the EEPROM is wrong.

use smidge_bytecode::FaultCode;
use smidge_bytecode::message::{Request, frame};
use smidge_tests::simavr::{self, Emulator, MILLISECOND, SECOND, UNO, Variant};
use xtask::avr::measure::{self, PROBE};
use xtask::bench::programs::path;

use crate::output;

#[test]
fn the_uno_holds_320_pairs_with_native_stack_to_spare() {
    let eeprom = simavr::compile_file(UNO, &path("limits/pairs.scm"), &[]);
    let mut uno = simavr::boot(UNO, Variant::Stock, &eeprom);
    assert!(measure::live_pairs(&mut uno).unwrap() >= 320);
    assert!(measure::spare_stack(&uno, Variant::Stock).unwrap() >= 64);
}

/// Whether the loader, and so the firmware's loop, is still there.
pub fn answers(board: &mut Emulator) -> bool {
    let stop = postcard::to_stdvec(&Request::Stop).unwrap();
    let request: Vec<_> = frame::enclose(frame::REQUEST, 77, &stop).collect();
    let before = board.log().uart.len();
    board.send(&request).unwrap();
    board.run_for(20 * MILLISECOND).unwrap();
    let sent = &board.log().bytes()[before..];
    sent.windows(3).any(|bytes| bytes[0] == frame::REPLY && bytes[2] == 77)
}

#[test]
fn a_blank_or_damaged_eeprom_runs_nothing() {
    let whole = simavr::compile(UNO, "hello.scm", r#"(display "hello")"#, &[]);
    let mut damaged = whole.clone();
    *damaged.last_mut().unwrap() ^= 1;
    for eeprom in [&[][..], &[0; 1024], &damaged, &whole[..whole.len() - 1]] {
        let mut uno = simavr::boot(UNO, Variant::Probe, eeprom);
        uno.watch(PROBE).unwrap();
        uno.run_for(SECOND).unwrap();
        assert_eq!((uno.log().text(), uno.log().pulses(PROBE)), (String::new(), vec![]));
        assert!(answers(&mut uno));
    }
}

#[test]
fn a_fault_is_announced_and_the_loop_goes_on() {
    for (source, code) in [
        ("(car $tick)", FaultCode::NOT_A_PAIR),
        ("(let grow ((items '())) (grow (cons items items)))", FaultCode::OUT_OF_MEMORY),
        ("(define (deeper n) (+ 1 (deeper n))) (display (deeper 0))", FaultCode::OUT_OF_MEMORY),
    ] {
        let mut uno = simavr::uno(source);
        output(&mut uno, 9);
        assert_eq!(uno.log().fault(), Some(code), "{source}");
        assert!(answers(&mut uno));
    }
}

#[test]
fn a_fault_blinks_its_count() {
    for (source, count) in [("($tick)", 1), ("(car $tick)", 4), ("(quotient 1 (* 0 $tick))", 7)] {
        let mut uno = simavr::uno(&format!("(display {source})"));
        uno.watch(13).unwrap();
        uno.run_for(11 * SECOND).unwrap();
        let rises: Vec<_> = uno.log().edges_of(13).filter(|edge| edge.high).collect();
        let counts = rises.chunk_by(|one, next| next.cycle - one.cycle < SECOND).map(<[_]>::len);
        assert_eq!(counts.take(2).collect::<Vec<_>>(), [count; 2], "{source}");
    }
}

#[test]
fn holding_the_receive_pin_low_skips_the_program() {
    let mut uno = simavr::uno(r#"(display "ran")"#);
    uno.drive(0, false).unwrap();
    uno.run_for(SECOND / 2).unwrap();
    assert_eq!(uno.log().text(), "");
    uno.reset().unwrap();
    uno.drive(0, true).unwrap();
    uno.run_for(SECOND / 2).unwrap();
    assert_eq!(uno.log().text(), "ran");
}
