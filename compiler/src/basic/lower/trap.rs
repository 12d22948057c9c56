//! Lowers `Try`, `On Error` and `Resume`.
//!
//! All are built on one device: copying the current frame, which comes back a second time when the
//! copy is restored. The library arms an exception handler that restores it. The *state* is Scheme's
//! dynamic environment, which holds the handlers, so BASIC and its libraries catch each other's
//! errors.

use rustc_hash::FxHashSet;
use smidge_bytecode::Kind;

use super::scope::Step;
use super::{Lowered, Lowerer, build};
use crate::basic::syntax::{Action, Reaction, Resumption, Statement, any_action};
use crate::diagnostic::Diagnostic;
use crate::ir::{Constant, Expr, Node, Primitive, Var};
use crate::source::Span;

/// The variables behind the `On Error`s of one Sub, or of the top level.
#[derive(Clone, Copy)]
pub struct Trap {
    /// The state on entry.
    outer: Var,
    /// The state that the latest `On Error` made.
    armed: Var,
    /// Something can go on after a failed statement, so each statement copies the frame.
    resumes: bool,
    /// The copy of the statement that began last.
    current: Var,
    /// The copy of the statement that failed.
    failed: Var,
}

fn get(var: Var, span: Span) -> Expr {
    Node::Get(var).at(span)
}

/// Does `first`, which can read the frame's copy from `copy`. Restoring that copy does `second`.
fn fork(copy: Var, first: Expr, second: Expr, span: Span) -> Expr {
    let is_first = build::primitive(Primitive::Is(Kind::Stack), [get(copy, span)], span);
    let capture = build::primitive(Primitive::CaptureFrame, [], span);
    build::bind(vec![(copy, capture)], build::branch(is_first, first, second))
}

/// Goes on after the statement whose copy is in `var`.
fn skip(var: Var, span: Span) -> Expr {
    build::primitive(Primitive::Restore, [get(var, span), Expr::boolean(false, span)], span)
}

