//! Generated programs give one result however they are compiled and run.

use std::process::Command;

use proptest::prelude::*;
use smidge_cli::simulator::{Ending, Setup};
use smidge_compiler::board::Board;
use smidge_tests::command::{Outcome, Scratch};
use smidge_tests::generate::{self, Flavour};

use crate::{compile, options, run};

/// An Uno with room for every generated program, and a word of this many bits.
fn roomy(word: u32) -> Board {
    Board { word, arena: 16_000, ..options("uno").board }
}

fn agree(name: &str, text: &str, budget: usize) -> Result<(), TestCaseError> {
    let image = |optimise| {
        compile(name, text, options("uno").with_optimise(optimise).with_beyond_store(true)).image
    };
    let (plain, optimised) = (image(false), image(true));
    let expected = run(&plain, &roomy(32), Setup::default());
    prop_assert_eq!(expected.1, Ending::Finished(0), "{}", text);
    let ways = [
        ("optimised", &optimised, 32, Setup::default()),
        ("16 bits", &plain, 16, Setup::default()),
        ("small budget", &optimised, 16, Setup { budget: Some(budget), ..Setup::default() }),
        ("collecting", &optimised, 16, Setup { gc_stress: true, ..Setup::default() }),
    ];
    for (way, image, word, setup) in ways {
        prop_assert_eq!(&run(image, &roomy(word), setup), &expected, "{}:\n{}", way, text);
    }
    Ok(())
}

fn check(name: &str, programs: impl Strategy<Value = String>, cases: u32) {
    let outcome = generate::runner(cases)
        .run(&(programs, 1..200usize), |(text, budget)| agree(name, &text, budget));
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
}

#[test]
fn scheme_results_agree() {
    check("generated.scm", generate::scheme(Flavour::Full), 40);
}

#[test]
fn basic_results_agree() {
    check("generated.bas", generate::basic(Flavour::Full), 100);
}

#[test]
fn scheme_results_agree_with_guile() {
    let scratch = Scratch::new();
    let outcome = generate::runner(12).run(&generate::scheme(Flavour::Portable), |text| {
        let imports = "(import (scheme base) (scheme write) (scheme case-lambda) (srfi 60))\n";
        let path = scratch.write("generated.scm", format!("{imports}{text}"));
        let guile =
            Outcome::of(Command::new("guile").args(["--r7rs", "--no-auto-compile"]).arg(path), b"");
        let image = compile("generated.scm", &text, options("desktop")).image;
        let ours = run(&image, &options("desktop").board, Setup::default());
        prop_assert_eq!(ours, (guile.success(), Ending::Finished(0)), "{}", text);
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
}
