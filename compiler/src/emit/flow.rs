//! From a graph of blocks to one row of steps, with as few jumps as possible.

use std::cmp::{Ordering, Reverse};

use rustc_hash::FxHashMap;
use smidge_bytecode::codec::Instruction;
use smidge_bytecode::constant::Reference;
use smidge_bytecode::instruction::{Action, Relation, outcome};
use smidge_bytecode::{Op, Special};

use super::code::{Block, BlockId, Exit, Graph, Step, Target, inverted};

pub fn linearise(mut graph: Graph, optimise: bool) -> Vec<Step> {
    graph.thread();
    if optimise {
        graph.skip_settled_tests();
        graph.return_early();
        graph.drop_unreachable();
        graph.share_endings();
    }
    graph.drop_unreachable();
    if optimise {
        graph.invert_loops();
        graph.drop_unreachable();
        graph.share_tails();
        graph.thread();
        graph.drop_unreachable();
    }
    graph.steps()
}

impl Exit {
    fn successors(&mut self) -> impl Iterator<Item = &mut BlockId> {
        match self {
            Self::Stop => [None, None],
            Self::Goto(to, _) => [Some(to), None],
            Self::Branch(_, taken, other) => [Some(taken), Some(other)],
        }
        .into_iter()
        .flatten()
    }
}

impl Graph {
    fn redirect(&mut self, replacement: &[BlockId]) {
        for block in &mut self.blocks {
            block.exit.successors().for_each(|to| *to = replacement[*to]);
        }
    }

    /// Makes each jump to a mere jump go where that one does.
    fn thread(&mut self) {
        let mut ends: Vec<BlockId> = (0..self.blocks.len()).collect();
        // Most jumps go forwards, and a loop of nothing but jumps must be left with one.
        for &id in self.order.iter().rev() {
            if let Block { steps, exit: Exit::Goto(to, _), .. } = &self.blocks[id]
                && steps.is_empty()
            {
                ends[id] = ends[*to];
            }
        }
        self.redirect(&ends);
    }

    /// Makes each jump to a test of a known constant, such as a loop's first, go where that leads.
    fn skip_settled_tests(&mut self) {
        for id in 0..self.blocks.len() {
            if let Block { exit: Exit::Goto(to, point), constant: Some(acc), .. } = self.blocks[id]
                && let Block { ref steps, exit: Exit::Branch(test, taken, other), .. } =
                    self.blocks[to]
                && let Some(holds) = is_taken(test.instruction, acc).filter(|_| steps.is_empty())
            {
                self.blocks[id].exit = Exit::Goto(if holds { taken } else { other }, point);
            }
        }
    }

    /// Replaces each jump to a one-byte ending by that ending.
    fn return_early(&mut self) {
        for id in 0..self.blocks.len() {
            if let Exit::Goto(to, _) = self.blocks[id].exit
                && let [only] = self.blocks[to].steps[..]
                && matches!(only.instruction.op, Op::Return | Op::Halt)
            {
                self.blocks[id].steps.push(only);
                self.blocks[id].exit = Exit::Stop;
            }
        }
    }

    /// Keeps only the last of equal blocks, where a branch leads to them and they cannot fault.
    fn share_endings(&mut self) {
        type Key = (Vec<(Instruction, Option<Target>, u32)>, Option<BlockId>);
        let mut branched_to = vec![true; self.blocks.len()];
        for &id in &self.order {
            if let Exit::Goto(to, _) = self.blocks[id].exit {
                branched_to[to] = false;
            }
        }
        let mut last: FxHashMap<Key, BlockId> = FxHashMap::default();
        let mut kept: Vec<BlockId> = (0..self.blocks.len()).collect();
        for &id in self.order[1..].iter().rev() {
            let Block { steps, exit, .. } = &self.blocks[id];
            let next = match *exit {
                Exit::Stop => None,
                Exit::Goto(to, _) => Some(kept[to]),
                Exit::Branch(..) => continue,
            };
            if steps.iter().all(cannot_fault) {
                let key =
                    steps.iter().map(|step| (step.instruction, step.target, step.point.depth));
                let same = *last.entry((key.collect(), next)).or_insert(id);
                kept[id] = if branched_to[id] { same } else { id };
            }
        }
        self.redirect(&kept);
    }

