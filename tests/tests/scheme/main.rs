//! The Scheme front end, through the `smidge` command. What programs print is tested under
//! `programs/macros` and `programs/eval`.

mod errors;
mod eval;
mod everyday;
mod expand;
mod files;
mod libraries;
mod limits;
mod mutations;
mod on_board;

use smidge_tests::command::{Outcome, Scratch};

/// Writes `files` to a new folder and runs `smidge` there with the arguments in `line`.
fn among(files: &[(&str, &str)], line: &str) -> Outcome {
    let scratch = Scratch::new();
    for (name, text) in files {
        scratch.write(name, text);
    }
    scratch.smidge(line)
}

/// Runs `source` as the file `a.scm`.
fn run(source: &str) -> Outcome {
    among(&[("a.scm", source)], "run a.scm")
}

/// Asserts that each source is refused at its `line:column` with the phrase.
fn assert_refused(cases: &[(&str, &str, &str)]) {
    for (source, place, phrase) in cases {
        let outcome = among(&[("a.scm", source)], "check a.scm");
        let outcome = outcome.failure(1, &[&format!("a.scm:{place}: error"), phrase]);
        assert!(!outcome.stderr.contains("<smidge>"), "{}", outcome.stderr);
    }
}
