//! Orders each function's blocks so that few end in a jump, and few branches need a relay.
//!
//! A *block* is a run of lines that is entered only at its start. The search moves runs of blocks
//! next to those that lead to them, and keeps each move that saves bytes.

use std::collections::HashMap;

use super::listing::{Line, Name, Program, opposite};

/// How far a branch reaches, less a margin for the relays in between.
const REACH: usize = 116;

/// The most blocks that are tried as a run, unless it is all of them up to the next jump.
const SHORT_RUNS: usize = 3;

/// A label, as a number. The blocks' own come first, in their order.
type Place = usize;

struct Block {
    /// Its lines, but for a last branch and a last jump.
    lines: Vec<Line>,
    size: usize,
    branch: Option<(&'static str, Place)>,
    /// Where it goes otherwise.
    next: Option<Place>,
}

struct Graph {
    blocks: Vec<Block>,
    names: Vec<Name>,
}

pub fn arrange(program: &mut Program) {
    for number in 0..program.functions.len() {
        let function = &mut program.functions[number];
        if !function.is_quick && function.lines.iter().any(|line| matches!(line, Line::Label(_))) {
            let lines = std::mem::take(&mut function.lines);
            let graph = Graph::of(lines, || program.fresh(".Lblock_"));
            program.functions[number].lines = graph.lines(&graph.best_order());
        }
    }
}

impl Graph {
    fn of(lines: Vec<Line>, mut fresh: impl FnMut() -> Name) -> Self {
        let mut runs: Vec<Vec<Line>> = vec![Vec::new()];
        for line in lines {
            let last = runs.last_mut().expect("there is one");
            let ends = match (last.last(), &line) {
                (None | Some(Line::Label(_)), _) | (Some(Line::Branch(..)), Line::Jump(_)) => false,
                (Some(Line::Branch(..)), _) | (_, Line::Label(_)) => true,
                (Some(last), _) => last.leaves(),
            };
            if ends { runs.push(vec![line]) } else { last.push(line) }
        }
        let (mut names, mut places) = (Vec::new(), HashMap::new());
        for (place, run) in runs.iter_mut().enumerate() {
            names.push(fresh());
            run.insert(0, Line::Label(names[place].clone()));
            for line in &*run {
                if let Line::Label(label) = line {
                    places.insert(label.clone(), place);
                }
            }
        }
        let mut place_of = |label: Name| {
            *places.entry(label).or_insert_with_key(|label| {
                names.push(label.clone());
                names.len() - 1
            })
        };
        let count = runs.len();
        let blocks = runs.into_iter().enumerate().map(|(place, mut lines)| {
            let next = match lines.pop_if(|line| matches!(line, Line::Jump(_))) {
                Some(Line::Jump(target)) => Some(place_of(target)),
                // Only a call that never returns leaves the last block open.
                _ if lines.last().is_some_and(Line::leaves) || place + 1 == count => None,
                _ => Some(place + 1),
            };
            let branch = match lines.pop_if(|line| matches!(line, Line::Branch(..))) {
                Some(Line::Branch(branch, target)) => Some((branch, place_of(target))),
                _ => None,
            };
            Block { size: lines.iter().map(Line::size).sum(), lines, branch, next }
        });
        Self { blocks: blocks.collect(), names }
    }

