//! Headless Neovim, with the settings that users are given.

use std::process::Command;

use serde_json::{Value, json};
use smidge_tests::command::{Outcome, Scratch, assert_contains, command, root};

/// What Neovim learns of the file `name` in a project for the Uno, before and after typing.
fn told(name: &str, text: &str, typed: &str) -> Value {
    let scratch = Scratch::with(name, text);
    scratch.write("smidge.toml", "board = \"uno\"\n");
    std::os::unix::fs::symlink(command().get_program(), scratch.path("smidge")).unwrap();
    let path = format!("{}:{}", scratch.path("").display(), std::env::var("PATH").unwrap());
    let mut editor = Command::new("nvim");
    editor
        .args(["--headless", "--clean", "-n", "-S"])
        .arg(root().join("editors/neovim/smidge.lua"));
    editor.arg("-S").arg(root().join("tests/tests/editor/ask.lua"));
    editor.current_dir(scratch.path("")).envs([("PATH", &*path), ("FILE", name), ("TYPED", typed)]);
    for folder in ["XDG_CACHE_HOME", "XDG_STATE_HOME", "XDG_DATA_HOME"] {
        editor.env(folder, scratch.path("home"));
    }
    serde_json::from_str(&Outcome::of(&mut editor, b"").success()).unwrap()
}

fn assert_served(told: &Value, hover: &[&str], definition: Value, completions: &[&str]) {
    assert_contains(told["size"].as_str().unwrap(), &[" of 1000 bytes on uno"]);
    assert_contains(told["hover"].as_str().unwrap(), hover);
    assert_eq!(told["definition"], definition);
    for name in completions {
        assert!(told["completions"].as_array().unwrap().contains(&json!(name)), "{name}");
    }
}

#[test]
fn scheme_gets_a_diagnostic_a_completion_a_hover_and_a_definition() {
    let text = ";; Flashes once.\n(define (flash pin)\n  (digital-write pin #t))\n(flash 13)\n";
    let told = told("main.scm", text, "(digital-wr");
    let hover = ["(define (flash pin)", "Flashes once."];
    assert_served(&told, &hover, json!({"line": 1, "character": 9}), &["digital-write", "flash"]);
    assert_eq!(told["diagnostic"]["lnum"], 4);
}

#[test]
fn basic_gets_a_diagnostic_a_completion_a_hover_and_a_definition() {
    let text = "' Flashes once.\nSub Flash(pin)\n  DigitalWrite pin, True\nEnd Sub\nFlash 13\n";
    let told = told("main.bas", text, "DigitalWr");
    let hover = ["Sub Flash(pin)", "Flashes once."];
    assert_served(&told, &hover, json!({"line": 1, "character": 4}), &["DigitalWrite", "Flash"]);
    assert_eq!(told["diagnostic"]["lnum"], 5);
}
