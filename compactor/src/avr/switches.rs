//! Turns a long chain of comparisons with constants into a table of jumps, which LLVM never makes.

use super::effects::{FLAGS, registers};
use super::listing::Operand::{self, Register};
use super::listing::{Line, Name, Plain, Program, SWITCH_BYTES};
use super::liveness;

/// A comparison and its branch, and on average half of a jump to extend the branch's reach.
const CASE_BYTES: usize = 5;

pub fn tabulate(program: &mut Program) {
    for (number, live) in liveness::before(program).into_iter().enumerate() {
        let labels = program.functions[number].labels();
        let old = std::mem::take(&mut program.functions[number].lines);
        let mut lines = Vec::new();
        let mut index = 0;
        while index < old.len() {
            let (tested, cases) = chain(&old[index..]);
            let end = index + 2 * cases.len();
            let wanted = |label| labels.get(label).map_or(u64::MAX, |&line| live[line]);
            let live = cases.iter().fold(live[end], |live, (_, label)| live | wanted(*label));
            let free = (16..32).find(|&register| live & registers(register, register) == 0);
            let table = free.filter(|_| live & FLAGS == 0 && !cases.is_empty());
            if let Some(table) = table.and_then(|free| switch(program, tested, free, &cases)) {
                lines.extend(table);
                index = end;
            } else {
                lines.push(old[index].clone());
                index += 1;
            }
        }
        program.functions[number].lines = lines;
    }
}

/// The register that `lines` begin by comparing, and where each value of it leads.
fn chain(lines: &[Line]) -> (u8, Vec<(u8, &Name)>) {
    let Line::Plain(Plain(_, Register(tested), _)) = lines[0] else { return (0, Vec::new()) };
    let cases = lines.chunks(2).map_while(|pair| match pair {
        [Line::Plain(Plain("cpi", register, value)), Line::Branch("breq", label)] => {
            Some((value.byte().filter(|_| *register == Register(tested))?, label))
        }
        _ => None,
    });
    (tested, cases.collect())
}

/// The lines that do as the `cases` do, with the register `free`, if they are shorter.
fn switch(program: &mut Program, tested: u8, free: u8, cases: &[(u8, &Name)]) -> Option<Vec<Line>> {
    let values = || cases.iter().map(|case| case.0);
    let range = values().min()?..=values().max()?;
    (8 + SWITCH_BYTES + 2 * range.len() < CASE_BYTES * cases.len()).then_some(())?;
    let count = u8::try_from(range.len()).ok()?;
    let otherwise = program.fresh(".Lotherwise_");
    let with = |mnemonic, number: u8| {
        Line::Plain(Plain(mnemonic, Register(free), Operand::Text(number.to_string().into())))
    };
    let label = |value| cases.iter().find(|case| case.0 == value).map_or(&otherwise, |case| case.1);
    Some(vec![
        Line::Plain(Plain("mov", Register(free), Register(tested))),
        with("subi", *range.start()),
        with("cpi", count),
        Line::Branch("brsh", otherwise.clone()),
        Line::Switch(free, range.map(|value| label(value).clone()).collect()),
        Line::Label(otherwise.clone()),
    ])
}
