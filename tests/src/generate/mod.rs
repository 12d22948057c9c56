//! Random well-formed programs that end, for differential tests.
//!
//! A program is a function of a list of choices, and the choice 0 is always the simplest, so
//! proptest shrinks a failing program by shrinking its list.

mod basic;
mod grammar;
mod scheme;

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngSeed, TestRunner};

/// What a program may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flavour {
    /// Everything.
    Full,
    /// Nothing that links much of the library, so that most programs fit an Uno.
    Lean,
    /// Nothing whose result the report leaves open, such as the order of a call's arguments.
    Portable,
}

/// Scheme programs that print integers, many of them near the edges of a 16-bit word's.
pub fn scheme(flavour: Flavour) -> impl Strategy<Value = String> {
    programs(&scheme::GRAMMAR, flavour)
}

/// BASIC programs likewise.
pub fn basic(flavour: Flavour) -> impl Strategy<Value = String> {
    programs(&basic::GRAMMAR, flavour)
}

/// A runner that tries the same `cases` every time. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` ask
/// for others.
pub fn runner(cases: u32) -> TestRunner {
    let asked = Config::default();
    TestRunner::new(Config {
        cases: std::env::var_os("PROPTEST_CASES").map_or(cases, |_| asked.cases),
        rng_seed: if asked.rng_seed == RngSeed::Random {
            RngSeed::Fixed(1)
        } else {
            asked.rng_seed
        },
        failure_persistence: None,
        max_shrink_iters: asked.max_shrink_iters.min(600),
        ..asked
    })
}

/// The same endless series of `values` every time.
pub fn samples<T>(values: impl Strategy<Value = T>) -> impl Iterator<Item = T> {
    let mut runner = runner(1);
    std::iter::from_fn(move || Some(values.new_tree(&mut runner).ok()?.current()))
}

fn programs(grammar: &'static grammar::Grammar, flavour: Flavour) -> impl Strategy<Value = String> {
    let (forms, choices) = if flavour == Flavour::Lean { (2..7, 24) } else { (3..12, 48) };
    let form = prop::collection::vec(any::<u8>(), choices);
    prop::collection::vec(form, forms).prop_map(move |forms| grammar.program(&forms, flavour))
}
