//! Bad input gets a clear message and the right status, and loses nothing.

use std::io::Read;
use std::process::Stdio;

use smidge_bytecode::image::seal;
use smidge_tests::command::Scratch;

use crate::scheme;

const READERS: [&str; 7] = ["run", "check", "size", "disasm", "build -o out", "profile", "debug"];

#[test]
fn a_syntax_error_names_its_place_and_leaves_stdout_empty() {
    for command in READERS {
        let outcome = scheme("(display 1)\n  (display (+ 1 2)\n", command);
        assert_eq!(outcome.failure(1, &["main.scm:2:3"]).stdout, "");
    }
}

#[test]
fn a_missing_file_or_a_folder_is_named() {
    let scratch = Scratch::with("folder.scm/inside", "");
    for command in READERS.iter().chain(&["asm -o out"]) {
        for name in ["absent.scm", "absent.smg", "folder.scm"] {
            scratch.smidge(&format!("{command} {name}")).failure(1, &[name]);
        }
    }
}

#[test]
fn each_kind_of_damage_to_an_image_is_told_apart() {
    let scratch = Scratch::with("main.scm", "(display \"some text\")");
    scratch.smidge("build main.scm").success();
    let image = scratch.read("main.smg");
    let changed = |address: usize| {
        let mut changed = image.clone();
        changed[address] ^= 0x10;
        changed
    };
    for (bytes, message) in [
        (Vec::new(), "not a Smidge image"),
        (changed(0), "not a Smidge image"),
        (changed(1), "format version 17"),
        (changed(image.len() - 1), "checksum"),
        (image[..image.len() - 1].to_vec(), "truncated"),
    ] {
        scratch.write("bad.smg", bytes);
        for command in READERS {
            scratch.smidge(&format!("{command} bad.smg")).failure(1, &["bad.smg", message]);
        }
    }
}

#[test]
fn nonsense_with_a_right_checksum_is_a_fault() {
    let scratch = Scratch::with("main.s", ".bytes 255");
    scratch.smidge("asm main.s -o main.smg").success();
    scratch.smidge("run main.smg").failure(1, &["invalid bytecode", "at address 8"]);
}

#[test]
fn an_image_too_large_says_by_how_much_and_which_procedures_are_largest() {
    // Unlike the Uno itself, it has no editions with more room.
    let scratch = Scratch::with("small.toml", "base = \"uno\"");
    let lines: String = (0..200).map(|n| format!("(display (+ $tick {}))", n * 1000)).collect();
    scratch.write("main.scm", format!("(define (bulky) {lines}) (bulky) (bulky)"));
    scratch.smidge("build main.scm --board small.toml --linked").success();
    let excess = format!("{} bytes", scratch.read("main.smg").len() - 1000);

    for command in [
        "build -o new",
        "build --format eeprom -o new",
        "build --format eeprom --linked -o new",
        "check",
    ] {
        let line = format!("{command} --board small.toml main.scm");
        scratch.smidge(&line).failure(1, &["too large", &excess, "bulky"]);
    }
    scratch
        .smidge("build main.smg --board small.toml --format eeprom -o new")
        .failure(1, &[&excess]);
    assert!(!scratch.path("new").exists());
    scratch.smidge("run main.scm --board small.toml").failure(0, &["warning", &excess]);
}

#[test]
fn a_failed_build_leaves_the_output_and_its_folder_as_they_were() {
    let scratch = Scratch::with("main.scm", "(display 1)");
    scratch.smidge("build main.scm -o out.smg").success();
    let files = || [scratch.read("out.smg"), scratch.read("out.smd")];
    let before = files();
    scratch.write("main.scm", "(display 2");
    scratch.smidge("build main.scm -o out.smg").failure(1, &["main.scm:1:1"]);
    scratch.smidge("asm main.scm -o out.smg").failure(1, &["main.scm:1:1"]);
    assert_eq!(files(), before);
    assert_eq!(std::fs::read_dir(scratch.path("")).unwrap().count(), 3);
}

#[test]
fn an_output_never_replaces_the_input() {
    let scratch = Scratch::with("main.scm", "(display 1)");
    for command in ["build", "asm", "profile"] {
        scratch
            .smidge(&format!("{command} main.scm -o ./main.scm"))
            .failure(2, &["destroy the input"]);
    }
    assert_eq!(scratch.read("main.scm"), b"(display 1)");
    scratch.smidge("build main.scm -o no/such/folder").failure(1, &["cannot write no/such/folder"]);
}

#[test]
fn wrong_usage_is_status_2() {
    for (line, message) in [
        ("rum", "run"),
        ("run --frobnicate", "--frobnicate"),
        ("run --board due", "desktop, uno, nano, mega, microbit"),
        ("run --for soon", "such as 2s"),
        ("run --arena lots", "such as 1472"),
        ("run --numbers huge", "full"),
        ("run --dump=nonesuch", "no pass called `nonesuch`"),
        ("build --format elf", "eeprom-hex"),
        ("build --format eeprom", "--board uno"),
        ("build --format c --name 2x", "letters"),
    ] {
        scheme("(display 1)", line).failure(2, &[message]);
    }
}

#[test]
fn a_debug_file_of_another_image_is_refused() {
    let scratch = Scratch::with("main.scm", "(display \"a\") (car $tick)");
    scratch.smidge("build main.scm").success();
    scratch.smidge("run main.smg").failure(1, &["main.scm:1:15"]);

    let mut image = scratch.read("main.smg");
    image[4..].iter_mut().rev().filter(|byte| **byte == b'a').take(1).for_each(|byte| *byte = b'b');
    seal(&mut image);
    scratch.write("main.smg", image);
    let outcome = scratch.smidge("run main.smg").failure(1, &["another image", "not a pair"]);
    assert!(!outcome.stderr.contains("main.scm"), "{}", outcome.stderr);
    for command in ["debug", "profile", "run --trace f"] {
        scratch.smidge(&format!("{command} main.smg")).failure(1, &["another image"]);
    }
    scratch.write("main.smd", "rubbish");
    scratch.smidge("disasm main.smg").failure(0, &["debug file is damaged"]);
}

#[test]
fn a_closed_stdout_ends_the_command_quietly() {
    let scratch = Scratch::with("main.scm", "(let loop () (display \"again\") (loop))");
    for line in [
        "run main.scm",
        "disasm main.scm",
        "size main.scm",
        "boards",
        "completions bash",
        "build main.scm -o -",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = scratch.command();
        command.args(line.split(' ')).stdin(Stdio::null()).stdout(writer).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        let mut stderr = String::new();
        child.stderr.take().unwrap().read_to_string(&mut stderr).unwrap();
        assert_eq!((child.wait().unwrap().code(), stderr.as_str()), (Some(0), ""), "{line}");
    }
}
