//! The stand-alone REPL of `examples/repl`.

use smidge_tests::command::{Outcome, assert_contains, command, root};

/// What the REPL shows, in the simulator's micro:bit, when `keys` are typed.
fn transcript(keys: &str) -> String {
    let mut run = command();
    run.args(["run", "--board", "microbit"]).arg(root().join("examples/repl/repl.scm"));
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
