//! Blocks and the jumps to them, of which loops are made.
//!
//! The blocks of one `Labels` keep their parameters in the same slots, the first in the first and
//! so on. Where it can, a loop takes over the slot of the variable that it starts from.

use smidge_bytecode::Op;

use super::Generator;
use super::builder::{Fact, Join};
use super::expression::Want;
use super::update::stepping;
use crate::analysis::{Count, Effect, Rounds};
use crate::ir::{Block, Expr, Label, Node, Primitive, Var};

/// How many expressions are searched for a jump back to the innermost loop.
const SEARCHED: usize = 64;

/// How to go to a block.
#[derive(Clone)]
pub struct Destination {
    join: Join,
    /// The slots of its parameters, or `None` if the only one is passed in `acc`.
    slots: Option<Vec<u32>>,
    /// What a loop counts on finding in `acc`.
    expects: Option<Expected>,
    parameters: Vec<Var>,
    /// In a counted loop: which parameter counts, and the block that does so and goes back.
    latch: Option<(usize, Join)>,
}

#[derive(Clone, Copy)]
enum Expected {
    Slot(u32),
    Global(Var),
}

impl Generator<'_> {
    pub fn labels(&mut self, blocks: &[Block], body: &Expr, want: Want) {
        let census = &self.plan.census;
        let entry = match &body.node {
            Node::Goto(label, arguments) => {
                blocks.iter().find(|block| block.label == *label).map(|block| (block, arguments))
            }
            _ => None,
        };
        let has_slots = |block: &Block| {
            block.parameters.len() != 1
                || census[block.label].loops
                || entry.is_some_and(|(first, _)| first.label == block.label)
        };
        let rounds = Rounds::of(blocks, body, census).filter(|_| self.plan.options.optimise);
        self.counters.extend(rounds.iter().flat_map(|rounds| rounds.counters(census)));
        let count = rounds.and_then(|rounds| rounds.count(census)).filter(|_| self.plan.fuses());
        let mut slots = entry.map_or(Vec::new(), |(block, arguments)| {
            self.initial_slots(block, arguments, count.map(|count| count.index))
        });
        let loops = blocks.iter().filter(|block| census[block.label].loops);
        self.release(loops.map(|block| &block.body));
        for block in blocks.iter().filter(|block| has_slots(block)) {
            while slots.len() < block.parameters.len() {
                slots.push(self.code.depth);
                self.code.push();
            }
        }
        // `Next` counts in slot 0.
        let count = count.filter(|count| slots[count.index] + 1 == self.code.depth);
        let count_of =
            |block: &Block| count.filter(|_| entry.is_some_and(|(it, _)| it.label == block.label));
        for block in blocks {
            let slots = has_slots(block).then(|| slots[..block.parameters.len()].to_vec());
            let latch = count_of(block).map(|count| (count.index, self.code.join()));
            let expects = match latch {
                Some(_) => Some(Expected::Slot(self.code.depth - 1)),
                None => self.expectation(block, slots.as_deref().unwrap_or_default()),
            };
            let (join, parameters) = (self.code.join(), block.parameters.clone());
            self.labels
                .insert(block.label, Destination { join, slots, expects, parameters, latch });
        }
        match entry {
            Some((block, _)) => self.enter(block.label),
            None => self.deliver(body, want),
        }
        let (outer, has_way_out) = (self.loops.len(), self.has_way_out);
        for block in blocks {
            if census[block.label].loops {
                self.loops.push(block.label);
                self.has_way_out = false;
            }
            self.block(block, count_of(block), want);
        }
        self.loops.truncate(outer);
        self.has_way_out = has_way_out;
    }

    pub fn goto(&mut self, label: Label, arguments: &[Expr]) {
        let Destination { slots, expects, parameters, latch, .. } = self.labels[&label].clone();
        let last = if let Some(Expected::Slot(slot)) = expects { Some(slot) } else { None };
        match slots {
            Some(slots) => {
                let mut moves: Vec<_> = slots.into_iter().zip(arguments).collect();
                if let Some((counter, _)) = latch {
                    moves.remove(counter);
                }
                self.assign(moves, last, &parameters);
            }
            None => self.values(arguments),
        }
        match latch {
            Some((_, latch)) => self.code.jump(latch),
            None => self.enter(label),
        }
    }

    /// Whether `expr` is seen to end in a jump back to the innermost loop.
    pub fn repeats(&self, expr: &Expr) -> bool {
        let mut pending = vec![expr];
        for _ in 0..if self.loops.is_empty() { 0 } else { SEARCHED } {
            match pending.pop().map(|expr| &expr.node) {
                Some(Node::Goto(label, _)) if self.loops.last() == Some(label) => return true,
                Some(Node::If(_, yes, no)) => pending.extend([&**yes, &**no]),
                Some(Node::Let(_, body) | Node::Letrec(_, body)) => pending.push(body),
                Some(Node::Sequence(items)) => pending.extend(items.last()),
                Some(Node::Labels(blocks, _)) => {
                    pending.extend(blocks.last().map(|last| &last.body))
                }
                Some(_) => {}
                None => break,
            }
        }
        false
    }

    /// The variable that the code of `expr` starts by loading. Where operands may change places,
    /// it is one of `preferred` if possible.
    pub fn first_read(&self, expr: &Expr, preferred: &[Var]) -> Option<Var> {
        let first = match &expr.node {
            Node::Get(var) => return Some(*var),
            Node::Set(var, value) if stepping(value).is_some_and(|(from, ..)| from == *var) => {
                return None;
            }
            Node::Set(_, first) | Node::If(first, ..) => first,
            Node::Let(bindings, _) => &bindings.first()?.1,
            Node::Sequence(items) | Node::Call(_, items) => items.first()?,
            Node::Primitive(primitive, operands) => {
                use Primitive::{Add, Compare, Eq, Multiply, Ref, Set, SetField};
                let is_preferred = |e: &Expr| e.variable().is_some_and(|v| preferred.contains(&v));
                match (primitive, &operands[..]) {
                    (Ref(_), [array, index]) if array.variable().is_some() => index,
                    (Set(_), [_, index, value]) if index.variable().is_some() => value,
                    (SetField, [record, _, value])
                        if self.plan.fuses() && record.variable().is_some() =>
                    {
                        value
                    }
                    (Add | Multiply | Compare(_) | Eq, [left, right]) => match left.node {
                        Node::Get(_) if right.variable().is_some() => {
                            if is_preferred(right) && !is_preferred(left) { right } else { left }
                        }
                        // The variable is then named by a place, unless the other fits in a byte.
                        Node::Get(_) if !self.is_immediate(*primitive, right) => right,
                        Node::Constant(_) if self.is_immediate(*primitive, left) => right,
                        _ => left,
                    },
                    _ => operands.first()?,
                }
            }
            _ => return None,
        };
        self.first_read(first, preferred)
    }

    fn block(&mut self, block: &Block, count: Option<Count>, want: Want) {
        let Destination { join, slots, expects, latch, .. } = self.labels[&block.label].clone();
        let scope = self.scope();
        if self.plan.census[block.label].loops {
            let fact = expects.map(|expected| match expected {
                Expected::Slot(slot) => Fact::Slot(slot),
                Expected::Global(var) => Fact::Variable(var),
            });
            self.code.begin_loop(join, fact);
        } else {
            self.code.begin(join);
        }
        match slots {
            Some(slots) => {
                block.parameters.iter().zip(slots).for_each(|(&var, slot)| self.declare(var, slot));
            }
            None => self.bind(block.parameters[0]),
        }
        if let (Some(Count { bound, round, after, .. }), Some((_, latch))) = (count, latch) {
            let (site, exit) = (self.code.site, self.code.join());
            self.has_way_out = true;
            self.deliver(round, want);
            self.code.begin(latch);
            self.code.site = block.body.site();
            self.code.branch(Op::Next, &[0, bound], None, join, exit);
            self.code.site = site;
            self.code.begin(exit);
            self.deliver(after, want);
        } else {
            self.deliver(&block.body, want);
        }
        self.leave(scope);
    }

    /// Jumps to a block whose parameters are in place.
    fn enter(&mut self, label: Label) {
        let Destination { join, expects, .. } = self.labels[&label];
        match expects {
            Some(Expected::Slot(slot)) => self.load_slot(slot),
            Some(Expected::Global(var)) => self.fetch(var),
            None => {}
        }
        self.code.jump(join);
    }

    /// Gives `block` its first `arguments`, its `counter` or else the one that it needs first as late
    /// as may be.
    fn initial_slots(
        &mut self,
        block: &Block,
        arguments: &[Expr],
        counter: Option<usize>,
    ) -> Vec<u32> {
        let effect = |expr| Effect::of(expr, &self.plan.census);
        let first = self.first_read(&block.body, &block.parameters);
        let can_wait = |&index: &usize| {
            arguments[index + 1..]
                .iter()
                .all(|later| effect(later).commutes_with(effect(&arguments[index])))
        };
        let needed = block.parameters.iter().position(|&var| Some(var) == first);
        let last = counter.or(needed.filter(can_wait));
        let mut slots = vec![0; arguments.len()];
        for index in (0..arguments.len()).filter(|&index| Some(index) != last).chain(last) {
            slots[index] = self.initial_slot(&arguments[index]);
        }
        slots
    }

    /// A slot that holds `value` and is free to change: its own, if nothing will read that again.
    fn initial_slot(&mut self, value: &Expr) -> u32 {
        if let Some(var) = value.variable()
            && self.plan.options.optimise
            && self.unread.get(&var) == Some(&(1, self.loops.len()))
            && !self.plan.census[var].assigned
            && !self.plan.procedures.contains(var)
        {
            self.consume(var);
            self.released.push(var);
            return self.slots[&var];
        }
        self.value(value);
        self.code.push();
        self.code.depth - 1
    }

    /// What a loop would load first, and so may as well be handed in `acc`.
    fn expectation(&self, block: &Block, slots: &[u32]) -> Option<Expected> {
        let census = &self.plan.census;
        if !self.plan.options.optimise || !census[block.label].loops {
            return None;
        }
        let var = self.first_read(&block.body, &block.parameters)?;
        let parameter = block.parameters.iter().position(|&parameter| parameter == var);
        let slot = parameter.map(|index| &slots[index]).or(self.slots.get(&var));
        // A loop that polls a global must read it afresh.
        let is_quiet = self.plan.globals.contains_key(&var) && !census.interrupts;
        slot.map(|&slot| Expected::Slot(slot)).or(is_quiet.then_some(Expected::Global(var)))
    }
}
