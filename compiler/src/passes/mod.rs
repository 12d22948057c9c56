//! The passes from a front end's IR to the emitter's, in order.

mod arity;
mod base_case;
mod blocks;
mod boxes;
mod copy;
mod definitions;
mod depth;
mod dispatch;
mod infer;
mod lengths;
mod letrec;
mod lift;
mod loops;
mod output;
mod owners;
mod parameters;
mod pin_names;
mod procedures;
mod prune;
mod rest;
mod settings;
mod simplify;
mod specialise;

use smidge_bytecode::Features;

use self::Pass::{Counted, Plain};
pub use self::copy::rename;
pub use self::infer::reached;
use crate::analysis::Census;
use crate::ir::Program;
use crate::{Context, Failed};

/// Whether a pass may have changed the program so that a new census would differ.
type Changed = bool;

/// A pass, with its name in dumps.
#[derive(Clone, Copy)]
enum Pass {
    Plain(&'static str, fn(&mut Program) -> Changed),
    /// One that needs a census. It may change that only if it changes the program.
    Counted(&'static str, fn(&mut Program, &mut Census) -> Changed),
}

const PRUNE: Pass = Plain("prune", prune::prune);
const DISPATCH: Pass = Counted("dispatch", dispatch::lower);
const BOXES: Pass = Counted("boxes", boxes::introduce);
const INFER: Pass = Counted("infer", infer::infer);
const LOOPS: Pass = Counted("loops", loops::make_loops);
const BLOCKS: Pass = Counted("blocks", blocks::tidy);
const REST: Pass = Counted("rest", rest::pass_lists);
const HOIST: Pass = Counted("hoist", lift::hoist);
const SPECIALISE: Pass = Counted("specialise", specialise::specialise);
const LENGTHS: Pass = Counted("lengths", lengths::fold);
const PARAMETERS: Pass = Counted("parameters", parameters::drop_unused);
const SIMPLIFY: Pass = Counted("simplify", simplify::simplify);
const SIMPLIFY_FULLY: Pass = Counted("simplify", simplify::simplify_fully);

const NAME: &[Pass] = &[Plain("front-end", |_| false), Counted("procedures", procedures::name)];
const SPLIT: &[Pass] = &[Counted("letrec", letrec::split), Counted("resolve", dispatch::resolve)];
const SETTLE: &[Pass] = &[PRUNE, Plain("definitions", definitions::settle)];

/// Inference comes first so that a short program spends no time on libraries that it cannot reach.
const FIRST: &[Pass] = &[INFER, PRUNE];

/// Each of these opens chances for the others, so they are repeated while the program changes.
const ROUND: &[Pass] = &[
    REST, LOOPS, BLOCKS, SIMPLIFY, LOOPS, BLOCKS, SIMPLIFY, SPECIALISE, HOIST, INFER, PRUNE,
    PARAMETERS,
];

/// Inference is left out, so this also suits a program that later code may call in any way.
const LAST_ROUND: &[Pass] = &[LOOPS, BLOCKS, LENGTHS, SIMPLIFY_FULLY, PRUNE, PARAMETERS];

const FINISH: &[Pass] = &[
    Plain("output", output::merge),
    Counted("bounds", lengths::hoist),
    Counted("boxes", boxes::introduce_sparingly),
    Counted("lift", lift::lift),
    Counted("owners", owners::fuse),
];

/// Inference and the simplifier look into a procedure where they meet a call of it, unless they were
/// this many expressions deep when they began the caller. So no chain of calls overflows the stack.
const DEEPEST: u32 = 2_000;

/// No list of passes is repeated more often than this.
const ROUNDS: usize = 4;

/// A program's [`Program::fuel`] is this, and one more for each of its nodes.
const FUEL: usize = 200;

/// Checks a front end's program, and gives each procedure a binding among only those that it needs.
pub fn normalise(program: &mut Program, context: &mut Context) -> Result<(), Failed> {
    depth::check(program, context)?;
    pin_names::to_channels(program, context);
    program.floatless = !context.options.board.features.has(Features::FLOATS);
    program.board = context.options.board.clone().into();
    let mut schedule = Schedule { program, context, census: None };
    schedule.apply(NAME);
    let census = schedule.census.insert(Census::of(schedule.program));
    arity::check(schedule.program, census, schedule.context)?;
    schedule.apply(SPLIT);
    Ok(())
}

/// Drops what a normalised program cannot reach, and orders the rest.
pub fn settle(program: &mut Program, context: &mut Context) {
    Schedule { program, context, census: None }.apply(SETTLE);
}

/// Makes a settled program ready for the emitter, and gives its census.
pub fn lower(program: &mut Program, context: &mut Context) -> Census {
    let (optimise, is_whole) = (context.options.optimise, program.is_whole());
    if !(optimise && is_whole && settings::are_saved(program, context)) {
        settings::keep_any_datum(program, context);
    }
    let mut schedule = Schedule { program, context, census: None };
    if !optimise {
        schedule.apply(&[DISPATCH, BOXES]);
        return schedule.finish();
    }
    schedule.program.fuel = FUEL + schedule.nodes();
    if is_whole {
        schedule.apply(FIRST);
        schedule.repeat(ROUND);
        settings::keep_any_datum(schedule.program, schedule.context);
    }
    schedule.apply(&[DISPATCH]);
    schedule.repeat(LAST_ROUND);
    if is_whole {
        schedule.apply(&[Plain("base-case", base_case::peel), SIMPLIFY_FULLY]);
    }
    schedule.apply(FINISH);
    schedule.finish()
}

/// Runs passes, and keeps a census for as long as they leave the program as it is.
struct Schedule<'a> {
    program: &'a mut Program,
    context: &'a mut Context,
    census: Option<Census>,
}

impl Schedule<'_> {
    /// Applies `passes` until they hardly change the number of nodes.
    fn repeat(&mut self, passes: &[Pass]) {
        for _ in 0..ROUNDS {
            let before = self.nodes();
            self.apply(passes);
            let after = self.nodes();
            if before.abs_diff(after) <= after / 128 {
                break;
            }
        }
    }

    fn finish(self) -> Census {
        self.census.unwrap_or_else(|| Census::of(self.program))
    }

    fn nodes(&mut self) -> usize {
        self.census.get_or_insert_with(|| Census::of(self.program)).nodes
    }

    fn apply(&mut self, passes: &[Pass]) {
        let Self { program, context, census } = self;
        for &pass in passes {
            let (name, changed) = match pass {
                Plain(name, run) => (name, run(program)),
                Counted(name, run) => {
                    let census = census.get_or_insert_with(|| Census::of(program));
                    (name, run(program, census))
                }
            };
            if changed {
                *census = None;
            }
            if context.options.dump {
                context.dumps.push((name, (context.describe)(program, &context.options.board)));
            }
        }
    }
}

/// Keeps the items whose places in `kept` are true.
fn retain<T>(items: &mut Vec<T>, kept: &[bool]) {
    let mut kept = kept.iter();
    items.retain(|_| kept.next() == Some(&true));
}
