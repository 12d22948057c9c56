//! Decides whether the image is to use the part `fused`, and which variables own their numbers.
//!
//! A variable owns its number if nothing else can refer to that number's box at the time when the
//! variable is given another, so that the VM may use the box again. That is so if:
//!
//! - each value that it is given is a constant or comes straight from arithmetic;
//! - each read is used up before the next assignment, or else no assignment can follow.
//!
//! A first value, or a read outside all loops, can be made to comply by copying the number.

use rustc_hash::{FxHashMap, FxHashSet};
use smidge_bytecode::standard::FIRST_OWN;
use smidge_bytecode::{Kind, Parts};

use super::Changed;
use crate::analysis::{Census, Rounds, free_variables};
use crate::ir::{
    Block, Constant, Expr, Fusion, Kinds, Label, Magnitudes, Node, Primitive, Program, Var,
};

/// With less repeated work than this, a program gains little for the three bytes that the part adds
/// to its header, and is better off running on every firmware.
const LEAST_OPERATIONS: usize = 4;

pub fn fuse(program: &mut Program, census: &mut Census) -> Changed {
    if !program.board.parts().has(Parts::FUSED) || !program.is_whole() {
        return false;
    }
    let magnitudes = Magnitudes::of(program);
    let gains = program.roots().map(|root| work(root, false, census, &magnitudes));
    if gains.sum::<usize>() < LEAST_OPERATIONS {
        return false;
    }
    // A handler is given its operands, and a continuation copies the slots.
    let may_own = program.arithmetic.is_none() && !census.catches && !census.captures;
    let mut fusion = Fusion { magnitudes, may_own, owners: Default::default() };
    let mut has_copied = false;
    if may_own {
        let mut survey = Survey::new(census, &fusion.magnitudes);
        program.roots_mut().for_each(|root| survey.visit(root, Fate::Kept, 0));
        let captured = free_variables(program, census).into_values().flatten();
        captured.for_each(|var| survey.spoil(var));
        let Survey { candidates, bound, .. } = &mut survey;
        candidates.retain(|&var, it| bound.contains(&var) && it.suits(var, program, census));
        has_copied = survey.candidates.values().any(|candidate| candidate.needs_copy);
        if has_copied {
            survey.is_copying = true;
            program.roots_mut().for_each(|root| survey.visit(root, Fate::Kept, 0));
        }
        fusion.owners = survey.candidates.into_keys().collect();
    }
    program.fusion = Some(fusion);
    has_copied
}

/// How many operations in `expr` may run more than once. One on large numbers counts double.
fn work(expr: &Expr, repeats: bool, census: &Census, magnitudes: &Magnitudes) -> usize {
    let (mut total, repeats) = match &expr.node {
        Node::Primitive(primitive, _) => {
            let counts = primitive.is_arithmetic() || *primitive == Primitive::SetField;
            (usize::from(repeats && counts) << u8::from(magnitudes.is_large(expr)), repeats)
        }
        Node::Labels(blocks, _) => (0, repeats || blocks.iter().any(|it| census[it.label].loops)),
        _ => (0, repeats || expr.is_procedure()),
    };
    expr.children(|child| total += work(child, repeats, census, magnitudes));
    total
}

/// What becomes of an expression's value.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fate {
    /// A primitive looks at it and keeps no reference.
    Used,
    /// It is this variable's next value.
    Stored(Var),
    Kept,
}

#[derive(Default)]
struct Candidate {
    /// It is given a sum, or a number that is likely to have a box.
    gains: bool,
    is_spoiled: bool,
    needs_copy: bool,
    is_set_in_procedure: bool,
    /// A call comes between a read of it and the use.
    spans_call: bool,
}

impl Candidate {
    fn suits(&self, var: Var, program: &Program, census: &Census) -> bool {
        let may_change_unseen = census.interrupts || self.spans_call && self.is_set_in_procedure;
        self.gains
            && !self.is_spoiled
            && !(program[var].global && may_change_unseen)
            && (!self.needs_copy || program.kinds_of(var).is_within(Kinds::NUMBER))
    }
}

