//! About how many bytes of code an expression comes to.

use crate::ir::{Constant, Expr, Node, Primitive};

/// Larger expressions are all alike to the optimiser, so counting stops here.
const LARGE: usize = 200;

pub fn size(expr: &Expr) -> usize {
    let mut total = 0;
    add(expr, &mut total);
    total
}

fn add(expr: &Expr, total: &mut usize) {
    *total += match &expr.node {
        Node::Constant(Constant::Special(_) | Constant::Integer(0..4)) => 1,
        Node::Primitive(Primitive::Fail | Primitive::Service(_) | Primitive::Pack(_), _) => 2,
        Node::Constant(_) | Node::If(..) | Node::Goto(..) => 2,
        Node::Get(_) | Node::Set(..) | Node::Define(..) | Node::Call(..) | Node::Primitive(..) => 1,
        Node::Let(bindings, _) => bindings.len(),
        Node::Lambda(_) | Node::CaseLambda(_) | Node::Dispatch(_) => 5,
        Node::Sequence(_) | Node::Letrec(..) | Node::Labels(..) => 0,
    };
    expr.children(|child| {
        if *total < LARGE {
            add(child, total);
        }
    });
}
