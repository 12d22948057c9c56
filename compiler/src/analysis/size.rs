//! About how many bytes of code an expression comes to.

use smidge_bytecode::Special;
use smidge_bytecode::instruction::Relation;

use crate::ir::{Constant, Expr, Node, Primitive};

/// Larger expressions are all alike to the optimiser, so counting stops here.
pub const LARGE: usize = 400;

pub fn size(expr: &Expr) -> usize {
    let mut total = 0;
    add(expr, &mut total, LARGE);
    total
}

/// Whether the size is at most `limit`. Counting stops as soon as it is not.
pub fn fits(expr: &Expr, limit: usize) -> bool {
    let mut total = 0;
    add(expr, &mut total, limit + 1);
    total <= limit
}

fn add(expr: &Expr, total: &mut usize, enough: usize) {
    *total += match &expr.node {
        Node::Constant(Constant::Special(_) | Constant::Integer(0..4)) => 1,
        Node::Primitive(Primitive::Fail | Primitive::Service(_) | Primitive::Pack(_), _) => 2,
        Node::Constant(_) | Node::If(..) | Node::Goto(..) => 2,
        Node::Get(_) | Node::Set(..) | Node::Define(..) | Node::Call(..) | Node::Primitive(..) => 1,
        Node::Let(bindings, _) => bindings.len(),
        Node::Lambda(_) | Node::CaseLambda(_) | Node::Dispatch(_) => 5,
        Node::Sequence(_) | Node::Letrec(..) | Node::Labels(..) => 0,
    };
    let built_in = built_in_operand(expr);
    expr.children(|child| {
        if *total < enough && !built_in.is_some_and(|operand| std::ptr::eq(operand, child)) {
            add(child, total, enough);
        }
    });
}

/// The operand of a primitive that its opcode stands for.
fn built_in_operand(expr: &Expr) -> Option<&Expr> {
    use Primitive::{Add, And, Compare, Eq, Field, Subtract};
    let Node::Primitive(primitive, operands) = &expr.node else { return None };
    operands.get(1).filter(|second| {
        matches!(
            (primitive, second.constant()),
            (Add | Subtract, Some(Constant::Integer(1)))
                | (And, Some(Constant::Integer(0x7fff)))
                | (Compare(Relation::Equal) | Field, Some(Constant::Integer(0)))
                | (Eq, Some(Constant::Special(Special::Null)))
        )
    })
}
