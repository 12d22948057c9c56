//! Drops the library definitions that the body does not lead to, and the numeric tower if no
//! arithmetic is left.

use rustc_hash::FxHashMap;

use crate::ir::{Expr, Node, Program, Var};

pub fn prune(program: &mut Program) {
    let mut unreached: FxHashMap<Var, &Expr> =
        program.library.iter().map(|(var, value)| (*var, value)).collect();
    let mut pending: Vec<&Expr> = program.body.iter().collect();
    let mut arithmetic = None;
    while let Some(root) = pending.pop() {
        root.each(&mut |expr| match &expr.node {
            Node::Get(var) => pending.extend(unreached.remove(var)),
            // A later piece may read it, and must not then find its first value.
            Node::Set(var, _) if !program.is_whole() => pending.extend(unreached.remove(var)),
            Node::Primitive(primitive, _) if arithmetic.is_none() && primitive.is_arithmetic() => {
                arithmetic = program.arithmetic;
                pending.extend(arithmetic.and_then(|handler| unreached.remove(&handler)));
            }
            _ => {}
        });
    }
    let kept: Vec<bool> =
        program.library.iter().map(|(var, _)| !unreached.contains_key(var)).collect();
    let mut kept = kept.into_iter();
    program.library.retain(|_| kept.next() == Some(true));
    program.arithmetic = arithmetic;
}
