//! How long code takes on a chip.
//!
//! What the VM does is counted in *terms*: an instruction of each family, a word that the collector
//! visits, and so on. A file for each chip gives what each term costs there. `cargo xtask costs`
//! writes those files from runs in the emulators.

mod meter;
mod term;

use std::collections::HashMap;

pub(crate) use meter::{Meter, Metered, SharedMeter};
use smidge_compiler::board::Board;
pub use term::{Common, Term};

/// Each chip that has been measured, and its file.
const FILES: [(&str, &str); 4] = [
    ("atmega328p", include_str!("../../costs/uno.txt")),
    ("atmega2560", include_str!("../../costs/mega.txt")),
    ("nrf51822", include_str!("../../costs/microbit.txt")),
    ("stm32f405rg", include_str!("../../costs/stm32f405.txt")),
];

/// The line of a file that says how many of its cycles or instructions take a millisecond.
pub const PACE: &str = "in a millisecond";

/// The line that gives the costs of the terms that it does not list.
pub const SCALE: &str = "times the guess for any other";

/// The units of time in one cycle or instruction, so that a cost can be a fraction.
const FINENESS: f64 = 8.0;

/// A chip's costs, in units of time.
#[derive(Clone, Debug)]
pub(crate) struct Costs {
    pub per_millisecond: u32,
    by_term: Vec<u64>,
}

impl Costs {
    /// Those of `board`'s chip, unless its file gives a speed of its own.
    pub fn of(board: &Board) -> Option<Self> {
        let chip = board.chip.as_deref().filter(|_| board.speed.is_none())?;
        let (_, file) = FILES.iter().find(|(name, _)| *name == chip)?;
        let lines = file.lines().filter_map(|line| line.split_once(' '));
        let listed: HashMap<&str, f64> =
            lines.filter_map(|(cost, name)| Some((name, cost.parse().ok()?))).collect();
        let scale = listed.get(SCALE).copied().unwrap_or(1.0);
        let cost =
            |term: Term| listed.get(&*term.to_string()).map_or(term.guess() * scale, |it| *it);
        Some(Self {
            per_millisecond: (listed.get(PACE)? * FINENESS) as u32,
            by_term: Term::all().map(|term| (cost(term) * FINENESS).round() as u64).collect(),
        })
    }
}
