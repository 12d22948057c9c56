//! Splits each `letrec*` into `Let`s of values and `Letrec`s of procedures that need each other.
//!
//! Values are computed in their order. A procedure is bound just before the first value that leads
//! to it. Only a value that is mentioned before it is computed becomes an assignment.

use rustc_hash::FxHashMap;

use super::Changed;
use crate::analysis::{Census, components};
use crate::ir::{Expr, Node, Program, Site, Var};

pub fn split(program: &mut Program, census: &mut Census) -> Changed {
    if !census.has_local_procedures {
        return false;
    }
    program.rewrite(|expr| {
        let site = expr.site();
        if let Node::Letrec(bindings, body) = &mut expr.node
            && !matches!(&bindings[..], [(_, only)] if only.is_procedure())
        {
            *expr = rebuild(site, std::mem::take(bindings), body.take());
        }
    });
    true
}

/// For each binding, the indices of those that its value mentions.
pub fn references(bindings: &[(Var, Expr)]) -> Vec<Vec<usize>> {
    let indices: FxHashMap<Var, usize> = bindings.iter().map(|(var, _)| *var).zip(0..).collect();
    let mentioned = |(_, value): &(Var, Expr)| {
        let mut found = Vec::new();
        value.mentions(&mut |var| found.extend(indices.get(&var)));
        found
    };
    bindings.iter().map(mentioned).collect()
}

fn rebuild(site: Site, bindings: Vec<(Var, Expr)>, mut body: Expr) -> Expr {
    let is_procedure: Vec<bool> = bindings.iter().map(|(_, value)| value.is_procedure()).collect();
    let references = references(&bindings);
    let procedures = |indices: &Vec<usize>| -> Vec<usize> {
        indices.iter().copied().filter(|&index| is_procedure[index]).collect()
    };
    let edges: Vec<Vec<usize>> = references.iter().map(procedures).collect();
    let (later, values): (Vec<_>, Vec<_>) = (0..edges.len()).partition(|&at| is_procedure[at]);
    let groups = components(&edges, values.into_iter().chain(later));

    let mut bound = is_procedure.clone();
    let mut early = vec![false; bindings.len()];
    for group in &groups {
        for &mentioned in group.iter().flat_map(|&member| &references[member]) {
            early[mentioned] |= !bound[mentioned];
        }
        bound[group[0]] = true;
    }

    let mut bindings: Vec<_> = bindings.into_iter().map(Some).collect();
    let mut declared = Vec::new();
    for group in groups.iter().rev() {
        let mut members: Vec<_> = group.iter().filter_map(|&at| bindings[at].take()).collect();
        body = if is_procedure[group[0]] {
            site.bind_procedures(members, body)
        } else if let Some((var, value)) = members.pop_if(|_| early[group[0]]) {
            declared.push((var, site.unspecified()));
            site.sequence(vec![value.site().node(Node::Set(var, Box::new(value)))], body)
        } else {
            site.bind(members, body)
        };
    }
    site.bind(declared, body)
}
