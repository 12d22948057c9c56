//! The stand-alone REPL of `examples/repl`.

use std::path::PathBuf;

use serialport::SerialPort;
use smidge_tests::command::{Outcome, PATIENCE, assert_contains, command, root};
use smidge_tests::emulated::Emulator;

fn program() -> PathBuf {
    root().join("examples/repl/repl.scm")
}

/// What the REPL shows, in the simulator's micro:bit, when `keys` are typed.
fn transcript(keys: &str) -> String {
    let mut run = command();
    run.args(["run", "--board", "microbit"]).arg(program());
    Outcome::of(&mut run, keys.as_bytes()).success()
}

#[test]
fn the_repl_survives_mistakes_and_keeps_files() {
    let long = "a text that is too long for the first block of its file ".repeat(2);
    let keys = [
        "(let spin () (spin))\r\x03",
        "(define (f n)\r\n(+ 1 (f n)))\r",
        "(f 0)\r",
        "(make-vector 100000)\r",
        "(cadd\x7f\x7fr 5)\r",
        "(abandoned\r\x03",
        "(save \"a\" '(define x 1))\r",
        &format!("(save \"a\" \"{long}\" '(define x 2))\r"),
        "(save \"b\")\r(delete-file \"b\")\r",
        "(load \"a\")\r(list x (files))\r",
    ];
    let shown = transcript(&keys.concat());
    let expected = [
        "(spin))\r\ninterrupted\r\n> (define (f n)\r\n  (+ 1",
        "(f 0)\r\nerror: out of memory\r\n",
        "100000)\r\nerror: out of memory\r\n",
        "error: not a pair 5\r\n",
        "\r\n(2 (\"a\"))\r\n",
    ];
    assert_contains(&shown, &expected);
}

/// A plain serial terminal.
struct Terminal(Box<dyn SerialPort>);

impl Terminal {
    /// What is shown up to the end of `text`.
    fn until(&mut self, text: &str) -> String {
        let mut shown = String::new();
        while !shown.ends_with(text) {
            let mut byte = [0];
            self.0.read_exact(&mut byte).unwrap_or_else(|error| panic!("{error} after {shown:?}"));
            shown.push(byte[0].into());
        }
        shown
    }

    /// Types `line` and waits for its echo.
    fn enter(&mut self, line: &str) {
        write!(self.0, "{line}\r").unwrap();
        self.until(&format!("{line}\r\n"));
    }

    /// Types `line` and gives the answer.
    fn ask(&mut self, line: &str) -> String {
        self.enter(line);
        self.until("> ").trim_end_matches("> ").trim_end().to_owned()
    }
}

/// Uploads the REPL to an emulated `board`, and tries a macro, recursion and Ctrl-C over the UART.
fn session_on(board: &str) -> (Emulator, Terminal) {
    let (emulator, desk) = Emulator::start(board);
    Outcome::of(desk.command("upload").arg(program()), b"").success();
    let port = serialport::new(desk.port.to_str().unwrap(), 115_200).timeout(PATIENCE);
    let mut terminal = Terminal(port.open().unwrap());

    terminal.enter("(define-syntax swap! (syntax-rules ()");
    assert_eq!(terminal.ask("((_ a b) (let ((t a)) (set! a b) (set! b t)))))"), "");
    assert_eq!(terminal.ask("(define (fact n) (if (= n 0) 1 (* n (fact (- n 1)))))"), "");
    assert_eq!(terminal.ask("(let ((t 1) (u (fact 10))) (swap! t u) (list t u))"), "(3628800 1)");

    terminal.enter("(let spin () (spin))");
    terminal.0.write_all(b"\x03").unwrap();
    assert_eq!(terminal.until("> "), "interrupted\r\n> ");
    assert_eq!(terminal.ask("(begin (set! $led #t) $led)"), "#t");
    (emulator, terminal)
}

#[test]
fn a_microbit_in_qemu_loads_its_boot_file_after_a_reset() {
    loads_its_boot_file_after_a_reset("microbit");
}

#[test]
fn a_pico_in_rp2040js_loads_its_boot_file_after_a_reset() {
    loads_its_boot_file_after_a_reset("pico");
}

fn loads_its_boot_file_after_a_reset(board: &str) {
    let (mut emulator, mut terminal) = session_on(board);
    assert_eq!(terminal.ask("(save \"boot\" '(define (double x) (* 2 x)))"), "");
    emulator.reset();
    terminal.until("interrupts.\r\n> ");
    assert_eq!(terminal.ask("(double 21)"), "42");
    assert_eq!(terminal.ask("fact"), "error: unbound name fact");
}

#[test]
fn an_stm32f405_in_qemu_runs_it_too() {
    session_on("stm32f405");
}