    /// The branch and the jump that end a block which `following` comes after.
    fn ending(
        &self,
        block: usize,
        following: Option<Place>,
    ) -> (Option<(&'static str, Place)>, Option<Place>) {
        let Block { branch, next, .. } = self.blocks[block];
        match (branch, next) {
            _ if next == following => (branch, None),
            (Some((branch, target)), Some(next)) if Some(target) == following => {
                (Some((opposite(branch), next)), None)
            }
            _ => (branch, next),
        }
    }

    /// Chiefly the bytes that `order` takes. The far branches' lengths count a little, which draws
    /// them in.
    fn cost(&self, order: &[usize]) -> usize {
        const NOWHERE: usize = usize::MAX / 2;
        let mut starts = vec![NOWHERE; self.names.len()];
        let (mut branches, mut jumps, mut address) = (Vec::new(), Vec::new(), 0);
        for (index, &block) in order.iter().enumerate() {
            starts[block] = address;
            address += self.blocks[block].size;
            let (branch, jump) = self.ending(block, order.get(index + 1).copied());
            let branch = branch.map(|branch| branch.1);
            for (list, target) in [(&mut branches, branch), (&mut jumps, jump)] {
                if let Some(target) = target {
                    list.push((target, address));
                    address += 2;
                }
            }
        }
        // For each target, the last jump to it that the branch at hand might reach.
        let mut relays = vec![NOWHERE; self.names.len()];
        let (mut strain, mut jumps) = (0, jumps.into_iter().peekable());
        for (target, from) in branches {
            while let Some((target, at)) = jumps.next_if(|jump| jump.1 <= from + REACH) {
                relays[target] = at;
            }
            let distance = starts[target].abs_diff(from);
            if distance > REACH && relays[target].abs_diff(from) > REACH {
                relays[target] = from + REACH / 2;
                address += 2;
                strain += distance.min(1024);
            }
        }
        address * 4096 + strain
    }

    fn best_order(&self) -> Vec<usize> {
        let count = self.blocks.len();
        let mut order: Vec<_> = (0..count).collect();
        let mut best = self.cost(&order);
        let edges = self.blocks.iter().enumerate().flat_map(|(from, block)| {
            let targets = block.branch.map(|branch| branch.1).into_iter().chain(block.next);
            targets.filter(|&to| to < count).map(move |to| (from, to))
        });
        let edges: Vec<_> = edges.collect();
        loop {
            let before = best;
            for &(from, to) in &edges {
                let trials = self.moves(&order, from, to).map(|trial| (self.cost(&trial), trial));
                if let Some(better) = trials.min_by_key(|trial| trial.0).filter(|it| it.0 < best) {
                    (best, order) = better;
                }
            }
            if best / 4096 == before / 4096 {
                return order;
            }
        }
    }

    /// Orders in which the blocks `from` and `to` are closer. The first block stays first.
    fn moves<'a>(
        &self,
        order: &'a [usize],
        from: usize,
        to: usize,
    ) -> impl Iterator<Item = Vec<usize>> + 'a {
        let index = |block| order.iter().position(|&it| it == block).expect("each is there");
        let (from, to) = (index(from), index(to));
        let is_cut = |&at: &usize| {
            at == order.len() || {
                let Block { branch, next, .. } = self.blocks[order[at - 1]];
                next != Some(order[at]) && branch.is_none_or(|branch| branch.1 != order[at])
            }
        };
        let start = |at: usize| (1..=at).rfind(is_cut).unwrap_or(0);
        let end = |at: usize| (at + 1..).find(is_cut).expect("the end is a cut");
        let mut moves = Vec::new();
        if to != from + 1 {
            for length in (1..=SHORT_RUNS).chain([order.len()]) {
                moves.push((to..end(to).min(to + length), from + 1));
                moves.push((start(from).max((from + 1).saturating_sub(length))..from + 1, to));
            }
            let (source, target) = (start(from)..end(from), start(to)..end(to));
            for (run, other) in [(&source, &target), (&target, &source)] {
                moves.extend([(run.clone(), other.start), (run.clone(), other.end)]);
            }
            moves.dedup();
        }
        moves.into_iter().filter(|(run, place)| run.start > 0 && *place > 0).filter_map(
            |(run, place)| {
                let mut trial = order.to_vec();
                match place {
                    _ if place < run.start => trial[place..run.end].rotate_right(run.len()),
                    _ if place > run.end => trial[run.start..place].rotate_left(run.len()),
                    _ => return None,
                }
                Some(trial)
            },
        )
    }

    fn lines(&self, order: &[usize]) -> Vec<Line> {
        let mut lines = Vec::new();
        for (index, &block) in order.iter().enumerate() {
            let (branch, jump) = self.ending(block, order.get(index + 1).copied());
            lines.extend(self.blocks[block].lines.iter().cloned());
            lines.extend(branch.map(|(branch, to)| Line::Branch(branch, self.names[to].clone())));
            lines.extend(jump.map(|to| Line::Jump(self.names[to].clone())));
        }
        lines
    }
}
