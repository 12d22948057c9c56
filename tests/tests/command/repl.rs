//! The REPL in the simulator, from a pipe and at a terminal.

use smidge_tests::command::{Outcome, Scratch, assert_contains};
use smidge_tests::terminal::Terminal;

pub const PROMPT: &str = "smidge> ";

fn piped(flags: &str, input: &str) -> Outcome {
    Scratch::new().smidge_with_input(&format!("repl {flags}"), input)
}

#[test]
fn a_pipe_gets_each_value_on_a_line_and_nothing_else() {
    let input = "(define x 20)\n(+ x\n   1) \"two\" ; a comment\n(display \"a\") (display \"b\")\n\
        '(1 #\\c . sym)\n(values 1 2)\n(values)\n(if #f #f)\n(display \"end\")";
    for flags in ["", "--board uno", "--gc-stress", "--no-optimise"] {
        let outcome = piped(flags, input);
        assert_eq!(outcome.stderr, "");
        assert_eq!(outcome.success(), "21\n\"two\"\nab\n(1 #\\c . sym)\n1\n2\nend\n", "{flags}");
    }
}

#[test]
fn definitions_macros_and_imports_last_and_can_be_replaced() {
    let input = "(define (even n) (if (= n 0) #t (odd (- n 1))))
        (define (odd n) (if (= n 0) #f (even (- n 1))))
        (even 10)
        (define (odd n) 'replaced)
        (even 10)
        (define-syntax swap! (syntax-rules () ((_ a b) (let ((t a)) (set! a b) (set! b t)))))
        (define kept (list 1 2)) (define t 'mine) (swap! kept t) (list kept t)
        (import (only (srfi 1) fold)) (fold + 0 t)
        (eq? kept (string->symbol \"mine\")) (expt 2 100) even";
    let values =
        "#t\nreplaced\n(mine (1 2))\n3\n#t\n1267650600228229401496703205376\n#<procedure even>\n";
    assert_eq!(piped("", input).success(), values);
}

#[test]
fn errors_of_every_kind_keep_the_session() {
    let input = "(define x 5)\n(car x)\n(lenght x)\n)\n(if)\n(raise 'oops)\n,frob\n,load absent.scm\n,save\n\
        (define (down n) (+ 1 (down n)))\n(down 0)\n(set! x (+ x 1))\nx";
    let said = [
        "not a pair: 5",
        "did you mean `length`",
        "oops",
        "`,frob`",
        "absent.scm",
        "only a board",
        "out of memory",
    ];
    assert_eq!(piped("--arena-limit 1M", input).failure(0, &said).stdout, "6\n");
}

#[test]
fn an_abandoned_form_leaves_no_parameter_or_handler_behind() {
    let input = "(define p (make-parameter 1))
        (parameterize ((p 2)) (car (p)))
        (p)
        (guard (e ((string? e) 'stale)) (let down () (+ 1 (down))))
        (raise \"fresh\")
        (guard (e (#t 'caught)) (car (p)))";
    assert_eq!(piped("--arena-limit 1M", input).failure(0, &["fresh"]).stdout, "1\ncaught\n");
}

#[test]
fn an_unfinished_form_at_the_end_of_input_is_an_error() {
    assert_eq!(piped("", "1\n(+ 1\n2").failure(1, &["input-2:1:1"]).stdout, "1\n");
}

#[test]
fn a_form_can_read_the_next_line_and_end_the_session() {
    let outcome = piped("", "(read-line)\nnot ( scheme\n(exit 3)\n'unreached");
    assert_eq!(outcome.failure(3, &[]).stdout, "\"not ( scheme\"\n");
    assert_eq!(piped("", "1\n(exit)\n2").success(), "1\n");
}

#[test]
fn trace_and_untrace() {
    let input = "(define (twice n) (* 2 n))\n(trace twice)\n(twice 4)\n(define (twice n) (+ n n))\n(twice 5)\n,untrace\n(twice 6)";
    let outcome = piped("", input);
    assert_eq!(outcome.stderr, "(twice 4)\n=> 8\n(twice 5)\n=> 10\n");
    assert_eq!(outcome.success(), "8\n10\n12\n");
}

#[test]
fn the_definitions_make_a_program_that_loads_again() {
    let scratch = Scratch::new();
    let input = "(import (scheme cxr))\n(define (greet) (typo))\n(define (greet) (display \"one\"))\n(greet)\n\
        (define n 1)\n(define n (+ n 1))\n(define (main) (greet) (display n))\n,write saved.scm\n,reload\nn\n,reset\nn";
    let outcome = scratch.smidge_with_input("repl", input);
    assert_eq!(outcome.failure(0, &["`n`"]).stdout, "one\n2\n");
    assert_eq!(scratch.smidge("run saved.scm --board uno").success(), "one2");
    assert_eq!(scratch.smidge_with_input("repl saved.scm", "(* n 10)").success(), "one2\n20\n");
}

#[test]
fn a_person_defines_fails_redefines_interrupts_and_goes_on() {
    let scratch = Scratch::new();
    let (mut terminal, greeting) = Terminal::start(&scratch, "repl", PROMPT);
    assert_contains(&greeting, &["Smidge", ",help"]);
    terminal.ask(",help string-pad", &["(string-pad string width [char])", "From (srfi 13)."]);
    terminal.ask(",help string-pda", &["did you mean `string-pad`"]);
    terminal.enter("(define (second-of items)");
    terminal.wait_for("...> ");
    terminal.ask("  (car (cdr items)))", &[]);
    terminal.ask("(second-of '(1))", &["not a pair: ()", "(car (cdr items))"]);
    terminal.ask("(define (second-of items) (if (null? (cdr items)) 'none (cadr items)))", &[]);
    terminal.ask("(second-o\t '(1))", &["none\n"]);

    terminal.ask("(define rounds 0)", &[]);
    terminal.enter(
        "(let spin () (if (= rounds 5) (display \"spinning\")) (set! rounds (+ rounds 1)) (spin))",
    );
    terminal.wait_for("spinning");
    terminal.press("\x03");
    terminal.shows(&["interrupted"]);
    terminal.ask("(list (> rounds 4) (second-of '(1 2)))", &["(#t 2)\n"]);

    terminal.enter("(never finished");
    terminal.wait_for("...> ");
    terminal.press("\x03");
    terminal.wait_for(PROMPT);
    terminal.press("(define ahead 1)\r(+ ahead\r 99)\r");
    terminal.wait_for("100\r\n");
    terminal.wait_for(PROMPT);
    terminal.ask("(* 6 7)", &["42\n"]);
    terminal.leave();

    let (mut terminal, _) = Terminal::start(&scratch, "repl", PROMPT);
    // Ctrl-P recalls the last session's last line.
    terminal.ask("\x10", &["42\n"]);
    terminal.leave();
}

#[test]
fn a_session_in_basic_keeps_its_variables_and_subs_through_errors() {
    let input = "For i = 1 To 2\nNext\nx = 20\nx + 1\nFunction F(n)\n F = n * n\nEnd Function\n\
        Sub Show()\n Print F(x)\nEnd Sub\nShow\n1 \\ 0\nPrnt 1\n\
        Function F(n) : Return -n : End Function\nShow\nLeft$(\"hello\", 2)\n,reload\nShow\n";
    for flags in ["--basic", "--basic --board uno"] {
        let outcome = piped(flags, input).failure(0, &["division by zero", "`Print`"]);
        assert_eq!(outcome.stdout, "21\n400\n-20\n\"he\"\n-20\n", "{flags}");
    }
}
