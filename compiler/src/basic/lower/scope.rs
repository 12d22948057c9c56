//! Scopes: where variables live and which labels a `GoTo` can reach.
//!
//! A variable is normally bound where it is declared, which lets the optimiser see that it never
//! changes. If control could reach a use of it without passing the declaration, it is *hoisted*:
//! bound to zero at the top of its scope, and merely assigned where it is declared. That is so
//! after a scope's first label or jump, within a single-line `If`, and for a global while a Sub
//! that is written further down may already be running. It is also so for a variable that a first
//! assignment declares in a scope further out: see [`Lowerer::home`].

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::array::Layout;
use super::value::blank;
use super::{Lowered, Lowerer, build};
use crate::basic::NESTING_LIMIT;
use crate::basic::foreign;
use crate::basic::syntax::{Action, Declared, Name, Statement};
use crate::diagnostic::Diagnostic;
use crate::ir::{Constant, Expr, Label, Node, Primitive, Var};
use crate::source::Span;

/// What a name means.
#[derive(Clone)]
pub struct Binding {
    pub var: Var,
    pub shape: Shape,
    /// Its type, or that of its items.
    pub declared: Declared,
    pub is_constant: bool,
}

/// How a name can be used.
#[derive(Clone)]
pub enum Shape {
    /// The assignment that declares it is still being lowered.
    Unset,
    Scalar,
    /// It got its first value from a call, which may have given an array.
    Either,
    Array(Layout),
    /// It stands for this value, and its variable is never bound.
    Literal(Constant),
}

/// A lowered statement.
pub enum Step {
    Declare(Var, Expr),
    Do(Expr),
    Label(Label, Span),
}

#[derive(Default)]
pub struct Scope {
    pub variables: FxHashMap<Rc<str>, Binding>,
    labels: FxHashMap<Rc<str>, (Label, Span)>,
    pub hoisted: Vec<(Var, Expr)>,
    /// A first assignment in it declares its variable in the scope round it.
    is_open: bool,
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
    /// The forms of the top level, whose scope stays the only one.
    pub(super) fn top_level(&mut self) -> Lowered<Vec<Expr>> {
        let mut scope = self.steps(&self.tree.statements, false)?;
        self.scopes
            .push(Scope { variables: std::mem::take(&mut scope.variables), ..Scope::default() });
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
        self.scoped(statements, false, span)
    }

    /// The same, but only `Dim` declares a variable in that scope.
    pub(super) fn open_block(&mut self, statements: &[Statement], span: Span) -> Lowered<Expr> {
        self.scoped(statements, true, span)
    }

