//! Which registers and flags may still be read after each line, across the whole program.

use std::collections::HashMap;

use super::effects::{CARRY, Effects, FLAGS, SIGNS, SPOILED, Set, ZERO, registers};
use super::listing::{Function, Line, Name, Program};

/// What a function gives back, and what it must keep.
const RESULTS: Set = registers(18, 25);
const KEPT: Set = registers(1, 17) | registers(28, 29);

/// What code outside the program may read. It is taken to spoil nothing, as some of libgcc does.
const EVERYTHING: Set = registers(1, 31);

/// A line, with its names looked up.
enum Step {
    Do(Effects),
    Branch(Set, usize),
    Jump(usize),
    Call(usize),
    Return,
    /// It goes where this analysis cannot follow.
    Escape,
}

/// For each function, what is live after each of its lines.
pub fn analyse(program: &Program) -> Vec<Vec<Set>> {
    solve(program).1
}

/// For each function, what is live before each of its lines.
pub fn before(program: &Program) -> Vec<Vec<Set>> {
    solve(program).0
}

fn solve(program: &Program) -> (Vec<Vec<Set>>, Vec<Vec<Set>>) {
    let functions = &program.functions;
    let numbers = functions.iter().map(|function| &function.name).zip(0..).collect();
    let steps: Vec<_> = functions.iter().map(|function| resolve(function, &numbers)).collect();
    let mut before: Vec<_> = steps.iter().map(|steps| vec![0; steps.len() + 1]).collect();
    let mut after = before.clone();
    let mut wanted: Vec<_> =
        functions.iter().map(|function| if function.is_public { RESULTS } else { 0 }).collect();
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (function, steps) in steps.iter().enumerate() {
            for (line, step) in steps.iter().enumerate().rev() {
                let next = before[function][line + 1];
                let (live_after, reads, writes) = match *step {
                    Step::Do(effects) => (next, effects.reads, effects.writes),
                    Step::Branch(flags, target) => (next | before[function][target], flags, 0),
                    Step::Jump(target) => (before[function][target], 0, 0),
                    Step::Call(callee) => {
                        changed |= next & RESULTS & !wanted[callee] != 0;
                        wanted[callee] |= next & RESULTS;
                        (next, before[callee][0] & !FLAGS, SPOILED)
                    }
                    Step::Return => (wanted[function] | KEPT, 0, 0),
                    Step::Escape => (EVERYTHING | FLAGS, 0, 0),
                };
                let live_before = live_after & !writes | reads;
                changed |= before[function][line] != live_before;
                (before[function][line], after[function][line]) = (live_before, live_after);
            }
        }
    }
    (before, after)
}

fn resolve(function: &Function, functions: &HashMap<&Name, usize>) -> Vec<Step> {
    let labels = function.labels();
    let step = |line: &Line| match line {
        Line::Label(_) => Some(Step::Do(Effects::default())),
        Line::Plain(plain) => Some(Step::Do(plain.effects())),
        Line::Branch(branch, target) => Some(Step::Branch(flags_of(branch), *labels.get(target)?)),
        Line::Gate(_, target) => Some(Step::Branch(0, *labels.get(target)?)),
        Line::Jump(target) => Some(Step::Jump(*labels.get(target)?)),
        Line::Call(callee) => Some(functions.get(callee).map_or(
            Step::Do(Effects { reads: EVERYTHING, writes: FLAGS, is_pure: false }),
            |&callee| Step::Call(callee),
        )),
        Line::Return => Some(Step::Return),
        Line::Switch(..) => None,
    };
    function.lines.iter().map(|line| step(line).unwrap_or(Step::Escape)).collect()
}

fn flags_of(branch: &str) -> Set {
    match branch {
        "breq" | "brne" => ZERO,
        "brlo" | "brsh" => CARRY,
        _ => SIGNS,
    }
}

impl Function {
    /// The line that each label is on.
    pub fn labels(&self) -> HashMap<Name, usize> {
        let labels = self.lines.iter().enumerate().filter_map(|(index, line)| match line {
            Line::Label(label) => Some((label.clone(), index)),
            _ => None,
        });
        labels.collect()
    }
}
