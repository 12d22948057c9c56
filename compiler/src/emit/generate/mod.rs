//! From a procedure's expressions to blocks of instructions.
//!
//! Arguments are pushed from left to right. A direct call enters with the last argument still in
//! `acc`; a closure is entered with itself in `acc`.
//!
//! A variable that is only ever used while `acc` still holds it needs no slot. Which those are
//! shows only in the making, so a procedure is first tried with no slots at all, and then again
//! with a slot for each variable that was missed.

mod binary;
mod builder;
mod call;
mod expression;
mod labels;
mod moves;
mod primitive;
mod release;
mod test;
mod update;
mod variable;

use rustc_hash::{FxHashMap, FxHashSet};
use smidge_bytecode::Op;
use smidge_bytecode::instruction::{Action, Handler, Input};

use self::builder::{Builder, Fact};
use self::expression::Want;
use self::labels::Destination;
use self::variable::Home;
use super::code::{Graph, Step, Unit};
use super::data::Pool;
use super::flow;
use super::plan::Plan;
use crate::debug::{Local, Point, Procedure};
use crate::diagnostic::Diagnostic;
use crate::ir::{Label, Lambda, Shape, Site, Var};

/// What the units of an image share.
#[derive(Clone, Default)]
pub struct Shared {
    pub data: Pool,
    pub locals: Vec<Local>,
    pub errors: Vec<Diagnostic>,
}

struct Generator<'a> {
    plan: &'a Plan<'a>,
    shared: &'a mut Shared,
    code: Builder,
    /// The variables that an earlier attempt found to need a slot.
    slotted: &'a mut FxHashSet<Var>,
    /// The slot of each variable that has one, counted from the frame's base.
    slots: FxHashMap<Var, u32>,
    /// The closure being run, and the index of each of its fields.
    closure: Option<(Var, FxHashMap<Var, usize>)>,
    /// For each variable in a slot: how many of its reads have no code yet, and the length of
    /// `loops` where it was bound.
    unread: FxHashMap<Var, (u32, usize)>,
    labels: FxHashMap<Label, Destination>,
    /// The blocks of loops that surround the code being made, outermost first.
    loops: Vec<Label>,
    /// The code being made is within a test that may leave the innermost of them.
    has_way_out: bool,
    /// The loop variables that are too near zero for a step to overflow.
    counters: FxHashSet<Var>,
    /// The procedure being made, unless it is the top level.
    procedure: Option<Var>,
    /// The variables in scope whose slots may hold objects.
    holders: Vec<Var>,
    /// Those of them whose slots have been cleared or put to another use on the way here.
    released: Vec<Var>,
}

/// The code of the top level.
pub fn top_level(plan: &Plan, shared: &mut Shared) -> Unit {
    let span = plan.program.body.first().map(|form| form.span).unwrap_or_default();
    let steps = attempts(plan, shared, Site { span, inlined: None }, None, |unit| unit.top_level());
    Unit::new(None, Procedure::TOP_LEVEL, span, Vec::new(), steps)
}

/// The code of the procedure `var`.
pub fn procedure(var: Var, plan: &Plan, shared: &mut Shared) -> Unit {
    let Some(&lambda) = plan.procedures.get(var) else {
        let span = plan.spread_span.unwrap_or_default();
        let point = Point { span, depth: 3, link: Some(2), ..Point::default() };
        let shape = Shape { required: 2, rest: false };
        let steps = vec![Step::at(point, Op::Spread, None)];
        return Unit::new(Some((var, shape)), "%apply", span, Vec::new(), steps);
    };
    let (span, arguments) = (lambda.span, lambda.variables().count() as u32);
    let site = Site { span, inlined: None };
    let steps = attempts(plan, shared, site, Some(arguments), |unit| unit.procedure(var, lambda));

    let point = Point { span, depth: arguments + 1, link: Some(arguments), ..Point::default() };
    let mut prologue = Vec::new();
    if lambda.rest.is_some() {
        prologue.push(Step::at(Point { depth: point.depth + 1, ..point }, Op::Gather, None));
    }
    if plan.options.optimise && plan.is_static(var) && arguments > 0 && reads_acc(&steps) {
        let mut last_argument = Step::at(point, Op::Local, None);
        last_argument.instruction.operands[0] = 1;
        prologue.push(last_argument);
    }
    let name = lambda.name.as_ref().unwrap_or(&plan.program[var].name);
    Unit::new(Some((var, lambda.shape())), name, span, prologue, steps)
}

fn reads_acc(steps: &[Step]) -> bool {
    use Action::{Constant, Global, Integer, Local, Special};
    let first = steps[0].instruction.op.row();
    first.input != Input::Acc
        || !matches!(first.action, Local | Global | Integer | Special | Constant)
}

/// Runs `generate` until it misses no slot.
fn attempts(
    plan: &Plan,
    shared: &mut Shared,
    site: Site,
    link: Option<u32>,
    generate: impl Fn(&mut Generator),
) -> Vec<Step> {
    let mut slotted = FxHashSet::default();
    let (locals, errors) = (shared.locals.len(), shared.errors.len());
    loop {
        let known = slotted.len();
        let mut generator = Generator {
            plan,
            shared,
            code: Builder::new(site, link, plan.options.optimise),
            slotted: &mut slotted,
            slots: FxHashMap::default(),
            closure: None,
            unread: FxHashMap::default(),
            labels: FxHashMap::default(),
            loops: Vec::new(),
            has_way_out: false,
            counters: FxHashSet::default(),
            procedure: None,
            holders: Vec::new(),
            released: Vec::new(),
        };
        generate(&mut generator);
        let graph: Graph = generator.code.finish();
        if slotted.len() == known {
            return flow::linearise(graph, plan.options.optimise);
        }
        shared.locals.truncate(locals);
        shared.errors.truncate(errors);
    }
}

impl Generator<'_> {
    fn top_level(&mut self) {
        let program = self.plan.program;
        if let Some(handler) = program.arithmetic {
            self.code.site.span = program[handler].span;
            self.load(handler);
            self.code.step(Op::SetHandler, &[Handler::Arithmetic as i32]);
        }
        for (var, value) in program.library.iter().filter(|(_, value)| !value.is_procedure()) {
            self.code.site = value.site();
            self.update(Home::Global(self.plan.globals[var]), Fact::Variable(*var), value, None);
        }
        for form in &program.body {
            self.code.site = form.site();
            self.effect(form);
        }
        self.code.step(Op::Halt, &[]);
        self.code.stop();
    }

    fn procedure(&mut self, var: Var, lambda: &Lambda) {
        self.procedure = Some(var);
        for (parameter, slot) in lambda.variables().zip(0..) {
            self.declare(parameter, slot);
        }
        if let Some(fields) = self.plan.fields.get(&var) {
            self.bind(var);
            self.closure = Some((var, fields.iter().copied().zip(0..).collect()));
            if let Some(&slot) = self.slots.get(&var) {
                for (&field, index) in fields.iter().zip(0..) {
                    self.describe(field, slot, Some(index));
                }
            }
        } else if let Some(last) = lambda.variables().count().checked_sub(1) {
            self.code.learn(Fact::Slot(last as u32));
        }
        self.deliver(&lambda.body, Want::Return);
    }
}
