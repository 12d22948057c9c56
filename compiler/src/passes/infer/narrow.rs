//! Conditionals: which arms are reached, and what a test tells each of the variables in it.

use smallvec::SmallVec;

use super::Inference;
use super::value::Value;
use crate::ir::{Expr, Kinds, Node, Primitive, Var};

/// Knowledge of more variables than this is let go, which keeps long `and`s linear.
const FACTS: usize = 8;

/// The kinds that some variables must have, or `None` where control cannot be.
type Facts = Option<SmallVec<[(Var, Kinds); 2]>>;

/// What holds if a test is true, and if it is false.
type Outcomes = [Facts; 2];

impl Inference<'_> {
    /// The value of an `If`, and if it is `tested` in its turn, what that tells.
    pub fn conditional(&mut self, expr: &mut Expr, tested: bool) -> (Value, Outcomes) {
        let site = expr.site();
        let Node::If(test, yes, no) = &mut expr.node else { unreachable!("it is a conditional") };
        let (_, ways) = self.test(test);
        let (mut value, mut outcomes) = (Value::NONE, [None, None]);
        for (arm, facts) in [&mut *yes, &mut *no].into_iter().zip(&ways) {
            let Some(facts) = facts else { continue };
            let undo: SmallVec<[_; 2]> =
                facts.iter().map(|&(var, kinds)| self.assume(var, kinds)).collect();
            let (more, inner) =
                if tested { self.test(arm) } else { (self.expr(arm), [None, None]) };
            undo.iter().rev().for_each(|&(var, old)| self.narrowed[var.0 as usize] = old);
            value = self.join(value, more);
            for (outcome, inner) in outcomes.iter_mut().zip(&inner) {
                if let Some(inner) = inner {
                    let both = facts.iter().chain(inner).copied().take(FACTS).collect();
                    *outcome = either(outcome.take(), Some(both));
                }
            }
        }
        if self.rewriting {
            let taken = match ways {
                [Some(_), Some(_)] => return (value, outcomes),
                [Some(_), None] => yes.take(),
                [None, Some(_)] => no.take(),
                [None, None] => site.unspecified(),
            };
            *expr = site.sequence(vec![test.take()], taken);
        }
        (value, outcomes)
    }

    fn test(&mut self, expr: &mut Expr) -> (Value, Outcomes) {
        if let Node::If(..) = expr.node {
            return self.conditional(expr, true);
        }
        let subject = subject(expr).filter(|&(var, ..)| self.census.is_stable(var));
        let value = self.expr(expr);
        let outcome = |possible: Kinds, side: usize| {
            value.kinds.meets(possible).then(|| match subject {
                Some((var, kinds)) => SmallVec::from_slice(&[(var, kinds[side])]),
                None => SmallVec::new(),
            })
        };
        (value, [outcome(!Kinds::FALSE, 0), outcome(Kinds::FALSE, 1)])
    }

    /// Narrows `var`, and gives what undoes that.
    fn assume(&mut self, var: Var, kinds: Kinds) -> (Var, (usize, Kinds)) {
        let entry = &mut self.narrowed[var.0 as usize];
        let earlier = if entry.0 == self.current { entry.1 } else { Kinds::ALL };
        (var, std::mem::replace(entry, (self.current, earlier & kinds)))
    }
}

/// The variable that `test` is about, and its kinds if the test is true and if it is false.
fn subject(test: &Expr) -> Option<(Var, [Kinds; 2])> {
    let exactly = |kinds: Kinds| [kinds, !kinds];
    let (operand, kinds) = match &test.node {
        Node::Get(_) => (test, exactly(!Kinds::FALSE)),
        Node::Primitive(Primitive::Is(kind), operands) => (&operands[0], exactly(Kinds::of(*kind))),
        Node::Primitive(Primitive::IsRecord, operands) => {
            (&operands[0], [Kinds::RECORD, Kinds::ALL])
        }
        Node::Primitive(Primitive::Eq, operands) => {
            let kinds = Kinds::of_constant(operands[1].constant()?);
            (
                &operands[0],
                if kinds.only_value().is_some() { exactly(kinds) } else { [kinds, Kinds::ALL] },
            )
        }
        _ => return None,
    };
    Some((operand.variable()?, kinds))
}

/// What holds whichever of two ways was taken.
fn either(a: Facts, b: Facts) -> Facts {
    let (a, b) = match (a, b) {
        (Some(a), Some(b)) => (a, b),
        (a, b) => return a.or(b),
    };
    let of = |facts: &[(Var, Kinds)], wanted: Var| {
        facts
            .iter()
            .filter(|(var, _)| *var == wanted)
            .fold(Kinds::ALL, |all, (_, kinds)| all & *kinds)
    };
    let joined = a.iter().map(|&(var, _)| (var, of(&a, var) | of(&b, var)));
    Some(joined.filter(|(_, kinds)| *kinds != Kinds::ALL).collect())
}
