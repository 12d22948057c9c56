//! Ports that are missing, busy, silent or unplugged.

use std::io::{Read, Write};
use std::time::Duration;

use serialport::{SerialPort, TTYPort};
use smidge_bytecode::message::frame::{REPLY, enclose};
use smidge_tests::command::PATIENCE;
use smidge_tests::emulated::{Desk, Emulator};

/// A new pty: the board's end, the PC's end held open but not locked, and its name.
pub fn pty() -> (TTYPort, TTYPort, String) {
    let (mut board, pc) = TTYPort::pair().unwrap();
    board.set_timeout(Duration::from_millis(1)).unwrap();
    let name = pc.name().unwrap();
    (board, pc, name)
}

#[test]
fn a_missing_port() {
    Desk::at("absent").upload("1", "").failure(1, &["there is no port absent", "plugged in"]);
}

#[test]
fn a_file_is_not_taken_for_a_port() {
    let desk = Desk::at("program.scm");
    desk.upload("1", "").failure(1, &["program.scm is not a serial port"]);
    assert_eq!(desk.scratch.read("program.scm"), b"1");
}

#[test]
fn a_busy_port() {
    let (_board, _pc, name) = pty();
    let _terminal = serialport::new(&name, 115_200).open().unwrap();
    Desk::at(name).upload("1", "").failure(1, &["is busy", "close the program"]);
}

#[test]
fn a_silent_port() {
    let (_board, _pc, name) = pty();
    Desk::at(name).upload("1", "").failure(1, &["nothing on", "answers", "smidge flash"]);
}

#[test]
fn a_board_that_is_unplugged() {
    let (emulator, desk) = Emulator::start("microbit");
    desk.upload("(let loop () (display \"tick\") (newline) (sleep-ms 20) (loop))", "").success();
    let mut monitor = desk.background("monitor");
    monitor.expect("tick");
    drop(emulator);
    monitor.expect("was disconnected; check that the board is plugged in");
    assert_eq!(monitor.child.wait().unwrap().code(), Some(1));
}

#[test]
fn a_board_with_a_later_protocol_is_named_even_after_a_stale_reply() {
    let (mut board, _pc, name) = pty();
    let desk = Desk::at(name);
    let info = desk.background("info");
    let mut request = [0; 6];
    board.set_timeout(PATIENCE).unwrap();
    board.read_exact(&mut request).unwrap();
    let replies = enclose(REPLY, request[2], &[0]).chain(enclose(REPLY, request[2], &[2, 7]));
    board.write_all(&replies.collect::<Vec<_>>()).unwrap();
    info.expect("the board speaks protocol version 7, but this Smidge speaks 1");
}

/// Bytes that look like the start of a long frame swallow short requests until the line is silent.
#[test]
fn a_board_in_the_middle_of_a_false_frame_is_given_silence() {
    let (mut board, _pc, name) = pty();
    let desk = Desk::at(name);
    let mut erase = desk.background("erase");
    let mut request = [0; 6];
    board.set_timeout(PATIENCE).unwrap();
    board.read_exact(&mut request).unwrap();
    // An identity: the two versions, the word and the chunk, then zeros.
    let identity = [&[2, 1, 1, 4, 124][..], &[0; 13]].concat();
    board.write_all(&enclose(REPLY, request[2], &identity).collect::<Vec<_>>()).unwrap();

    let sequence = request[2].wrapping_add(1);
    while request[2] != sequence {
        board.read_exact(&mut request).unwrap();
    }
    board.set_timeout(Duration::from_millis(200)).unwrap();
    while board.read_exact(&mut request).is_ok() {}
    board.write_all(&enclose(REPLY, sequence, &[0]).collect::<Vec<_>>()).unwrap();
    assert_eq!(erase.child.wait().unwrap().code(), Some(0));
}
