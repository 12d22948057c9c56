//! Branches on a comparison's own flags, where LLVM first turns them into a number.
//!
//! LLVM writes `ldi r24, 1; cp ...; brlo .L1; mov r24, r1; .L1:` and later tests r24. If nothing in
//! between touches the flags, the test can go. Once no test is left, the rest is dead.

use std::collections::HashMap;

use super::decisions::constant;
use super::effects::{FLAGS, Set, registers};
use super::listing::Operand::Register;
use super::listing::{Line, Name, Plain, Program, opposite};
use super::liveness;

/// A register that holds one of two numbers, by the flags.
struct Truth {
    register: u8,
    branch: &'static str,
    if_taken: u8,
    otherwise: u8,
}

/// Makes one pass, and says whether anything changed.
pub fn reuse_flags(program: &mut Program) -> bool {
    let live = liveness::analyse(program);
    let mut changed = false;
    for (function, live) in program.functions.iter_mut().zip(live) {
        let mut uses = HashMap::new();
        for target in function.lines.iter().filter_map(Line::target) {
            *uses.entry(target.clone()).or_insert(0) += 1;
        }
        let lines = &mut function.lines;
        let mut needless = Vec::new();
        let mut start = 0;
        while start < lines.len() {
            let found = truth_at(lines, start, &uses)
                .and_then(|truth| use_of(&truth, lines, start + 3, &uses, &live));
            start += 1;
            if let Some((test, end, branch)) = found {
                needless.push(test);
                lines[end] = branch;
                // The flags are now live up to there, which the analysis does not know.
                start = end + 1;
            }
        }
        changed |= !needless.is_empty();
        needless.into_iter().rev().for_each(|test| drop(lines.remove(test)));
    }
    changed
}

fn truth_at(lines: &[Line], start: usize, uses: &HashMap<Name, usize>) -> Option<Truth> {
    let [
        Line::Branch(branch, over),
        Line::Plain(set @ Plain(_, Register(register), _)),
        Line::Label(label),
        ..,
    ] = &lines[start..]
    else {
        return None;
    };
    (over == label && uses[label] == 1 && set.effects().writes & FLAGS == 0).then_some(())?;
    Some(Truth {
        register: *register,
        branch,
        if_taken: constant(&lines[..start], *register)?,
        otherwise: constant(&lines[start + 1..start + 2], *register)?,
    })
}

/// The line from `start` on that tests `truth`, the line of its branch, and what that can be instead.
fn use_of(
    truth: &Truth,
    lines: &[Line],
    start: usize,
    uses: &HashMap<Name, usize>,
    live: &[Set],
) -> Option<(usize, usize, Line)> {
    let own = registers(truth.register, truth.register);
    let mut skipped_to = None;
    let mut test = start;
    let is_zero = loop {
        match lines.get(test)? {
            Line::Plain(plain) if plain.effects().writes & (FLAGS | own) == 0 => {}
            Line::Plain(plain) if skipped_to.is_none() => break zero_flags(truth, plain)?,
            // A branch over a few lines joins again, and any other leaves these lines.
            Line::Branch(_, target) if skipped_to.is_none() => {
                let is_close = |line: &Line| matches!(line, Line::Label(it) if it == target);
                skipped_to = lines[test..].iter().take(4).any(is_close).then_some(target);
            }
            Line::Label(label) if skipped_to.take() == Some(label) && uses[label] == 1 => {}
            _ => return None,
        }
        test += 1;
    };
    let is_neutral = |line: &&Line| match line {
        Line::Plain(plain) => (plain.effects().reads | plain.effects().writes) & FLAGS == 0,
        _ => false,
    };
    let end = test + 1 + lines[test + 1..].iter().take_while(is_neutral).count();
    let Line::Branch(on_zero @ ("breq" | "brne"), target) = lines.get(end)? else { return None };
    let branch =
        if is_zero == (*on_zero == "breq") { truth.branch } else { opposite(truth.branch) };
    (live[end] & FLAGS == 0).then(|| (test, end, Line::Branch(branch, target.clone())))
}

/// Whether `test` sets the zero flag for the first of `truth`'s numbers, if it tells the two apart
/// and changes neither.
fn zero_flags(truth: &Truth, test: &Plain) -> Option<bool> {
    let is_zero = |value: u8| match test {
        _ if test.1 != Register(truth.register) => None,
        Plain("cpi", _, against) => Some(value == against.byte()?),
        Plain("andi", _, mask) => (value & mask.byte()? == value).then_some(value == 0),
        Plain("and", first, second) if first == second => Some(value == 0),
        _ => None,
    };
    let first = is_zero(truth.if_taken)?;
    (first != is_zero(truth.otherwise)?).then_some(first)
}
