//! Lowers literals and names, and hands operators, arrays and calls to their own modules.

use super::scope::Shape;
use super::value::{Effect, Type, Value};
use super::{Lowered, Lowerer, build};
use crate::basic::syntax::{Expression, Form, Name};
use crate::diagnostic::Diagnostic;
use crate::ir::{Constant, Expr, Node};

impl Lowerer<'_> {
    pub(super) fn expression(&mut self, expression: &Expression) -> Lowered<Value> {
        let span = expression.span;
        let constant = |value| Ok(Value::constant(value, span));
        match &expression.form {
            Form::Integer(value) => constant(Constant::Integer((*value).into())),
            Form::Float(value) => constant(Constant::Float((*value).into())),
            Form::Text(text) => constant(Constant::String(text.clone())),
            Form::Truth(value) => constant(Constant::boolean(*value)),
            Form::Name(name) => self.read(name),
            Form::Apply(name, arguments) if self.is_indexed(name)? => {
                let item = self.item(name, arguments, span)?;
                self.fetch(item)
            }
            Form::Apply(name, arguments) => self.call(name, arguments, span),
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

    /// The value of a variable, a register, a constant, or a function without arguments.
    pub(super) fn read(&mut self, name: &Name) -> Lowered<Value> {
        if name.is_register() {
            return self.read_register(name);
        }
        let Some(binding) = self.lookup(name) else { return self.bare_call(name) };
        self.note(name, self.declaration(binding.var));
        match binding.shape {
            Shape::Array(_) => self.needs_index(name),
            Shape::Literal(constant) => Ok(Value::constant(constant, name.span)),
            Shape::Unset => {
                let message = format!("{name} is read in its first assignment, so it is 0 here");
                let help = "declare it with `Dim` in the block where it should live";
                self.warn(Diagnostic::warning(name.span, message).with_help(help));
                Ok(Value::inert(build::integer(0, name.span), Type::Integer))
            }
            Shape::Scalar | Shape::Either => {
                let read = Node::Get(binding.var).at(name.span);
                Ok(Value::declared(read, binding.declared, Effect::Inert))
            }
        }
    }

    pub(super) fn needs_index<T>(&mut self, name: &Name) -> Lowered<T> {
        self.refuse(name, &format!("is an array, so it needs an index: `{}(0)`", name.spelling))
    }
}