struct Survey<'a> {
    census: &'a Census,
    magnitudes: &'a Magnitudes,
    candidates: FxHashMap<Var, Candidate>,
    /// The variables that have been bound in a way that suits an owner.
    bound: FxHashSet<Var>,
    /// The parameters of each loop that may own their numbers.
    loops: FxHashMap<Label, Vec<Var>>,
    /// The variables that have been read for a primitive that has yet to run.
    pending: Vec<Var>,
    /// The local candidates in scope, outermost first.
    scope: Vec<Var>,
    /// The parameters of loops that have been left for good.
    finished: Vec<Var>,
    in_procedure: bool,
    in_loop: bool,
    /// This is the second walk, which makes the copies.
    is_copying: bool,
}

impl<'a> Survey<'a> {
    fn new(census: &'a Census, magnitudes: &'a Magnitudes) -> Self {
        let (candidates, bound, loops, pending, scope, finished) = Default::default();
        let (in_procedure, in_loop, is_copying) = Default::default();
        Self {
            census,
            magnitudes,
            candidates,
            bound,
            loops,
            pending,
            scope,
            finished,
            in_procedure,
            in_loop,
            is_copying,
        }
    }

    /// The scopes of the variables from `scope[ending]` on end with `expr`.
    fn visit(&mut self, expr: &mut Expr, fate: Fate, ending: usize) {
        let outer = self.scope.len();
        match &mut expr.node {
            Node::Get(var) => {
                let var = *var;
                let is_last = self.scope[ending..].contains(&var) || self.finished.contains(&var);
                if fate == Fate::Used {
                    self.pending.push(var);
                } else if fate != Fate::Stored(var) && !is_last {
                    self.copy_or_spoil(var, expr, !self.in_procedure && !self.in_loop);
                }
            }
            Node::Define(var, value) => self.begin(*var, value),
            Node::Set(var, value) => {
                self.assign(*var, value);
                let (is_pending, in_procedure) = (self.pending.contains(var), self.in_procedure);
                self.note(*var, |it| it.is_spoiled |= is_pending);
                self.note(*var, |it| it.is_set_in_procedure |= in_procedure);
            }
            Node::If(test, yes, no) => {
                self.use_up(test);
                self.visit(yes, fate, ending);
                self.visit(no, fate, ending);
            }
            Node::Sequence(items) => {
                if let Some((last, effects)) = items.split_last_mut() {
                    effects.iter_mut().for_each(|effect| self.use_up(effect));
                    self.visit(last, fate, ending);
                }
            }
            Node::Let(bindings, body) => {
                for (var, value) in bindings {
                    self.begin(*var, value);
                    self.scope.extend(Some(*var).filter(|&var| self.census[var].assigned));
                }
                self.visit(body, fate, ending);
            }
            Node::Labels(blocks, body) => self.labels(blocks, body, fate, ending),
            Node::Goto(label, arguments) if self.loops.contains_key(label) => {
                for (var, value) in self.loops[&*label].clone().into_iter().zip(arguments) {
                    self.assign(var, value);
                }
            }
            Node::Primitive(primitive, operands) if *primitive != Primitive::Apply => {
                let (mark, kept_from) = (self.pending.len(), first_kept(*primitive));
                for (index, operand) in operands.iter_mut().enumerate() {
                    self.visit(
                        operand,
                        if index < kept_from { Fate::Used } else { Fate::Kept },
                        outer,
                    );
                }
                self.pending.truncate(mark);
            }
            _ => {
                let in_procedure = self.in_procedure;
                self.in_procedure |= expr.is_procedure();
                expr.children_mut(|child| self.visit(child, Fate::Kept, outer));
                self.in_procedure = in_procedure;
                if matches!(expr.node, Node::Call(..) | Node::Primitive(..)) {
                    self.pending
                        .clone()
                        .into_iter()
                        .for_each(|var| self.note(var, |it| it.spans_call = true));
                }
            }
        }
        self.scope.truncate(outer);
    }

