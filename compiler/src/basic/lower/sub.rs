//! Lowers `Sub`, `Function` and the ways out of one.
//!
//! A Sub's body is first lowered as statements, which assign its result variable or jump to its
//! exit. Whatever of that is in tail position is then rewritten to give its value directly, so
//! that most Subs need neither the variable nor the jump, and `Return F(x)` is a tail call.

use std::rc::Rc;

use super::array::Layout;
use super::scope::{Scope, Shape, twice};
use super::value::{Type, Value, blank};
use super::{Lowered, Lowerer, build};
use crate::basic::syntax::{Action, Declared, Expression, Heading, Parameter, Sub};
use crate::diagnostic::Diagnostic;
use crate::ir::{Block, Expr, Label, Lambda, Node, Var};
use crate::source::Span;

/// How many early returns in a Sub become branches. Each deepens the IR; later ones stay jumps.
const EARLY_RETURNS: u32 = 100;

/// A Sub as its callers see it.
#[derive(Clone)]
pub struct Signature {
    pub var: Var,
    pub heading: Rc<Heading>,
}

/// The Sub that is being lowered.
pub struct Frame {
    result: Var,
    declared: Declared,
    /// Takes the Sub's value.
    exit: Label,
    /// How many jumps to `exit` there are.
    jumps: u32,
    /// How many early returns have become branches.
    branches: u32,
}

impl Lowerer<'_> {
    /// Makes every Sub known, so that a call may come before its text.
    pub(super) fn announce_subs(&mut self) -> Lowered<()> {
        for statement in &self.tree.statements {
            let Action::Sub(Sub { heading, .. }) = &statement.action else { continue };
            let name = &heading.name;
            let var = match self.memory.subs.get(&name.key) {
                Some(earlier) if self.unwritten.contains(&earlier.var) => {
                    return self.fail(twice("the Sub ", name, earlier.heading.name.span));
                }
                // A session's earlier Subs call the new one.
                Some(earlier) if earlier.heading.result == heading.result => earlier.var,
                _ => self.program.variable(name.spelling.clone(), name.span, true),
            };
            self.unwritten.insert(var);
            self.memory.subs.insert(name.key.clone(), Signature { var, heading: heading.clone() });
        }
        Ok(())
    }

    /// The procedure of `sub`, named at `span`.
    pub(super) fn refer(&mut self, sub: Signature, span: Span) -> Expr {
        if self.unwritten.contains(&sub.var) {
            self.awaited.insert(sub.var);
        }
        self.habits.uses(sub.var);
        self.references
            .push(crate::source::Reference { used: span, defined: sub.heading.name.span });
        Node::Get(sub.var).at(span)
    }

    /// Declares `parameter`, and gives the variable that is passed. One with a type is converted
    /// among `bindings`.
    fn parameter(
        &mut self,
        parameter: &Parameter,
        bindings: &mut Vec<(Var, Expr)>,
    ) -> Lowered<Var> {
        let &Parameter { ref name, declared, is_array } = parameter;
        let shape = if is_array { Shape::Array(Layout::default()) } else { Shape::Scalar };
        let var = self.declare(name, shape, declared)?.var;
        if is_array || declared == Declared::Any {
            return Ok(var);
        }
        let passed = self.program.duplicate(var);
        let value = Value::inert(Node::Get(passed).at(name.span), Type::Unknown);
        bindings.push((var, self.convert(value, declared)?));
        Ok(passed)
    }

    pub(super) fn define_sub(&mut self, sub: &Sub) -> Lowered<()> {
        let Heading { name, parameters, result: declared, .. } = &*sub.heading;
        let (span, declared, var) = (name.span, *declared, self.memory.subs[&name.key].var);
        self.unwritten.remove(&var);
        self.scopes.push(Scope::default());
        let result = self.declare(name, Shape::Scalar, declared)?.var;
        let mut bindings = vec![(result, blank(declared, span))];
        let parameters = parameters.iter().map(|it| self.parameter(it, &mut bindings));
        let parameters = parameters.collect::<Lowered<_>>()?;
        let exit = self.program.label();
        self.frame = Some(Frame { result, declared, exit, jumps: 0, branches: 0 });
        let outer_trap = self.trap.take();
        bindings.append(&mut self.set_trap(&sub.body, span)?);
        let body = self.block(&sub.body, sub.end)?;
        self.leave_scope();

        let mut frame = self.frame.take().expect("Subs do not nest");
        let mut body = frame.giving_result(body);
        if frame.jumps > 0 {
            let value = self.program.variable("%value", sub.end, false);
            let given = Node::Get(value).at(sub.end);
            let exit = Block { label: frame.exit, parameters: vec![value], body: given };
            body = Node::Labels(vec![exit], body.into()).at(span);
        }
        let body = build::bind(bindings, self.leaving_trap(body)?);
        self.trap = outer_trap;
        let name = Some(name.spelling.clone());
        let lambda = Node::Lambda(Lambda { name, parameters, rest: None, body, span }.into());
        self.awaited.remove(&var);
        self.program.body.push(Node::Define(var, lambda.at(span).into()).at(span));
        Ok(())
    }

    pub(super) fn leave_sub(&mut self, value: Option<&Expression>, span: Span) -> Lowered<Expr> {
        let value = value.map(|value| self.expression(value)).transpose()?;
        let Some(frame) = &mut self.frame else {
            let error = Diagnostic::error(span, "there is no Sub to return from");
            return self.fail(error.with_help("`End` stops the program"));
        };
        frame.jumps += 1;
        let Frame { result, declared, exit, .. } = *frame;
        let value = value.map(|value| self.convert(value, declared)).transpose()?;
        Ok(Node::Goto(exit, vec![value.unwrap_or(Node::Get(result).at(span))]).at(span))
    }
}

