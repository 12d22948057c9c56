//! The clocks that wrap, which both languages warn of.

use smidge_bytecode::standard::register;

use crate::ir::{Expr, Node, Primitive};

/// If `expression` reads a clock, a clause that says when that wraps.
pub fn wrapping_clock(expression: &Expr) -> Option<&'static str> {
    match expression.node {
        Node::Primitive(Primitive::GetRegister(register::TICK), _) => {
            Some("`$tick` wraps, 24.8 days after a reset")
        }
        Node::Primitive(Primitive::GetRegister(register::MICROS), _) => {
            Some("`$micros` wraps, 36 minutes after a reset")
        }
        _ => None,
    }
}
