//! `smidge export`.

use std::process::Command;

use smidge_tests::command::{Outcome, Scratch, assert_contains};

#[test]
fn the_arduino_library_is_written_and_a_changed_file_is_kept() {
    let scratch = Scratch::new();
    scratch.smidge("export arduino").success();
    let properties = scratch.read("Smidge/library.properties");
    assert_contains(&String::from_utf8_lossy(&properties), &["name=Smidge"]);
    assert!(scratch.path("Smidge/examples/Blink/program.h").is_file());
    scratch.smidge("export arduino").success();

    scratch.write("Smidge/library.properties", "mine");
    scratch.smidge("export arduino").failure(1, &["library.properties", "--force"]);
    assert_eq!(scratch.read("Smidge/library.properties"), b"mine");
    scratch.smidge("export arduino --force").success();
    assert_eq!(scratch.read("Smidge/library.properties"), properties);
}

#[test]
fn the_c_library_assembles_as_it_is_written() {
    let scratch = Scratch::new();
    scratch.smidge("export c -o vm").success();
    assert!(scratch.path("vm/CMakeLists.txt").is_file() && !scratch.path("vm/arduino").exists());
    let mut gcc = Command::new("avr-gcc");
    gcc.current_dir(scratch.path("vm")).args(["-mmcu=atmega328p", "-Iinclude", "-c"]);
    Outcome::of(gcc.arg("src/smidge.S"), b"").success();
}
