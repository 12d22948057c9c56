//! Uploads over a line that drops, repeats or corrupts one byte in a hundred, in both directions.

use std::io::{ErrorKind, Read, Write};
use std::path::Path;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use serialport::{SerialPort, TTYPort};
use smidge_tests::emulated::{Desk, Emulator};

use crate::bad_ports::pty;

#[derive(Default)]
struct Line {
    closed: AtomicBool,
    /// How many bytes were dropped, repeated and corrupted.
    mishaps: [AtomicUsize; 3],
}

impl Line {
    fn carry(&self, mut from: TTYPort, mut to: TTYPort, seed: u64) {
        let (mut random, mut buffer) = (fastrand::Rng::with_seed(seed), [0; 256]);
        from.set_timeout(std::time::Duration::from_millis(20)).unwrap();
        to.set_timeout(std::time::Duration::from_secs(1)).unwrap();
        while !self.closed.load(Relaxed) {
            let count = match from.read(&mut buffer) {
                Err(error) if error.kind() == ErrorKind::TimedOut => continue,
                read => read.unwrap(),
            };
            let mut passed = Vec::new();
            for &byte in &buffer[..count] {
                let mishap = random.usize(..300);
                match mishap {
                    0 => {}
                    1 => passed.extend([byte, byte]),
                    2 => passed.push(byte ^ random.u8(1..)),
                    _ => passed.push(byte),
                }
                self.mishaps.get(mishap).map(|count| count.fetch_add(1, Relaxed));
            }
            to.write_all(&passed).unwrap();
        }
    }
}

/// Does `work` with the port at the far end of a bad line from `port`.
fn over_a_bad_line<T>(port: &Path, work: impl FnOnce(&str) -> T) -> (T, [usize; 3]) {
    let board = serialport::new(port.to_str().unwrap(), 115_200).open_native().unwrap();
    let ((near, _far, name), line) = (pty(), &Line::default());
    let (near_too, board_too) =
        (near.try_clone_native().unwrap(), board.try_clone_native().unwrap());
    let result = std::thread::scope(|scope| {
        scope.spawn(move || line.carry(near, board, 1));
        scope.spawn(move || line.carry(board_too, near_too, 2));
        let result = work(&name);
        line.closed.store(true, Relaxed);
        result
    });
    (result, line.mishaps.each_ref().map(|count| count.load(Relaxed)))
}

on_boards!(uploads_over_a_bad_line: uno microbit);
fn uploads_over_a_bad_line(board: &str) {
    let (_emulator, desk) = Emulator::start(board);
    let text: String = (0..330).map(|number| number.to_string()).collect();
    let upload =
        |port: &str| Desk::at(port).upload(&format!("(sleep-ms 1) (display \"{text}\")"), "");
    let (outcome, mishaps) = over_a_bad_line(&desk.port, upload);
    outcome.success();
    assert!(mishaps.iter().all(|&count| count > 0), "{mishaps:?}");
    assert_eq!(desk.smidge("monitor --restart").success(), text);
}
