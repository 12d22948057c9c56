//! Tests the base case of a tree recursion in the caller.
//!
//! Most calls in such a recursion are leaves, which then cost no call at all. The procedure becomes
//! a guard, which tests for the base case, and a worker, which does the rest. Where the worker
//! calls the procedure, it gets a copy of the guard.

use super::Changed;
use super::copy::copy;
use crate::analysis::{fits, size};
use crate::ir::{Block, Expr, Lambda, Node, Program, Site, Var};

/// The largest test and base case that are copied, in about bytes.
const GUARD_SIZE: usize = 9;

/// A procedure must call itself this often, and not as its last act.
const CALLS: std::ops::RangeInclusive<usize> = 2..=4;

pub fn peel(program: &mut Program) -> Changed {
    let mut changed = false;
    program.rewrite_groups(|program, bindings| {
        let mut workers = Vec::new();
        for (var, value) in bindings.iter_mut() {
            let site = value.site();
            if let Some(lambda) = value.lambda_mut()
                && let Some(recursive_arm) = recursive_arm(*var, lambda)
            {
                let worker = program.sibling(*var);
                let code = split(*var, worker, lambda, recursive_arm, program);
                workers.push((worker, site.node(Node::Lambda(Box::new(code)))));
            }
        }
        changed |= !workers.is_empty();
        bindings.append(&mut workers);
    });
    changed
}

/// Which arm of the conditional that `lambda` starts with holds the recursion, if it is suitable.
fn recursive_arm(var: Var, lambda: &Lambda) -> Option<usize> {
    let start = match &lambda.body.node {
        Node::Labels(blocks, entry) => match (&blocks[..], &entry.node) {
            ([block], Node::Goto(_, first))
                if first.iter().all(|value| value.variable().is_some()) =>
            {
                &block.body
            }
            _ => return None,
        },
        _ => &lambda.body,
    };
    let Node::If(test, yes, no) = &start.node else { return None };
    if !fits(test, GUARD_SIZE) || !fits(yes, GUARD_SIZE) && !fits(no, GUARD_SIZE) {
        return None;
    }
    let (arm, base, rest) = if size(yes) < size(no) { (1, yes, no) } else { (0, no, yes) };
    let mut suits = lambda.rest.is_none() && size(test) + size(base) <= GUARD_SIZE;
    for part in [test, base] {
        part.each(&mut |expr| {
            suits &= matches!(
                expr.node,
                Node::Constant(_) | Node::Get(_) | Node::Primitive(..) | Node::If(..)
            );
        });
    }
    let mut calls = 0;
    rest.each(&mut |expr| {
        if let Some((_, arguments)) = expr.call().filter(|(callee, _)| *callee == var) {
            // Only one computed argument can wait in `acc`; more would deepen every frame.
            let computed = arguments
                .iter()
                .filter(|value| value.variable().is_none() && value.constant().is_none());
            suits &= arguments.len() == lambda.parameters.len() && computed.count() <= 1;
            calls += 1;
        }
    });
    (suits && CALLS.contains(&calls)).then_some(arm)
}

/// Leaves the guard in `lambda`, that of `var`, and gives the code of `worker`.
fn split(var: Var, worker: Var, lambda: &mut Lambda, arm: usize, program: &mut Program) -> Lambda {
    let site = lambda.body.site();
    let reads = |variables: &[Var]| variables.iter().map(|&var| site.get(var)).collect::<Vec<_>>();
    let mut code = lambda.clone();
    let (mut conditional, looping) = match code.body.take().node {
        Node::Labels(mut blocks, entry) => (blocks[0].body.take(), Some((blocks.remove(0), entry))),
        node => (site.node(node), None),
    };
    let rest = std::mem::replace(
        arm_of(&mut conditional, arm),
        site.call(worker, reads(&code.parameters)),
    );
    let mut guard = Lambda { body: conditional.clone(), ..code.clone() };
    code.body = match looping {
        None => rest,
        // Jumps back to the start now go to a block that makes the test.
        Some((Block { label, parameters, .. }, mut entry)) => {
            let past = program.label();
            if let Node::Goto(target, first) = &mut entry.node {
                guard.body =
                    site.bind(parameters.iter().copied().zip(first.clone()).collect(), guard.body);
                *target = past;
            }
            *arm_of(&mut conditional, arm) = site.node(Node::Goto(past, reads(&parameters)));
            let again =
                Lambda { parameters: parameters.clone(), body: conditional, ..code.clone() };
            let again = copy(&again, program);
            let again = Block { label, parameters: again.parameters, body: again.body };
            site.node(Node::Labels(
                vec![Block { label: past, parameters, body: rest }, again],
                entry,
            ))
        }
    };
    code.body.rewrite(&mut |expr| {
        let site = expr.site();
        if let Node::Call(operator, arguments) = &mut expr.node
            && operator.variable() == Some(var)
        {
            *expr = guarded(copy(&guard, program), site, std::mem::take(arguments));
        }
    });
    *lambda = copy(&guard, program);
    code
}

/// The body of `guard` in place of the call at `site`.
fn guarded(mut guard: Lambda, site: Site, arguments: Vec<Expr>) -> Expr {
    guard.body.tails_mut(&mut |tail| {
        if tail.call().is_some() {
            (tail.span, tail.inlined) = (site.span, site.inlined);
        }
    });
    site.bind(guard.parameters.into_iter().zip(arguments).collect(), guard.body)
}

fn arm_of(conditional: &mut Expr, arm: usize) -> &mut Expr {
    let Node::If(_, yes, no) = &mut conditional.node else { unreachable!("it is a conditional") };
    if arm == 0 { yes } else { no }
}
