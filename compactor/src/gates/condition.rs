//! A condition on the gates, as an "or" of terms that are each an "and".

use std::collections::BTreeSet;

/// The gates that must be open and those that must be shut, a bit each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Term {
    open: u128,
    shut: u128,
}

impl Term {
    /// Whether this holds wherever `other` does.
    fn covers(self, other: Self) -> bool {
        self.open & !other.open == 0 && self.shut & !other.shut == 0
    }

    /// What follows from either term holding, if they disagree on exactly one gate.
    fn consensus(self, other: Self) -> Option<Self> {
        let disputed = self.open & other.shut | self.shut & other.open;
        let (open, shut) = (self.open | other.open, self.shut | other.shut);
        disputed
            .is_power_of_two()
            .then_some(Self { open: open & !disputed, shut: shut & !disputed })
    }
}

/// By default, never.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Condition(BTreeSet<Term>);

impl Condition {
    pub fn always() -> Self {
        Self([Term { open: 0, shut: 0 }].into())
    }

    /// This, with `gate` open or shut as well.
    pub fn and(&self, gate: usize, is_open: bool) -> Self {
        let (open, shut) = if is_open { (1 << gate, 0) } else { (0, 1 << gate) };
        let possible = self.0.iter().filter(|term| term.open & shut == 0 && term.shut & open == 0);
        Self(possible.map(|term| Term { open: term.open | open, shut: term.shut | shut }).collect())
    }

    /// Makes this hold wherever `other` does too, and says whether that changed it. Keeping every
    /// consensus makes the two ways around a gate come out as no condition at all.
    pub fn widen(&mut self, other: &Self) -> bool {
        let (mut pending, mut changed) = (Vec::from_iter(other.0.iter().copied()), false);
        while let Some(term) = pending.pop() {
            if !self.0.iter().any(|known| known.covers(term)) {
                pending.extend(self.0.iter().filter_map(|known| known.consensus(term)));
                self.0.retain(|&known| !term.covers(known));
                changed |= self.0.insert(term);
            }
        }
        changed
    }

    /// The assembler's expression, given the symbols that are 1 for an open gate, less their numbers.
    pub fn expression(&self, symbol: &str) -> String {
        let term = |term: &Term| {
            let gates = (0..u128::BITS).filter(|gate| (term.open | term.shut) >> gate & 1 != 0);
            let factors = gates.map(|gate| format!("&({symbol}{gate}^{})", term.shut >> gate & 1));
            format!("|(1{})", factors.collect::<String>())
        };
        format!("0{}", self.0.iter().map(term).collect::<String>())
    }
}
