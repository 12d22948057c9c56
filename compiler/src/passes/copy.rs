//! Copies procedures, and records where inlined code came from.

use rustc_hash::FxHashMap;

use crate::debug::Inlining;
use crate::ir::{Expr, Label, Lambda, Node, Program, Site, Var};

/// A copy of `lambda` with variables and labels of its own.
pub fn copy(lambda: &Lambda, program: &mut Program) -> Lambda {
    let (mut variables, mut labels) = (FxHashMap::default(), FxHashMap::default());
    let mut copy = Site::default().node(Node::Lambda(Box::new(lambda.clone())));
    copy.each(&mut |expr| {
        expr.binders(|var| {
            let new = program.duplicate(var);
            program.narrow(new, program.kinds_of(var));
            variables.insert(var, new);
        });
        if let Node::Labels(blocks, _) = &expr.node {
            labels.extend(blocks.iter().map(|block| (block.label, program.label())));
        }
    });
    rename(&mut copy, &|var| *variables.get(&var).unwrap_or(&var), &|label| {
        *labels.get(&label).unwrap_or(&label)
    });
    let Node::Lambda(copy) = copy.node else { unreachable!("renaming keeps every node's form") };
    *copy
}

/// Replaces every variable and label in `expr`, where it is bound and where it is used.
pub fn rename(expr: &mut Expr, variable: &impl Fn(Var) -> Var, label: &impl Fn(Label) -> Label) {
    let replace = |var: &mut Var| *var = variable(*var);
    let parameters = |lambda: &mut Lambda| {
        lambda.parameters.iter_mut().chain(&mut lambda.rest).for_each(replace);
    };
    expr.rewrite(&mut |part| match &mut part.node {
        Node::Get(var) | Node::Set(var, _) | Node::Define(var, _) => replace(var),
        Node::Let(bindings, _) | Node::Letrec(bindings, _) => {
            bindings.iter_mut().for_each(|(var, _)| replace(var));
        }
        Node::Lambda(lambda) => parameters(lambda),
        Node::CaseLambda(clauses) => clauses.iter_mut().for_each(parameters),
        Node::Labels(blocks, _) => {
            for block in blocks {
                block.label = label(block.label);
                block.parameters.iter_mut().for_each(replace);
            }
        }
        Node::Goto(target, _) => *target = label(*target),
        _ => {}
    });
}

/// Notes in `body`, that of the procedure `var`, that it now stands for the call at `call`.
pub fn mark_inlined(body: &mut Expr, var: Var, call: Site, program: &mut Program) {
    let name = program[var].name.to_string();
    program.inlinings.push(Inlining { name, call: call.span, outer: call.inlined });
    mark_within(body, Some(program.inlinings.len() as u32 - 1), program);
}

/// Notes in `body`, that of a procedure, that it has become part of the inlined call `inlining`.
pub fn mark_within(body: &mut Expr, inlining: Option<u32>, program: &mut Program) {
    if let Some(root) = inlining {
        mark(body, &mut FxHashMap::from_iter([(None, root)]), &mut program.inlinings);
    }
}

fn mark(expr: &mut Expr, moved: &mut FxHashMap<Option<u32>, u32>, inlinings: &mut Vec<Inlining>) {
    expr.inlined = Some(reroot(expr.inlined, moved, inlinings));
    if !expr.is_procedure() {
        expr.children_mut(|child| mark(child, moved, inlinings));
    }
}

fn reroot(
    old: Option<u32>,
    moved: &mut FxHashMap<Option<u32>, u32>,
    inlinings: &mut Vec<Inlining>,
) -> u32 {
    if let Some(&new) = moved.get(&old) {
        return new;
    }
    let inlining = inlinings[old.expect("the root is moved from the start") as usize].clone();
    let outer = Some(reroot(inlining.outer, moved, inlinings));
    inlinings.push(Inlining { outer, ..inlining });
    *moved.entry(old).or_insert(inlinings.len() as u32 - 1)
}
