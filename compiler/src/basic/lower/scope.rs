//! Scopes: where variables live and which labels a `GoTo` can reach.
//!
//! A variable is normally bound where it is declared, which lets the optimiser see that it never
//! changes. If control could reach a use of it without passing the declaration, it is *hoisted*:
//! bound to zero at the top of its scope, and merely assigned where it is declared. That is so
//! after a scope's first label or jump, within a single-line `If`, and for a global while a Sub
//! that is written further down may already be running.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Lowered, Lowerer, build};
use crate::basic::NESTING_LIMIT;
use crate::basic::foreign;
use crate::basic::syntax::{Action, Name, Shape, Statement};
use crate::diagnostic::Diagnostic;
use crate::ir::{Constant, Expr, Label, Node, Var};
use crate::source::Span;

/// What a name means.
#[derive(Clone, Copy)]
pub struct Binding {
    pub var: Var,
    pub shape: Shape,
    /// The assignment that declares it is still being lowered.
    pub unset: bool,
}

/// A lowered statement.
pub enum Step {
    Declare(Var, Expr),
    Do(Expr),
    Label(Label, Span),
}

#[derive(Default)]
pub struct Scope {
    variables: FxHashMap<Rc<str>, Binding>,
    labels: FxHashMap<Rc<str>, (Label, Span)>,
    hoisted: Vec<(Var, Expr)>,
    /// The steps before the first label or jump.
    straight: Vec<Step>,
    /// The steps from there on.
    tangled: Vec<Step>,
    /// A label of this scope has been passed, or named by a `GoTo`.
    jumps: bool,
    /// How many single-line `If`s are open.
    pub conditions: u32,
}

impl Lowerer<'_> {
    pub(super) fn top_level(&mut self) -> Lowered<Vec<Expr>> {
        let scope = self.steps(&self.tree.statements)?;
        let define = |var, value: Expr| {
            let span = value.span;
            Node::Define(var, value.into()).at(span)
        };
        let hoisted = scope.hoisted.into_iter().map(|(var, zero)| define(var, zero));
        let straight = scope.straight.into_iter().map(|step| match step {
            Step::Declare(var, value) => define(var, value),
            other => other.into_expr(),
        });
        Ok(hoisted.chain(straight).chain(untangle(scope.tangled, self.tree.end)).collect())
    }

    /// Statements in a scope of their own.
    pub(super) fn block(&mut self, statements: &[Statement], span: Span) -> Lowered<Expr> {
        let scope = self.steps(statements)?;
        let mut reversed: Vec<_> = untangle(scope.tangled, span).into_iter().collect();
        let close = |mut reversed: Vec<Expr>| {
            reversed.reverse();
            build::sequence(reversed, span)
        };
        for step in scope.straight.into_iter().rev() {
            match step {
                Step::Declare(var, value) => {
                    reversed = vec![build::bind(vec![(var, value)], close(reversed))];
                }
                other => reversed.push(other.into_expr()),
            }
        }
        Ok(build::bind(scope.hoisted, close(reversed)))
    }

    fn steps(&mut self, statements: &[Statement]) -> Lowered<Scope> {
        self.enter_scope();
        for statement in statements {
            let Action::Label(name) = &statement.action else { continue };
            let label = (self.program.label(), name.span);
            if let Some((_, earlier)) = self.scope().labels.insert(name.key.clone(), label) {
                return self.fail(twice("the label ", name, earlier));
            }
        }
        for statement in statements {
            let Some(step) = self.statement(statement)? else { continue };
            let scope = self.scope();
            if scope.jumps { &mut scope.tangled } else { &mut scope.straight }.push(step);
        }
        Ok(self.leave_scope())
    }

    pub(super) fn scope(&mut self) -> &mut Scope {
        self.scopes.last_mut().expect("every statement is in a scope")
    }

    pub(super) fn enter_scope(&mut self) {
        self.scopes.push(Scope::default());
    }

    pub(super) fn leave_scope(&mut self) -> Scope {
        let scope = self.scopes.pop().expect("scopes are entered and left in pairs");
        for (key, binding) in &scope.variables {
            self.ended.insert(key.clone(), self.declaration(binding.var));
        }
        scope
    }

    pub(super) fn declaration(&self, var: Var) -> Span {
        self.program[var].span
    }

    pub(super) fn lookup(&self, name: &Name) -> Option<Binding> {
        self.scopes.iter().rev().find_map(|scope| scope.variables.get(&name.key)).copied()
    }

    /// The variable `name`, if it has this shape.
    pub(super) fn variable(&self, name: &Name, shape: Shape) -> Option<Var> {
        self.lookup(name).filter(|binding| binding.shape == shape).map(|binding| binding.var)
    }

    /// The names of the variables in scope.
    pub(super) fn visible(&self) -> impl Iterator<Item = &str> {
        let bindings = self.scopes.iter().flat_map(|scope| scope.variables.values());
        bindings.map(|binding| &*self.program[binding.var].name)
    }

    /// Adds a variable to the innermost scope.
    pub(super) fn declare(&mut self, name: &Name, shape: Shape) -> Lowered<Var> {
        let locals: usize = self.scopes[1..].iter().map(|scope| scope.variables.len()).sum();
        if locals >= NESTING_LIMIT as usize {
            return self.refuse(name, &format!("is one more than {NESTING_LIMIT} local variables"));
        }
        let var = self.program.variable(name.spelling.clone(), name.span, self.scopes.len() == 1);
        let binding = Binding { var, shape, unset: false };
        match self.scope().variables.insert(name.key.clone(), binding) {
            Some(earlier) => self.fail(twice("", name, self.declaration(earlier.var))),
            None => Ok(var),
        }
    }

    /// Declares `name` by assigning it what `value` lowers, in which it reads as zero.
    pub(super) fn declare_by_assignment(
        &mut self,
        name: &Name,
        value: impl FnOnce(&mut Self) -> Lowered<Expr>,
    ) -> Lowered<(Var, Expr)> {
        let var = self.declare(name, Shape::Scalar)?;
        let mark = |lowerer: &mut Self, unset| {
            let binding = Binding { var, shape: Shape::Scalar, unset };
            lowerer.scope().variables.insert(name.key.clone(), binding);
        };
        mark(self, true);
        let value = value(self)?;
        mark(self, false);
        Ok((var, value))
    }

    /// The step that gives a variable of the innermost scope its first value.
    pub(super) fn initialise(&mut self, var: Var, shape: Shape, value: Expr, span: Span) -> Step {
        let overtaken = self.scopes.len() == 1 && !self.awaited.is_empty();
        let scope = self.scope();
        if !(overtaken || scope.jumps || scope.conditions > 0) {
            return Step::Declare(var, value);
        }
        let blank = match shape {
            Shape::Scalar => Constant::Integer(0),
            Shape::Array => Constant::Vector(Rc::new([])),
        };
        scope.hoisted.push((var, Node::Constant(blank).at(span)));
        Step::Do(Node::Set(var, value.into()).at(span))
    }

    /// The label `name` of this scope or one round it, within the same Sub.
    pub(super) fn label(&mut self, name: &Name) -> Lowered<Label> {
        let outermost = usize::from(self.frame.is_some());
        for scope in self.scopes[outermost..].iter_mut().rev() {
            if let Some(&(label, _)) = scope.labels.get(&name.key) {
                scope.jumps = true;
                return Ok(label);
            }
        }
        let labels = &self.tree.labels;
        self.fail(match labels.iter().find(|label| label.key == name.key) {
            Some(label) => Diagnostic::error(name.span, format!("`GoTo` cannot reach {name}"))
                .with_label(label.span, "it is in another scope")
                .with_help("`GoTo` can leave a block, but cannot enter one or leave a Sub"),
            None => Diagnostic::error(name.span, format!("there is no label {name}"))
                .with_suggestion(&name.spelling, labels.iter().map(|label| &label.spelling)),
        })
    }

    pub(super) fn undeclared(&self, name: &Name) -> Diagnostic {
        let error = Diagnostic::error(name.span, format!("{name} is not declared"));
        match self.ended.get(&name.key) {
            Some(&span) => error
                .with_label(span, "this one ended with its block")
                .with_help(format!("put `Dim {}` before that block", name.spelling)),
            None => advise(error, name, self.visible()),
        }
    }
}

