//! Drops the unused parameters of blocks, and of procedures whose calls are all known.

use rustc_hash::FxHashMap;

use super::{Changed, retain};
use crate::analysis::{Census, Effect};
use crate::ir::{Block, Expr, Label, Node, Program, Var};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Callee {
    Procedure(Var),
    Block(Label),
}

pub fn drop_unused(program: &mut Program, census: &mut Census) -> Changed {
    let mut used: FxHashMap<Callee, Vec<bool>> = FxHashMap::default();
    let mut thin = |callee, parameters: &mut Vec<Var>| {
        let is_used = |&var: &Var| census[var].reads > 0 || census[var].assigned;
        if !parameters.iter().all(is_used) {
            let kept: Vec<bool> = parameters.iter().map(is_used).collect();
            retain(parameters, &kept);
            used.insert(callee, kept);
        }
    };
    let mut thin_all = |bindings: &mut [(Var, Expr)], blocks: &mut [Block]| {
        for (var, value) in bindings.iter_mut().filter(|(var, _)| !census[*var].escapes()) {
            if let Some(lambda) = value.lambda_mut().filter(|lambda| lambda.rest.is_none()) {
                thin(Callee::Procedure(*var), &mut lambda.parameters);
            }
        }
        blocks.iter_mut().for_each(|block| thin(Callee::Block(block.label), &mut block.parameters));
    };
    thin_all(&mut program.library, &mut []);
    program.rewrite(|expr| match &mut expr.node {
        Node::Letrec(bindings, _) => thin_all(bindings, &mut []),
        Node::Labels(blocks, _) => thin_all(&mut [], blocks),
        _ => {}
    });
    if used.is_empty() {
        return false;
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
                !kept && Effect::of(argument, census) > Effect::Reads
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
    true
}
