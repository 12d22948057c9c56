//! Skips the tests whose outcome is known on the way to them.
//!
//! LLVM often sets a register to 0 or 1 by a branch, only to test it and branch again. Once each
//! way in goes straight to where the second branch would take it, the rest is dead.

use super::effects::{FLAGS, Set, registers};
use super::listing::Operand::Register;
use super::listing::{Line, Plain, Program};
use super::liveness;

/// A test of one register, and the branch on it.
struct Test {
    register: u8,
    mask: u8,
    against: u8,
    /// The branch's line.
    end: usize,
}

/// Makes one pass, and says whether anything changed.
pub fn foresee(program: &mut Program) -> bool {
    let mut changed = false;
    for (number, live) in liveness::analyse(program).into_iter().enumerate() {
        let labels = program.functions[number].labels();
        let mut lines = std::mem::take(&mut program.functions[number].lines);
        let mut added = Vec::new();
        let mut edits = Vec::new();
        for (index, line) in lines.iter().enumerate() {
            let landing = match line {
                Line::Branch(_, label) | Line::Jump(label) => labels.get(label).map(|at| at + 1),
                Line::Plain(_) => Some(index),
                _ => None,
            };
            let Some(test) = landing.and_then(|landing| test_at(&lines, landing)) else { continue };
            let Some(is_taken) = outcome(&lines[..index], &test, &lines[test.end], live[test.end])
            else {
                continue;
            };
            let mut target = lines[test.end].target().expect("it is a branch").clone();
            if !is_taken {
                target = program.fresh(".Lforeseen_");
                added.push((test.end + 1, Line::Label(target.clone())));
            }
            edits.push(match line {
                Line::Branch(branch, _) => (index, Line::Branch(branch, target)),
                _ => (index, Line::Jump(target)),
            });
        }
        changed |= !edits.is_empty();
        edits.into_iter().for_each(|(index, line)| lines[index] = line);
        added.sort_by_key(|&(index, _)| index);
        added.into_iter().rev().for_each(|(index, label)| lines.insert(index, label));
        program.functions[number].lines = lines;
    }
    changed
}

fn test_at(lines: &[Line], start: usize) -> Option<Test> {
    let [
        Line::Plain(Plain(kind, Register(register), operand)),
        Line::Branch("breq" | "brne", _),
        ..,
    ] = &lines[start..]
    else {
        return None;
    };
    let (mask, against) = match *kind {
        "andi" => (operand.byte()?, 0),
        "cpi" => (u8::MAX, operand.byte()?),
        _ => return None,
    };
    Some(Test { register: *register, mask, against, end: start + 1 })
}

/// Whether `branch` is taken after the lines `before`, if that is known and the test has no other
/// effect on what is `live` after it.
fn outcome(before: &[Line], test: &Test, branch: &Line, live: Set) -> Option<bool> {
    let value = constant(before, test.register)?;
    let is_equal = value & test.mask == test.against;
    (live & FLAGS == 0 && value & test.mask == value)
        .then_some(is_equal == matches!(branch, Line::Branch("breq", _)))
}

/// What `register` holds after `lines`, if the last of them to set it did so to a constant.
pub fn constant(lines: &[Line], register: u8) -> Option<u8> {
    for line in lines.iter().rev() {
        match line {
            Line::Plain(plain) if plain.effects().writes & registers(register, register) != 0 => {
                return match plain {
                    Plain("ldi", _, value) => value.byte(),
                    Plain("mov", _, Register(1)) | Plain("clr", ..) => Some(0),
                    _ => None,
                };
            }
            Line::Plain(_) | Line::Branch(..) => {}
            _ => return None,
        }
    }
    None
}
