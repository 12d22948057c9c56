//! Primitives whose operands are known, wholly or in part.

use smidge_bytecode::Kind;
use smidge_bytecode::instruction::Relation;

use super::binding::end_of;
use super::fold::fold;
use super::{Known, Simplifier, Use};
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
            && let Some(direct) = self.unspread(site, &mut operands)
        {
            return self.expr(direct, usage);
        }
        if let Primitive::Car | Primitive::Cdr | Primitive::Field = primitive
            && let Node::Primitive(Primitive::Cons | Primitive::Pack(Kind::Record), _) =
                end_of(&mut operands[0]).node
        {
            // What is made only to be taken apart gets a variable, whose parts can then be known.
            let name = self.program.variable("whole", site.span, false);
            (self.census[name].reads, self.census[name].inspections) = (1, 1);
            let whole = std::mem::replace(&mut operands[0], site.get(name));
            return self.let_values(
                site,
                vec![(name, whole)],
                site.primitive(primitive, operands),
                usage,
            );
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
        let parts = match first.variable().and_then(|var| self.known.get(var)) {
            Some(Known::Parts(maker, parts)) => Some((*maker == Primitive::Cons, parts)),
            _ => None,
        };
        let number = |class: &Expr| class.constant()?.type_number();
        let is_type = |class: &Expr| Some(number(class)? == number(&operands[1])?);
        let truth = match (primitive, parts) {
            (Primitive::Is(kind), _) => kinds.decide(Kinds::of(kind))?,
            (Primitive::Eq | Primitive::Eqv, _) if !kinds.meets(self.kinds(&operands[1])) => false,
            (Primitive::IsRecord, _) if !kinds.meets(Kinds::RECORD) => false,
            (Primitive::IsRecord, Some((false, fields))) => is_type(&fields[0])?,
            (_, Some((is_pair, parts))) => {
                let index = match (primitive, is_pair) {
                    (Primitive::Car, true) => 0,
                    (Primitive::Cdr, true) => 1,
                    (Primitive::Field, false) => operands[1].integer()?,
                    (Primitive::RecordRef, false) if is_type(&parts[0])? => {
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
