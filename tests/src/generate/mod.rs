//! Random well-formed programs that end, for differential tests.
//!
//! A program is a function of a list of choices, and the choice 0 is always the simplest, so
//! proptest shrinks a failing program by shrinking its list.

mod basic;
mod damage;
mod grammar;
mod scheme;

use std::fmt;

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngSeed, TestRunner};

pub use self::damage::{Damage, damage};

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

/// Programs that are compiled as one, so that the libraries are expanded once for them all.
#[derive(Clone)]
pub struct Batch {
    grammar: &'static grammar::Grammar,
    flavour: Flavour,
    programs: Vec<grammar::Choices>,
}

impl Batch {
    /// Batches of Scheme programs.
    pub fn scheme(flavour: Flavour) -> impl Strategy<Value = Self> {
        Self::of(&scheme::GRAMMAR, flavour)
    }

    /// Batches of BASIC programs.
    pub fn basic(flavour: Flavour) -> impl Strategy<Value = Self> {
        Self::of(&basic::GRAMMAR, flavour)
    }

    fn of(grammar: &'static grammar::Grammar, flavour: Flavour) -> impl Strategy<Value = Self> {
        let program = prop::collection::vec(prop::collection::vec(any::<u8>(), 80), 1..=5);
        prop::collection::vec(program, 1..=20).prop_map(move |programs| Self {
            grammar,
            flavour,
            programs,
        })
    }

    /// How many programs it has.
    pub fn count(&self) -> usize {
        self.programs.len()
    }

    /// The source of them all.
    pub fn text(&self) -> String {
        self.grammar.text(&self.programs, self.flavour)
    }

    /// The same programs in two batches, if there are several.
    pub fn halves(&self) -> Option<[Self; 2]> {
        let (first, second) = self.programs.split_at(self.count() / 2);
        let batch = |programs: &[_]| Self { programs: programs.to_vec(), ..*self };
        (!first.is_empty()).then(|| [batch(first), batch(second)])
    }
}

impl fmt::Debug for Batch {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "\n{}", self.text())
    }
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
        max_shrink_iters: asked.max_shrink_iters.min(2000),
        max_shrink_time: if asked.max_shrink_time == 0 { 60_000 } else { asked.max_shrink_time },
        ..asked
    })
}

/// Tries `test` on this many `values`. If it panics, so does this, with the simplest such value.
#[track_caller]
pub fn for_all<T: fmt::Debug>(cases: u32, values: impl Strategy<Value = T>, test: impl Fn(T)) {
    let outcome = runner(cases).run(&values, |value| {
        test(value);
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
}

/// The same endless series of `values` every time.
pub fn samples<T>(values: impl Strategy<Value = T>) -> impl Iterator<Item = T> {
    let mut runner = runner(1);
    std::iter::from_fn(move || Some(values.new_tree(&mut runner).ok()?.current()))
}

fn programs(grammar: &'static grammar::Grammar, flavour: Flavour) -> impl Strategy<Value = String> {
    let (forms, choices) = if flavour == Flavour::Lean { (2..7, 24) } else { (3..12, 48) };
    let form = prop::collection::vec(any::<u8>(), choices);
    prop::collection::vec(form, forms).prop_map(move |forms| grammar.text(&[forms], flavour))
}
