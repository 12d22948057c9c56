//! Lowers literals, names and array items, and hands operators and calls to their own modules.

use smidge_bytecode::Kind;

use super::value::{Effect, Type, Value};
use super::{Lowered, Lowerer, build};
use crate::basic::syntax::{Expression, Form, Name, Shape};
use crate::diagnostic::Diagnostic;
use crate::ir::{Constant, Expr, Node, Primitive};
use crate::source::Span;

impl Lowerer<'_> {
    pub(super) fn expression(&mut self, expression: &Expression) -> Lowered<Value> {
        let span = expression.span;
        let constant = |value, known| Ok(Value::inert(Node::Constant(value).at(span), known));
        match &expression.form {
            Form::Integer(value) => constant(Constant::Integer((*value).into()), Type::Integer),
            Form::Float(value) => constant(Constant::Float((*value).into()), Type::Number),
            Form::Text(text) => constant(Constant::String(text.clone()), Type::Text),
            Form::Truth(value) => constant(Constant::boolean(*value), Type::Truth),
            Form::Name(name) => self.read(name),
            Form::Apply(name, arguments) => match self.variable(name, Shape::Array) {
                Some(array) => self.item(Node::Get(array).at(name.span), name, arguments, span),
                None => self.call(name, arguments, span),
            },
            Form::Negate(operand) => self.negate(operand, span),
            Form::Not(operand) => self.invert(operand, span),
            Form::Binary(operator, left, right) => {
                let (left, right) = (self.expression(left)?, self.expression(right)?);
                self.binary(*operator, left, right, span)
            }
        }
    }

    pub(super) fn condition(&mut self, expression: &Expression) -> Lowered<Expr> {
        let value = self.expression(expression)?;
        self.truth(value)
    }

    pub(super) fn integer_expression(&mut self, expression: &Expression) -> Lowered<Expr> {
        let value = self.expression(expression)?;
        self.integer(value)
    }

    /// The value of a variable, a register or one of the board's named constants.
    pub(super) fn read(&mut self, name: &Name) -> Lowered<Value> {
        if name.is_register() {
            return self.read_register(name);
        }
        match self.lookup(name) {
            Some(binding) if binding.shape == Shape::Array => self.needs_index(name),
            Some(binding) if binding.unset => {
                let message = format!("{name} is read in its first assignment, so it is 0 here");
                let help = "declare it with `Dim` in the block where it should live";
                self.context
                    .diagnostics
                    .push(Diagnostic::warning(name.span, message).with_help(help));
                Ok(Value::inert(build::integer(0, name.span), Type::Integer))
            }
            Some(binding) => Ok(Value::inert(Node::Get(binding.var).at(name.span), Type::Unknown)),
            None => match self.named_constant(name)? {
                Some(constant) => Ok(Value::inert(constant, Type::Integer)),
                None if self.is_callable(name) => {
                    let error = Diagnostic::error(name.span, format!("{name} is not a variable"));
                    self.fail(
                        error.with_help(format!("to call it, write `{}(...)`", name.spelling)),
                    )
                }
                None => self.fail(self.undeclared(name)),
            },
        }
    }

    pub(super) fn needs_index<T>(&mut self, name: &Name) -> Lowered<T> {
        self.refuse(name, &format!("is an array, so it needs an index: `{}(0)`", name.spelling))
    }

    fn item(
        &mut self,
        array: Expr,
        name: &Name,
        indices: &[Expression],
        span: Span,
    ) -> Lowered<Value> {
        let [index] = indices else {
            return self.refuse(name, "is an array, so it takes exactly one index");
        };
        let index = self.expression(index)?;
        let effect = index.effect.max(Effect::Faults);
        let operands = [array, self.integer(index)?];
        let expr = build::primitive(Primitive::Ref(Kind::Vector), operands, span);
        Ok(Value { expr, known: Type::Unknown, effect })
    }
}