impl Lowerer<'_> {
    fn set_state(&mut self, state: Var, span: Span) -> Lowered<Expr> {
        self.routine("set-state!", vec![get(state, span)], span)
    }

    fn arm_trap(&mut self, copy: Var, outer: Var, span: Span) -> Lowered<Expr> {
        self.memory.catches = true;
        self.routine("arm!", vec![get(copy, span), get(outer, span)], span)
    }

    fn clear_error(&mut self, span: Span) -> Lowered<Expr> {
        self.routine("clear-error!", Vec::new(), span)
    }

    /// Starts a session's input by dropping any handler that an earlier one has left in force.
    pub(super) fn forget_traps(&mut self) -> Lowered<()> {
        if self.memory.catches {
            let empty = Node::Constant(Constant::NULL).at(self.tree.end);
            let forget = self.routine("set-state!", vec![empty], self.tree.end)?;
            self.program.body.push(forget);
        }
        Ok(())
    }

    pub(super) fn try_catch(
        &mut self,
        body: &[Statement],
        handler: &[Statement],
        span: Span,
    ) -> Lowered<Expr> {
        let (body, handler) = (self.open_block(body, span)?, self.open_block(handler, span)?);
        Ok(build::sequence([self.clear_error(span)?, self.guarded(body, handler, span)?], span))
    }

    /// Does `body`, and `handler` instead of the rest of it if it fails.
    fn guarded(&mut self, mut body: Expr, handler: Expr, span: Span) -> Lowered<Expr> {
        let [outer, copy] = ["%outer", "%frame"].map(|it| self.program.variable(it, span, false));
        let disarm = self.set_state(outer, span)?;
        let mut inner = FxHashSet::default();
        body.each(&mut |expr| {
            if let Node::Labels(blocks, _) = &expr.node {
                inner.extend(blocks.iter().map(|block| block.label));
            }
        });
        body.rewrite(&mut |expr| {
            if let Node::Goto(label, values) = &mut expr.node
                && !inner.contains(label)
            {
                let mut bindings = Vec::new();
                values
                    .iter_mut()
                    .for_each(|value| *value = self.ahead(value.take(), &mut bindings));
                *expr = build::bind(bindings, build::sequence([disarm.clone(), expr.take()], span));
            }
        });
        let attempt = build::sequence([self.arm_trap(copy, outer, span)?, body, disarm], span);
        let state = self.routine("state", Vec::new(), span)?;
        Ok(build::bind(vec![(outer, state)], fork(copy, attempt, handler, span)))
    }

    /// Prepares for the `On Error`s in `body`, and gives the variables to bind round it.
    pub(super) fn set_trap(&mut self, body: &[Statement], span: Span) -> Lowered<Vec<(Var, Expr)>> {
        if !any_action(body, |it| {
            matches!(it, Action::OnError(Reaction::GoTo(_) | Reaction::Ignore))
        }) {
            return Ok(Vec::new());
        }
        let resumes = any_action(body, |action| {
            matches!(
                action,
                Action::OnError(Reaction::Ignore)
                    | Action::Resume(Resumption::Again | Resumption::Next)
            )
        });
        let is_global = self.frame.is_none();
        let [outer, armed, current, failed] = ["%outer", "%armed", "%current", "%failed"]
            .map(|name| self.program.variable(name, span, is_global));
        self.trap = Some(Trap { outer, armed, resumes, current, failed });
        let state = self.routine("state", Vec::new(), span)?;
        let none = || Expr::boolean(false, span);
        Ok(vec![(outer, state), (armed, get(outer, span)), (current, none()), (failed, none())])
    }

    /// A Sub's `body`, after which its `On Error` no longer holds.
    pub(super) fn leaving_trap(&mut self, body: Expr) -> Lowered<Expr> {
        let Some(Trap { outer, .. }) = self.trap else { return Ok(body) };
        let (span, mut bindings) = (body.span, Vec::new());
        let value = self.ahead(body, &mut bindings);
        Ok(build::bind(bindings, build::sequence([self.set_state(outer, span)?, value], span)))
    }

    /// Whether any statement here may be abandoned for the next.
    pub(super) fn resumes(&self) -> bool {
        self.trap.is_some_and(|trap| trap.resumes)
    }

    /// The steps of one statement, made so that `Resume` can repeat or skip them.
    pub(super) fn resumable(&mut self, steps: Vec<Step>, span: Span) -> Vec<Step> {
        let Some(trap) = self.trap.filter(|trap| trap.resumes && !steps.is_empty()) else {
            return steps;
        };
        let copy = self.program.variable("%frame", span, false);
        let mark = build::set(trap.current, get(copy, span), span);
        let steps: Vec<_> =
            [mark].into_iter().chain(steps.into_iter().map(Step::into_expr)).collect();
        vec![Step::Do(fork(copy, build::sequence(steps, span), Expr::unspecified(span), span))]
    }

    pub(super) fn on_error(&mut self, reaction: &Reaction, span: Span) -> Lowered<Expr> {
        let mut steps = vec![self.clear_error(span)?];
        match (reaction, self.trap) {
            (Reaction::Skip(statements), _) => {
                for statement in statements {
                    let body = self.arm(std::slice::from_ref(statement), span)?;
                    steps.push(self.guarded(body, Expr::unspecified(span), span)?);
                }
            }
            (Reaction::Abort, Some(trap)) => {
                steps.push(build::set(trap.armed, get(trap.outer, span), span));
                steps.push(self.set_state(trap.outer, span)?);
            }
            (Reaction::Ignore, Some(trap)) => {
                let handler = [self.set_state(trap.armed, span)?, skip(trap.current, span)];
                steps.push(self.install(trap, handler, span)?);
            }
            (Reaction::GoTo(label), Some(trap)) => {
                let keep = build::set(trap.failed, get(trap.current, span), span);
                let handler = [keep, build::go_to(self.label(label)?, span)];
                steps.push(self.install(trap, handler, span)?);
            }
            (Reaction::Clear, _) | (_, None) => {}
        }
        Ok(build::sequence(steps, span))
    }

    fn install(&mut self, trap: Trap, handler: [Expr; 2], span: Span) -> Lowered<Expr> {
        let copy = self.program.variable("%frame", span, false);
        let arm = self.arm_trap(copy, trap.outer, span)?;
        let keep = build::set(trap.armed, self.routine("state", Vec::new(), span)?, span);
        Ok(fork(copy, build::sequence([arm, keep], span), build::sequence(handler, span), span))
    }

    pub(super) fn resume(&mut self, resumption: &Resumption, span: Span) -> Lowered<Expr> {
        let Some(Trap { armed, failed, .. }) = self.trap else {
            let message =
                "`Resume` needs an `On Error GoTo` in the same Sub, or both at the top level";
            return self.fail(Diagnostic::error(span, message));
        };
        let jump = match resumption {
            Resumption::At(label) => build::go_to(self.label(label)?, span),
            Resumption::Next => skip(failed, span),
            // Given itself, the copy comes back as it did the first time.
            Resumption::Again => {
                build::primitive(Primitive::Restore, [get(failed, span), get(failed, span)], span)
            }
        };
        let rearm = self.routine("resume!", vec![get(armed, span)], span)?;
        Ok(build::sequence([rearm, jump], span))
    }
}
