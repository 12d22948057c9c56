//! What the everyday names cost, and the advice that goes with them.

use smidge_tests::command::{Outcome, Scratch, root};

fn build(name: &str, source: &str) -> (Outcome, Scratch) {
    let scratch = Scratch::with(name, source);
    let mut command = scratch.command();
    (Outcome::of(command.args(["build", "--board", "uno", name, "-o", "out.smg"]), b""), scratch)
}

fn image(source: &str) -> Vec<u8> {
    let (outcome, scratch) = build("main.scm", source);
    assert_eq!((outcome.status, outcome.stderr.as_str()), (Some(0), ""));
    std::fs::read(scratch.path("out.smg")).unwrap()
}

#[test]
fn a_command_parser_takes_at_most_600_bytes_of_an_uno() {
    let source = std::fs::read_to_string(root().join("tests/programs/helpers/commands.scm"));
    let size = image(&source.unwrap()).len();
    assert!(size <= 600, "{size}");
}

#[test]
fn a_literal_template_costs_what_its_pieces_do() {
    let pieces = image(r#"(let ((t $tick)) (display "t = ") (display t) (newline))"#);
    assert_eq!(image(r#"(format #t "t = ~a~%" $tick)"#), pieces);
}

#[test]
fn only_the_libraries_behind_the_names_in_use_are_read() {
    let read = |source: &str| {
        let (_, scratch) = build("main.scm", source);
        let debug = std::fs::read(scratch.path("out.smd")).unwrap();
        let debug = String::from_utf8_lossy(&debug);
        ["srfi/13.sld", "match.sld", "format.sld", "generator.sld"].map(|it| debug.contains(it))
    };
    assert_eq!(read("(display 1)"), [false; 4]);
    assert_eq!(read("(display (random 6))"), [false, false, false, true]);
}

#[test]
fn promises_and_procedures_that_are_used_get_no_warning() {
    image(
        "(define (later) (delay 1000)) (define (setup) (digital-write 2 low))
         (define (loop) (display (force (later)))) (setup) (loop)",
    );
}

#[test]
fn an_image_that_is_too_large_names_a_cheaper_procedure() {
    // A board file has no editions with more room.
    let scratch = smidge_tests::command::Scratch::with("main.scm", "(display (read))");
    scratch.write("small.toml", "base = 'uno'");
    let built = scratch.smidge("build main.scm --board small.toml");
    built.failure(1, &["cheaper than `read` is `read-line`"]);
}

#[test]
fn a_sketch_is_not_read_as_scheme() {
    build("blink.ino", "void setup() {}\n").0.failure(1, &["blink.ino is an Arduino sketch"]);
}
