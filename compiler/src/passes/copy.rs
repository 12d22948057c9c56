//! Copies procedures, and records where inlined code came from.

use rustc_hash::FxHashMap;

use crate::debug::Inlining;
use crate::ir::{Expr, Label, Lambda, Node, Program, Site, Var};

/// A copy of `lambda` with variables and labels of its own.
pub fn copy(lambda: &Lambda, program: &mut Program) -> Lambda {
    let mut copy = lambda.clone();
    let mut renamer =
        Renamer { program, variables: FxHashMap::default(), labels: FxHashMap::default() };
    renamer.parameters(&mut copy);
    renamer.visit(&mut copy.body);
    copy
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

struct Renamer<'a> {
    program: &'a mut Program,
    variables: FxHashMap<Var, Var>,
    labels: FxHashMap<Label, Label>,
}

impl Renamer<'_> {
    fn bind(&mut self, var: &mut Var) {
        let new = self.program.duplicate(*var);
        if let Some(&kinds) = self.program.kinds.get(var) {
            self.program.kinds.insert(new, kinds);
        }
        self.variables.insert(std::mem::replace(var, new), new);
    }

    fn parameters(&mut self, lambda: &mut Lambda) {
        lambda.parameters.iter_mut().chain(&mut lambda.rest).for_each(|var| self.bind(var));
    }

    fn visit(&mut self, expr: &mut Expr) {
        match &mut expr.node {
            Node::Get(var) | Node::Set(var, _) => *var = *self.variables.get(var).unwrap_or(var),
            Node::Let(bindings, _) | Node::Letrec(bindings, _) => {
                bindings.iter_mut().for_each(|(var, _)| self.bind(var));
            }
            Node::Lambda(lambda) => self.parameters(lambda),
            Node::Labels(blocks, _) => {
                for block in blocks {
                    let new = self.program.label();
                    self.labels.insert(std::mem::replace(&mut block.label, new), new);
                    block.parameters.iter_mut().for_each(|var| self.bind(var));
                }
            }
            Node::Goto(label, _) => *label = self.labels[label],
            _ => {}
        }
        expr.children_mut(|child| self.visit(child));
    }
}
