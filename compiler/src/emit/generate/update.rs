//! Gives a variable a new value, in one instruction if that is a step from its old one.

use smidge_bytecode::Op;

use super::Generator;
use super::builder::Fact;
use super::expression::Want;
use super::variable::Home;
use crate::ir::{Expr, Node, Primitive, Var};

impl Generator<'_> {
    pub fn set(&mut self, var: Var, value: &Expr) {
        let Some((closure, index)) = self.field(var) else {
            let home = self.home(var);
            return self.update(home, self.fact(var), value, Some(var));
        };
        let home = self.plan.fuses().then(|| self.home(closure));
        if let Some(place) = home.and_then(|home| self.place_of(home)) {
            self.value(value);
            self.code.step(Op::SetFieldAt, &[place, index as i32]);
        } else {
            self.fetch(closure);
            self.second(value);
            self.code.step(Op::SetField, &[index as i32]);
        }
        self.code.learn(Fact::Variable(var));
    }

    /// Puts `value` in `home`, after which `fact` holds. That is the next value of `var`, if one is
    /// named. An arm of a conditional that would leave it as it is gets no code.
    pub fn update(&mut self, home: Home, fact: Fact, value: &Expr, var: Option<Var>) {
        let is_old = |arm: &Expr| arm.variable().filter(|&var| self.known_home(var) == Some(home));
        if let Node::If(test, yes, no) = &value.node
            && let Some(old) = is_old(yes).or(is_old(no))
        {
            let (keeps_if_true, change, next) =
                (is_old(yes).is_some(), self.code.join(), self.code.join());
            self.deliver(
                test,
                if keeps_if_true { Want::Test(next, change) } else { Want::Test(change, next) },
            );
            self.code.begin(change);
            self.update(home, fact, if keeps_if_true { no } else { yes }, var);
            self.code.jump(next);
            self.code.begin(next);
            return self.consume(old);
        }
        if !var.is_some_and(|var| self.renew(var, home, value)) && !self.step_in_place(home, value)
        {
            self.value(value);
            self.store_at(home);
        }
        self.code.learn(fact);
    }

    /// Gives `var` its next value in the box that it has, if it owns that and there is a gain.
    fn renew(&mut self, var: Var, home: Home, value: &Expr) -> bool {
        let fusion = self.plan.program.fusion.as_ref().filter(|it| it.owners.contains(&var));
        let (Some(fusion), Some(place)) = (fusion, self.place_of(home)) else { return false };
        let is_large = fusion.magnitudes.has(var) || fusion.magnitudes.is_large(value);
        let addend = value.addend_of(var).filter(|addend| is_large || addend.constant().is_none());
        if let Some(addend) = addend {
            self.value(addend);
            let site = std::mem::replace(&mut self.code.site, value.site());
            self.code.step(Op::AddInto, &[place]);
            self.code.site = site;
            self.consume(var);
        } else if is_large && !value.is_leaf() {
            self.value(value);
            self.code.step(Op::Renew, &[place]);
        } else {
            return false;
        }
        true
    }

    fn step_in_place(&mut self, home: Home, value: &Expr) -> bool {
        let step = stepping(value).filter(|&(var, ..)| self.known_home(var) == Some(home));
        let Some((var, in_slot, in_place)) = step else { return false };
        let index = self.index(home) as i32;
        let near = matches!(home, Home::Slot(_)) && index < in_slot.row().count.into();
        let form = if near { Some((in_slot, index)) } else { in_place.zip(self.place_of(home)) };
        let Some((op, operand)) = form else { return false };
        let site = std::mem::replace(&mut self.code.site, value.site());
        self.code.step(op, &[operand]);
        self.code.site = site;
        self.consume(var);
        true
    }
}

/// The variable that `value` is one step from, and the instructions that take that step in a slot
/// near the top and in any place.
pub fn stepping(value: &Expr) -> Option<(Var, Op, Option<Op>)> {
    let Node::Primitive(primitive, operands) = &value.node else { return None };
    let (old, amount) = match (primitive, &operands[..]) {
        (Primitive::Cdr, [pair]) => return Some((pair.variable()?, Op::AdvanceSlot, None)),
        (Primitive::Add, [old, amount] | [amount, old]) if amount.integer().is_some() => {
            (old, amount.integer()?)
        }
        (Primitive::Subtract, [old, amount]) => (old, amount.integer()?.checked_neg()?),
        _ => return None,
    };
    match amount {
        1 => Some((old.variable()?, Op::IncrementSlot, Some(Op::IncrementPlace))),
        -1 => Some((old.variable()?, Op::DecrementSlot, Some(Op::DecrementPlace))),
        _ => None,
    }
}
