//! The debugger, at a terminal.

use smidge_tests::command::Scratch;
use smidge_tests::terminal::{EDITING_BEGINS, Terminal};

const SCHEME: &str = "\
(define total 0)
(define (scale by)
  (lambda (x)
    (set! by (+ by 1))
    (* x by)))
(define (add! n)
  (let ((scaled ((scale 10) n)))
    (set! total (+ total scaled))
    (set! $led #t)
    total))
(add! 2)
(display (add! 3))
(define kept (make-list 40 (make-vector 6 0)))
(car total)
";

const BASIC: &str = "\
Dim sum
Sub Square(n)
  Dim result
  result = n * n
  Return result
End Sub
For i = 1 To 3
  sum = sum + Square(i)
Next
Print sum
";

fn debug(name: &str, source: &str, flags: &str) -> (Terminal, Scratch) {
    let scratch = Scratch::with(name, source);
    let (terminal, greeting) =
        Terminal::start(&scratch, &format!("debug {name} {flags}"), "(smidge) ");
    assert!(greeting.contains(&format!("{name}:1 ")), "{greeting}");
    (terminal, scratch)
}

#[test]
fn breaks_steps_and_shows_variables_in_scheme() {
    let (mut terminal, _scratch) = debug("main.scm", SCHEME, "");
    terminal.ask("break add!", &["breakpoint 1 at add!"]);
    terminal.ask("break main.scm:5", &["breakpoint 2 at main.scm:5"]);
    terminal.ask("continue", &["breakpoint 1, in add! at main.scm:7"]);
    terminal.ask("print n", &["n = 2"]);
    terminal.ask("step", &["in scale at main.scm:"]);
    terminal.ask("c", &["breakpoint 2, in (lambda) at main.scm:5"]);
    terminal.ask("locals", &["x = 2", "by = 11"]);
    terminal.ask("bt", &["in add! at main.scm:7:17\n  in (top level) at main.scm:11:1"]);
    terminal.ask("up", &["in add! at main.scm:7"]);
    terminal.ask("p x", &["nothing here is called `x`"]);
    terminal.ask("down", &["in (lambda)"]);
    terminal.ask("finish", &["returned 22", "in add!"]);
    terminal.ask("delete", &["deleted 2"]);
    terminal.ask("b 8", &["breakpoint 3"]);
    terminal.ask("c", &["main.scm:8"]);
    terminal.ask("p sca\t", &["scale = #<procedure scale>"]);
    terminal.ask("next", &["main.scm:9"]);
    terminal.ask("", &["main.scm:10"]);
    terminal.ask("list", &["=>   10      total))"]);
    terminal.ask("run", &["breakpoint 3, in add! at main.scm:8"]);
    terminal.ask("globals", &["total = 0"]);
    terminal.leave();
}

#[test]
fn watches_and_looks_at_the_heap_after_a_fault() {
    let (mut terminal, _scratch) = debug("main.scm", SCHEME, "--board uno");
    terminal.ask("watch $led", &["watch 1: $led = #f"]);
    terminal.ask("c", &["watch 1: $led = #t, was #f", "in add!"]);
    terminal.ask("watch total", &["total = 22"]);
    terminal.ask("c", &["watch 2: total = 55, was 22"]);
    terminal.ask("stepi", &["=>", "acc = "]);
    terminal.ask("disasm", &["=>", "SetRegister 1", "; $led"]);
    terminal.ask("c", &["55\n", "main.scm:14:1: fault: ", "not a pair: 55"]);
    terminal
        .ask("heap", &["176 are live", "160       40  pair", "16        1  vector", "176  kept"]);
    terminal.ask("step", &["has ended"]);
    terminal.ask("braek 3", &["did you mean `break`"]);
    terminal.ask("break 99", &["no code from line 99"]);
    terminal.leave();
}

#[test]
fn debugs_basic() {
    let (mut terminal, _scratch) = debug("main.bas", BASIC, "");
    terminal.ask("break 8", &["main.bas:8"]);
    terminal.ask("c", &["breakpoint 1"]);
    terminal.ask("c", &["breakpoint 1"]);
    terminal.ask("print I", &["i = 2"]);
    terminal.ask("break SQUARE", &["breakpoint 2 at Square"]);
    terminal.ask("c", &["breakpoint 2, in Square"]);
    terminal.ask("break 5", &["main.bas:5"]);
    terminal.ask("c", &["main.bas:5"]);
    terminal.ask("locals", &["n = 2", "result = 4"]);
    terminal.ask("finish", &["returned 4", "main.bas:8"]);
    terminal.ask("delete", &[]);
    terminal.ask("c", &["14\n", "finished with status 0"]);
    terminal.leave();
}

#[test]
fn ctrl_c_stops_a_runaway_program_and_input_reaches_it() {
    let source = "(define n (read))\n(display \"spinning\\n\")\n(let spin ()\n  (set! n (* n 1))\n  (spin))\n";
    let (mut terminal, _scratch) = debug("main.scm", source, "");
    terminal.enter("continue");
    terminal.wait_for(EDITING_BEGINS);
    terminal.enter("42");
    terminal.wait_for("spinning");
    terminal.press("\x03");
    terminal.shows(&["interrupted, in "]);
    terminal.ask("print n", &["n = 42"]);
    terminal.ask("next", &["in spin"]);
    terminal.leave();
}

#[test]
fn evaluates_expressions_and_sets_variables_in_scheme() {
    let (mut terminal, _scratch) = debug("main.scm", SCHEME, "");
    terminal.ask("break 5", &["breakpoint 1"]);
    terminal.ask("continue", &["in (lambda)"]);
    terminal.ask("print (list (* x by) $led (string-pad \"7\" 2))", &["= (22 #f \" 7\")"]);
    terminal.ask("print ((scale x) 10)", &["= 30"]);
    terminal.ask("print (car x)", &["not a pair: 2"]);
    terminal.ask("print (+ x", &["one whole expression"]);
    terminal.ask("print (add! 1)", &["cannot use the hardware"]);
    terminal.ask("set by = (* by 2)", &["by = 22"]);
    terminal.ask("set x = 3", &["x = 3"]);
    terminal.ask("print (set! total 100)", &["total = 100"]);
    terminal.ask("set $led = #t", &["only variables can be set"]);
    terminal.ask("continue", &["breakpoint 1"]);
    terminal.ask("print total", &["total = 166"]);
}

#[test]
fn an_expression_sees_records_and_shared_data_on_every_word() {
    let source = "(define-record-type point (make-point x) point? (x point-x))
(define here (make-point (list 1.5 'up \"s\")))
(define same (point-x here))
(newline)
(display same)";
    for flags in ["", "--board uno"] {
        let (mut terminal, _scratch) = debug("main.scm", source, flags);
        terminal.ask("break 4", &["breakpoint 1"]);
        terminal.ask("continue", &["main.scm:4"]);
        terminal.ask("print (cons (eq? same (point-x here)) same)", &["= (#t 1.5 up \"s\")"]);
        terminal.ask("set same = (vector 100000 2.5 'up \"t\" '(#\\a))", &["same = #(100000"]);
        terminal.ask("continue", &["#(100000 2.5 up t (a))"]);
    }
}

#[test]
fn evaluates_expressions_and_sets_variables_in_basic() {
    let source = format!("Dim a(3)\n{BASIC}Print a(2)\n");
    let (mut terminal, _scratch) = debug("main.bas", &source, "--board uno");
    terminal.ask("break 6", &["breakpoint 1"]);
    terminal.ask("continue", &["in Square"]);
    terminal.ask("set RESULT = Square(n + 2) - 20", &["= -11"]);
    terminal.ask("set a(n + 1) = result / 2", &["= -5.5"]);
    terminal.ask("print a(2) * 2 + result", &["= -22"]);
    terminal.ask("set a(3) = 1", &["`a` has 3 items"]);
    terminal.ask("print n +", &["expected"]);
    terminal.ask("delete", &["deleted 1"]);
    terminal.ask("continue", &["2\n-5.5"]);
}
