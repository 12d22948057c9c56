//! Generated programs give one result however they are compiled and run.
//!
//! `PROPTEST_CASES` is how many programs each test tries, and `PROPTEST_RNG_SEED` picks them.

use std::process::Command;

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use smidge_cli::simulator::{self, Setup};
use smidge_compiler::Context;
use smidge_compiler::board::Board;
use smidge_compiler::reference::{self, Ending, Outcome, Trial};
use smidge_compiler::source::FileId;
use smidge_tests::command::{self, Scratch};
use smidge_tests::generate::{self, Batch, Flavour};

use crate::{compile, options, run, shown};

/// A batch, and how its optimised image is run on the 16-bit word.
#[derive(Clone, Debug)]
struct Case {
    batch: Batch,
    budget: usize,
    gc_stress: bool,
}

/// An Uno with room for every generated program, and a word of this many bits.
fn roomy(word: u32) -> Board {
    Board { word, arena: 16_000, ..options("mega").board }
}

fn source(name: &str, text: &str, optimise: bool) -> (FileId, Context) {
    let mut context = Context::new(options("mega").with_optimise(optimise).with_beyond_store(true));
    (context.sources.add_text(name, text), context)
}

fn outcome(image: &[u8], board: &Board, setup: Setup) -> Outcome {
    // An image that has been compiled wrongly may never end.
    let duration = Some(std::time::Duration::from_secs(3600));
    let (output, ending) = run(image, board, Setup { duration, ..setup });
    let ending = match ending {
        simulator::Ending::Finished(status) => Ending::Finished(status),
        simulator::Ending::Fault(_) => Ending::Fault,
        other => Ending::Unknown(format!("{other:?}")),
    };
    Outcome { output, ending }
}

fn agree(name: &str, case: &Case) -> Result<(), TestCaseError> {
    let text = case.batch.text();
    let (file, mut context) = source(name, &text, true);
    let trial = reference::trial(file, &mut context);
    // A batch may be too large for an image, and a fault in it would hide the later programs.
    if !trial.as_ref().is_ok_and(|trial| trial.expected.ending == Ending::Finished(0))
        && let Some(halves) = case.batch.halves()
    {
        return halves.into_iter().try_for_each(|batch| agree(name, &Case { batch, ..*case }));
    }
    let Trial { expected, plain, optimised } =
        trial.map_err(|_| TestCaseError::fail(shown(&context)))?;
    prop_assert!(!matches!(expected.ending, Ending::Unknown(_)), "{}", expected);
    let hard = Setup { budget: Some(case.budget), gc_stress: case.gc_stress, ..Setup::default() };
    let ways = [
        (false, 32, Setup::default()),
        (false, 16, Setup::default()),
        (true, 32, Setup::default()),
        (true, 16, hard),
    ];
    for (optimise, word, setup) in ways {
        let image = if optimise { &optimised.image } else { &plain.image };
        let found = outcome(image, &roomy(word), setup);
        if found != expected {
            let (file, mut context) = source(name, &text, optimise);
            let culprit = reference::culprit(file, &mut context);
            return Err(TestCaseError::fail(format!(
                "expected {expected}\nbut with optimise = {optimise} on {word} bits: {found}\n{}",
                culprit.unwrap_or("no pass changes it, so look at the emitter and the VM".into())
            )));
        }
    }
    Ok(())
}

/// Tries `test` on at least this many programs, and shrinks the first batch that fails.
fn check(
    programs: u32,
    batches: impl Strategy<Value = Batch>,
    test: impl Fn(&Case) -> Result<(), TestCaseError>,
) {
    let cases = (batches, 1..200usize, prop::bool::weighted(0.1))
        .prop_map(|(batch, budget, gc_stress)| Case { batch, budget, gc_stress });
    let mut runner = generate::runner(programs);
    let (mut tried, mut batches) = (0, 0);
    while tried < runner.config().cases as usize {
        let case = cases.new_tree(&mut runner).expect("no case is filtered out");
        (tried, batches) = (tried + case.current().batch.count(), batches + 1);
        if let Err(failure) = runner.run_one(case, |case| test(&case)) {
            panic!("within the first {tried} programs: {failure}");
        }
    }
    println!("{tried} programs in {batches} batches agree");
}

#[test]
fn scheme_results_agree() {
    // The optimiser is bolder with a program that takes no continuation, as the lean ones do not.
    let batches = prop_oneof![2 => Batch::scheme(Flavour::Full), 1 => Batch::scheme(Flavour::Lean)];
    check(1000, batches, |case| agree("generated.scm", case));
}

#[test]
fn basic_results_agree() {
    check(300, Batch::basic(Flavour::Full), |case| agree("generated.bas", case));
}

#[test]
fn scheme_results_agree_with_guile() {
    let scratch = Scratch::new();
    check(120, Batch::scheme(Flavour::Portable), |case| {
        let imports = "(import (scheme base) (scheme write) (scheme case-lambda) (srfi 60))\n";
        let text = case.batch.text();
        let path = scratch.write("generated.scm", format!("{imports}{text}"));
        let mut guile = Command::new("guile");
        let guile =
            command::Outcome::of(guile.args(["--r7rs", "--no-auto-compile"]).arg(path), b"");
        let image = compile("generated.scm", &text, options("desktop")).image;
        let ours = outcome(&image, &options("desktop").board, Setup::default());
        prop_assert_eq!(ours, Outcome { output: guile.success(), ending: Ending::Finished(0) });
        Ok(())
    });
}
