//! Settles when each global gets its value.
//!
//! Afterwards each of the library's values comes after those that it needs, and no global is read
//! before its `Define`: one that might be is given its value by a `Set` instead.

use rustc_hash::FxHashSet;

use super::Changed;
use super::letrec::references;
use crate::ir::{Expr, Node, Program, Table, Var};

pub fn settle(program: &mut Program) -> Changed {
    order_library(program);
    let defined = program.body.iter().filter_map(Expr::defined);
    let mut waiting: Table<Var> = defined.map(|var| (var, var)).collect();
    let mut unseen: Table<&Expr> =
        program.library.iter().map(|(var, value)| (*var, value)).collect();
    let mut early = FxHashSet::default();
    for form in &mut program.body {
        let mut pending = vec![&*form];
        while let Some(expr) = pending.pop() {
            expr.mentions(&mut |var| {
                early.extend(waiting.remove(var));
                pending.extend(unseen.remove(var));
            });
        }
        if let Node::Define(var, value) = &mut form.node {
            waiting.remove(*var);
            if early.contains(var) {
                form.node = Node::Set(*var, Box::new(value.take()));
            }
        }
    }
    true
}

/// Puts first what mentions nothing that is computed, then each value after all that it leads to.
fn order_library(program: &mut Program) {
    fn visit(index: usize, edges: &mut [Vec<usize>], ranks: &mut [usize], next: &mut usize) {
        let successors = std::mem::take(&mut edges[index]);
        successors.iter().for_each(|&successor| visit(successor, edges, ranks, next));
        if !successors.is_empty() {
            *next += 1;
            ranks[index] = *next;
        }
    }
    let mut edges = references(&program.library);
    let mut ranks = vec![0; edges.len()];
    let mut next = 0;
    for (index, (_, value)) in program.library.iter().enumerate() {
        if !value.is_procedure() {
            visit(index, &mut edges, &mut ranks, &mut next);
        }
    }
    let mut ranked: Vec<_> = ranks.into_iter().zip(program.library.drain(..)).collect();
    ranked.sort_by_key(|(rank, _)| *rank);
    program.library.extend(ranked.into_iter().map(|(_, binding)| binding));
}
