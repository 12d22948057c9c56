//! Lowers `If`, `Select`, the loops and `Exit`.

use smidge_bytecode::instruction::Relation;

use super::scope::{Binding, Scope, Shape, Step};
use super::value::{Effect, Type, Value};
use super::{Lowered, Lowerer, build};
use crate::basic::syntax::{Case, Declared, Expression, For, Loop, Operator, Statement, Test};
use crate::diagnostic::Diagnostic;
use crate::ir::{Block, Expr, Label, Node, Primitive};
use crate::source::Span;

/// The way out of a loop.
pub struct Exit {
    kind: Loop,
    /// What follows the loop, once an `Exit` has asked for it.
    label: Option<Label>,
}

impl Lowerer<'_> {
    pub(super) fn block_if(
        &mut self,
        arms: &[(Expression, Vec<Statement>)],
        otherwise: &[Statement],
        span: Span,
    ) -> Lowered<Expr> {
        let arms =
            arms.iter().map(|(test, body)| Ok((self.condition(test)?, self.block(body, span)?)));
        let arms = arms.collect::<Lowered<Vec<_>>>()?;
        Ok(first_that_holds(arms, self.block(otherwise, span)?))
    }

    pub(super) fn line_if(
        &mut self,
        condition: &Expression,
        consequent: &[Statement],
        alternative: &[Statement],
        span: Span,
    ) -> Lowered<Expr> {
        let test = self.condition(condition)?;
        Ok(build::branch(test, self.arm(consequent, span)?, self.arm(alternative, span)?))
    }

    pub(super) fn arm(&mut self, statements: &[Statement], span: Span) -> Lowered<Expr> {
        self.scope().conditions += 1;
        let mut steps = Vec::new();
        for statement in statements {
            steps.extend(self.statement(statement)?.into_iter().map(Step::into_expr));
        }
        self.scope().conditions -= 1;
        Ok(build::sequence(steps, span))
    }

    pub(super) fn select(
        &mut self,
        value: &Expression,
        arms: &[(Vec<Case>, Vec<Statement>)],
        otherwise: &[Statement],
        span: Span,
    ) -> Lowered<Expr> {
        let (value, mut bindings) = (self.expression(value)?, Vec::new());
        let value = Value::inert(self.ahead(value.expr, &mut bindings), value.known);
        let arms = arms.iter().map(|(cases, body)| {
            let tests = cases.iter().map(|case| self.matches(&value, case));
            let tests = tests.collect::<Lowered<Vec<_>>>()?.into_iter().rev();
            let test =
                tests.reduce(|rest, test| build::branch(test, Expr::boolean(true, span), rest));
            Ok((test.expect("a `Case` has a test"), self.open_block(body, span)?))
        });
        let arms = arms.collect::<Lowered<Vec<_>>>()?;
        Ok(build::bind(bindings, first_that_holds(arms, self.open_block(otherwise, span)?)))
    }

    fn matches(&mut self, value: &Value, case: &Case) -> Lowered<Expr> {
        let mut test = |operator, bound: &Expression| {
            let (span, bound) = (bound.span, self.expression(bound)?);
            let value = Value { expr: Expr { span, ..value.expr.clone() }, ..*value };
            Ok(self.binary(operator, value, bound, span)?.expr)
        };
        match case {
            Case::Is(operator, bound) => test(*operator, bound),
            Case::Range(least, greatest) => Ok(build::branch(
                test(Operator::Compare(Relation::GreaterOrEqual), least)?,
                test(Operator::Compare(Relation::LessOrEqual), greatest)?,
                Expr::boolean(false, least.span),
            )),
        }
    }

    /// A `Do` or a `While`.
    pub(super) fn tested_loop(
        &mut self,
        kind: Loop,
        before: Option<&Test>,
        body: &[Statement],
        after: Option<&Test>,
        span: Span,
    ) -> Lowered<Expr> {
        let top = self.program.label();
        let before = before.map(|test| self.goes_on(test)).transpose()?;
        let (body, exit) = self.loop_body(kind, body, span)?;
        let after = after.map(|test| self.goes_on(test)).transpose()?;
        let guard = |test, guarded| match test {
            Some(test) => build::branch(test, guarded, Expr::unspecified(span)),
            None => guarded,
        };
        let round = build::sequence([body, guard(after, build::go_to(top, span))], span);
        Ok(looping(build::block(top, guard(before, round)), Vec::new(), exit, span))
    }

    fn goes_on(&mut self, test: &Test) -> Lowered<Expr> {
        let holds = self.condition(&test.condition)?;
        Ok(if test.until { build::not(holds) } else { holds })
    }

    /// A new counter is the parameter of the loop's block; an existing one is assigned.
    pub(super) fn for_loop(&mut self, counting: &For, span: Span) -> Lowered<Expr> {
        let For { counter, first, .. } = counting;
        let top = self.program.label();
        self.scopes.push(Scope::default());
        let expr = if counter.is_register() || self.lookup(counter).is_some() {
            let first = self.expression(first)?;
            let start = self.write(counter, first, span)?;
            let (round, exit) = self.round(counting, span, |lowerer, next| {
                let advance = lowerer.write(counter, next, span)?;
                Ok(build::sequence([advance, build::go_to(top, span)], span))
            })?;
            build::sequence(
                [start, looping(build::block(top, round), Vec::new(), exit, span)],
                span,
            )
        } else {
            let declared = counter.suffix();
            let counted = move |lowerer: &mut Self, value| match declared {
                Declared::Any | Declared::Text => lowerer.number(value),
                _ => lowerer.convert(value, declared),
            };
            if declared == Declared::Text {
                return self.refuse(counter, "is a string, so it cannot count");
            }
            let binding = self.declare(counter, Shape::Unset, declared)?;
            let first = self.expression(first)?;
            let (var, first) = (binding.var, counted(self, first)?);
            self.rebind(counter, Binding { shape: Shape::Scalar, ..binding });
            let (body, exit) = self.round(counting, span, |lowerer, next| {
                Ok(Node::Goto(top, vec![counted(lowerer, next)?]).at(span))
            })?;
            looping(Block { label: top, parameters: vec![var], body }, vec![first], exit, span)
        };
        self.leave_scope();
        Ok(expr)
    }

    /// One round of a `For`: the test, the body, and `again` with the counter's next value. The
    /// step that is added is the one computed before the body, as in mcuBASIC.
    fn round(
        &mut self,
        counting: &For,
        span: Span,
        again: impl FnOnce(&mut Self, Value) -> Lowered<Expr>,
    ) -> Lowered<(Expr, Option<Label>)> {
        let (count, last) = (self.read(&counting.counter)?, self.expression(&counting.last)?);
        let step = match &counting.step {
            Some(step) => self.expression(step)?,
            None => Value::inert(build::integer(1, span), Type::Integer),
        };
        let (literal, known) = (step.literal(), step.known);
        let settled = count.effect.max(last.effect).max(step.effect) == Effect::Inert;
        let mut operands = [self.number(count)?, self.number(last)?];
        let mut bindings = Vec::new();
        if literal.is_none() && !(settled && matches!(operands[1].node, Node::Get(_))) {
            operands = operands.map(|operand| self.ahead(operand, &mut bindings));
        }
        let step = self.number(step)?;
        let step = self.ahead(step, &mut bindings);
        let compare =
            |relation, operands| build::primitive(Primitive::Compare(relation), operands, span);
        let test = match literal {
            Some(..0.0) => compare(Relation::GreaterOrEqual, operands),
            Some(_) => compare(Relation::LessOrEqual, operands),
            None => build::branch(
                compare(Relation::Less, [step.clone(), build::integer(0, span)]),
                compare(Relation::GreaterOrEqual, operands.clone()),
                compare(Relation::LessOrEqual, operands),
            ),
        };
        let (body, exit) = self.loop_body(Loop::For, &counting.body, span)?;
        let step = Value::inert(step, if known == Type::Truth { Type::Integer } else { known });
        let count = self.read(&counting.counter)?;
        let count = match count.known {
            Type::Unknown => Value { known: Type::Number, ..count },
            _ => count,
        };
        let next = self.binary(Operator::Add, count, step, span)?;
        let round = build::sequence([body, again(self, next)?], span);
        Ok((build::bind(bindings, build::branch(test, round, Expr::unspecified(span))), exit))
    }

    fn loop_body(
        &mut self,
        kind: Loop,
        body: &[Statement],
        span: Span,
    ) -> Lowered<(Expr, Option<Label>)> {
        self.loops.push(Exit { kind, label: None });
        let body = match kind {
            Loop::While => self.open_block(body, span)?,
            _ => self.block(body, span)?,
        };
        Ok((body, self.loops.pop().and_then(|exit| exit.label)))
    }

    pub(super) fn exit_loop(&mut self, kind: Loop, span: Span) -> Lowered<Expr> {
        match self.loops.iter_mut().rev().find(|exit| exit.kind == kind) {
            Some(exit) => {
                Ok(build::go_to(*exit.label.get_or_insert_with(|| self.program.label()), span))
            }
            None => {
                let message = format!("`Exit {kind:?}` is not in a `{kind:?}` loop");
                self.fail(Diagnostic::error(span, message))
            }
        }
    }
}

fn first_that_holds(arms: Vec<(Expr, Expr)>, otherwise: Expr) -> Expr {
    arms.into_iter().rfold(otherwise, |rest, (test, body)| build::branch(test, body, rest))
}

/// Enters `round` with `arguments`. Going to `exit` ends the loop.
fn looping(round: Block, arguments: Vec<Expr>, exit: Option<Label>, span: Span) -> Expr {
    let entry = Node::Goto(round.label, arguments).at(span);
    let repeated = Node::Labels(vec![round], entry.into()).at(span);
    match exit {
        Some(exit) => {
            Node::Labels(vec![build::block(exit, Expr::unspecified(span))], repeated.into())
                .at(span)
        }
        None => repeated,
    }
}
