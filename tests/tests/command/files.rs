//! Files as people really save them give the same program.

use smidge_tests::command::{Outcome, Scratch, smidge_on};

const SCHEME: &str = "; a café\n(define (greet)\n    (display \"café\"))\n\n(greet)\n";
const BASIC: &str = "' a café\nSub Greet()\n    Print \"café\";\nEnd Sub\n\nGreet\n";
const BOARD: &str = "# a café\nbase = \"uno\"\n\n[[register]]\n    name = \"$crème\"\n    read = true\n    simulate.value = 7\n";

fn variants(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    vec![
        ("plain", text.into()),
        ("byte-order mark", marked.clone().into()),
        ("UTF-16 LE", marked.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("UTF-16 BE", marked.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("Windows-1252", text.chars().map(|one| one as u8).collect()),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("tabs", text.replace("    ", "\t").into()),
        ("form feed", text.replace("\n\n", "\n\x0c\n").into()),
        ("no final newline", text.trim_end().into()),
        ("#! line", format!("#!/usr/bin/env -S smidge run\n{text}").into()),
    ]
}

fn image(scratch: &Scratch, name: &str, contents: &[u8]) -> Vec<u8> {
    let mut build = scratch.command();
    build.args(["build", "--board", "uno", "-o", "-"]).arg(scratch.write(name, contents));
    Outcome::of(&mut build, b"").failure(0, &[]).bytes
}

#[test]
fn each_way_of_saving_a_source_file_gives_the_same_image() {
    let scratch = Scratch::new();
    for (extension, text) in [("scm", SCHEME), ("bas", BASIC)] {
        let name = format!("main.{extension}");
        let plain = image(&scratch, &name, text.as_bytes());
        assert_eq!(scratch.smidge(&format!("run {name}")).success(), "café");
        for (variant, bytes) in variants(text) {
            assert_eq!(image(&scratch, &name, &bytes), plain, "{variant} {extension}");
        }
        let awkward = format!("Mes Programmes/Été 2.{}", extension.to_uppercase());
        assert_eq!(image(&scratch, &awkward, text.as_bytes()), plain, "{awkward}");
    }
}

#[test]
fn each_way_of_saving_a_board_gives_the_same_board() {
    let scratch = Scratch::with("main.scm", "(display $crème)");
    for (variant, bytes) in variants(BOARD) {
        let mut run = scratch.command();
        run.args(["run", "main.scm", "--board"]).arg(scratch.write("Ma Carte/Été.TOML", bytes));
        let outcome = Outcome::of(&mut run, b"");
        assert_eq!(outcome.stdout, "7", "{variant}: {}", outcome.stderr);
    }
}

#[test]
fn each_way_of_saving_a_listing_gives_the_same_image() {
    let scratch = Scratch::new();
    let listing = "; a café\n    Constant text\n    Write\n    Halt\n\ntext: .latin \"café\"\n";
    for (variant, bytes) in variants(listing) {
        scratch.write("main.s", bytes);
        scratch.smidge("asm main.s -o MAIN.SMG").success();
        assert_eq!(scratch.smidge("run MAIN.SMG").success(), "café", "{variant}");
    }
}

#[test]
fn lines_are_counted_alike_whatever_ends_them() {
    let scratch = Scratch::new();
    for ending in ["\n", "\r\n", "\r"] {
        scratch.write("main.scm", ["(display 1)", "", " (car $tick)"].join(ending));
        scratch.smidge("run main.scm").failure(1, &["main.scm:3:2"]);
    }
}

#[test]
fn a_pasted_space_works_and_a_pasted_quote_is_named() {
    for (name, spaced, quoted) in [
        ("main.scm", "(display\u{a0}\"hi\")", "(display “hi”)"),
        ("main.bas", "Print\u{a0}\"hi\";", "Print “hi”;"),
    ] {
        assert_eq!(smidge_on(name, spaced, "run").success(), "hi");
        smidge_on(name, quoted, "run").failure(1, &["typographic"]);
    }
}

#[test]
fn wiring_and_project_files_may_be_saved_in_each_way() {
    let wiring = "# a café\nds18b20    data 4   name crème\n\ndht22 data 8\n";
    let project = "# a café\nboard = 'mega'\n    program = 'crème.scm'\n";
    for ((variant, wiring), (_, project)) in variants(wiring).into_iter().zip(variants(project)) {
        let source = "(import (smidge drivers ds18b20))
                      (display (ds18b20-temperature (make-ds18b20 4)))";
        let scratch = Scratch::with("crème.scm", source);
        scratch.write("a.wiring", wiring);
        scratch.write("smidge.toml", project);
        scratch.write("a.stim", "0 crème temperature 7");
        let outcome = scratch.smidge("run --wiring a.wiring --stimulus a.stim");
        assert_eq!((&*outcome.stdout, &*outcome.stderr), ("7.0", ""), "{variant}");
    }
}

#[test]
fn a_file_in_another_code_page_gets_a_warning() {
    // A Russian greeting in Windows-1251.
    let greeting = b"\xcf\xf0\xe8\xe2\xe5\xf2";
    let scratch = Scratch::with("a.bas", [b"Print 1\n' ", &greeting[..]].concat());
    scratch.write("a.wiring", [b"buzzer pin 8 # ", &greeting[..]].concat());
    let warnings = ["a.bas:2:3: warning: this file seems", "a.wiring:1: warning: this file seems"];
    let outcome = scratch.smidge("run a.bas --board uno --wiring a.wiring");
    assert_eq!(outcome.failure(0, &warnings).stdout, "1\n");
}
