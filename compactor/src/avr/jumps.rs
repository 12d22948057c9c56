//! Straightens a function's jumps, and drops the labels and code that nothing reaches.

use std::collections::{HashMap, HashSet};

use super::listing::{Function, Line, Program, opposite};

/// Only for a function whose labels no other function names.
pub fn tidy(function: &mut Function) {
    loop {
        let length = function.lines.len();
        thread(function);
        prune(function);
        if function.lines.len() == length {
            return;
        }
    }
}

/// Sends what goes to a jump straight to that jump's target.
fn thread(function: &mut Function) {
    let labels = function.labels();
    for index in 0..function.lines.len() {
        let lines = &mut function.lines;
        let Some(&label) = lines[index].target().and_then(|target| labels.get(target)) else {
            continue;
        };
        // Of several labels in a row the last stands for all.
        let landing = label + lines[label..].iter().take_while(|line| line.size() == 0).count();
        let onward = match (&lines[landing - 1], lines.get(landing)) {
            (_, Some(Line::Jump(onward))) | (Line::Label(onward), _) => onward.clone(),
            _ => continue,
        };
        let returns = lines.get(landing) == Some(&Line::Return);
        match &mut lines[index] {
            jump @ Line::Jump(_) if returns => *jump = Line::Return,
            line => line.retarget(onward),
        }
    }
}

fn prune(function: &mut Function) {
    let used: HashSet<_> = function.lines.iter().flat_map(Line::targets).cloned().collect();
    let mut kept: Vec<Line> = Vec::new();
    for line in std::mem::take(&mut function.lines) {
        if let Line::Label(label) = &line {
            if !used.contains(label) {
                continue;
            }
            match &mut kept[..] {
                [.., Line::Jump(next) | Line::Branch(_, next) | Line::Gate(_, next)]
                    if next == label =>
                {
                    drop(kept.pop())
                }
                [.., Line::Branch(branch, over), Line::Jump(target)] if over == label => {
                    (*branch, *over) = (opposite(branch), target.clone());
                    kept.pop();
                }
                _ => {}
            }
        } else if kept.last().is_some_and(Line::leaves) {
            continue;
        }
        kept.push(line);
    }
    function.lines = kept;
}

/// Turns a call that is followed by a return into a jump.
pub fn make_tail_calls(function: &mut Function) {
    let lines = &mut function.lines;
    for index in 0..lines.len() {
        let next = lines[index + 1..].iter().find(|line| line.size() > 0);
        if let (Line::Call(callee), Some(Line::Return)) = (&lines[index], next) {
            lines[index] = Line::Jump(callee.clone());
        }
    }
    prune(function);
}

/// Sends what goes to a jump on to that jump's target, in whichever function of the group that is.
pub fn thread_everywhere(program: &mut Program) {
    let mut onward = HashMap::new();
    for function in &program.functions {
        for (index, line) in function.lines.iter().enumerate() {
            let next = function.lines[index..].iter().find(|line| line.size() > 0);
            if let (Line::Label(label), Some(Line::Jump(target))) = (line, next) {
                onward.insert(label.clone(), target.clone());
            }
        }
    }
    for line in program.functions.iter_mut().flat_map(|function| &mut function.lines) {
        // A loop of jumps has no end, so only a few are followed.
        let ways = std::iter::successors(line.target(), |&label| onward.get(label));
        if let Some(last) = ways.take(4).last().cloned() {
            line.retarget(last);
        }
    }
}

/// Drops the code that sharing has left with no way to it. A dead `ret` after a jump would also
/// crash the linker of avr-gcc 5.4, when that shortens jumps.
pub fn drop_unreached(program: &mut Program) {
    let lines = program.functions.iter().flat_map(|function| &function.lines);
    let used: HashSet<_> = lines.flat_map(Line::targets).cloned().collect();
    for function in &mut program.functions {
        let mut is_reached = true;
        function.lines.retain(|line| {
            is_reached |= matches!(line, Line::Label(label) if used.contains(label));
            let stays = is_reached;
            is_reached &= !line.leaves();
            stays
        });
    }
}