    fn drop_unreachable(&mut self) {
        let mut reached = vec![false; self.blocks.len()];
        let mut pending = vec![self.order[0]];
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut reached[id], true) {
                pending.extend(self.blocks[id].exit.successors().map(|to| *to));
            }
        }
        self.order.retain(|&id| reached[id]);
    }

    /// Puts each loop's test at its bottom, so that a round takes one jump and not two: a copy of
    /// the test if it is a single instruction, or else the test itself.
    fn invert_loops(&mut self) {
        let mut ranks = vec![(0, false); self.blocks.len()];
        self.order.iter().enumerate().for_each(|(index, &id)| ranks[id] = (index, false));
        for (index, pair) in self.order.windows(2).enumerate() {
            let [bottom, after] = [pair[0], pair[1]];
            let Exit::Goto(top, _) = self.blocks[bottom].exit else { continue };
            let Block { ref steps, exit: exit @ Exit::Branch(_, taken, other), .. } =
                self.blocks[top]
            else {
                continue;
            };
            if ranks[top].0 > index || ranks[top].1 || taken != after && other != after {
                continue;
            }
            let Some(above) = ranks[top].0.checked_sub(1).map(|rank| self.order[rank]) else {
                continue;
            };
            if steps.is_empty() && matches!(self.blocks[above].exit, Exit::Goto(to, _) if to == top)
            {
                self.blocks[bottom].exit = exit;
            } else {
                ranks[top] = (index, true);
            }
        }
        self.order.sort_by_key(|&id| ranks[id]);
    }

    /// Where a block ends as does the one that falls into its target, jumps to that ending instead.
    fn share_tails(&mut self) {
        let mut jumpers: FxHashMap<BlockId, Vec<BlockId>> = FxHashMap::default();
        for &id in &self.order {
            if let Exit::Goto(to, _) = self.blocks[id].exit {
                jumpers.entry(to).or_default().push(id);
            }
        }
        let mut order: Vec<BlockId> = Vec::new();
        for to in std::mem::take(&mut self.order) {
            let others = jumpers.remove(&to).unwrap_or_default();
            if let Some(&above) = order.last().filter(|above| others.contains(above)) {
                let common = |other: BlockId| {
                    let [these, those] =
                        [above, other].map(|id| self.blocks[id].steps.iter().rev());
                    (
                        these.zip(those).take_while(|(this, that)| is_alike(this, that)).count(),
                        other,
                    )
                };
                let mut shared: Vec<_> =
                    others.iter().copied().filter(|&id| id != above).map(common).collect();
                shared.sort_by_key(|&(length, _)| Reverse(length));
                let mut tail = above;
                for (length, other) in shared.into_iter().filter(|&(length, _)| length > 0) {
                    if self.blocks[tail].steps.len() > length {
                        let exit = self.blocks[tail].exit;
                        let steps = self.divert(tail, length, self.blocks.len());
                        tail = self.blocks.len();
                        self.blocks.push(Block { steps, exit, constant: None });
                        order.push(tail);
                    }
                    self.divert(other, length, tail);
                }
            }
            order.push(to);
        }
        self.order = order;
    }

    /// Takes the last `count` steps off a block, which then goes to `to`.
    fn divert(&mut self, id: BlockId, count: usize, to: BlockId) -> Vec<Step> {
        let block = &mut self.blocks[id];
        let steps = block.steps.split_off(block.steps.len() - count);
        block.exit = Exit::Goto(to, steps[0].point);
        steps
    }

    fn steps(mut self) -> Vec<Step> {
        let most = self.order.iter().map(|&id| self.blocks[id].steps.len() + 2).sum();
        let mut row = Vec::with_capacity(most);
        let mut starts = vec![0; self.blocks.len()];
        for (index, &id) in self.order.iter().enumerate() {
            let next = self.order.get(index + 1).copied();
            starts[id] = row.len();
            row.append(&mut self.blocks[id].steps);
            let (to, point) = match self.blocks[id].exit {
                Exit::Stop => continue,
                Exit::Goto(to, point) => (to, point),
                Exit::Branch(test, taken, other) => {
                    let (test, taken, other) =
                        if Some(taken) == next && test.instruction.op != Op::Next {
                            (Step { instruction: inverted(test.instruction), ..test }, other, taken)
                        } else {
                            (test, taken, other)
                        };
                    row.push(Step { target: Some(Target::Step(taken)), ..test });
                    (other, test.point_after())
                }
            };
            if Some(to) != next {
                row.push(Step::at(point, Op::Jump, Some(Target::Step(to))));
            }
        }
        for step in &mut row {
            if let Some(Target::Step(block)) = &mut step.target {
                *block = starts[*block];
            }
        }
        row.shrink_to_fit();
        row
    }
}

/// Whether a conditional jump is taken with this `acc`, if that alone decides.
fn is_taken(test: Instruction, acc: Reference) -> Option<bool> {
    let (other, condition) = match (test.op, test.operands) {
        (Op::JumpSpecial, [which, ..]) => {
            let tested = if which < Special::Null as i32 { Special::False } else { Special::Null };
            return Some((acc == Reference::Special(tested)) == (which == tested as i32));
        }
        (Op::CompareByte, [byte, condition, _]) => (byte, condition as u8),
        (Op::JumpZero, [inverted, ..]) => (0, Relation::Equal.condition(inverted == 0)),
        _ => return None,
    };
    let Reference::Integer(integer) = acc else { return None };
    let outcome = match i32::from(integer).cmp(&other) {
        Ordering::Less => outcome::LESS,
        Ordering::Equal => outcome::EQUAL,
        Ordering::Greater => outcome::GREATER,
    };
    Some(outcome::taken_on(condition) & outcome != 0)
}

fn is_alike(this: &Step, that: &Step) -> bool {
    let key = |step: &Step| (step.instruction, step.target, step.point.depth);
    let source = |step: &Step| (step.point.span, step.point.inlined);
    key(this) == key(that) && (cannot_fault(this) || source(this) == source(that))
}

/// Whether sharing the step between two places could not put the wrong line in a backtrace.
fn cannot_fault(step: &Step) -> bool {
    use Action::*;
    matches!(
        step.instruction.op.row().action,
        Local
            | SetLocal
            | Global
            | SetGlobal
            | Drop
            | Integer
            | Special
            | Character
            | Constant
            | Return
            | Halt
    )
}
