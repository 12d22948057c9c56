//! Calls, and which of them to replace by the procedure's body.
//!
//! A procedure that is called once moves to its call. One that is about as small as a call is
//! copied, and so is a fairly small one that would call a procedure known here. A copy is also
//! tried where something is known of an argument, and kept if it folds down to about a call's size.
//!
//! A move leaves one procedure fewer, so moves come to an end. A copy may hold a call that is copied
//! in its turn, and a procedure that is applied to itself would go on so for ever. Hence each copy
//! within a copy takes a unit of the program's fuel, and copies nest only so deep.

use super::binding::end_of;
use super::{Definition, Known, Simplifier, Use};
use crate::analysis::{Effect, LARGE, fits, size};
use crate::ir::{Constant, Expr, Kinds, Lambda, Node, Primitive, Site, Var};
use crate::passes::DEEPEST;
use crate::passes::copy::{copy, mark_inlined};

/// The largest procedure that is ever copied, in about bytes.
pub const TEMPLATE_SIZE: usize = 48;

/// How many bytes more than the call a copy may take: anywhere, in a loop, and where room is free.
const GROWTH: usize = 1;
const GROWTH_IN_LOOP: usize = 6;
const GROWTH_ON_DESKTOP: usize = 14;

/// In a loop of the top level, where a device spends its time, a procedure with so few calls may be
/// this much larger again.
const FEW_CALLS: u32 = 3;
const GROWTH_IF_RARE: usize = 10;

/// A procedure that only faults is copied up to this size, so that the fault has its caller's line.
const FAULT_SIZE: usize = 12;

/// The most procedures that move into one another at a time. With the limit on their size, this
/// keeps loops from nesting so deeply that the passes slow down.
const MOVE_DEPTH: u32 = 8;

/// The most trials within one another.
const TRIAL_DEPTH: u32 = 3;

/// The most copies within one another. A procedure that is met at this depth is never copied again.
const COPY_DEPTH: u32 = 16;

enum Decision {
    Leave,
    Copy,
    Try,
}

