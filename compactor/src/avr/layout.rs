//! Gives every branch, jump and call an encoding that reaches, and prints the program.

use std::collections::HashMap;
use std::fmt::Write;

use super::listing::{Line, Name, Operand, Plain, Program, opposite};
use super::order::APART;
use crate::gates::MARK;

/// The reach, in bytes, of a branch and of a two-byte jump or call.
const BRANCH_REACH: usize = 126;
const SHORT_REACH: usize = 4094;

/// Firmware fits in the first 128 KB, so the top byte of a three-byte return address is 0.
const PRELUDE: &str = "\
.macro take_return
.if SMIDGE_WIDE_RETURN
\tpop r31
.endif
\tpop r31
\tpop r30
.endm
.macro jump_by register, table
\tsubi \\register, lo8(-(pm(\\table)))
\tpush \\register
\tldi \\register, 0
\tsbci \\register, hi8(-(pm(\\table)))
\tpush \\register
.if SMIDGE_WIDE_RETURN
\tpush r1
.endif
\tret
.endm
";

/// Stands in place of a mnemonic where a group begins.
const SECTION: &str = ".section";

/// A line, and whether it needs its four-byte form.
struct Placed(Line, bool);

pub fn print(mut program: Program) -> String {
    let functions = std::mem::take(&mut program.functions);
    let mut lines = Vec::new();
    let mut group = None;
    for function in &functions {
        if group.replace(function.group) != Some(function.group) {
            let number = Operand::Text(function.group.to_string().into());
            lines.push(Placed(Line::Plain(Plain(SECTION, number, Operand::None)), false));
        }
        let start = Line::Label(function.name.clone());
        let end = Line::Label(format!(".Lend_{}", function.name).into());
        let all = [start].into_iter().chain(function.lines.iter().cloned()).chain([end]);
        lines.extend(all.map(|line| Placed(line, false)));
    }
    while stretch(&mut lines, &mut program) {}

    let mut text = format!("{}\n{PRELUDE}", program.rest);
    // Writing to a string cannot fail.
    let mut put = |line: std::fmt::Arguments| _ = writeln!(text, "{line}");
    let mut follows_label = false;
    for Placed(line, is_far) in &lines {
        // avr-ld 2.26 can crash over a `ret` after a jump, unless that has a name that it can see.
        if std::mem::replace(&mut follows_label, line.size() == 0) && *line == Line::Return {
            put(format_args!("{}:", program.fresh("smidge_return_")));
        }
        let short = if *is_far { "" } else { "r" };
        match line {
            Line::Label(label) => put(format_args!("{label}:")),
            Line::Plain(Plain(SECTION, Operand::Text(group), _)) => {
                put(format_args!("\t.section .text.smidge_{group},\"ax\",@progbits"));
            }
            Line::Gate(parts, target) => put(format_args!("{MARK}{parts}\n\t{short}jmp {target}")),
            Line::Plain(plain) => put(format_args!("\t{plain}")),
            Line::Branch(branch, target) => put(format_args!("\t{branch} {target}")),
            Line::Jump(target) => put(format_args!("\t{short}jmp {target}")),
            Line::Call(target) => put(format_args!("\t{short}call {target}")),
            Line::Return => put(format_args!("\tret")),
            Line::Switch(register, labels) => {
                let table = program.fresh(".Lcases_");
                put(format_args!("\tjump_by r{register}, {table}\n{table}:"));
                labels.iter().for_each(|label| put(format_args!("\trjmp {label}")));
            }
        }
    }
    for function in &functions {
        let name = &function.name;
        put(format_args!("\t.type {name},@function\n\t.size {name}, .Lend_{name} - {name}"));
        if function.is_exported {
            put(format_args!("\t.globl {name}"));
        }
    }
    text
}

/// Lengthens whatever does not reach, and says whether there was any.
fn stretch(lines: &mut Vec<Placed>, program: &mut Program) -> bool {
    let (mut addresses, mut names, mut address) = (Vec::new(), HashMap::new(), 0);
    for Placed(line, is_far) in lines.iter() {
        addresses.push(address);
        match line {
            Line::Label(label) => drop(names.insert(label.clone(), address)),
            Line::Plain(Plain("take_return", ..)) => address += 6,
            Line::Plain(Plain(SECTION, ..)) => address += APART,
            _ => address += line.size() + 2 * usize::from(*is_far),
        }
    }
    let reaches = |from: usize, target: &Name, reach: usize| {
        names.get(target).is_some_and(|to: &usize| to.abs_diff(addresses[from]) <= reach)
    };
    let mut changed = false;
    let mut relays = Relays::default();
    for index in 0..lines.len() {
        match &lines[index] {
            Placed(Line::Jump(target) | Line::Gate(_, target) | Line::Call(target), false)
                if !reaches(index, target, SHORT_REACH) =>
            {
                (lines[index].1, changed) = (true, true);
            }
            Placed(Line::Branch(_, target), _) if !reaches(index, target, BRANCH_REACH) => {
                relays.route(lines, &addresses, index, program);
                changed = true;
            }
            _ => {}
        }
    }
    for (index, placed) in std::mem::take(lines).into_iter().enumerate() {
        let added = relays.added.remove(&index).unwrap_or_default();
        lines.extend(added.into_iter().map(|line| Placed(line, false)).chain([placed]));
    }
    changed
}

/// The jumps through which distant branches go.
#[derive(Default)]
struct Relays {
    /// Lines to put before the line with each index.
    added: HashMap<usize, Vec<Line>>,
    /// The newest relay to each target, and its address.
    newest: HashMap<Name, (Name, usize)>,
}

impl Relays {
    /// Sends the branch at `index` to a jump nearby, which is made if there is none.
    fn route(
        &mut self,
        lines: &mut [Placed],
        addresses: &[usize],
        index: usize,
        program: &mut Program,
    ) {
        let Line::Branch(branch, target) = lines[index].0.clone() else { return };
        // The margin is for the relays that are yet to come in between.
        let is_close = |address: usize| address.abs_diff(addresses[index]) <= BRANCH_REACH - 16;
        if let Some((relay, _)) = self.newest.get(&target).filter(|(_, at)| is_close(*at)) {
            lines[index].0 = Line::Branch(branch, relay.clone());
            return;
        }
        let relay = program.fresh(".Lrelay_");
        let jump = Line::Jump(target.clone());
        let around = index.saturating_sub(BRANCH_REACH)..lines.len().min(index + BRANCH_REACH);
        // A table of jumps may begin close and end far away.
        let ends = |other: usize| addresses[other] + lines[other].0.size();
        let close: Vec<_> =
            around.filter(|&it| is_close(addresses[it]) && is_close(ends(it))).collect();
        let close = || close.iter().copied();
        let mut place = index + 1;
        let mut added = vec![Line::Label(relay.clone())];
        lines[index].0 = Line::Branch(branch, relay.clone());
        if let Some(existing) = close().find(|&other| lines[other].0 == jump) {
            place = existing;
        } else if let Some(gap) = close().rfind(|&other| lines[other].0.leaves()) {
            // The later it is, the more of the branches to come can use it.
            place = gap + 1;
            added.push(jump);
        } else {
            let over = program.fresh(".Lover_");
            lines[index].0 = Line::Branch(opposite(branch), over.clone());
            added.extend([jump, Line::Label(over)]);
        }
        self.newest.insert(target, (relay, addresses[place]));
        let before = self.added.entry(place).or_default();
        // A bare label belongs to the line that follows, and so comes after any other jump.
        let at = if added.len() == 1 { before.len() } else { 0 };
        before.splice(at..at, added);
    }
}
