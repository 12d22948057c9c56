//! Runs every program under `tests/programs` in the simulator. `PROGRAMS=basic/` picks some.

use std::sync::Mutex;
use std::thread;

use smidge_tests::command::Scratch;
use smidge_tests::program::{self, Program};

#[test]
fn every_program_does_what_its_comments_say() {
    let programs = program::all();
    assert!(!programs.is_empty(), "no test program was found");
    let queue = Mutex::new(programs.iter());
    let work = || {
        let next = || queue.lock().unwrap().next();
        std::iter::from_fn(next).filter_map(|program| program.check().err()).collect::<Vec<_>>()
    };
    let failures: Vec<_> = thread::scope(|scope| {
        let count = thread::available_parallelism().map_or(1, usize::from);
        let workers: Vec<_> = (0..count).map(|_| scope.spawn(work)).collect();
        workers.into_iter().flat_map(|worker| worker.join().unwrap()).collect()
    });
    let (failed, all) = (failures.len(), programs.len());
    assert!(failures.is_empty(), "{failed} of {all} programs failed:\n\n{}", failures.join("\n"));
}

#[test]
fn the_runner_notices_each_kind_of_wrong_claim() {
    let scratch = Scratch::new();
    for (text, complaint) in [
        ("(display 1) ; expect: 2", "line 1 of the output"),
        ("(display 1) ; fault: not a pair", "the status"),
        ("(car 1) ; expect:", "the status"),
        ("(car 1) ; error: not a pair", "should end as Error"),
        ("(car 1) ; fault: division by zero", "stderr lacks `division by zero`"),
        ("(car 1)\n(cdr 1) ; fault: not a pair", "stderr lacks `FILE:2:`"),
        ("(if) ; error: something else", "stderr lacks `something else`"),
    ] {
        let why = Program::read(scratch.write("claim.scm", text)).unwrap().check().unwrap_err();
        assert!(why.contains(complaint), "{text}: {why}");
    }
}
