//! Primitives whose operands are known, wholly or in part.

use smidge_bytecode::Special;
use smidge_bytecode::instruction::Relation;

use super::fold::fold;
use super::{Known, Simplifier, Use};
use crate::analysis::Effect;
use crate::ir::{Constant, Expr, Kinds, Node, Primitive, Site};

impl Simplifier<'_> {
    pub fn primitive(
        &mut self,
        site: Site,
        primitive: Primitive,
        mut operands: Vec<Expr>,
        usage: Use,
    ) -> Expr {
        if primitive == Primitive::Apply
            && matches!(operands[0].node, Node::Get(_) | Node::Letrec(..))
            && Effect::of(&operands[0], &self.census) <= Effect::Reads
            && operands[0].variable().is_none_or(|var| self.census.is_stable(var))
            && let Some(arguments) = items(&mut operands[1])
        {
            return self.call(site, operands.swap_remove(0), arguments, usage);
        }
        let mut operands = self.values(operands);
        if let Some(constant) = fold(primitive, &operands, self.program) {
            return site.constant(constant);
        }
        if let Some(result) = self.deduce(site, primitive, &operands) {
            return self.after(operands, result);
        }
        let is_false =
            |operand: &Expr| operand.constant().is_some_and(|constant| !constant.is_true());
        let is_one_word = |operand: &Expr| operand.constant().is_some_and(Constant::is_one_word);
        match (primitive, &mut operands[..]) {
            (Primitive::Eq | Primitive::Eqv, [tested, other]) if is_false(other) => {
                let [yes, no] = [false, true].map(|truth| site.constant(Constant::boolean(truth)));
                return site.branch(tested.take(), yes, no);
            }
            (Primitive::Eqv, both) if both.iter().any(is_one_word) => {
                return site.primitive(Primitive::Eq, operands);
            }
            (Primitive::Modulo, [dividend, divisor]) => {
                let is_masked = self.mask(dividend, divisor);
                return site
                    .primitive(if is_masked { Primitive::And } else { primitive }, operands);
            }
            (Primitive::Compare(Relation::Equal), [left, zero]) if zero.integer() == Some(0) => {
                if let Node::Primitive(inner @ Primitive::Remainder, parts) = &mut left.node
                    && let [dividend, divisor] = &mut parts[..]
                    && self.mask(dividend, divisor)
                {
                    *inner = Primitive::And;
                }
            }
            _ => {}
        }
        site.primitive(primitive, operands)
    }

    /// Turns `divisor` into a mask of the bits below it, if it is a power of two and the bits of
    /// `dividend` can stand in for a division, which is slow on a device.
    fn mask(&self, dividend: &Expr, divisor: &mut Expr) -> bool {
        let has_bits = self.program.arithmetic.is_none() || self.kinds(dividend) == Kinds::INTEGER;
        let power =
            divisor.integer().filter(|&power| has_bits && power > 0 && power & (power - 1) == 0);
        power.inspect(|power| divisor.node = Node::Constant(Constant::Integer(power - 1))).is_some()
    }

    /// The value of a primitive that cannot fault on these operands, if their kinds or parts tell it.
    fn deduce(&mut self, site: Site, primitive: Primitive, operands: &[Expr]) -> Option<Expr> {
        let first = operands.first()?;
        let kinds = self.kinds(first);
        let parts = match first.variable().and_then(|var| self.known.get(&var)) {
            Some(Known::Parts(maker, parts)) => Some((*maker == Primitive::Cons, parts)),
            _ => None,
        };
        let truth = match (primitive, parts) {
            (Primitive::Is(kind), _) => kinds.decide(Kinds::of(kind))?,
            (Primitive::Eq | Primitive::Eqv, _) if !kinds.meets(self.kinds(&operands[1])) => false,
            (Primitive::IsRecord, _) if !kinds.meets(Kinds::RECORD) => false,
            (Primitive::IsRecord, Some((false, fields))) => {
                fields[0].integer()? == operands[1].integer()?
            }
            (_, Some((is_pair, parts))) => {
                let index = match (primitive, is_pair) {
                    (Primitive::Car, true) => 0,
                    (Primitive::Cdr, true) => 1,
                    (Primitive::Field, false) => operands[1].integer()?,
                    (Primitive::RecordRef, false)
                        if parts[0].integer()? == operands[1].integer()? =>
                    {
                        operands[2].integer()?
                    }
                    _ => return None,
                };
                let part = parts.get(usize::try_from(index).ok()?)?.clone();
                if let Some(var) = part.variable() {
                    self.census[var].reads += 1;
                }
                return Some(self.expr(part, Use::Value));
            }
            _ => return None,
        };
        Some(site.constant(Constant::boolean(truth)))
    }
}

/// Takes the items out of a list that is made on the spot.
fn items(list: &mut Expr) -> Option<Vec<Expr>> {
    match &mut list.node {
        Node::Constant(Constant::Special(Special::Null)) => Some(Vec::new()),
        Node::Primitive(Primitive::Cons, parts) => {
            let mut rest = items(&mut parts[1])?;
            rest.insert(0, parts[0].take());
            Some(rest)
        }
        _ => None,
    }
}
