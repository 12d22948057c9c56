//! `smidge upload` and `smidge monitor` against the emulated boards.

use std::sync::LazyLock;

use smidge_bytecode::image::Header;
use smidge_bytecode::message::State;
use smidge_cli::link::{Device, Port};
use smidge_compiler::board::Board;
use smidge_tests::command::{Outcome, assert_contains, root, smidge};
use smidge_tests::emulated::Emulator;

const FAULTY: &str = "(define (second items) (+ 1 (car (cdr items))))
(define (both items) (* (second items) (second (cdr items))))
(display \"before\")
(display (both (list $tick 2)))";

on_boards!(runs_the_workloads);
fn runs_the_workloads(board: &str) {
    let (_emulator, desk) = Emulator::start(board);
    let names =
        ["factorial", "fib", "tak", "sieve", "queens", "lists"].map(|name| format!("{name}.scm"));
    for name in names.iter().map(String::as_str).chain(["sieve.bas"]) {
        let path = root().join("benchmarks/workloads").join(name);
        let expected = std::fs::read_to_string(path.with_extension("out")).unwrap();
        assert_eq!(
            Outcome::of(desk.command("upload --monitor").arg(path), b"").success(),
            expected
        );
    }
}

on_boards!(keeps_its_program_over_a_reset: uno mega microbit);
fn keeps_its_program_over_a_reset(board: &str) {
    let (mut emulator, desk) = Emulator::start(board);
    desk.smidge("monitor").failure(1, &["the board has no program"]);
    // One for each slot, and then the first again.
    for word in ["one", "two", "three"] {
        let source = format!("(sleep-ms 20) (display \"{word}\")");
        assert_eq!(desk.upload(&source, "--monitor").success(), word);
        emulator.reset();
        assert_eq!(desk.smidge("monitor").success(), word);
    }
    desk.smidge("erase").success();
    emulator.reset();
    assert_contains(&desk.smidge("info").success(), &[board, "program   none"]);
}

/// An image with floats, 32-bit integers, constants and pins, and what the simulator makes of it.
static ONE_IMAGE: LazyLock<(Vec<u8>, String)> = LazyLock::new(|| {
    let scratch = smidge_tests::command::Scratch::new();
    let source = "(set! $led #t)
        (define scale (if $led 100000 0))
        (for-each (lambda (n) (display (* n scale)) (newline)) '(1 -20000))
        (display (exact (* 1.5 scale))) (display \" ü\")";
    scratch.write("one.scm", source);
    scratch.smidge("build one.scm --board uno -o one.smg").success();
    (scratch.read("one.smg"), scratch.smidge("run one.smg").success())
});

on_boards!(runs_the_one_image);
fn runs_the_one_image(board: &str) {
    let ((_emulator, desk), (image, simulated)) = (Emulator::start(board), &*ONE_IMAGE);
    desk.scratch.write("one.smg", image);
    assert_eq!(simulated, "100000\n-2000000000\n150000 ü");
    assert_eq!(&desk.smidge("upload one.smg --monitor").success(), simulated);
}

on_boards!(is_as_described);
fn is_as_described(name: &str) {
    let (_emulator, desk) = Emulator::start(name);
    let device = Device::open(&Port::named(desk.port.to_str().unwrap())).unwrap();
    let (firmware, board) = (device.identity(), Board::named(name).unwrap());
    assert_eq!((8 * firmware.word as u32, firmware.arena), (board.word, board.arena));
    assert_eq!((&firmware.name, firmware.features), (&board.name, board.features));
    // In QEMU that one keeps its programs in 56 KB of RAM.
    assert_eq!(firmware.limit, if name == "stm32f405" { 56 * 1024 - 12 } else { board.image });
}

on_boards!(replaces_any_program);
fn replaces_any_program(board: &str) {
    let (_emulator, desk) = Emulator::start(board);
    for source in [
        "(let loop () (loop))",
        "(let loop () (display \"flood\") (serial-write 246) (loop))",
        "(car $tick)",
        "(let loop ((all '())) (loop (cons all all)))",
    ] {
        desk.upload(source, "").success();
        assert_eq!(desk.upload("(display \"new\")", "--monitor").success(), "new");
    }
}

on_boards!(starts_under_every_sequence_number: mega stm32f405);
fn starts_under_every_sequence_number(board: &str) {
    let (_emulator, desk) = Emulator::start(board);
    desk.upload("(let loop () (loop))", "").success();
    let mut device = Device::open(&Port::named(desk.port.to_str().unwrap())).unwrap();
    (0..=u8::MAX).for_each(|_| device.start().unwrap());
    let status = device.status().unwrap();
    assert_eq!((status.state, device.take_output(&status)), (State::Running, vec![]));
}

on_boards!(reports_a_fault_by_line);
fn reports_a_fault_by_line(board: &str) {
    let (_emulator, desk) = Emulator::start(board);
    let report =
        ["program.scm:1:", "not a pair: ()", "in both at program.scm:2:", "program.scm:4:"];
    assert_eq!(desk.upload(FAULTY, "--monitor").failure(1, &report).stdout, "before");
    desk.smidge("monitor").failure(1, &report);
    assert_contains(&desk.smidge("info").success(), &["fault 4 (not a pair)"]);

    // On another PC, the program has to be named.
    std::fs::remove_dir_all(desk.scratch.path("home")).unwrap();
    desk.smidge("monitor").failure(1, &["not a pair: ()", "at address", "smidge monitor FILE"]);
    desk.smidge("monitor program.scm").failure(1, &report);
    desk.scratch.write("other.scm", "(display 1)");
    desk.smidge("monitor other.scm").failure(1, &["another program", "at address"]);
}

on_boards!(passes_input_and_the_exit_status: uno microbit);
fn passes_input_and_the_exit_status(board: &str) {
    let (_emulator, desk) = Emulator::start(board);
    let source = "(let loop ((byte (serial-read)))
        (if (= byte 10) (exit 3) (begin (serial-write byte) (loop (serial-read)))))";
    desk.scratch.write("echo.scm", source);
    let line = "more than a buffer holds, ".repeat(15);
    let input = format!("{line}\n");
    let outcome = Outcome::of(&mut desk.command("upload echo.scm --monitor"), input.as_bytes());
    assert_eq!(outcome.failure(3, &[]).stdout, line);
}

#[test]
fn what_cannot_be_uploaded_leaves_the_program_as_it_was() {
    let (mut emulator, desk) = Emulator::start("uno");
    desk.upload("(display \"kept\")", "--monitor").success();
    let text: String = (0..4300).map(|number| number.to_string()).collect();
    let large = format!("(display \"{text}\")");
    desk.upload(&large, "").failure(1, &["too large"]);
    desk.scratch.smidge("build program.scm --board mega -o large.smg").success();
    desk.smidge("upload large.smg").failure(1, &["bytes too large", "uno stores"]);
    desk.upload("(display", "").failure(1, &["program.scm:1:"]);
    desk.upload("1", "--board mega").failure(1, &["is uno, not mega"]);
    desk.smidge("upload absent.scm").failure(1, &["cannot read absent.scm"]);

    let mut image = smidge(["build", "benchmarks/workloads/fib.scm", "-o", "-"]).bytes;
    assert!(Header::parse(&image).is_ok());
    desk.scratch.write("wide.smg", &image);
    desk.smidge("upload wide.smg").failure(1, &["needs wide", "uno has only floats"]);
    image[1] = 9;
    desk.scratch.write("later.smg", &image);
    desk.smidge("upload later.smg").failure(1, &["format version 9", "reads 1"]);
    emulator.reset();
    assert_eq!(desk.smidge("monitor").success(), "kept");
}

#[test]
fn watching_uploads_each_good_save() {
    let (mut emulator, desk) = Emulator::start("microbit");
    desk.scratch.write("word.scm", "\n(define word");
    let main = "(include \"word.scm\") (display word) (newline) (let loop () (sleep-ms 9) (loop))";
    desk.scratch.write("main.scm", main);
    let watch = desk.background("upload main.scm --watch --monitor");
    watch.expect("word.scm:2:");
    desk.scratch.write("word.scm", "(define word \"first\")");
    watch.expect("first");
    desk.scratch.write("word.scm", "(define word");
    watch.expect("word.scm:1:");
    desk.scratch.write("word.scm", "(define word \"the second\")");
    watch.expect("the second");
    emulator.reset();
    watch.expect("the board was reset");
}