impl Simplifier<'_> {
    pub fn call(
        &mut self,
        site: Site,
        mut operator: Expr,
        mut arguments: Vec<Expr>,
        usage: Use,
    ) -> Expr {
        // Procedures that are written in the call are bound round it, where they can be known.
        let mut procedures = Vec::new();
        for part in arguments.iter_mut().chain([&mut operator]) {
            while let Node::Letrec(bindings, body) = &mut part.node
                && matches!(body.node, Node::Get(_) | Node::Letrec(..))
            {
                procedures.push(std::mem::take(bindings));
                *part = body.take();
            }
        }
        let is_inert = |argument: &Expr| Effect::of(argument, self.census) == Effect::None;
        if !procedures.is_empty() {
            let call = site.node(Node::Call(Box::new(operator), arguments));
            let wrap = |body, bindings| site.bind_procedures(bindings, body);
            return self.expr(procedures.into_iter().rev().fold(call, wrap), usage);
        } else if matches!(operator.node, Node::Let(..) | Node::Letrec(..))
            && arguments.iter().all(is_inert)
        {
            let end = end_of(&mut operator);
            *end = site.node(Node::Call(Box::new(end.take()), arguments));
            return self.expr(operator, usage);
        }
        let arguments = self.values(arguments);
        let operator = self.expr(operator, Use::Value);
        self.apply(site, operator, arguments, usage)
    }

    /// The call of a simplified operator with simplified arguments.
    pub fn apply(
        &mut self,
        site: Site,
        mut operator: Expr,
        arguments: Vec<Expr>,
        usage: Use,
    ) -> Expr {
        if let Some(clause) = self.clause(&operator, arguments.len()) {
            self.census[clause].reads += 1;
            let clause = self.read(operator.site(), clause);
            self.discard(std::mem::replace(&mut operator, clause), &mut Vec::new());
        }
        let known = operator.variable().filter(|&var| self.census.takes(var, arguments.len()));
        let outcome = match known {
            Some(var) => {
                self.inline(site, var, arguments, usage).inspect(|_| *self.live_mut(var) -= 1)
            }
            None => Err(arguments),
        };
        outcome.unwrap_or_else(|arguments| site.node(Node::Call(Box::new(operator), arguments)))
    }

    /// The clause for `count` arguments, if `operator` is a `Dispatch`.
    fn clause(&self, operator: &Expr, count: usize) -> Option<Var> {
        let (Definition::Waiting(value) | Definition::Done { value, .. }) =
            self.definitions.get(operator.variable()?)?
        else {
            return None;
        };
        let Node::Dispatch(clauses) = &value.node else { return None };
        clauses.iter().filter_map(Expr::variable).find(|&clause| self.census.takes(clause, count))
    }

    /// The body of `var` in place of a call of it, or else the arguments back.
    fn inline(
        &mut self,
        site: Site,
        var: Var,
        arguments: Vec<Expr>,
        usage: Use,
    ) -> Result<Expr, Vec<Expr>> {
        let movable = if self.around.in_template { TEMPLATE_SIZE / 2 } else { LARGE };
        match self.definitions.get_mut(var) {
            Some(Definition::Busy { recursive }) => *recursive = true,
            Some(Definition::Waiting(value))
                if self.census[var].reads == 1
                    && self.around.moves < MOVE_DEPTH
                    && fits(value, movable - 1) =>
            {
                let Node::Lambda(lambda) = value.take().node else {
                    unreachable!("it has a shape")
                };
                self.definitions.remove(var);
                self.around.moves += 1;
                let body = self.enter(site, var, *lambda, arguments, usage);
                self.around.moves -= 1;
                return Ok(body);
            }
            _ if self.around.floor < DEEPEST => self.force(var),
            _ => {}
        }
        let Some(Definition::Done { value, size, recursive: false }) = self.definitions.get(var)
        else {
            return Err(arguments);
        };
        let Some(template) = value.lambda() else { return Err(arguments) };
        let is_hot = self.around.in_loop && !self.around.in_procedure && !self.program.wide;
        let spare = if is_hot && self.census[var].reads <= FEW_CALLS { GROWTH_IF_RARE } else { 0 };
        let decision = self.decide(template, *size, spare, &arguments);
        if let Decision::Leave = decision {
            return Err(arguments);
        }
        if self.copies == COPY_DEPTH {
            self.program.endless.insert(template.span);
        }
        if self.program.fuel == 0 || self.program.endless.contains(&template.span) {
            return Err(arguments);
        }
        self.program.fuel -= usize::from(self.copies > 0);
        let lambda = copy(template, self.program);
        self.census.add(&lambda.body);
        self.copies += 1;
        let outcome = match decision {
            Decision::Copy => Ok(self.enter(site, var, lambda, arguments, usage)),
            _ => self.attempt(site, var, lambda, arguments, usage),
        };
        self.copies -= 1;
        outcome
    }

    fn decide(&self, template: &Lambda, size: usize, spare: usize, arguments: &[Expr]) -> Decision {
        if size > TEMPLATE_SIZE || self.around.trials > TRIAL_DEPTH {
            return Decision::Leave;
        }
        let pairs = || template.parameters.iter().copied().zip(arguments);
        let is_procedure = |argument: &Expr| {
            argument.variable().is_some_and(|var| self.is_procedure(var))
                || matches!(argument.node, Node::Letrec(..))
        };
        let (mut calls_argument, mut tests_argument, mut recurs) = (false, false, false);
        template.body.each(&mut |expr| {
            let argument =
                |var: Option<Var>| pairs().find(|(parameter, _)| Some(*parameter) == var);
            match &expr.node {
                Node::Call(operator, passed) => {
                    let called = argument(operator.variable()).filter(|(_, a)| is_procedure(a));
                    calls_argument |= called.is_some();
                    recurs |= called.is_some()
                        && passed.iter().any(|it| it.variable() == operator.variable());
                }
                Node::Primitive(Primitive::Apply, operands) => {
                    calls_argument |=
                        argument(operands[0].variable()).is_some_and(|(_, a)| is_procedure(a));
                }
                Node::Primitive(Primitive::Is(_) | Primitive::Eq, operands) => {
                    let tested = argument(operands[0].variable());
                    tests_argument |= tested.is_some_and(|(_, a)| self.kinds(a) != Kinds::ALL);
                }
                _ => {}
            }
        });
        let only_faults = matches!(template.body.node, Node::Primitive(Primitive::Fail, _));
        // `(self self)` is a recursion, which a copy would only unroll.
        if recurs {
            Decision::Leave
        } else if size <= self.allowance(arguments.len()) + spare
            || calls_argument
            || only_faults && size <= FAULT_SIZE
        {
            Decision::Copy
        } else if template.rest.is_none()
            && (tests_argument || arguments.iter().any(|argument| argument.constant().is_some()))
        {
            Decision::Try
        } else {
            Decision::Leave
        }
    }

    fn is_procedure(&self, var: Var) -> bool {
        match self.definitions.get(var) {
            Some(Definition::Waiting(value) | Definition::Done { value, .. }) => {
                value.is_procedure()
            }
            _ => self.census[var].shape.is_some(),
        }
    }

    /// The size up to which a body may replace a call with this many arguments.
    fn allowance(&self, arguments: usize) -> usize {
        let growth = match self.around.in_loop {
            _ if self.program.wide => GROWTH_ON_DESKTOP,
            true => GROWTH_IN_LOOP,
            false => GROWTH,
        };
        2 + arguments + growth
    }

    /// The body of `lambda`, which is used nowhere else, with its parameters bound to `arguments`.
    fn enter(
        &mut self,
        site: Site,
        var: Var,
        mut lambda: Lambda,
        mut arguments: Vec<Expr>,
        usage: Use,
    ) -> Expr {
        if lambda.rest.is_some() {
            let surplus = arguments.split_off(lambda.parameters.len());
            arguments.push(site.list(surplus, site.constant(Constant::NULL)));
        }
        mark_inlined(&mut lambda.body, var, site, self.program);
        self.bind_all(site, lambda.variables().collect(), arguments, lambda.body, usage)
    }

    /// Like [`Simplifier::enter`], but leaves the arguments intact in case the result is too large.
    fn attempt(
        &mut self,
        site: Site,
        var: Var,
        mut lambda: Lambda,
        arguments: Vec<Expr>,
        usage: Use,
    ) -> Result<Expr, Vec<Expr>> {
        let mut allowance = self.allowance(arguments.len());
        for (&parameter, argument) in lambda.parameters.iter().zip(&arguments) {
            match &argument.node {
                _ if self.census[parameter].assigned => {}
                Node::Constant(constant) => {
                    self.known.insert(parameter, Known::Constant(constant.clone()));
                    allowance += size(argument) - 1;
                }
                _ => self.program.narrow(parameter, self.kinds(argument)),
            }
        }
        mark_inlined(&mut lambda.body, var, site, self.program);
        self.around.trials += 1;
        let body = self.expr(lambda.body, usage);
        self.around.trials -= 1;
        if !fits(&body, allowance) {
            self.abandon(&body);
            return Err(arguments);
        }
        let (mut bindings, late) = self.parameters(lambda.parameters, arguments);
        for (var, value) in late {
            bindings.push((var, self.expr(value, Use::Value)));
        }
        Ok(self.close(site, bindings, body, usage))
    }
}
