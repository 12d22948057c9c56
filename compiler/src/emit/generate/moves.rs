//! Gives several slots new values at once, each computed from the old values of all.

use smidge_bytecode::Op;

use super::Generator;
use super::builder::Fact;
use super::update::stepping;
use super::variable::Home;
use crate::analysis::Effect;
use crate::ir::{Expr, Node, Var};

/// Only this many of the next moves are considered for going first.
const WINDOW: usize = 8;

struct Move<'e> {
    slot: u32,
    value: &'e Expr,
    /// The slots that computing the value needs, or `None` for all.
    reads: Option<Vec<u32>>,
    effect: Effect,
}

impl Move<'_> {
    fn needs(&self, slot: u32) -> bool {
        self.reads.as_ref().is_none_or(|reads| reads.contains(&slot))
    }
}

impl Generator<'_> {
    /// Puts each value in its slot; that of `last` as late as may be, so that `acc` still holds it.
    /// If these are the next values of a loop's variables, `parameters` names them.
    pub fn assign(&mut self, moves: Vec<(u32, &Expr)>, last: Option<u32>, parameters: &[Var]) {
        let census = &self.plan.census;
        let mut pending: Vec<Move> = Vec::new();
        let mut unmoved = Vec::new();
        let mut later = Effect::None;
        for (slot, value) in moves.into_iter().rev() {
            let counts = stepping(value)
                .is_some_and(|(var, op, _)| op != Op::AdvanceSlot && self.counters.contains(&var));
            let effect = if counts { Effect::None } else { Effect::of(value, census) };
            if self.is_at(value, slot) && effect.commutes_with(later) {
                unmoved.extend(value.variable());
            } else {
                later = later.max(effect);
                pending.push(Move { slot, value, reads: self.slots_read(value), effect });
            }
        }
        pending.reverse();

        // A dead variable's slot may already hold its next value, and must not be cleared.
        let holders = std::mem::take(&mut self.holders);
        let mut parked = Vec::new();
        while !pending.is_empty() {
            let is_ready = |&index: &usize| {
                let Move { slot, effect, .. } = pending[index];
                pending[..index].iter().all(|earlier| earlier.effect.commutes_with(effect))
                    && pending
                        .iter()
                        .enumerate()
                        .all(|(at, other)| at == index || !other.needs(slot))
            };
            let rank = |&index: &usize| {
                let Move { slot, value, .. } = pending[index];
                (Some(slot) == last, !self.starts_in_acc(value))
            };
            let ready = (0..pending.len().min(WINDOW)).filter(is_ready).min_by_key(rank);
            let Move { slot, value, .. } = pending.remove(ready.unwrap_or(0));
            if ready.is_some() {
                let var = parameters.iter().find(|var| self.slots.get(*var) == Some(&slot));
                self.update(Home::Slot(slot), Fact::Slot(slot), value, var.copied());
            } else {
                self.value(value);
                self.code.push();
                parked.push(slot);
            }
        }
        parked.into_iter().rev().for_each(|slot| self.pop_into(slot));
        self.holders = holders;
        unmoved.into_iter().for_each(|var| self.consume(var));
    }

    /// Whether `expr` is the variable in `slot`.
    pub fn is_at(&self, expr: &Expr, slot: u32) -> bool {
        expr.variable().is_some_and(|var| self.slots.get(&var) == Some(&slot))
    }

    /// The slots that `expr` uses, unless it may leave for a block that could use any.
    pub fn slots_read(&self, expr: &Expr) -> Option<Vec<u32>> {
        let (mut slots, mut leaves) = (Vec::new(), false);
        expr.each(&mut |part| match &part.node {
            Node::Get(var) | Node::Set(var, _) => slots.extend(self.slots.get(var)),
            Node::Goto(label, _) => leaves |= self.labels.contains_key(label),
            _ => {}
        });
        (!leaves).then_some(slots)
    }

    fn starts_in_acc(&self, expr: &Expr) -> bool {
        self.first_read(expr, &[]).is_some_and(|var| self.code.holds(self.fact(var)))
    }

    fn pop_into(&mut self, slot: u32) {
        let top = self.code.depth - 1;
        // The instruction counts slots after its pop.
        if let Some(place) = self.place_of(Home::Slot(slot + 1)) {
            self.code.step(Op::PopInto, &[place]);
            self.code.forget(Fact::Slot(slot));
        } else {
            self.load_slot(top);
            self.code.drop_to(top);
            self.store_at(Home::Slot(slot));
        }
    }
}