    fn labels(&mut self, blocks: &mut [Block], body: &mut Expr, fate: Fate, ending: usize) {
        let census = self.census;
        let rounds = Rounds::of(blocks, body, census)
            .filter(|it| it.block.parameters.iter().all(|&var| !census[var].assigned))
            .map(|it| (it.block.label, it.block.parameters.clone(), it.leaves_if));
        if let (Some((label, parameters, _)), Node::Goto(_, first)) = (&rounds, &mut body.node) {
            parameters.iter().zip(first).for_each(|(&var, value)| self.begin_with(var, value));
            self.loops.insert(*label, parameters.clone());
            self.scope.extend(parameters);
        } else {
            self.visit(body, fate, ending);
        }
        let (in_loop, finished) = (self.in_loop, self.finished.len());
        let repeats = in_loop || blocks.iter().any(|block| census[block.label].loops);
        for Block { label, body, .. } in blocks {
            self.in_loop = repeats;
            if let (Some((own, parameters, Some(holds))), Node::If(test, yes, no)) =
                (&rounds, &mut body.node)
                && *own == *label
            {
                let (after, round) = if *holds { (yes, no) } else { (no, yes) };
                self.use_up(test);
                self.visit(round, fate, ending);
                self.in_loop = in_loop;
                self.finished.extend(parameters);
                self.visit(after, fate, ending);
                self.finished.truncate(finished);
            } else {
                self.visit(body, fate, ending);
            }
        }
        self.in_loop = in_loop;
    }

    fn use_up(&mut self, value: &mut Expr) {
        let mark = self.pending.len();
        self.visit(value, Fate::Used, self.scope.len());
        self.pending.truncate(mark);
    }

    /// Visits the first value of `var`.
    fn begin(&mut self, var: Var, value: &mut Expr) {
        if self.census[var].assigned {
            self.begin_with(var, value);
        } else {
            self.visit(value, Fate::Kept, self.scope.len());
        }
    }

    fn begin_with(&mut self, var: Var, value: &mut Expr) {
        self.bound.insert(var);
        self.visit(value, Fate::Kept, self.scope.len());
        if !is_new(value, None) {
            self.copy_or_spoil(var, value, self.magnitudes.has(var));
        }
    }

    /// Visits a later value of `var`.
    fn assign(&mut self, var: Var, value: &mut Expr) {
        let mut gains = false;
        value.tails(&mut |tail| {
            gains |= tail.addend_of(var).is_some_and(|addend| addend.constant().is_none())
                || tail.is_computed()
                    && (self.magnitudes.has(var) || self.magnitudes.is_large(tail));
        });
        let is_new = is_new(value, Some(var));
        self.note(var, |it| {
            (it.gains, it.is_spoiled) = (it.gains || gains, it.is_spoiled || !is_new)
        });
        self.visit(value, Fate::Stored(var), self.scope.len());
    }

    /// Deals with `value`, whose box `var` would share.
    fn copy_or_spoil(&mut self, var: Var, value: &mut Expr, may_copy: bool) {
        if !may_copy {
            self.spoil(var);
        } else if !self.is_copying {
            self.note(var, |it| it.needs_copy = true);
        } else if self.candidates.contains_key(&var) {
            let site = value.site();
            let operands = [value.take(), site.constant(Constant::Integer(1))];
            *value = site.primitive(Primitive::Multiply, operands);
        }
    }

    fn spoil(&mut self, var: Var) {
        self.note(var, |it| it.is_spoiled = true);
    }

    fn note(&mut self, var: Var, change: impl FnOnce(&mut Candidate)) {
        if !self.is_copying && (self.census[var].assigned || self.bound.contains(&var)) {
            change(self.candidates.entry(var).or_default());
        }
    }
}

/// Whether nothing refers to any box that `value` may give, but perhaps `old`.
fn is_new(value: &Expr, old: Option<Var>) -> bool {
    let mut all = true;
    value.tails(&mut |tail| {
        all &= match tail.node {
            Node::Get(var) => Some(var) == old,
            Node::Primitive(
                Primitive::ToFloat | Primitive::Length(_) | Primitive::Ref(Kind::Bytevector),
                _,
            ) => true,
            _ => {
                tail.constant().is_some()
                    || tail.is_computed()
                    || matches!(tail.node, Node::Goto(..))
            }
        };
    });
    all
}

/// The index of the first operand that `primitive` may keep or give back.
fn first_kept(primitive: Primitive) -> usize {
    use Primitive::*;
    match primitive {
        Make(_) => 1,
        Set(Kind::Vector) => 2,
        Eq | Eqv | Is(_) | ToFloat | IntegerToChar | Ref(_) | Set(_) | Write | Deadline => {
            usize::MAX
        }
        Service(..FIRST_OWN) | SetRegister(..FIRST_OWN) => usize::MAX,
        _ if primitive.is_arithmetic() => usize::MAX,
        _ => 0,
    }
}
