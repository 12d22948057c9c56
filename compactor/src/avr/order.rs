//! Orders functions so that most calls are near, and so take two bytes and not four.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::listing::{Line, Name, Program};

/// How far a two-byte call reaches, less a margin for the calls that will turn out far.
pub const NEAR: usize = 4050;

/// The distance that is assumed between two groups, which the linker may put anywhere.
pub const APART: usize = 1 << 20;

/// How many places each function is tried in.
const ROUNDS: usize = 36;

/// How much strain a move may add in the first round, which lets the search out of a poor order. By
/// the last round that has fallen to nothing.
const FIRST_SLACK: usize = 4 * NEAR;

/// How many functions away from a neighbour one is tried.
const SCATTER: usize = 60;

/// Each function's lines' addresses, and each name's, if every target were near.
pub fn addresses(program: &Program) -> (Vec<Vec<usize>>, HashMap<Name, usize>) {
    let (mut lines, mut names, mut address) = (Vec::new(), HashMap::new(), 0);
    for function in &program.functions {
        address = address.max(function.group * APART);
        names.insert(function.name.clone(), address);
        let places = function.lines.iter().map(|line| {
            if let Line::Label(label) = line {
                names.insert(label.clone(), address);
            }
            address += line.size();
            address - line.size()
        });
        lines.push(places.collect());
    }
    (lines, names)
}

/// rustc's order follows hashes of the checkout's path. Starting from this one instead, a firmware has
/// the same size wherever it is built.
pub fn by_name(program: &mut Program) {
    program.functions.sort_by_cached_key(|it| format!("{:#}", rustc_demangle::demangle(&it.name)));
}

/// A call or jump between two functions: which, and how far into each.
type Edge = [(usize, usize); 2];

pub fn arrange(program: &mut Program) {
    program.functions.sort_by_key(|function| function.group);
    let (lines, names) = addresses(program);
    let starts: Vec<_> = program.functions.iter().map(|function| names[&function.name]).collect();
    let by_address: BTreeMap<_, _> = starts.iter().copied().zip(0..).collect();
    let locate = |address: usize| {
        let (start, &function) = by_address.range(..=address).next_back().expect("one is at 0");
        (function, address - start)
    };
    let (mut edges, mut neighbours) = (Vec::<Edge>::new(), vec![Vec::new(); starts.len()]);
    for (function, places) in program.functions.iter().zip(&lines) {
        for (line, &place) in function.lines.iter().zip(places) {
            let Some(&target) = line.target().and_then(|name| names.get(name)) else { continue };
            let edge @ [(from, _), (to, _)] = [locate(place), locate(target)];
            if from != to && function.group == program.functions[to].group {
                edges.push(edge);
                neighbours[from].push(to);
                neighbours[to].push(from);
            }
        }
    }
    let sizes: Vec<usize> = program
        .functions
        .iter()
        .map(|function| function.lines.iter().map(Line::size).sum())
        .collect();

    let mut order: Vec<_> = (0..sizes.len()).collect();
    let mut present = strain(&order, &sizes, &edges);
    let mut random = fastrand::Rng::with_seed(0);
    for round in 0..ROUNDS {
        let slack = FIRST_SLACK * (ROUNDS - 1 - round) / ROUNDS;
        for (function, neighbours) in neighbours.iter().enumerate().filter(|it| !it.1.is_empty()) {
            let position = |order: &[usize], wanted| order.iter().position(|&it| it == wanted);
            let mut beside: Vec<_> =
                neighbours.iter().filter_map(|&other| position(&order, other)).collect();
            beside.sort_unstable();
            let to = if round % 2 == 0 {
                // The middle of its neighbours, then the quarters and the ends.
                beside[(beside.len() - 1) * [2, 1, 3, 2, 0, 4][round / 2 % 6] / 4]
            } else {
                let neighbour = beside[random.usize(..beside.len())];
                (neighbour + random.usize(..=2 * SCATTER)).saturating_sub(SCATTER)
            };
            let mut trial = order.clone();
            trial.retain(|&other| other != function);
            trial.insert(to.min(trial.len()), function);
            let strained = strain(&trial, &sizes, &edges);
            if strained < present + slack {
                (order, present) = (trial, strained);
            }
        }
    }
    let mut functions: Vec<_> = program.functions.drain(..).map(Some).collect();
    program.functions = order.into_iter().filter_map(|index| functions[index].take()).collect();
    program.functions.sort_by_key(|function| function.group);
}

/// Chiefly the number of far edges. Their lengths count a little, which draws them in.
fn strain(order: &[usize], sizes: &[usize], edges: &[Edge]) -> usize {
    let (mut starts, mut address) = (vec![0; sizes.len()], 0);
    for &function in order {
        starts[function] = address;
        address += sizes[function];
    }
    let (mut total, mut index) = (0, 0);
    while index < edges.len() {
        let [(from, inside_from), (to, inside_to)] = edges[index];
        let distance = (starts[from] + inside_from).abs_diff(starts[to] + inside_to);
        total += if distance > NEAR { 4 * NEAR + distance } else { distance / 2 };
        index += 1;
    }
    total
}

/// Moves a function that ends by jumping to the start of another to just before that one, and drops
/// the jump, wherever that makes no other call far.
pub fn run_together(program: &mut Program) {
    let mut joined = HashSet::new();
    let mut far = far_edges(program);
    for name in Vec::from_iter(program.functions.iter().map(|function| function.name.clone())) {
        let functions = &program.functions;
        let position = |name: &Name| functions.iter().position(|function| function.name == *name);
        let Some(last) = position(&name) else { continue };
        let Some(Line::Jump(target)) = functions[last].lines.last().cloned() else { continue };
        let Some(to) = position(&target).filter(|_| !joined.contains(&target)) else { continue };
        // Those that already run into it move with it.
        let first = (0..=last).rfind(|&it| !joined.contains(&functions[it].name)).unwrap_or(0);
        if (first..=last).contains(&to) || functions[to].group != functions[last].group {
            continue;
        }
        let count = last + 1 - first;
        let (range, turn) =
            if to < first { (to..last + 1, first - to) } else { (first..to, count) };
        program.functions[range.clone()].rotate_left(turn);
        let now = far_edges(program);
        if now <= far {
            let moved = program.functions.iter_mut().find(|function| function.name == name);
            moved.expect("it is still there").lines.pop();
            joined.insert(target);
            far = now;
        } else {
            program.functions[range].rotate_right(turn);
        }
    }
}

fn far_edges(program: &Program) -> usize {
    let (addresses, names) = addresses(program);
    let lines = program.functions.iter().flat_map(|function| &function.lines);
    let is_far = |&(line, &address): &(&Line, &usize)| {
        line.target().and_then(|name| names.get(name)).is_some_and(|it| it.abs_diff(address) > NEAR)
    };
    lines.zip(addresses.iter().flatten()).filter(is_far).count()
}
