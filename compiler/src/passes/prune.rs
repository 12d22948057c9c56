//! Drops the library definitions that the body does not lead to, and the numeric tower if no
//! arithmetic is left.

use std::collections::VecDeque;

use super::Changed;
use crate::ir::{Expr, Node, Program, Table};

pub fn prune(program: &mut Program) -> Changed {
    let mut unreached: Table<&Expr> =
        program.library.iter().map(|(var, value)| (*var, value)).collect();
    let mut pending: VecDeque<&Expr> = program.body.iter().collect();
    let mut arithmetic = None;
    while let Some(root) = pending.pop_front() {
        root.each(&mut |expr| match &expr.node {
            Node::Get(var) => pending.extend(unreached.remove(*var)),
            // A later piece may read it, and must not then find its first value.
            Node::Set(var, _) if !program.is_whole() => pending.extend(unreached.remove(*var)),
            Node::Primitive(primitive, _) if arithmetic.is_none() && primitive.is_arithmetic() => {
                arithmetic = program.arithmetic;
                pending.extend(arithmetic.and_then(|handler| unreached.remove(handler)));
            }
            _ => {}
        });
    }
    let kept: Vec<bool> =
        program.library.iter().map(|(var, _)| !unreached.contains(*var)).collect();
    super::retain(&mut program.library, &kept);
    std::mem::replace(&mut program.arithmetic, arithmetic) != arithmetic || kept.contains(&false)
}
