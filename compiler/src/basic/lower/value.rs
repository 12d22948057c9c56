//! A lowered expression with what its text alone shows of it, and conversions between types.
//!
//! A comparison stays the VM's boolean for as long as it can, and becomes -1 or 0 only where a
//! number is needed. Where the text does not show a type, the conversion is a call of a small
//! library procedure that tests it, and which type inference later folds away.

use smidge_bytecode::instruction::Relation;

use super::{Lowered, Lowerer, build};
use crate::diagnostic::Diagnostic;
use crate::ir::{Constant, Expr, Node, Primitive};

/// What a value is known to be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Type {
    /// The VM's true or false, standing for -1 or 0.
    Truth,
    Integer,
    /// An integer or a float.
    Number,
    /// A string literal.
    Text,
    /// A number or a string.
    Unknown,
}

/// What computing a value may do besides. Each includes those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effect {
    /// Nothing, so it can be skipped.
    Inert,
    /// Fault, but change nothing.
    Faults,
    /// Anything.
    Acts,
}

pub struct Value {
    pub expr: Expr,
    pub known: Type,
    pub effect: Effect,
}

impl Value {
    pub fn inert(expr: Expr, known: Type) -> Self {
        Self { expr, known, effect: Effect::Inert }
    }

    pub fn acting(expr: Expr, known: Type) -> Self {
        Self { expr, known, effect: Effect::Acts }
    }

    pub fn is_integer(&self) -> bool {
        matches!(self.known, Type::Truth | Type::Integer)
    }

    pub fn is_number(&self) -> bool {
        self.is_integer() || self.known == Type::Number
    }

    /// Its value, if it is a numeric literal.
    pub fn literal(&self) -> Option<f64> {
        match self.expr.node {
            Node::Constant(Constant::Integer(value)) => Some(value as f64),
            Node::Constant(Constant::Float(value)) => Some(value),
            _ => None,
        }
    }

    /// As a variable holds it.
    pub fn stored(self) -> Expr {
        let span = self.expr.span;
        match self.known {
            Type::Truth => {
                build::branch(self.expr, build::integer(-1, span), build::integer(0, span))
            }
            _ => self.expr,
        }
    }
}

impl Lowerer<'_> {
    /// `value` as an operand of arithmetic.
    pub(super) fn number(&mut self, value: Value) -> Lowered<Expr> {
        if value.known == Type::Text {
            let error = Diagnostic::error(value.expr.span, "expected a number, found a string");
            let help = "a string can be stored, compared with `=` or `<>`, and printed after a `;`";
            return self.fail(error.with_help(help));
        }
        Ok(value.stored())
    }

    /// `value` as the nearest integer.
    pub(super) fn integer(&mut self, value: Value) -> Lowered<Expr> {
        let (span, already) = (value.expr.span, value.is_integer());
        let number = self.number(value)?;
        if already { Ok(number) } else { self.routine("nearest-integer", vec![number], span) }
    }

    /// Whether `value` is anything but zero, as the VM's boolean.
    pub(super) fn truth(&mut self, value: Value) -> Lowered<Expr> {
        let span = value.expr.span;
        match value.known {
            Type::Truth => Ok(value.expr),
            Type::Integer | Type::Number => {
                let operands = [value.expr, build::integer(0, span)];
                let equal = Primitive::Compare(Relation::Equal);
                Ok(build::not(build::primitive(equal, operands, span)))
            }
            Type::Text | Type::Unknown => self.routine("true?", vec![value.expr], span),
        }
    }
}