impl Frame {
    /// What does the same as `last`, the end of the Sub, and then has the Sub's value.
    fn giving_result(&mut self, last: Expr) -> Expr {
        let span = last.span;
        match last.node {
            Node::Set(var, value) if var == self.result => *value,
            Node::Goto(label, value) if label == self.exit => {
                self.jumps -= 1;
                build::sequence(value, span)
            }
            Node::Goto(..) => last,
            Node::If(test, yes, no) => {
                build::branch(*test, self.giving_result(*yes), self.giving_result(*no))
            }
            Node::Let(bindings, body) => build::bind(bindings, self.giving_result(*body)),
            Node::Labels(blocks, entry) => {
                let give = |block: Block| Block { body: self.giving_result(block.body), ..block };
                let blocks = blocks.into_iter().map(give).collect();
                Node::Labels(blocks, self.giving_result(*entry).into()).at(span)
            }
            Node::Sequence(steps) => self.steps_giving_result(steps, span),
            _ => build::sequence([last, Node::Get(self.result).at(span)], span),
        }
    }

    fn steps_giving_result(&mut self, mut steps: Vec<Expr>, span: Span) -> Expr {
        if steps.last().is_some_and(|last| self.is_bare_return(last)) {
            self.jumps -= 1;
            steps.pop();
        }
        let early = steps.iter().position(|step| self.returns_early(step));
        let rest = match early {
            Some(index) if index + 1 < steps.len() && self.branches < EARLY_RETURNS => {
                self.branches += 1;
                steps.split_off(index + 1)
            }
            _ => Vec::new(),
        };
        let Some(mut last) = steps.pop() else { return Node::Get(self.result).at(span) };
        if let (Node::If(_, _, otherwise), false) = (&mut last.node, rest.is_empty()) {
            let before = std::mem::replace(&mut **otherwise, Expr::unspecified(span));
            **otherwise =
                build::sequence([before].into_iter().chain(rest).collect::<Vec<_>>(), span);
        }
        steps.push(self.giving_result(last));
        build::sequence(steps, span)
    }

    fn is_bare_return(&self, step: &Expr) -> bool {
        let Node::Goto(label, values) = &step.node else { return false };
        let is_result = |value: &Expr| matches!(value.node, Node::Get(var) if var == self.result);
        *label == self.exit && values.iter().all(is_result)
    }

    /// Whether `step` is an `If` whose first arm always returns, so that what follows it can move
    /// into its other arm.
    fn returns_early(&self, step: &Expr) -> bool {
        matches!(&step.node, Node::If(_, arm, _) if self.returns(arm))
    }

    fn returns(&self, step: &Expr) -> bool {
        match &step.node {
            Node::Goto(label, _) => *label == self.exit,
            Node::Let(_, body) => self.returns(body),
            Node::Sequence(steps) => steps.last().is_some_and(|last| self.returns(last)),
            _ => false,
        }
    }
}
