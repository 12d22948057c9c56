//! Loops that are entered once, and otherwise only go back to their own start.

use smidge_bytecode::constant::Reference;
use smidge_bytecode::instruction::Relation;

use super::Census;
use crate::ir::{Block, Expr, Node, Primitive, Var};

/// Such a loop.
pub struct Rounds<'e> {
    pub block: &'e Block,
    /// The arguments of the first round.
    first: &'e [Expr],
    /// Those of each jump back.
    later: Vec<&'e [Expr]>,
    /// If the block opens with a test that may leave the loop for good: whether it then holds.
    pub leaves_if: Option<bool>,
}

/// A loop's parameter that counts up by one to a constant, and stays a small integer.
#[derive(Clone, Copy)]
pub struct Count<'e> {
    /// Its position among the parameters.
    pub index: usize,
    /// The first value that it does not have in a round.
    pub bound: i32,
    /// The code of a round, and of what follows the last. The first test is sure to pass.
    pub round: &'e Expr,
    pub after: &'e Expr,
}

impl<'e> Rounds<'e> {
    /// The loop that a `Labels` with these parts starts by entering.
    pub fn of(blocks: &'e [Block], body: &'e Expr, census: &Census) -> Option<Self> {
        let Node::Goto(label, first) = &body.node else { return None };
        let block = blocks.iter().find(|block| block.label == *label && census[*label].loops)?;
        let jumps = |part: &'e Expr| {
            let mut found = Vec::new();
            part.each(&mut |expr| match &expr.node {
                Node::Goto(target, arguments) if target == label => found.push(&arguments[..]),
                _ => {}
            });
            found
        };
        let (later, leaves_if) = match &block.body.node {
            Node::If(test, yes, no) => {
                let parts = [test, yes, no].map(|part| jumps(part));
                let leaves_if =
                    [true, false].into_iter().zip(&parts[1..]).find(|it| it.1.is_empty());
                (parts.concat(), leaves_if.map(|(holds, _)| holds))
            }
            _ => (jumps(&block.body), None),
        };
        let rounds = Self { block, first, later, leaves_if };
        (rounds.later.len() + 1 == census[*label].count as usize).then_some(rounds)
    }

    /// The parameters that start as a small constant, and change by at most one in a round.
    pub fn counters(&self, census: &Census) -> impl Iterator<Item = Var> {
        let is_counter = move |&(index, var): &(usize, &Var)| {
            let is_step = |value: &Expr| matches!(step(value, *var), Some(-1..=1));
            !census[*var].assigned
                && self.first[index].integer().is_some_and(|it| Reference::INTEGERS.contains(&it))
                && self.later.iter().all(|arguments| is_step(&arguments[index]))
        };
        self.block.parameters.iter().enumerate().filter(is_counter).map(|(_, var)| *var)
    }

    pub fn count(&self, census: &Census) -> Option<Count<'e>> {
        let Node::If(test, yes, no) = &self.block.body.node else { return None };
        let Node::Primitive(Primitive::Compare(relation), operands) = &test.node else {
            return None;
        };
        let (var, limit, leaves_if) =
            (operands[0].variable()?, operands[1].integer()?, self.leaves_if?);
        let bound = match (relation, leaves_if) {
            (Relation::Equal | Relation::GreaterOrEqual, true) | (Relation::Less, false) => limit,
            (Relation::Greater, true) | (Relation::LessOrEqual, false) => limit.checked_add(1)?,
            _ => return None,
        };
        let index = self.block.parameters.iter().position(|&parameter| parameter == var)?;
        let is_count = !census[var].assigned
            && Reference::INTEGERS.contains(&bound)
            && (0..bound).contains(&self.first[index].integer()?)
            && self.later.iter().all(|arguments| step(&arguments[index], var) == Some(1));
        let (round, after) = if leaves_if { (&**no, &**yes) } else { (&**yes, &**no) };
        is_count.then_some(Count { index, bound: bound as i32, round, after })
    }
}

/// The constant by which `value` exceeds `var`.
fn step(value: &Expr, var: Var) -> Option<i64> {
    let is_old = |part: &Expr| part.variable() == Some(var);
    match &value.node {
        Node::Primitive(primitive, operands) => match (primitive, &operands[..]) {
            (Primitive::Add, [old, amount] | [amount, old]) if is_old(old) => amount.integer(),
            (Primitive::Subtract, [old, amount]) if is_old(old) => amount.integer()?.checked_neg(),
            _ => None,
        },
        _ => is_old(value).then_some(0),
    }
}
