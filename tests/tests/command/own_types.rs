//! Own registers and SVCs that have types, and callbacks, in the simulator.

use smidge_compiler::board::Board;
use smidge_tests::command::{Outcome, Scratch, assert_contains};

const RADIO: &str = r#"base = "mega"
callbacks = 12
register = [
  { name = "$heater", write = true, holds = "boolean", simulate = { log = true } },
  { name = "$label", read = true, write = true, holds = "string", simulate = { value = "one" } },
]
svc = [
  { name = "send", arity = 1, takes = ["integer"], simulate = { log = true } },
  { name = "weather", arity = 0, gives = ["integer", "float"], simulate = { values = [[40, 21]] } },
  { name = "packet", arity = 0, gives = "bytes", simulate = { values = [[1, 2, 3], "A"] } },
  { name = "scan", arity = 0, gives = "list", simulate = { values = [[7, 8], []] } },
  { name = "anything", arity = 0, simulate = { values = ["s", [[1], true], 5] } },
  { name = "receive", arity = 1, takes = ["buffer"], gives = "integer" },
  { name = "on-packet", arity = 1, takes = ["procedure"], simulate = { keep = 1 } },
]
"#;

fn run(name: &str, source: &str, stimulus: &str, flags: &str) -> Outcome {
    let scratch = Scratch::with("radio.toml", RADIO);
    scratch.write(name, source);
    scratch.write("a.stim", stimulus);
    scratch.smidge(&format!("run {name} --board radio.toml --stimulus a.stim{flags}"))
}

#[test]
fn scheme_gets_strings_bytes_lists_and_several_values() {
    let source = r#"(write $label) (set! $label "two") (write (string-length $label))
        (call-with-values weather (lambda (humidity degrees) (write (list humidity degrees))))
        (write (packet)) (write (packet)) (write (scan)) (write (scan))
        (write (string? (anything))) (write (anything)) (write (pair? (anything)))"#;
    for flags in ["", " --no-optimise --linked", " --gc-stress"] {
        let expected = r#""one"3(40 21.0)#u8(1 2 3)#u8(65)(7 8)()#t((1) #t)#f"#;
        assert_eq!(run("a.scm", source, "", flags).success(), expected);
    }
}

#[test]
fn a_value_that_finds_the_heap_full_is_given_once() {
    let board = "base = \"uno\"\narena = 120\n[[svc]]\nname = \"next\"\narity = 0\ngives = \"list\"
        simulate = { values = [[1, 0, 0], [2, 0, 0], [3, 0, 0]], repeat = true }";
    let scratch = Scratch::with("tiny.toml", board);
    scratch.write("a.scm", "(do ((i 0 (+ i 1))) ((= i 30)) (display (car (next))))");
    assert_eq!(scratch.smidge("run a.scm --board tiny.toml").success(), "123".repeat(10));
}

#[test]
fn a_wrong_type_faults_in_scheme_and_is_converted_in_basic() {
    run("a.scm", "(send 2.5)", "", "").failure(1, &["send: not an exact integer: 2.5"]);
    let source = "$heater = 0 / 100 : $heater = 1 / 100 : Send 10 / 2 : Send 7 / 2";
    let log = ["$heater #f\n", "$heater #t\n", "send 5\n", "send 4\n"];
    run("a.bas", source, "", "").failure(0, &log);
}

#[test]
fn a_stimulus_calls_callbacks_even_after_the_end() {
    let source = r#"(export-procedure 11 (lambda (x) (if (string? x) (string-length x) x)))
        (on-packet (lambda (a b) (display $tick) (if b (* a 2) "no")))"#;
    let stimulus = "0 call 11 \"four\"\n0 call 11 true\n5ms call 1 1.5 true every 5ms 2 times
        20ms call 1 0 false\n21ms call 1\n22ms call 2";
    let log = [
        "callback 11 gave 4\n",
        "callback 11 gave #t\n",
        "callback 1 gave 3.0\n",
        "callback 1 gave \"no\"\n",
        "callback 1 is not called: wrong number of arguments",
        "callback 2 is not called: the slot is empty",
    ];
    assert_eq!(run("a.scm", source, stimulus, "").failure(0, &log).stdout, "51020");
    run("a.scm", "1", "0 call 12", "").failure(1, &["a callback slot from 0 to 11"]);
    run("a.scm", "(export-procedure 12 car)", "", "")
        .failure(1, &["a.scm:1:1", "no callback slot 12"]);
    run("a.scm", "(export-procedure -1 car)", "", "").failure(1, &["a literal from 0 to 252"]);
}

#[test]
fn basic_takes_several_values_and_exports_a_sub() {
    let source = "Dim h : Dim d : h, d = Weather() : Print h; \" \"; d / 2; $Label
        Sub Twice(x)\n Print x * 2\n Return 7\n End Sub\n ExportProcedure 3, Twice";
    let outcome = run("a.bas", source, "1s call 3 21", " --linked");
    assert_contains(&outcome.failure(0, &["callback 3 gave 7"]).stdout, &["40 10.5", "one\n42\n"]);
    run("a.bas", "Sub F()\nEnd Sub\nExportProcedure 12, F", "", "")
        .failure(1, &["no callback slot 12"]);
}

#[test]
fn a_stimulus_fills_a_buffer_once_for_each_line() {
    let source = "(define buffer (make-bytevector 3 0))
        (do ((i 0 (+ i 1))) ((= i 3)) (write (receive buffer)) (write buffer))";
    let outcome = run("a.scm", source, "0 fill receive 1 \"AB\" 4\n0 fill receive 9", "");
    assert_eq!(outcome.success(), "3#u8(1 65 66)1#u8(9 65 66)0#u8(9 65 66)");
}

#[test]
fn types_that_make_no_sense_are_refused() {
    for (keys, message) in [
        ("takes = [\"integer\", \"integer\"]", "has arity 1, but `takes` lists 2"),
        ("takes = [\"list\"]", "cannot take the type `list`"),
        ("gives = \"buffer\"", "cannot give the type `buffer`"),
        ("gives = \"int\"", "no type is called `int`"),
        ("gives = [\"integer\"]", "two types or more"),
        ("gives = \"plain\"\nsimulate = { value = \"text\" }", "but gives `plain`"),
        ("simulate = { keep = 8 }", "a slot that the board lacks"),
    ] {
        let text = format!("base = \"uno\"\n[[svc]]\nname = \"a\"\narity = 1\n{keys}");
        assert_contains(&Board::parse("test", &text).unwrap_err().message, &[message]);
    }
}
