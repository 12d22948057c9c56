//! What a program exchanges with the operating system, as seen from outside it.

use smidge_tests::command::{Outcome, Scratch};

#[test]
fn arguments_and_variables_reach_the_program() {
    let scratch = Scratch::with(
        "main.scm",
        r#"(write (command-line)) (write (get-environment-variable "GREETING"))"#,
    );
    let mut run = scratch.command();
    run.args(["run", "main.scm", "--", "-x", "zwei Wörter"]).env("GREETING", "a=ß");
    assert_eq!(Outcome::of(&mut run, b"").success(), r#"("main.scm" "-x" "zwei Wörter")"a=ß""#);
}

#[test]
fn a_file_left_open_is_written_however_the_program_ends() {
    for (ending, status) in [("", 0), ("(emergency-exit 7)", 7), ("(raise 'up)", 1)] {
        let scratch = Scratch::with(
            "main.scm",
            format!(r#"(write-string "é" (open-output-file "log")) {ending}"#),
        );
        assert_eq!(scratch.smidge("run main.scm").status, Some(status));
        assert_eq!(scratch.read("log"), "é".as_bytes(), "after `{ending}`");
    }
}

#[test]
fn bytes_go_to_stdout_and_the_error_port_to_stderr() {
    let scratch =
        Scratch::with("main.scm", r#"(write-u8 255) (write-string "aside" (current-error-port))"#);
    let outcome = scratch.smidge("run main.scm");
    assert_eq!((&*outcome.bytes, &*outcome.stderr), (&[255][..], "aside"));
}

#[test]
fn trouble_with_a_file_is_a_file_error() {
    let scratch = Scratch::with(
        "main.scm",
        r#"(define (try use path) (display (guard (problem (else (file-error? problem))) (use path))))
           (try open-input-file ".")
           (try open-output-file "absent/file")
           (try delete-file "absent")
           (try open-input-file 5)
           (open-input-file "missing.txt")"#,
    );
    let outcome = scratch.smidge("run main.scm").failure(1, &["main.scm:6:", "missing.txt"]);
    assert_eq!(outcome.stdout, "#t#t#t#f");
}

#[test]
fn a_long_file_reads_alike_by_characters_lines_and_bytes() {
    // Lines of every length up to more than is read ahead, with each ending and some broken text.
    let lines: Vec<_> = (0..90).map(|line| "aλ€😀 ".repeat(line * line / 7)).collect();
    let endings = ["\n", "\r\n", "\n"].into_iter().cycle();
    let text: String = lines.iter().zip(endings).flat_map(|(line, end)| [line, end]).collect();
    let scratch = Scratch::with(
        "main.scm",
        r#"(define (copy read write path)
             (call-with-output-file path
               (lambda (out)
                 (call-with-input-file "in.txt"
                   (lambda (in)
                     (do ((item (read in) (read in))) ((eof-object? item)) (write item out)))))))
           (copy (lambda (in) (peek-char in) (read-char in)) write-char "characters.txt")
           (copy read-line (lambda (line out) (write-string line out) (newline out)) "lines.txt")
           (define in (open-input-file "mixed.txt"))
           (for-each (lambda (read) (write (read in)))
                     (list read-char read-u8 peek-u8 read-char read-line read-line read-char))
           (close-port in)
           (display (guard (problem (#t "closed")) (read-char in)))"#,
    );
    scratch.write("in.txt", [text.as_bytes(), b"\xe2\x82x\xff"].concat());
    scratch.write("mixed.txt", "abcdef\r\ng\nhi");
    assert_eq!(scratch.smidge("run main.scm").success(), r##"#\a9899#\c"def""g"#\hclosed"##);
    let text = text + "\u{fffd}x\u{fffd}";
    assert!(scratch.read("characters.txt") == text.as_bytes());
    assert!(scratch.read("lines.txt") == (text.replace('\r', "") + "\n").as_bytes());
}
