//! Moves into a pair each assigned local variable whose slot may be copied: by a closure, or by a
//! continuation if the program takes any. Other assigned variables stay in their slots.

use rustc_hash::FxHashSet;

use super::Changed;
use crate::analysis::{Census, free_variables};
use crate::ir::{Constant, Expr, Node, Primitive, Program, Var};

pub fn introduce(program: &mut Program, census: &mut Census) -> Changed {
    let copied: Vec<Var> = if census.captures {
        program.all_variables().filter(|&var| !program[var].global).collect()
    } else {
        free_variables(program, census).into_values().flatten().collect()
    };
    let boxed: FxHashSet<Var> = copied.into_iter().filter(|&var| census[var].assigned).collect();
    if !boxed.is_empty() {
        program.rewrite_roots(|program, root| {
            root.rewrite(&mut |expr| convert(expr, &boxed, program))
        });
    }
    program.boxed = boxed;
    !program.boxed.is_empty()
}

fn convert(expr: &mut Expr, boxed: &FxHashSet<Var>, program: &mut Program) {
    let site = expr.site();
    let mut parameters = |parameters: &mut dyn Iterator<Item = &mut Var>, body: &mut Expr| {
        let rename = |parameter: &mut Var| {
            let passed = program.duplicate(*parameter);
            (std::mem::replace(parameter, passed), new_box(site.get(passed)))
        };
        let bindings = parameters.filter(|var| boxed.contains(var)).map(rename).collect();
        *body = site.bind(bindings, body.take());
    };
    match &mut expr.node {
        Node::Get(var) if boxed.contains(var) => {
            *expr = site.primitive(Primitive::Car, [expr.take()]);
        }
        Node::Set(var, value) if boxed.contains(var) => {
            *expr = site.primitive(Primitive::SetCar, [site.get(*var), value.take()]);
        }
        Node::Let(bindings, _) => {
            for (_, value) in bindings.iter_mut().filter(|(var, _)| boxed.contains(var)) {
                *value = new_box(value.take());
            }
        }
        Node::Lambda(lambda) => {
            parameters(&mut lambda.parameters.iter_mut().chain(&mut lambda.rest), &mut lambda.body);
        }
        Node::Labels(blocks, _) => {
            for block in blocks {
                parameters(&mut block.parameters.iter_mut(), &mut block.body);
            }
        }
        _ => {}
    }
}

fn new_box(value: Expr) -> Expr {
    let site = value.site();
    site.primitive(Primitive::Cons, [value, site.constant(Constant::Integer(0))])
}
