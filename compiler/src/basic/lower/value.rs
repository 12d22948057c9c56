//! A lowered expression with what its text alone shows of it, and conversions between types.
//!
//! A comparison stays the VM's boolean for as long as it can, and becomes -1 or 0 only where a
//! number is needed. Where the text does not show a type, the conversion is a call of a small
//! library procedure that tests it, and which type inference later folds away.

use smidge_bytecode::instruction::Relation;

use super::{Lowered, Lowerer, build};
use crate::basic::syntax::Declared;
use crate::diagnostic::Diagnostic;
use crate::ir::{Constant, Expr, Node, Primitive};
use crate::source::Span;

/// What a value is known to be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Type {
    /// The VM's true or false, standing for -1 or 0.
    Truth,
    Integer,
    /// An integer or a float.
    Number,
    /// A string.
    Text,
    /// A number, a string, or whatever a library has given.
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

#[derive(Clone)]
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

    /// What `expr` reads from a variable of the type `declared`.
    pub fn declared(expr: Expr, declared: Declared, effect: Effect) -> Self {
        let known = match declared {
            Declared::Any => Type::Unknown,
            Declared::Boolean => return Self { expr: nonzero(expr), known: Type::Truth, effect },
            Declared::Byte | Declared::Integer => Type::Integer,
            Declared::Float => Type::Number,
            Declared::Text => Type::Text,
        };
        Self { expr, known, effect }
    }

    pub fn constant(constant: Constant, span: Span) -> Self {
        let known = match constant {
            Constant::Integer(_) => Type::Integer,
            Constant::Float(_) => Type::Number,
            Constant::String(_) => Type::Text,
            _ => Type::Truth,
        };
        Self::inert(Node::Constant(constant).at(span), known)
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

fn nonzero(number: Expr) -> Expr {
    let span = number.span;
    let operands = [number, build::integer(0, span)];
    build::not(build::primitive(Primitive::Compare(Relation::Equal), operands, span))
}

/// What a variable of the type `declared` starts as.
pub fn blank(declared: Declared, span: Span) -> Expr {
    Node::Constant(match declared {
        Declared::Float => Constant::Float(0.0),
        Declared::Text => Constant::String("".into()),
        _ => Constant::Integer(0),
    })
    .at(span)
}

impl Lowerer<'_> {
    /// `value` as an operand of arithmetic.
    pub(super) fn number(&mut self, value: Value) -> Lowered<Expr> {
        if value.known == Type::Text {
            let error = Diagnostic::error(value.expr.span, "expected a number, found a string");
            let help = "`Val` reads a number from a string, and `Str$` makes a string of a number";
            return self.fail(error.with_help(help));
        }
        Ok(value.stored())
    }

    /// `value` as an operand that must be a string.
    pub(super) fn text(&mut self, value: Value) -> Lowered<Expr> {
        if value.is_number() {
            let error = Diagnostic::error(value.expr.span, "expected a string, found a number");
            return self.fail(error.with_help("`Str$` makes a string of a number"));
        }
        Ok(value.expr)
    }

    /// `value` as a variable of the type `declared` holds it.
    pub(super) fn convert(&mut self, value: Value, declared: Declared) -> Lowered<Expr> {
        let span = value.expr.span;
        Ok(match declared {
            Declared::Any => value.stored(),
            Declared::Boolean => Value::inert(self.truth(value)?, Type::Truth).stored(),
            Declared::Byte => {
                let operands = [self.integer(value)?, build::integer(255, span)];
                build::primitive(Primitive::And, operands, span)
            }
            Declared::Integer => self.integer(value)?,
            Declared::Float => build::primitive(Primitive::ToFloat, [self.number(value)?], span),
            Declared::Text if value.known == Type::Unknown => {
                self.routine("checked-text", vec![value.expr], span)?
            }
            Declared::Text => self.text(value)?,
        })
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
            Type::Integer | Type::Number => Ok(nonzero(value.expr)),
            Type::Text | Type::Unknown => self.routine("true?", vec![value.expr], span),
        }
    }
}
