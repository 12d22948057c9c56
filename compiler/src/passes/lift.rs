//! Frees local procedures from their closures.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Changed;
use super::copy::rename;
use crate::analysis::{Census, free_variables};
use crate::ir::{Node, Program, Var};

/// Beyond this many, passing the free variables at each call costs more than a closure.
const ADDED_PARAMETERS: usize = 4;

/// Nor is a procedure lifted that leads to more lifted ones than this, which keeps the time linear.
const CALLEES: usize = 32;

/// Moves each local procedure that has no free variables to the library.
pub fn hoist(program: &mut Program, census: &mut Census) -> Changed {
    if !census.has_local_procedures {
        return false;
    }
    let (closures, before) = (free_variables(program, census), program.library.len());
    program.rewrite_roots(|program, root| {
        root.rewrite(&mut |expr| {
            let Node::Letrec(bindings, body) = &mut expr.node else { return };
            for (var, value) in bindings.extract_if(.., |(var, _)| !closures.contains_key(var)) {
                program.variables[var.0 as usize].global = true;
                program.library.push((var, value));
            }
            if bindings.is_empty() {
                *expr = body.take();
            }
        });
    });
    program.library.len() > before
}

/// Passes its free variables as leading arguments to each procedure whose calls are all known.
/// Those that are assigned must have been boxed.
pub fn lift(program: &mut Program, census: &mut Census) -> Changed {
    let added = added_parameters(program, census);
    if added.is_empty() {
        return false;
    }
    program.rewrite(|expr| {
        let site = expr.site();
        if let Node::Call(operator, arguments) = &mut expr.node
            && let Some(free) = operator.variable().and_then(|var| added.get(&var))
        {
            arguments.splice(..0, free.iter().map(|&var| site.get(var)));
        }
    });
    program.rewrite_groups(|program, bindings| {
        for (var, value) in bindings {
            let (Some(free), Some(lambda)) = (added.get(var), value.lambda_mut()) else { continue };
            let parameters: Vec<Var> = free.iter().map(|&var| program.duplicate(var)).collect();
            let renamed: FxHashMap<Var, Var> =
                free.iter().copied().zip(parameters.clone()).collect();
            lambda.parameters.splice(..0, parameters);
            rename(&mut lambda.body, &|var| *renamed.get(&var).unwrap_or(&var), &|label| label);
            let boxed = renamed.iter().filter(|(old, _)| program.boxed.contains(old));
            program.boxed.extend(boxed.map(|(_, new)| *new).collect::<Vec<_>>());
        }
    });
    true
}

/// What each lifted procedure needs: its own free variables, and those of the lifted ones it calls.
fn added_parameters(program: &Program, census: &Census) -> FxHashMap<Var, BTreeSet<Var>> {
    let free = free_variables(program, census);
    let is_candidate =
        |var: &Var| !census[*var].escapes() && census[*var].shape.is_some_and(|shape| !shape.rest);
    let mut lifted: FxHashSet<Var> = free.keys().copied().filter(is_candidate).collect();
    loop {
        let needs = |&procedure: &Var| {
            let (mut seen, mut pending) = (FxHashSet::from_iter([procedure]), vec![procedure]);
            let mut needs = BTreeSet::new();
            while let Some(next) = pending.pop() {
                for &var in &free[&next] {
                    if !lifted.contains(&var) {
                        needs.insert(var);
                    } else if seen.insert(var) {
                        pending.push(var);
                    }
                }
                if needs.len() > ADDED_PARAMETERS || seen.len() > CALLEES {
                    return None;
                }
            }
            Some((procedure, needs))
        };
        let added: FxHashMap<Var, BTreeSet<Var>> = lifted.iter().filter_map(needs).collect();
        if added.len() == lifted.len() {
            return added;
        }
        lifted = added.into_keys().collect();
    }
}