/// `error`, with what to write instead of the unknown `name`.
pub(super) fn advise(
    error: Diagnostic,
    name: &Name,
    known: impl IntoIterator<Item: AsRef<str>>,
) -> Diagnostic {
    match foreign::advice(&name.spelling) {
        Some(advice) => error.with_help(advice),
        None => error.with_suggestion(&name.spelling, known),
    }
}

impl Step {
    /// This step where its scope already has the variable and the label.
    pub fn into_expr(self) -> Expr {
        match self {
            Self::Do(expr) => expr,
            Self::Label(label, span) => build::go_to(label, span),
            Self::Declare(var, value) => {
                let span = value.span;
                Node::Set(var, value.into()).at(span)
            }
        }
    }
}

/// Cuts `steps` into blocks at their labels, each ending in a jump to the next.
fn untangle(steps: Vec<Step>, span: Span) -> Option<Expr> {
    let mut runs = vec![Vec::new()];
    let mut labels = Vec::new();
    for step in steps {
        let starts = if let Step::Label(label, _) = step { Some(label) } else { None };
        runs[labels.len()].push(step.into_expr());
        if let Some(label) = starts {
            labels.push(label);
            runs.push(Vec::new());
        }
    }
    let mut runs = runs.into_iter().map(|run| build::sequence(run, span));
    let entry = runs.next().filter(|_| !labels.is_empty())?;
    let blocks = labels.into_iter().zip(runs).map(|(label, run)| build::block(label, run));
    Some(Node::Labels(blocks.collect(), entry.into()).at(span))
}

pub fn twice(role: &str, name: &Name, earlier: Span) -> Diagnostic {
    Diagnostic::error(name.span, format!("{role}{name} is declared twice"))
        .with_label(earlier, "it is first declared here")
}
