//! The rest of the C interface, on the host: values of every kind, the store, the loader and the
//! header for mcuBASIC's functions.

use std::process::Command;

use anyhow::Result;
use smidge_tests::command::{Outcome, Scratch, assert_contains};

use crate::{c_program, fixture};

const BARE: &str = "word = 32\narena = 500\nimage = 4096\nfeatures = ['floats']\n";

fn run(
    scratch: &Scratch,
    source: &str,
    (name, program): (&str, &str),
    board: &str,
) -> Result<Outcome> {
    let mut compiler = Command::new("cc");
    compiler.arg(fixture(source));
    let (program, board) = (scratch.write(name, program), scratch.write("a.toml", board));
    Ok(Outcome::of(&mut Command::new(c_program(scratch, compiler, "host", &program, &board)?), b""))
}

#[test]
fn every_kind_passes_both_ways_with_the_board_file_that_the_firmware_wrote() -> Result<()> {
    let scratch = Scratch::new();
    // This first image is refused, so the firmware only describes itself.
    let board = run(&scratch, "calls.c", ("a.scm", "(set! $led #t)"), "base = 'microbit'")?.stderr;
    let source = "(display (map kind (list 1 1.5 #f \"\" (bytevector) (vector) car #\\a '(1) 'a)))
        (write (list (weather) (packet) (price) (guard (error (#t 'refused)) (garbled)))) (newline)
        (define (inner number) (+ 1 (if (< number 0) (inner number) (car number))))
        (export-procedure 0 (lambda (text number) (string-append text (if (= number 0.5) \"€\" \"?\"))))
        (export-procedure 1 (lambda () (let spin () (spin))))
        (export-procedure 2 (lambda (number) (* 2 (inner number))))";
    let output = run(&scratch, "calls.c", ("a.scm", source), &board)?.stdout;
    let (values, fault) = output.split_once('\n').unwrap_or_else(|| panic!("{output}"));
    assert_eq!(values, "(1 2 3 4 5 6 7 8 9 0)((21.5 #t \"sunny\") #u8(1 2) \"€ 5\" refused)");
    scratch.smidge("build a.scm --board a.toml -o a.smg").success();
    assert_contains(
        &scratch.smidge(&format!("explain a.smg {fault}")).success(),
        &["not a pair", "a.scm:3", "a.scm:6"],
    );
    Ok(())
}

#[test]
fn programs_are_saved_tried_confirmed_and_refused_in_flash() -> Result<()> {
    let outcome = run(&Scratch::new(), "updates.c", ("a.scm", "(display 1)"), BARE)?;
    assert_eq!(outcome.success(), "S1STBSSTR1S");
    Ok(())
}

#[test]
fn mcubasics_functions_work_and_a_negative_result_is_a_fault() -> Result<()> {
    let entries = "[[register]]\nname = '$OUT'\nread = true\nwrite = true\n\
        [[svc]]\nname = 'Halve'\narity = 1\n[[svc]]\nname = 'Broken'\narity = 0";
    let source =
        "Dim a(3)\na(1) = 5\n$OUT = 1 / 4\nPrint $OUT\nPrint Halve(a)\nPrint a(1)\nBroken\nPrint 0";
    let outcome =
        run(&Scratch::new(), "mcubasic.c", ("a.bas", source), &format!("{BARE}{entries}"))?;
    assert_eq!(outcome.success(), "25\n3\n2.500000\nfault 23\n");
    Ok(())
}
