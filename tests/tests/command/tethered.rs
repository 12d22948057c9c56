//! `repl --port` on emulated boards, at a terminal.

use std::path::Path;

use smidge_tests::command::Scratch;
use smidge_tests::simavr::{self, UNO};
use smidge_tests::terminal::Terminal;
use xtask::arm::{MICROBIT, emulator::Emulator};
use xtask::firmware::{self, Variant};

use crate::repl::PROMPT;

/// The nRF51's register of output levels, and the LED's bit in it.
const GPIO_OUT: u32 = 0x5000_0504;
const LED: u32 = 1 << 13;

fn connect(scratch: &Scratch, port: &Path, board: &str) -> Terminal {
    let line = format!("repl --port {}", port.display());
    let (terminal, greeting) = Terminal::start(scratch, &line, PROMPT);
    assert!(greeting.contains(&format!("on {board}")), "{greeting}");
    terminal
}

fn define_call_redefine_fail_and_interrupt(terminal: &mut Terminal) {
    terminal.ask("(define kept (list 1 2))", &[]);
    terminal.ask("(define (next n) (+ n 1))", &[]);
    terminal.ask("(define (both n) (cons (next n) kept))", &[]);
    terminal.ask("(both 41)", &["(42 1 2)\n"]);
    terminal.ask("(define (next n) (* n 100000))", &[]);
    terminal.ask("(both 41)", &["(4100000 1 2)\n"]);
    terminal.ask("(both 'one)", &["not a number: one", "(* n 100000)", "in both at input-3"]);
    terminal.enter("(begin (display \"spinning\") (let spin () (spin)))");
    terminal.wait_for("spinning");
    terminal.press("\x03");
    terminal.shows(&["interrupted"]);
    terminal.ask("(vector kept \"still\" 'here 0.5)", &["#((1 2) \"still\" here 0.5)\n"]);
}

#[test]
fn a_session_on_the_uno() {
    let scratch = Scratch::new();
    let stored = simavr::compile(UNO, "stored.scm", "(display \"stored\")", &[]);
    let mut uno = simavr::boot(UNO, Variant::Stock, &stored);
    uno.watch(13).unwrap();
    let mut terminal = connect(&scratch, &uno.serve().unwrap(), "uno");
    define_call_redefine_fail_and_interrupt(&mut terminal);
    for lit in [true, false] {
        terminal.ask(if lit { "(set! $led #t)" } else { "(set! $led (not $led))" }, &[]);
        uno.run_for(0).unwrap();
        assert_eq!(uno.log().edges_of(13).last().map(|edge| edge.high), Some(lit));
        uno.serve().unwrap();
    }

    let large = format!("(define text \"{}\")", "x".repeat(900));
    terminal.ask(&large, &["the board is full", ",reload"]);
    terminal.ask("(car kept)", &["1\n"]);

    uno.reset().unwrap();
    assert!(uno.eeprom().unwrap().starts_with(&stored), "the session spoiled the stored program");
    uno.serve().unwrap();
    terminal.ask("(car kept)", &["the board was reset"]);
    terminal.ask(",reload", &[]);
    terminal.ask("(both 2)", &["(200000 1 2)\n"]);

    terminal.ask("(define (main) (display (next 3)) (newline))", &[]);
    terminal.ask(",save", &["as the boot program"]);
    terminal.leave();
    uno.reset().unwrap();
    let monitor = format!("monitor --restart --port {}", uno.serve().unwrap().display());
    assert_eq!(scratch.smidge(&monitor).success(), "300000\n");
}

#[test]
fn a_session_on_the_microbit() {
    let scratch = Scratch::new();
    let elf = firmware::build(&MICROBIT, Variant::Stock).unwrap();
    let mut microbit = Emulator::new(MICROBIT, &elf).unwrap();
    let mut terminal = connect(&scratch, microbit.port(), "microbit");
    define_call_redefine_fail_and_interrupt(&mut terminal);
    for (form, level) in [("(set! $led #t)", LED), ("(set! $led (not $led))", 0)] {
        terminal.ask(form, &[]);
        assert_eq!(microbit.read_word(GPIO_OUT).unwrap() & LED, level);
    }
    microbit.reset().unwrap();
    terminal.ask("kept", &["the board was reset"]);
    terminal.ask("(+ 1 2)", &["3\n"]);
    terminal.leave();
}

#[test]
fn a_session_in_basic_on_the_uno() {
    let scratch = Scratch::new();
    let stored = simavr::compile(UNO, "stored.scm", "(display \"stored\")", &[]);
    let mut uno = simavr::boot(UNO, Variant::Stock, &stored);
    let line = format!("repl --basic --port {}", uno.serve().unwrap().display());
    let (mut terminal, _) = Terminal::start(&scratch, &line, "basic> ");
    terminal.ask("Function Twice(n) : Return n * 2 : End Function", &[]);
    terminal.ask("x = 2147483647", &[]);
    terminal.ask("Twice(x)", &["-2\n"]);
    terminal.ask("$LED = True : Print \"lit \"; $LED", &["lit -1"]);
}
