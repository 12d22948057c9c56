//! Drops the unused parameters of blocks, and of procedures whose calls are all known.

use rustc_hash::FxHashMap;

use crate::analysis::{Census, Effect};
use crate::ir::{Expr, Label, Node, Program, Var};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Callee {
    Procedure(Var),
    Block(Label),
}

pub fn drop_unused(program: &mut Program) {
    let census = Census::of(program);
    let mut used: FxHashMap<Callee, Vec<bool>> = FxHashMap::default();
    let mut thin = |callee, parameters: &mut Vec<Var>| {
        let is_used = |&var: &Var| census[var].reads > 0 || census[var].assigned;
        if !parameters.iter().all(is_used) {
            let kept: Vec<bool> = parameters.iter().map(is_used).collect();
            retain(parameters, &kept);
            used.insert(callee, kept);
        }
    };
    program.rewrite_groups(|_, bindings| {
        for (var, value) in bindings.iter_mut().filter(|(var, _)| !census[*var].escapes()) {
            if let Some(lambda) = value.lambda_mut().filter(|lambda| lambda.rest.is_none()) {
                thin(Callee::Procedure(*var), &mut lambda.parameters);
            }
        }
    });
    program.rewrite(|expr| {
        if let Node::Labels(blocks, _) = &mut expr.node {
            blocks
                .iter_mut()
                .for_each(|block| thin(Callee::Block(block.label), &mut block.parameters));
        }
    });
    if used.is_empty() {
        return;
    }
    program.rewrite_roots(|program, root| {
        root.rewrite(&mut |expr| {
            let site = expr.site();
            let (callee, arguments) = match &mut expr.node {
                Node::Call(operator, arguments) => {
                    (operator.variable().map(Callee::Procedure), arguments)
                }
                Node::Goto(label, arguments) => (Some(Callee::Block(*label)), arguments),
                _ => return,
            };
            let Some(kept) = callee.and_then(|callee| used.get(&callee)) else { return };
            let matters = |(argument, kept): (&Expr, &bool)| {
                !kept && Effect::of(argument, &census) > Effect::Reads
            };
            let mut bindings = Vec::new();
            if arguments.iter().zip(kept).any(matters) {
                for argument in arguments.iter_mut() {
                    let name = program.variable("argument", site.span, false);
                    bindings.push((name, std::mem::replace(argument, site.get(name))));
                }
            }
            retain(arguments, kept);
            *expr = site.bind(bindings, expr.take());
        });
    });
}

/// Keeps the items whose places in `kept` are true.
pub fn retain<T>(items: &mut Vec<T>, kept: &[bool]) {
    let mut kept = kept.iter();
    items.retain(|_| kept.next() == Some(&true));
}
