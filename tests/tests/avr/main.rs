//! The Uno's and the Mega's firmware, in simavr.

mod any_bytes;
mod boards;
mod fast_path;
mod limits;
mod models;
mod peripherals;
mod programs;
mod timing;
mod wide_loops;

use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Mutex;

use smidge_tests::simavr::{Emulator, Log, SECOND};

/// What a board has printed once it has sent `lines` lines or announced a fault.
#[track_caller]
fn output(board: &mut Emulator, lines: usize) -> String {
    let is_over = |log: &Log| {
        log.line_ends().count() >= lines && !log.text().contains("\nfault") || log.fault().is_some()
    };
    board.run_until(30 * SECOND, is_over).unwrap();
    // The line feed that opens a fault's announcement may have passed for the last line.
    board.run_for(SECOND / 100).unwrap();
    board.log().text()
}

/// What a board has printed a little after it has sent `bytes` bytes or, if it `faults`, done that.
#[track_caller]
fn finish(board: &mut Emulator, bytes: usize, faults: bool) -> String {
    let is_over = |log: &Log| log.fault().is_some() || !faults && log.uart.len() >= bytes;
    board.run_until(30 * SECOND, is_over).and_then(|()| board.run_for(SECOND / 10)).unwrap();
    board.log().text()
}

/// Runs `check` on each of `items`, on every core. A failure does not hide the later ones.
fn in_parallel<T: Sync + Debug>(items: &[T], check: impl Fn(&T) + Sync) {
    let (next, failed) = (Mutex::new(items.iter()), Mutex::new(Vec::new()));
    let take = || next.lock().unwrap().next();
    std::thread::scope(|scope| {
        for _ in 0..std::thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(|| {
                while let Some(item) = take() {
                    if catch_unwind(AssertUnwindSafe(|| check(item))).is_err() {
                        failed.lock().unwrap().push(item);
                    }
                }
            });
        }
    });
    let failed = failed.into_inner().unwrap();
    assert!(failed.is_empty(), "these failed: {failed:?}");
}
