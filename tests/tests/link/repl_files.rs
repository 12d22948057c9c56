//! Cuts the power after every change that the on-board REPL's files make to the settings.
//!
//! A cut during a change leaves that setting old or new, as `power_cuts` shows.

use std::cell::RefCell;

use smidge_tests::command::{Outcome, Scratch, root};
use smidge_vm::Vm;
use smidge_vm::hal::Standard;

use crate::fake::Fake;

/// Does the command on its input: `(save NAME FORM ...)`, `(delete NAME)` or `(show)`.
const PROGRAM: &str = r#"(import (scheme base) (scheme read) (scheme write) (flash-files))
    (define (show name)
      (when (member name (names)) (display name) (for-each-form name write)))
    (let ((command (read)))
      (case (car command)
        ((save) (save (cadr command) (cddr command)))
        ((delete) (delete (cadr command)))
        (else (write (length (names))) (show "a") (show "b"))))"#;

/// The settings of a board that has the program.
#[derive(Clone)]
struct Files<'a> {
    image: &'a [u8],
    settings: Vec<u8>,
}

impl Files<'_> {
    /// What `command` prints, and the changes that it makes. They are not kept.
    fn run(&self, command: &str) -> (String, Vec<(usize, u8)>) {
        let no_medium = RefCell::new(());
        let mut host = Standard::new(Fake::<_>::new(&no_medium), ());
        host.chip.settings.clone_from(&self.settings);
        host.chip.received.extend(command.bytes().chain(*b"\n"));
        let mut vm = Vm::new(vec![0u32; 3072], self.image);
        vm.start(&host).unwrap();
        assert_eq!(vm.step(1 << 28, &mut host), smidge_vm::Outcome::Finished(0), "{command}");
        (String::from_utf8(host.chip.sent).unwrap(), host.chip.changes)
    }

    /// Checks that every cut of `command` shows what was there before, or `after`, as the whole
    /// does. Gives what a cut before the last change leaves.
    fn change(&mut self, command: &str, after: &str) -> Self {
        let (before, mut cut) = (self.run("(show)").0, self.clone());
        for (index, byte) in self.run(command).1 {
            let shown = self.run("(show)").0;
            assert!(shown == before || shown == after, "a cut of {command} left {shown}");
            cut = self.clone();
            self.settings[index] = byte;
        }
        assert_eq!(self.run("(show)").0, after);
        cut
    }
}

#[test]
fn a_power_cut_leaves_the_old_file_or_the_new() {
    let scratch = Scratch::new();
    let mut build = scratch.command();
    build.arg("build").arg(scratch.write("files.scm", PROGRAM));
    scratch.write("plain.toml", "base = 'microbit'");
    build.args(["--board", "plain.toml", "-o", "-", "-I"]).arg(root().join("examples/repl"));
    let image = Outcome::of(&mut build, b"").failure(0, &[]).bytes;
    let mut files = Files { image: &image, settings: vec![0xff; 3072] };

    let long = format!("({})", "more-than-one-block-".repeat(4));
    files.change(r#"(save "a" (1))"#, "1a(1)");
    files.change(&format!(r#"(save "b" {long})"#), &format!("2a(1)b{long}"));
    let both = files.change(r#"(save "a" (2))"#, &format!("2a(2)b{long}"));
    // These take blocks that earlier files had.
    files.change(r#"(save "b" (3))"#, "2a(2)b(3)");
    files.change(&format!(r#"(save "a" {long})"#), &format!("2a{long}b(3)"));
    files.change(r#"(delete "b")"#, &format!("1a{long}"));

    // That cut left two files called "a". The one that does not show must never come to light.
    both.clone().change(r#"(save "a" (4))"#, &format!("2a(4)b{long}"));
    both.clone().change(r#"(delete "a")"#, &format!("1b{long}"));
}
