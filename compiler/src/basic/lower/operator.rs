//! Lowers operators. Both operands are always computed, left first, as far as a program can tell.

use smidge_bytecode::Kind;
use smidge_bytecode::instruction::Relation;

use super::value::{Effect, Type, Value};
use super::{Lowered, Lowerer, build};
use crate::basic::syntax::{Expression, Operator};
use crate::ir::{Expr, Primitive};
use crate::source::Span;

impl Lowerer<'_> {
    pub(super) fn negate(&mut self, operand: &Expression, span: Span) -> Lowered<Value> {
        // Subtracting from zero would lose the sign of a float zero.
        let operand = self.expression(operand)?;
        self.binary(Operator::Multiply, operand, minus_one(span), span)
    }

    pub(super) fn invert(&mut self, operand: &Expression, span: Span) -> Lowered<Value> {
        let operand = self.expression(operand)?;
        match operand.known {
            Type::Truth => Ok(Value { expr: build::not(operand.expr), ..operand }),
            _ => self.binary(Operator::Xor, operand, minus_one(span), span),
        }
    }

    pub(super) fn binary(
        &mut self,
        operator: Operator,
        left: Value,
        right: Value,
        span: Span,
    ) -> Lowered<Value> {
        use Operator::*;
        if matches!(operator, Compare(Relation::Equal) | Unequal) {
            self.habits.compare(&left, &right, span);
        } else if matches!(operator, Compare(_)) {
            self.warn_of_clocks(&left, &right, span);
        }
        let may_be_strings = !left.is_number() && !right.is_number();
        let truths = left.known == Type::Truth && right.known == Type::Truth;
        let number =
            if left.is_integer() && right.is_integer() { Type::Integer } else { Type::Number };
        let may_fault = match operator {
            Divide | Quotient | Remainder => right.literal().is_none_or(|value| value.abs() < 1.0),
            Power => right.literal().is_none_or(|value| value < 0.0),
            _ => false,
        };
        let own = if may_fault { Effect::Faults } else { Effect::Inert };
        let effect = left.effect.max(right.effect).max(own);
        let numeric = |operation, operands| build::primitive(operation, operands, span);
        let integral = |operation, operands| (numeric(operation, operands), Type::Integer);
        let (expr, known) = match operator {
            And | Or if truths => (self.logical(operator == Or, left, right), Type::Truth),
            Xor if truths => {
                (build::not(numeric(Primitive::Eq, [left.expr, right.expr])), Type::Truth)
            }
            Compare(Relation::Equal) => (self.equal(left, right, span)?, Type::Truth),
            Unequal => (build::not(self.equal(left, right, span)?), Type::Truth),
            Add | Compare(_) if may_be_strings => self.of_strings(operator, left, right, span)?,
            Compare(relation) => {
                (numeric(Primitive::Compare(relation), self.numbers(left, right)?), Type::Truth)
            }
            Add => (numeric(Primitive::Add, self.numbers(left, right)?), number),
            Subtract => (numeric(Primitive::Subtract, self.numbers(left, right)?), number),
            Multiply => (numeric(Primitive::Multiply, self.numbers(left, right)?), number),
            Divide => {
                let operands = self.numbers(left, right)?;
                (self.routine("divide", operands.into(), span)?, Type::Number)
            }
            Power => {
                let operands = self.numbers(left, right)?;
                (self.routine("power", operands.into(), span)?, number)
            }
            Quotient => integral(Primitive::Quotient, self.integers(left, right)?),
            Remainder => integral(Primitive::Remainder, self.integers(left, right)?),
            And => integral(Primitive::And, self.integers(left, right)?),
            Or => integral(Primitive::Or, self.integers(left, right)?),
            Xor => integral(Primitive::Xor, self.integers(left, right)?),
            ShiftLeft => integral(Primitive::Shift, self.integers(left, right)?),
            ShiftRight => {
                let [bits, count] = self.integers(left, right)?;
                let leftward = numeric(Primitive::Subtract, [build::integer(0, span), count]);
                integral(Primitive::Shift, [bits, leftward])
            }
            ShiftRightUnsigned => {
                let operands = self.integers(left, right)?;
                (self.routine("shift-in-zeros", operands.into(), span)?, Type::Integer)
            }
        };
        Ok(Value { expr, known, effect })
    }

    /// A sum or an ordering of what may be two strings. The test stands here and not in a library
    /// procedure, so that inference can drop it from each place that sees only numbers.
    fn of_strings(
        &mut self,
        operator: Operator,
        left: Value,
        right: Value,
        span: Span,
    ) -> Lowered<(Expr, Type)> {
        let certain = left.known == Type::Text || right.known == Type::Text;
        let (mut operands, mut bindings) = ([left.expr, right.expr], Vec::new());
        if !certain {
            operands = operands.map(|operand| self.ahead(operand, &mut bindings));
        }
        let (textual, numeric, known) = match operator {
            Operator::Compare(relation) => {
                let order = self.routine("order", operands.to_vec(), span)?;
                let compare = Primitive::Compare(relation);
                let holds = build::primitive(compare, [order, build::integer(0, span)], span);
                (holds, compare, Type::Truth)
            }
            _ => {
                let known = if certain { Type::Text } else { Type::Unknown };
                (self.routine("join", operands.to_vec(), span)?, Primitive::Add, known)
            }
        };
        if certain {
            return Ok((textual, known));
        }
        let test = build::primitive(Primitive::Is(Kind::String), [operands[0].clone()], span);
        let either = build::branch(test, textual, build::primitive(numeric, operands, span));
        Ok((build::bind(bindings, either), known))
    }

    fn numbers(&mut self, left: Value, right: Value) -> Lowered<[Expr; 2]> {
        Ok([self.number(left)?, self.number(right)?])
    }

    fn integers(&mut self, left: Value, right: Value) -> Lowered<[Expr; 2]> {
        Ok([self.integer(left)?, self.integer(right)?])
    }

    fn equal(&mut self, left: Value, right: Value, span: Span) -> Lowered<Expr> {
        if left.is_number() || right.is_number() {
            let operands = self.numbers(left, right)?;
            return Ok(build::primitive(Primitive::Compare(Relation::Equal), operands, span));
        }
        self.routine("same?", vec![left.expr, right.expr], span)
    }

    /// `And` or `Or` of two comparisons, as jumps. Either is decided by an operand that is
    /// `decisive`, and the other is then skipped only if nothing could show that it was.
    fn logical(&mut self, decisive: bool, left: Value, right: Value) -> Expr {
        let mut bindings = Vec::new();
        let (first, second) = match (left.effect, right.effect) {
            (_, Effect::Inert) => (left.expr, right.expr),
            (Effect::Inert, Effect::Faults) => (right.expr, left.expr),
            _ => (self.ahead(left.expr, &mut bindings), self.ahead(right.expr, &mut bindings)),
        };
        let decided = Expr::boolean(decisive, first.span);
        let test = match decisive {
            true => build::branch(first, decided, second),
            false => build::branch(first, second, decided),
        };
        build::bind(bindings, test)
    }
}

fn minus_one(span: Span) -> Value {
    Value::inert(build::integer(-1, span), Type::Integer)
}
