//! Lets the callers of a procedure with a rest parameter make the list themselves.
//!
//! The procedure becomes a wrapper round a worker that takes the list as a plain argument.

use rustc_hash::FxHashMap;

use crate::ir::{Lambda, Node, Program, Var};

/// Splits each `chosen` procedure that has a rest parameter, and gives each one's worker.
pub fn split(program: &mut Program, chosen: impl Fn(Var) -> bool) -> FxHashMap<Var, Var> {
    let mut workers = FxHashMap::default();
    program.rewrite_groups(|program, bindings| {
        let mut added = Vec::new();
        for (var, value) in bindings.iter_mut().filter(|(var, _)| chosen(*var)) {
            let site = value.site();
            let Some(lambda) = value.lambda_mut() else { continue };
            let Some(list) = lambda.rest.take() else { continue };
            lambda.parameters.push(list);
            let worker = program.sibling(*var);
            let mut parameters: Vec<Var> =
                lambda.parameters.iter().map(|&parameter| program.duplicate(parameter)).collect();
            let body = site.call(worker, parameters.iter().map(|&var| site.get(var)).collect());
            let (name, rest) = (lambda.name.clone(), parameters.pop());
            let wrapper = Lambda { name, parameters, rest, body, span: lambda.span };
            let original = std::mem::replace(value, site.node(Node::Lambda(Box::new(wrapper))));
            added.push((worker, original));
            workers.insert(*var, worker);
        }
        bindings.append(&mut added);
    });
    workers
}
