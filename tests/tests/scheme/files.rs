//! Source files as people save them.

use smidge_tests::command::{Outcome, Scratch};

use crate::{assert_refused, run};

const PROGRAM: &str = "; café\n(display \"é\nb\")\n(display 1)\n";

#[test]
fn however_a_file_is_saved_it_is_the_same_program() {
    let windows = PROGRAM.replace('\n', "\r\n");
    let variants: [Vec<u8>; 6] = [
        format!("\u{feff}{windows}").into(),
        format!("\u{feff}{windows}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        PROGRAM.chars().map(|character| character as u8).collect(),
        PROGRAM.replace('\n', "\r").into(),
        format!("#!/usr/bin/env smidge\n\x0c\t{}", PROGRAM.trim_end()).into(),
        PROGRAM.replace("display ", "display\u{a0}").into(),
    ];
    for bytes in variants {
        let scratch = Scratch::new();
        let path = scratch.write("mon café.SCM", &bytes);
        let outcome = Outcome::of(scratch.command().arg("run").arg(path), b"");
        assert_eq!(outcome.success(), "é\nb1", "{bytes:?}");
    }
}

#[test]
fn pasted_punctuation_is_named() {
    assert_refused(&[
        ("(display “hi”)", "1:10", "typographic double quote"),
        ("(display \"hi”)", "1:10", "a typographic double quote does not close it"),
        ("(car ’(1))", "1:6", "typographic single quote"),
        ("(– 2 1)", "1:2", "typographic dash"),
    ]);
}

#[test]
fn any_datum_may_have_labels() {
    let source = "(write (list (+ 1 '#0=5) #0# (if '#1=#f 1 2) '#2=#3=a '#3# (null? '#4=())))
                  (write '#0=#1=(#0# . #1#))";
    assert_eq!(run(source).success(), "(6 5 2 a a #t)#0=(#0# . #0#)");
}

#[test]
fn comments_directives_and_labels_are_read() {
    let source = r#"
        #!fold-case (WRITE 'Abc) #!no-fold-case
        #| outer #| inner |# |# #; #; 1 2
        (write (list 'Abc '|a\x20;b| "a\
             b" #\x41 #\( [list #true] '(1 . (2 . 3)) #u8(1 #;0 2)))
        (let ((shared '(#0=(a) #0#)) (ring '#1=(1 2 . #1#)))
          (write (list (eq? (car shared) (cadr shared)) (eq? ring (cddr ring)))))"#;
    let expected = r#"abc(Abc |a b| "ab" #\A #\( (#t) (1 2 . 3) #u8(1 2))(#t #t)"#;
    assert_eq!(run(source).success(), expected);
}
