//! Which parts of the VM a board has, and how its file says so.
//!
//! A file starts from `parts`, from `features` or from its base. It then adds `with` and takes
//! `without` away.

use serde::de::Error;
use serde::{Deserialize, Deserializer};
use smidge_bytecode::{Features, Op, Parts};

use super::Board;

/// The parts that are format 1's features.
const FEATURES: Parts = Parts::exactly(Features(u16::MAX));

impl Board {
    /// The parts of the VM that its firmware has.
    pub fn parts(&self) -> Parts {
        let further = self.listed_parts.unwrap_or(Parts::ASSUMED).without(FEATURES);
        Parts::exactly(self.features).with(further)
    }

    /// Whether its VM has the family `op`. Ask before choosing an instruction that has a substitute.
    pub(crate) fn offers(&self, op: Op) -> bool {
        let parts = op.need().any_of();
        parts == Parts::NONE || self.parts().has_any(parts)
    }

    /// Gives it exactly these parts.
    pub fn set_parts(&mut self, parts: Parts) {
        (self.features, self.listed_parts) = (parts.features(), Some(parts));
    }

    /// The parts of a board that has just been read.
    pub(super) fn stated_parts(&self) -> Parts {
        let start = self.listed_parts.unwrap_or(Parts::of(self.features));
        start.with(self.with).without(self.without)
    }

    /// The parts that a file gets which names this board as its base. Its firmware may be older or
    /// smaller, so it gets none that the compiler would use unasked, nor any that requires one.
    pub(super) fn bequeathed_parts(&self) -> Parts {
        let rows = self.parts().rows().map(|part| part.alone);
        rows.filter(|part| !part.completed().has_any(Parts::PREFERRED))
            .fold(Parts::NONE, Parts::with)
    }

    /// What is wrong, if one of its parts requires another that it lacks.
    pub(super) fn unmet_requirement(&self) -> Option<String> {
        let parts = self.parts();
        let part = parts.rows().find(|part| !parts.has(part.requires))?;
        let lacking = part.requires.without(parts).names().collect::<Vec<_>>().join("` and `");
        Some(format!("the part `{}` requires `{lacking}`, which the board lacks", part.name))
    }
}

/// Reads a list of names, each of them among `known`, which are each called a `noun`.
fn read<'de, D: Deserializer<'de>>(input: D, known: Parts, noun: &str) -> Result<Parts, D::Error> {
    Vec::<String>::deserialize(input)?.iter().try_fold(Parts::NONE, |set, name| {
        let message = match Parts::named(name) {
            Some(part) if known.has(part) => return Ok(set.with(part)),
            Some(_) => {
                format!("`{name}` is a part but no feature: list it under `with` or `parts`")
            }
            None => {
                let all = known.names().collect::<Vec<_>>().join(", ");
                format!("no {noun} is called `{name}`; there are {all}")
            }
        };
        Err(D::Error::custom(message))
    })
}

pub(super) fn features_by_name<'de, D: Deserializer<'de>>(input: D) -> Result<Features, D::Error> {
    read(input, FEATURES, "feature").map(Parts::features)
}

pub(super) fn by_name<'de, D: Deserializer<'de>>(input: D) -> Result<Parts, D::Error> {
    read(input, Parts::ALL, "part")
}

pub(super) fn listed_by_name<'de, D: Deserializer<'de>>(
    input: D,
) -> Result<Option<Parts>, D::Error> {
    by_name(input).map(Some)
}
