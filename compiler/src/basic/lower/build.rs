//! Shorthands for making IR.

use crate::ir::{Block, Constant, Expr, Label, Node, Primitive, Var};
use crate::source::Span;

pub fn integer(value: i32, span: Span) -> Expr {
    Node::Constant(Constant::Integer(value.into())).at(span)
}

pub fn text(text: &str, span: Span) -> Expr {
    Node::Constant(Constant::String(text.into())).at(span)
}

pub fn set(var: Var, value: Expr, span: Span) -> Expr {
    Node::Set(var, value.into()).at(span)
}

pub fn primitive(operation: Primitive, operands: impl Into<Vec<Expr>>, span: Span) -> Expr {
    Node::Primitive(operation, operands.into()).at(span)
}

pub fn branch(test: Expr, consequent: Expr, alternative: Expr) -> Expr {
    let span = test.span;
    Node::If(test.into(), consequent.into(), alternative.into()).at(span)
}

pub fn not(test: Expr) -> Expr {
    let span = test.span;
    branch(test, Expr::boolean(false, span), Expr::boolean(true, span))
}

pub fn sequence(steps: impl Into<Vec<Expr>>, span: Span) -> Expr {
    match <[Expr; 1]>::try_from(steps.into()) {
        Ok([only]) => only,
        Err(steps) => Node::Sequence(steps).at(span),
    }
}

pub fn bind(bindings: Vec<(Var, Expr)>, body: Expr) -> Expr {
    let span = body.span;
    if bindings.is_empty() { body } else { Node::Let(bindings, body.into()).at(span) }
}

pub fn go_to(label: Label, span: Span) -> Expr {
    Node::Goto(label, Vec::new()).at(span)
}

pub fn block(label: Label, body: Expr) -> Block {
    Block { label, parameters: Vec::new(), body }
}
