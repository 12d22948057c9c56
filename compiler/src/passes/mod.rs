//! The passes from a front end's IR to the emitter's, in order.

mod arity;
mod boxes;
mod definitions;
mod dispatch;
mod letrec;
mod procedures;
mod prune;
mod rest;

use crate::ir::Program;
use crate::{Context, Failed};

/// A pass's name in dumps, and the pass.
type Pass = (&'static str, fn(&mut Program));

const PRUNE: Pass = ("prune", prune::prune);

const NORMALISE: &[Pass] = &[
    ("letrec", letrec::split),
    ("resolve", dispatch::resolve),
    PRUNE,
    ("definitions", definitions::settle),
];

const LOWER: &[Pass] = &[("dispatch", dispatch::lower), ("boxes", boxes::introduce)];

/// Checks `program` and makes it ready for the emitter.
pub fn run(program: &mut Program, context: &mut Context) -> Result<(), Failed> {
    apply(&[("front-end", |_| {})], program, context);
    arity::check(program, context)?;
    apply(&[("procedures", procedures::name)], program, context);
    definitions::check(program, &mut context.diagnostics);
    apply(NORMALISE, program, context);
    apply(LOWER, program, context);
    Ok(())
}

fn apply(passes: &[Pass], program: &mut Program, context: &mut Context) {
    for (name, pass) in passes {
        pass(program);
        if context.options.dump {
            context.dumps.push((name, program.to_string()));
        }
    }
}
