//! Loads a constant on the way out, where LLVM loads it before each branch that may leave.
//!
//! Most such constants are faults' codes. The branches that leave with the same one then share a
//! load, and a gate that is open costs nothing.

use std::collections::BTreeMap;

use super::effects::{Set, registers};
use super::listing::Operand::Register;
use super::listing::{Line, Name, Plain, Program};
use super::liveness;

/// How many loads pay for the shared one and its jump.
const FEWEST: usize = 3;

pub fn sink(program: &mut Program) {
    for (number, live) in liveness::before(program).into_iter().enumerate() {
        let mut lines = std::mem::take(&mut program.functions[number].lines);
        let mut alike: BTreeMap<(Name, String), Vec<(usize, usize)>> = BTreeMap::new();
        for (branch, line) in lines.iter().enumerate() {
            if let Line::Branch(_, target) | Line::Gate(_, target) = line
                && let Some((place, load)) = load_for(&lines[..branch], live[branch + 1])
            {
                alike.entry((target.clone(), load.to_string())).or_default().push((place, branch));
            }
        }
        let mut sunk = Vec::new();
        for ((target, _), sites) in alike.into_iter().filter(|(_, sites)| sites.len() >= FEWEST) {
            let exit = program.fresh(".Lexit_");
            lines.extend([Line::Label(exit.clone()), lines[sites[0].0].clone()]);
            lines.push(Line::Jump(target));
            for (place, branch) in sites {
                lines[branch].retarget(exit.clone());
                sunk.push(place);
            }
        }
        sunk.sort_unstable();
        sunk.into_iter().rev().for_each(|place| drop(lines.remove(place)));
        program.functions[number].lines = lines;
    }
}

/// The last load of a constant in `lines` that neither they nor what is `live` after them need.
fn load_for(lines: &[Line], mut live: Set) -> Option<(usize, &Plain)> {
    for (place, line) in lines.iter().enumerate().rev() {
        let Line::Plain(plain) = line else { return None };
        if let Plain("ldi", Register(to), _) | Plain("mov", Register(to), Register(1)) = plain
            && live & registers(*to, *to) == 0
        {
            return Some((place, plain));
        }
        // A multiplication leaves r1 without its zero for a moment.
        (plain.effects().writes & registers(1, 1) == 0).then_some(())?;
        live |= plain.effects().reads | plain.effects().writes;
    }
    None
}
