//! Spares loops from asking an array for its length, which never changes.

use rustc_hash::FxHashMap;
use smidge_bytecode::Kind;

use super::Changed;
use crate::analysis::{Census, Effect};
use crate::ir::{Constant, Expr, Node, Primitive, Program, Var};

/// Replaces the length of an array that was made with a constant one by that constant.
pub fn fold(program: &mut Program, census: &mut Census) -> Changed {
    let mut known = FxHashMap::default();
    let mut note = |var: Var, value: &Expr| {
        known.extend(shape(value).filter(|_| !census[var].assigned).map(|shape| (var, shape)));
    };
    for root in program.roots() {
        root.each(&mut |expr| match &expr.node {
            Node::Define(var, value) => note(*var, value),
            Node::Let(bindings, _) => bindings.iter().for_each(|(var, value)| note(*var, value)),
            _ => {}
        });
    }
    let mut changed = false;
    if !known.is_empty() {
        program.rewrite(|expr| {
            if let Some((kind, array)) = measured(expr)
                && let Some(&(_, length)) = known.get(&array).filter(|shape| shape.0 == kind)
            {
                (expr.node, changed) = (Node::Constant(Constant::Integer(length)), true);
            }
        });
    }
    changed
}

/// Where a loop starts by comparing with a length, measures that once, in front of the loop.
pub fn hoist(program: &mut Program, census: &mut Census) -> Changed {
    let mut changed = false;
    program.rewrite_roots(|program, root| {
        root.rewrite(&mut |expr| {
            let site = expr.site();
            let Some(length) = tested_length(expr, census) else { return };
            let name = program.variable("length", length.span, false);
            let read = length.site().get(name);
            let length = std::mem::replace(length, read);
            (*expr, changed) = (site.bind(vec![(name, length)], expr.take()), true);
        });
    });
    changed
}

/// The length in the first test of the loop `expr`, if it may as well be measured first of all.
fn tested_length<'e>(expr: &'e mut Expr, census: &Census) -> Option<&'e mut Expr> {
    let Node::Labels(blocks, body) = &mut expr.node else { return None };
    let Node::Goto(label, first) = &body.node else { return None };
    let block = blocks.iter_mut().find(|block| block.label == *label && census[*label].loops)?;
    let Node::If(test, ..) = &mut block.body.node else { return None };
    let Node::Primitive(Primitive::Compare(_), operands) = &mut test.node else { return None };
    let (_, array) = measured(&operands[1])?;
    let is_fixed = census.is_stable(array) && !block.parameters.contains(&array);
    let is_quiet = |earlier: &Expr| Effect::of(earlier, census) < Effect::Writes;
    (is_fixed && first.iter().chain(&operands[..1]).all(is_quiet)).then(|| &mut operands[1])
}

/// The kind and length of the array that `value` makes.
fn shape(value: &Expr) -> Option<(Kind, i64)> {
    match &value.node {
        Node::Primitive(Primitive::Make(kind), operands) => Some((*kind, operands[0].integer()?)),
        Node::Primitive(Primitive::Pack(kind), items) => Some((*kind, items.len() as i64)),
        _ => None,
    }
}

/// The array whose length `expr` is, and the kind that it must have.
fn measured(expr: &Expr) -> Option<(Kind, Var)> {
    let Node::Primitive(Primitive::Length(kind), operands) = &expr.node else { return None };
    Some((*kind, operands[0].variable()?))
}
