//! The loader, request by request.

use std::cell::RefCell;

use proptest::prelude::*;
use smidge_bytecode::image::{Header, seal};
use smidge_bytecode::message::frame::{REQUEST, enclose};
use smidge_bytecode::message::{BAUD, Refusal, Request, State};
use smidge_bytecode::{Features, Op};
use smidge_tests::generate::samples;
use smidge_vm::store::{Eeprom, Store};

use crate::firmware::{Talk, boot, compile};
use crate::storage::{AvrEeprom, Chip};
use crate::store::{UNO, eeprom};

const ECHO: &str = "(let loop () (serial-write (serial-read)) (loop))";

/// An Uno's EEPROM with this program.
pub fn holding(source: &str) -> RefCell<Eeprom<AvrEeprom>> {
    let mut medium = eeprom(&Chip::blank(UNO));
    medium.save(&compile(source)).unwrap();
    RefCell::new(medium)
}

#[test]
fn a_program_reads_every_byte_that_is_not_a_frame() {
    let medium = holding(ECHO);
    let mut firmware = boot(&medium);
    let mut input: Vec<_> = (0..=255).collect();
    input.extend(samples(prop_oneof![Just(REQUEST), 0..9u8, any::<u8>()]).take(2000));
    input.extend(enclose(REQUEST, 1, &[1]).take(5));
    let mut echoed = Vec::new();
    for byte in &input {
        firmware.board().received.push_back(*byte);
        echoed.extend(firmware.run_for(2));
    }
    echoed.extend(firmware.run_for(1000));
    assert_eq!(echoed, input);
}

#[test]
fn frames_do_not_reach_the_program() {
    let medium = holding(ECHO);
    let mut firmware = boot(&medium);
    firmware.board().received.extend(b"ab");
    assert_eq!(firmware.status().state, State::Running);
    firmware.board().received.extend(b"cd");
    assert_eq!(firmware.run_for(10), b"abcd");
}

#[test]
fn unread_input_gives_way_to_frames_and_keeps_its_start() {
    let medium = holding(&format!("(sleep-ms 1000) {ECHO}"));
    let mut firmware = boot(&medium);
    assert_eq!(firmware.status().room, 26);
    firmware.board().received.extend(0..200);
    assert_eq!(firmware.status().room, 0);
    assert_eq!(firmware.run_for(2000), (0..26).collect::<Vec<_>>());
}

#[test]
fn half_a_frame_does_not_swallow_the_next() {
    let medium = holding("(let loop () (loop))");
    let mut firmware = boot(&medium);
    firmware.board().received.extend(enclose(REQUEST, 1, &[7, 0, 0, 1, 0]).take(4));
    assert_eq!(firmware.act(Request::Stop), Ok(()));
    assert_eq!(firmware.status().state, State::Stopped);
}

#[test]
fn a_repeated_request_is_answered_but_not_redone() {
    let medium = holding("(display \"once\")");
    let mut firmware = boot(&medium);
    firmware.run_for(5);
    for _ in 0..3 {
        assert_eq!(firmware.ask_as(0, Request::Start), [0]);
    }
    assert_eq!(firmware.run_for(5), b"once");
}

#[test]
fn an_image_that_cannot_start_does_not_replace_one_that_can() {
    let medium = holding("(display \"old\")");
    let mut firmware = boot(&medium);
    let mut later = compile("(display 1)");
    later[1] += 1;
    let mut damaged = compile("(display 1)");
    *damaged.last_mut().unwrap() ^= 1;
    assert_eq!(firmware.store(&later), Err(Refusal::Incompatible));
    assert_eq!(firmware.store(&compile("(analog-read 0)")), Err(Refusal::Incompatible));
    assert_eq!(firmware.store(&damaged), Err(Refusal::Damaged));
    assert_eq!(firmware.store(&[0; 1001]), Err(Refusal::TooLarge));
    assert_eq!(boot(&medium).run_for(5), b"old");
}

#[test]
fn nothing_is_written_outside_a_begun_image() {
    let medium = holding("(display \"old\")");
    let mut firmware = boot(&medium);
    for request in
        [Request::Write { offset: 0, bytes: &[0] }, Request::Commit, Request::Run { address: 0 }]
    {
        assert_eq!(firmware.act(request), Err(Refusal::NotBegun));
    }
    firmware.act(Request::Begin { length: 8 }).unwrap();
    assert_eq!(firmware.write(4, &[0; 5]), Err(Refusal::TooLarge));
    assert_eq!(firmware.write(60_000, &[0]), Err(Refusal::TooLarge));
    assert_eq!(firmware.act(Request::Run { address: 4 }), Err(Refusal::NotBegun));
    assert_eq!(boot(&medium).run_for(5), b"old");
}

#[test]
fn a_session_keeps_its_globals_and_the_stored_program() {
    let medium = holding("(display \"stored\")");
    let mut firmware = boot(&medium);
    assert!(firmware.status().reset);
    let header = Header {
        length: 16,
        in_place: true,
        needs: Features::NONE,
        globals: 1,
        ..Header::default()
    };
    let mut first = header.encode().to_vec();
    first.extend([Op::Small.first() + 3, Op::SetGlobal.first()]);
    first.resize(16, Op::Halt.first());
    seal(&mut first);
    firmware.act(Request::Begin { length: 500 }).unwrap();
    firmware.write(0, &first).unwrap();
    firmware.act(Request::Run { address: 0 }).unwrap();
    firmware.run_for(5);

    let next = [Op::Global, Op::Increment, Op::SetGlobal, Op::Write, Op::Halt].map(Op::first);
    firmware.write(16, &next).unwrap();
    for expected in [b"4", b"5"] {
        firmware.act(Request::Run { address: 16 }).unwrap();
        assert_eq!(firmware.run_for(5), expected);
    }
    assert!(!firmware.status().reset);

    let mut firmware = boot(&medium);
    assert_eq!(firmware.run_for(5), b"stored");
    assert!(firmware.status().reset);
}

#[test]
fn the_uart_keeps_its_speed_just_after_a_reset_and_regains_it_at_a_start() {
    let medium = holding("(serial-begin 300)");
    let mut firmware = boot(&medium);
    firmware.run_for(240);
    assert_eq!(firmware.board().baud, BAUD);
    firmware.run_for(20);
    assert_eq!(firmware.board().baud, 300);
    firmware.store(&compile("1")).unwrap();
    firmware.act(Request::Start).unwrap();
    assert_eq!(firmware.board().baud, BAUD);
}

#[test]
fn erasing_leaves_nothing_to_start() {
    let medium = holding("(set! $led #t) (let loop () (loop))");
    let mut firmware = boot(&medium);
    firmware.run_for(5);
    assert!(firmware.board().led.0);
    firmware.act(Request::Erase).unwrap();
    assert!(!firmware.board().led.0);
    assert_eq!(firmware.act(Request::Start), Err(Refusal::NoProgram));
}
