//! Lets the callers of a procedure with a rest parameter make the list themselves.
//!
//! The procedure becomes a wrapper round a worker that takes the list as a plain argument.

use rustc_hash::FxHashMap;

use super::Changed;
use crate::analysis::Census;
use crate::ir::{Constant, Lambda, Node, Program, Var};

/// Sends each known call of a procedure with a rest parameter to its worker.
pub fn pass_lists(program: &mut Program, census: &mut Census) -> Changed {
    let is_chosen =
        |var: Var| census[var].calls > 0 && census[var].shape.is_some_and(|shape| shape.rest);
    if !program.all_variables().any(is_chosen) {
        return false;
    }
    let workers = split(program, is_chosen);
    program.rewrite(|expr| {
        let site = expr.site();
        if let Node::Call(operator, arguments) = &mut expr.node
            && let Some(var) = operator.variable()
            && let Some(&worker) = workers.get(&var)
            && let Some(shape) = census[var].shape.filter(|shape| shape.takes(arguments.len()))
        {
            let surplus = arguments.split_off(shape.required);
            arguments.push(site.list(surplus, site.constant(Constant::NULL)));
            operator.node = Node::Get(worker);
        }
    });
    true
}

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
