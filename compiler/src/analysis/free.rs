//! The variables that each local procedure takes from around it.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Census;
use crate::ir::{Expr, Node, Program, Var};

/// The free variables of each procedure that has any, in order.
///
/// A procedure that has none needs no closure, so like a global it is not free in any other. No
/// procedure is free in itself.
pub fn free_variables(program: &Program, census: &Census) -> FxHashMap<Var, Vec<Var>> {
    if !census.has_local_procedures {
        return FxHashMap::default();
    }
    let mut search = Search { levels: vec![None; program.variables.len()], found: Vec::new() };
    program.roots().for_each(|root| search.visit(root, 0, &mut BTreeSet::new()));

    let procedures: FxHashSet<Var> = search.found.iter().map(|(var, _)| *var).collect();
    let mut holders: FxHashMap<Var, Vec<Var>> = FxHashMap::default();
    let mut pending = Vec::new();
    for (procedure, free) in &search.found {
        for var in free {
            if procedures.contains(var) {
                holders.entry(*var).or_default().push(*procedure);
            } else {
                pending.push(*procedure);
            }
        }
    }
    let mut closures = FxHashSet::default();
    while let Some(procedure) = pending.pop() {
        closures.insert(procedure);
        pending.extend(holders.remove(&procedure).into_iter().flatten());
    }
    let needs_field = |var: &Var| closures.contains(var) || !procedures.contains(var);
    let found = search.found.into_iter().filter(|(procedure, _)| closures.contains(procedure));
    found
        .map(|(procedure, free)| (procedure, free.into_iter().filter(needs_field).collect()))
        .collect()
}

struct Search {
    /// How many local procedures surround each local variable's binding.
    levels: Vec<Option<u32>>,
    found: Vec<(Var, BTreeSet<Var>)>,
}

impl Search {
    fn is_outside(&self, var: Var, level: u32) -> bool {
        self.levels[var.0 as usize].is_some_and(|bound| bound < level)
    }

    fn visit(&mut self, expr: &Expr, level: u32, free: &mut BTreeSet<Var>) {
        expr.binders(|var| self.levels[var.0 as usize] = Some(level));
        match &expr.node {
            Node::Get(var) | Node::Set(var, _) if self.is_outside(*var, level) => {
                free.insert(*var);
            }
            Node::Letrec(bindings, body) => {
                for (procedure, value) in bindings {
                    let mut inner = BTreeSet::new();
                    self.visit(value, level + 1, &mut inner);
                    inner.remove(procedure);
                    free.extend(inner.iter().filter(|&&var| self.is_outside(var, level)));
                    self.found.push((*procedure, inner));
                }
                return self.visit(body, level, free);
            }
            _ => {}
        }
        expr.children(|child| self.visit(child, level, free));
    }
}