    fn scoped(&mut self, statements: &[Statement], is_open: bool, span: Span) -> Lowered<Expr> {
        let scope = self.steps(statements, is_open)?;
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

    fn steps(&mut self, statements: &[Statement], is_open: bool) -> Lowered<Scope> {
        self.scopes.push(Scope { is_open, ..Scope::default() });
        for statement in statements {
            let Action::Label(name) = &statement.action else { continue };
            let label = (self.program.label(), name.span);
            if let Some((_, earlier)) = self.scope().labels.insert(name.key.clone(), label) {
                return self.fail(twice("the label ", name, earlier));
            }
        }
        for statement in statements {
            let steps = self.statement(statement)?;
            let scope = self.scope();
            if scope.jumps { &mut scope.tangled } else { &mut scope.straight }.extend(steps);
        }
        Ok(self.leave_scope())
    }

    pub(super) fn scope(&mut self) -> &mut Scope {
        self.scopes.last_mut().expect("every statement is in a scope")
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

    /// The tables of the variables in scope, innermost first. A session's earlier inputs come last.
    fn tables(&self) -> impl Iterator<Item = &FxHashMap<Rc<str>, Binding>> {
        self.scopes.iter().rev().map(|scope| &scope.variables).chain([&self.memory.globals])
    }

    pub(super) fn lookup(&self, name: &Name) -> Option<Binding> {
        self.tables().find_map(|table| table.get(&name.key)).cloned()
    }

    /// The names of the variables in scope.
    pub(super) fn visible(&self) -> impl Iterator<Item = &str> {
        self.tables().flat_map(FxHashMap::values).map(|binding| &*self.program[binding.var].name)
    }

    /// Adds a variable to the innermost scope.
    pub(super) fn declare(
        &mut self,
        name: &Name,
        shape: Shape,
        declared: Declared,
    ) -> Lowered<Binding> {
        self.declare_in(self.scopes.len() - 1, name, shape, declared)
    }

    pub(super) fn declare_in(
        &mut self,
        home: usize,
        name: &Name,
        shape: Shape,
        declared: Declared,
    ) -> Lowered<Binding> {
        let locals: usize = self.scopes[1..].iter().map(|scope| scope.variables.len()).sum();
        if locals >= NESTING_LIMIT as usize {
            return self.refuse(name, &format!("is one more than {NESTING_LIMIT} local variables"));
        }
        // A session's Subs see a variable that is declared again, if their code still suits it.
        let suits = |earlier: &&Binding| {
            home == 0
                && earlier.declared == declared
                && !earlier.is_constant
                && !matches!(shape, Shape::Literal(_))
                && earlier.layout() == shape.layout()
        };
        let var = match self.memory.globals.get(&name.key).filter(suits) {
            Some(earlier) => earlier.var,
            None => self.program.variable(name.spelling.clone(), name.span, home == 0),
        };
        let binding = Binding { var, shape, declared, is_constant: false };
        self.note(name, name.span);
        match self.scopes[home].variables.insert(name.key.clone(), binding.clone()) {
            Some(earlier) => self.fail(twice("", name, self.declaration(earlier.var))),
            None => Ok(binding),
        }
    }

    /// Changes what is known of a variable that has just been declared.
    pub(super) fn rebind(&mut self, name: &Name, binding: Binding) {
        let mut tables = self.scopes.iter_mut().rev().map(|scope| &mut scope.variables);
        if let Some(known) = tables.find_map(|table| table.get_mut(&name.key)) {
            *known = binding;
        }
    }

    /// The scope in which a first assignment declares `name`. mcuBASIC has no suffixes, so a name
    /// with one can belong to its whole Sub or program, as it does in other BASICs.
    pub(super) fn home(&self, name: &Name) -> usize {
        match name.suffix() {
            Declared::Any => self.scopes.iter().rposition(|scope| !scope.is_open).unwrap_or(0),
            // A Sub has one scope for its parameters, and then one for its body.
            _ => 2 * usize::from(self.frame.is_some()),
        }
    }

    /// The step that gives a variable of the innermost scope its first value.
    pub(super) fn initialise(&mut self, binding: &Binding, value: Expr, span: Span) -> Step {
        let overtaken = self.scopes.len() == 1 && !self.awaited.is_empty();
        let may_be_skipped = overtaken || self.resumes();
        let scope = self.scope();
        if !(may_be_skipped || scope.jumps || scope.conditions > 0) {
            return Step::Declare(binding.var, value);
        }
        scope.hoisted.push((binding.var, binding.blank(span)));
        Step::Do(build::set(binding.var, value, span))
    }

    /// The label `name` of this scope or one round it, within the same Sub.
    pub(super) fn label(&mut self, name: &Name) -> Lowered<Label> {
        let outermost = usize::from(self.frame.is_some());
        for scope in self.scopes[outermost..].iter_mut().rev() {
            if let Some(&(label, place)) = scope.labels.get(&name.key) {
                scope.jumps = true;
                self.note(name, place);
                return Ok(label);
            }
        }
        self.fail(self.unreachable_label(name))
    }

    pub(super) fn unreachable_label(&self, name: &Name) -> Diagnostic {
        let labels = &self.tree.labels;
        match labels.iter().find(|label| label.key == name.key) {
            Some(label) => Diagnostic::error(name.span, format!("`GoTo` cannot reach {name}"))
                .with_label(label.span, "it is in another scope")
                .with_help("`GoTo` can leave a block, but cannot enter one or leave a Sub"),
            None => Diagnostic::error(name.span, format!("there is no label {name}"))
                .with_suggestion(&name.spelling, labels.iter().map(|label| &label.spelling)),
        }
    }

    pub(super) fn undeclared(&self, name: &Name) -> Diagnostic {
        let error = Diagnostic::error(name.span, format!("{name} is not declared"));
        match (self.ended.get(&name.key), self.habits.global(name)) {
            (_, Some(span)) if self.frame.is_some() => error
                .with_label(span, "this one comes after the Sub")
                .with_help("a Sub sees only the variables that are declared above it"),
            (Some(&span), _) => error
                .with_label(span, "this one ended with its block")
                .with_help(format!("put `Dim {}` before that block", name.spelling)),
            (None, Some(span)) => error.with_label(span, "it gets its first value only here"),
            (None, None) => advise(error, name, self.visible()),
        }
    }
}

impl Shape {
    fn layout(&self) -> Option<&Layout> {
        if let Self::Array(layout) = self { Some(layout) } else { None }
    }
}

impl Binding {
    /// How its items lie, if it is declared as an array.
    pub fn layout(&self) -> Option<&Layout> {
        self.shape.layout()
    }

    /// What it holds if its declaration is skipped.
    pub fn blank(&self, span: Span) -> Expr {
        let zero = || build::integer(0, span);
        match self.layout() {
            Some(layout) => {
                build::primitive(Primitive::Make(layout.outermost()), [zero(), zero()], span)
            }
            None => blank(self.declared, span),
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
