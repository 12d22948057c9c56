//! Keeps one copy of each run of instructions that is repeated.
//!
//! A run that ends by leaving becomes a jump to one of its copies. Any other becomes a call of a
//! new subroutine, which costs seven cycles and a return address on the stack, and changes no
//! register or flag.

use std::collections::{BinaryHeap, HashMap};

use super::jumps;
use super::listing::{Function, Line, Name, Program};
use super::order::{self, NEAR};

/// A line of the program, in one list with all the others.
struct Site {
    line: Line,
    function: usize,
    address: usize,
    /// Its bytes, by how far its target is now.
    size: usize,
    /// The same for equal lines, but for those that no run may include.
    class: Option<usize>,
    fate: Fate,
}

#[derive(Clone, PartialEq)]
enum Fate {
    Untouched,
    /// It is part of the copy that others jump to; the first line has the label.
    Kept(Option<Name>),
    Replaced(Line),
    Removed,
}

/// Runs of `length` equal lines.
struct Repeat {
    length: usize,
    starts: Vec<usize>,
}

/// The runs of a repeat that are worth sharing, the one that the shared copy goes beside, and the
/// bytes saved.
struct Plan {
    starts: Vec<usize>,
    home: usize,
    saving: usize,
}

pub fn repeats(program: &mut Program) {
    let mut sites = list_sites(program);
    let repeats = find_repeats(&sites);
    let rank = |sites: &[Site], index: usize| {
        plan(sites, &repeats[index]).map(|plan| (plan.saving, index))
    };
    let mut queue: BinaryHeap<_> = (0..repeats.len()).filter_map(|it| rank(&sites, it)).collect();
    let mut routines = Vec::new();
    while let Some((promised, index)) = queue.pop() {
        match plan(&sites, &repeats[index]) {
            Some(plan) if plan.saving >= promised => {
                routines.extend(carry_out(program, &mut sites, &plan, repeats[index].length));
                // The runs that were too far away may deserve a copy of their own.
                queue.extend(rank(&sites, index));
            }
            Some(plan) => queue.push((plan.saving, index)),
            None => {}
        }
    }
    program.functions.iter_mut().for_each(|function| function.lines.clear());
    for site in sites {
        let lines = &mut program.functions[site.function].lines;
        match site.fate {
            Fate::Untouched => lines.push(site.line),
            Fate::Kept(label) => {
                lines.extend(label.map(Line::Label).into_iter().chain([site.line]))
            }
            Fate::Replaced(line) => lines.push(line),
            Fate::Removed => {}
        }
    }
    routines.sort_by_key(|&(beside, _)| std::cmp::Reverse(beside));
    for (beside, routine) in routines {
        program.functions.insert(beside + 1, routine);
    }
}

fn list_sites(program: &Program) -> Vec<Site> {
    let (addresses, names) = order::addresses(program);
    let mut classes = HashMap::new();
    let mut sites = Vec::new();
    for (index, function) in program.functions.iter().enumerate() {
        for (line, &address) in function.lines.iter().zip(&addresses[index]) {
            let is_near = |name| names.get(name).is_some_and(|it| it.abs_diff(address) <= NEAR);
            let is_far = line.target().is_some_and(|target| !is_near(target));
            let count = classes.len();
            sites.push(Site {
                line: line.clone(),
                function: index,
                address,
                size: line.size() + 2 * usize::from(is_far),
                class: (line.size() > 0 && !function.is_quick)
                    .then(|| *classes.entry((line, function.group)).or_insert(count)),
                fate: Fate::Untouched,
            });
        }
    }
    sites
}

/// Grows groups of equal runs a line at a time, for as long as they have two members.
fn find_repeats(sites: &[Site]) -> Vec<Repeat> {
    let mut found = Vec::new();
    let mut growing = vec![Repeat { length: 0, starts: (0..sites.len()).collect() }];
    while let Some(Repeat { length, starts }) = growing.pop() {
        let longer = starts.into_iter().filter_map(|start| {
            let next = sites.get(start + length)?;
            (next.function == sites[start].function).then_some((next.class?, start))
        });
        let mut longer: Vec<_> = longer.collect();
        longer.sort_unstable();
        for group in longer.chunk_by(|a, b| a.0 == b.0).filter(|group| group.len() > 1) {
            let starts: Vec<_> = group.iter().map(|&(_, start)| start).collect();
            let run = &sites[starts[0]..=starts[0] + length];
            let leaves = run[length].line.leaves();
            if leaves || run.iter().all(|site| can_move(&site.line)) {
                found.push(Repeat { length: length + 1, starts: starts.clone() });
            }
            if !leaves {
                growing.push(Repeat { length: length + 1, starts });
            }
        }
    }
    found
}

/// Whether a line can be in a subroutine. A call of a label is one of the chain that saves registers.
fn can_move(line: &Line) -> bool {
    match line {
        Line::Plain(plain) => !plain.must_stay(),
        Line::Call(callee) => !callee.starts_with(".L"),
        _ => false,
    }
}

fn plan(sites: &[Site], repeat: &Repeat) -> Option<Plan> {
    let run = |start: usize| &sites[start..start + repeat.length];
    let last = &run(repeat.starts[0])[repeat.length - 1].line;
    let mut free: Vec<usize> = Vec::new();
    for &start in &repeat.starts {
        let overlaps = free.last().is_some_and(|last| last + repeat.length > start);
        if !overlaps && run(start).iter().all(|site| site.fate == Fate::Untouched) {
            free.push(start);
        }
    }
    let is_near = |a: usize, b: usize| sites[a].address.abs_diff(sites[b].address) <= NEAR;
    let size = |start: usize| run(start).iter().map(|site| site.size).sum::<usize>();
    // Trying every run as the home would be quadratic, and gains little over trying a few.
    let homes = free.iter().copied().step_by(free.len().div_ceil(8).max(1));
    let home = homes.max_by_key(|&home| free.iter().filter(|&&it| is_near(home, it)).count())?;
    let gain = |start: usize| size(start).saturating_sub(if is_near(home, start) { 2 } else { 4 });
    free.retain(|&start| gain(start) > 0);
    let copy = match last {
        _ if last.leaves() => gain(home),
        Line::Call(_) => size(home),
        _ => size(home) + 2,
    };
    let saving = free.iter().map(|&start| gain(start)).sum::<usize>().checked_sub(copy)?;
    (saving > 0).then_some(Plan { starts: free, home, saving })
}

/// Gives the new subroutine, if there is one, and the function that it belongs beside.
fn carry_out(
    program: &mut Program,
    sites: &mut [Site],
    plan: &Plan,
    length: usize,
) -> Option<(usize, Function)> {
    let mut lines: Vec<_> = sites[plan.home..][..length].iter().map(|it| it.line.clone()).collect();
    let leaves = lines[length - 1].leaves();
    let name = program.fresh(if leaves { ".Lshared_" } else { "smidge_shared_" });
    for &start in &plan.starts {
        sites[start..][..length].iter_mut().for_each(|site| site.fate = Fate::Removed);
        sites[start].fate =
            Fate::Replaced(if leaves { Line::Jump } else { Line::Call }(name.clone()));
    }
    if leaves {
        sites[plan.home..][..length].iter_mut().for_each(|site| site.fate = Fate::Kept(None));
        sites[plan.home].fate = Fate::Kept(Some(name));
        return None;
    }
    lines.push(Line::Return);
    let beside = sites[plan.home].function;
    let mut routine =
        Function { group: program.functions[beside].group, ..Function::new(name, lines) };
    jumps::make_tail_calls(&mut routine);
    Some((beside, routine))
}
