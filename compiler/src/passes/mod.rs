//! The passes from a front end's IR to the emitter's, in order.

mod arity;
mod base_case;
mod blocks;
mod boxes;
mod copy;
mod definitions;
mod dispatch;
mod infer;
mod letrec;
mod lift;
mod loops;
mod output;
mod parameters;
mod procedures;
mod prune;
mod rest;
mod simplify;

use smidge_bytecode::Features;

pub use self::copy::rename;
pub use self::infer::reached;
use crate::ir::Program;
use crate::{Context, Failed};

/// A pass's name in dumps, and the pass.
type Pass = (&'static str, fn(&mut Program));

const PRUNE: Pass = ("prune", prune::prune);

const NAME: Pass = ("procedures", procedures::name);
const SPLIT: &[Pass] = &[("letrec", letrec::split), ("resolve", dispatch::resolve)];
const SETTLE: &[Pass] = &[PRUNE, ("definitions", definitions::settle)];

const DISPATCH: Pass = ("dispatch", dispatch::lower);
const BOXES: Pass = ("boxes", boxes::introduce);
const INFER: Pass = ("infer", infer::infer);
const LOOPS: Pass = ("loops", loops::make_loops);
const BLOCKS: Pass = ("blocks", blocks::tidy);
const REST: Pass = ("rest", rest::pass_lists);
const PARAMETERS: Pass = ("parameters", parameters::drop_unused);
const SIMPLIFY: Pass = ("simplify", simplify::simplify);
const SIMPLIFY_FULLY: Pass = ("simplify", simplify::simplify_fully);

/// Inference comes first so that a short program spends no time on libraries that it cannot reach.
const FIRST: &[Pass] = &[INFER, PRUNE];

/// Each of these opens chances for the others, so they are repeated while the program changes.
const ROUND: &[Pass] = &[
    REST,
    LOOPS,
    BLOCKS,
    SIMPLIFY,
    LOOPS,
    BLOCKS,
    SIMPLIFY,
    ("hoist", lift::hoist),
    INFER,
    PRUNE,
    PARAMETERS,
];

/// Inference is left out, so this also suits a program that later code may call in any way.
const LAST_ROUND: &[Pass] = &[LOOPS, BLOCKS, SIMPLIFY_FULLY, PRUNE, PARAMETERS];

const FINISH: &[Pass] = &[("output", output::merge), BOXES, ("lift", lift::lift)];

/// No list of passes is repeated more often than this.
const ROUNDS: usize = 4;

/// A program of more nodes gets a single round, which makes nearly all the gain. It fits no device,
/// and each pass over it takes longer for each node once it has outgrown the processor's caches.
const HUGE: usize = 150_000;

/// Checks a front end's program, and gives each procedure a binding among only those that it needs.
pub fn normalise(program: &mut Program, context: &mut Context) -> Result<(), Failed> {
    program.floatless = !context.options.board.features.has(Features::FLOATS);
    apply(&[("front-end", |_| {}), NAME], program, context);
    arity::check(program, context)?;
    apply(SPLIT, program, context);
    Ok(())
}

/// Drops what a normalised program cannot reach, and orders the rest.
pub fn settle(program: &mut Program, context: &mut Context) {
    apply(SETTLE, program, context);
}

/// Makes a settled program ready for the emitter.
pub fn lower(program: &mut Program, context: &mut Context) {
    if !context.options.optimise {
        return apply(&[DISPATCH, BOXES], program, context);
    }
    if program.is_whole() {
        apply(FIRST, program, context);
        repeat(ROUND, program, context);
    }
    apply(&[DISPATCH], program, context);
    repeat(LAST_ROUND, program, context);
    if program.is_whole() {
        apply(&[("base-case", base_case::peel), SIMPLIFY_FULLY], program, context);
    }
    apply(FINISH, program, context);
}

/// Applies `passes` until they hardly change the number of nodes.
fn repeat(passes: &[Pass], program: &mut Program, context: &mut Context) {
    let nodes = |program: &Program| {
        let mut count = 0;
        program.roots().for_each(|root| root.each(&mut |_| count += 1));
        count
    };
    let mut before: usize = nodes(program);
    for _ in 0..if before > HUGE { 1 } else { ROUNDS } {
        apply(passes, program, context);
        if std::mem::replace(&mut before, nodes(program)).abs_diff(before) <= before / 128 {
            break;
        }
    }
}

fn apply(passes: &[Pass], program: &mut Program, context: &mut Context) {
    for (name, pass) in passes {
        pass(program);
        if context.options.dump {
            context.dumps.push((name, program.to_string()));
        }
    }
}
