//! How long code takes on a chip.
//!
//! What the VM does is counted in *terms*: an instruction of each family, a word that the collector
//! visits, and so on. A file for each chip gives what each term costs there. `cargo xtask costs`
//! writes those files from runs in the emulators.

mod meter;
mod numbers;
mod term;
mod view;

use std::collections::HashMap;

pub(crate) use meter::{Meter, Metered, SharedMeter};
use smidge_bytecode::{Op, Parts};
use smidge_compiler::board::Board;
pub use term::{Common, Term};

/// Each chip that has costs, their file, and how much faster its clock is than the measured chip's.
const FILES: [(&str, &str, f64); 5] = [
    ("atmega328p", include_str!("../../costs/uno.txt"), 1.0),
    ("atmega2560", include_str!("../../costs/mega.txt"), 1.0),
    ("nrf51822", include_str!("../../costs/microbit.txt"), 1.0),
    ("stm32f405rg", include_str!("../../costs/stm32f405.txt"), 1.0),
    ("rp2040", include_str!("../../costs/microbit.txt"), 125.0 / 16.0),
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
    fetching: Fetching,
    has_fast_numbers: bool,
    /// The fast path makes an array of fewer items than this.
    short_array: i32,
}

/// How an AVR's firmware gets at the code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Fetching {
    /// From a copy while there is room for that, and otherwise from the EEPROM.
    Usual,
    FromFlash,
    /// It has no fast path.
    Slowly,
}

impl Costs {
    /// Those of `board`'s chip, unless its file gives a speed of its own.
    pub fn of(board: &Board) -> Option<Self> {
        let chip = board.chip.as_deref().filter(|_| board.speed.is_none())?;
        let (_, file, speed) = FILES.iter().find(|(name, ..)| *name == chip)?;
        let lines = file.lines().filter_map(|line| line.split_once(' '));
        let listed: HashMap<&str, f64> =
            lines.filter_map(|(cost, name)| Some((name, cost.parse().ok()?))).collect();
        let scale = listed.get(SCALE).copied().unwrap_or(1.0);
        let cost =
            |term: Term| listed.get(&*term.to_string()).map_or(term.guess() * scale, |it| *it);
        let fetching = match &board.chosen_edition {
            Some(edition) if edition.without.has(Parts::FAST_PATH) => Fetching::Slowly,
            Some(edition) if edition.in_flash => Fetching::FromFlash,
            _ => Fetching::Usual,
        };
        // A firmware that does not name its fast path has all of it.
        let named = board.parts().among(Parts::FAST_PATH.with(Parts::FAST_NUMBERS));
        Some(Self {
            fetching,
            short_array: match board.word {
                17.. => 64,
                _ if board.parts().has(Parts::FUSED) && fetching != Fetching::Slowly => 64,
                _ => 0,
            },
            has_fast_numbers: board.word > 16
                || fetching != Fetching::Slowly && named != Parts::FAST_PATH,
            per_millisecond: (listed.get(PACE)? * speed * FINENESS) as u32,
            by_term: Term::all().map(|term| (cost(term) * FINENESS).round() as u64).collect(),
        })
    }

    /// The microseconds that calling this SVC takes, apart from any wait in it.
    pub fn of_call(&self, service: u8) -> u16 {
        let terms = [Term::Plain(Op::Service), Term::Service(service)];
        let units: u64 = terms.iter().map(|term| self.by_term[term.index()]).sum();
        (units * 1000 / u64::from(self.per_millisecond)) as u16
    }
}
