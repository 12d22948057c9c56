//! Warns of habits from Arduino and other BASICs that compile here, but do not do what was meant.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use smidge_bytecode::standard::{register, service};

use super::Lowerer;
use super::value::{Type, Value};
use crate::analysis::wrapping_clock;
use crate::basic::naming::letters;
use crate::basic::syntax::{Action, Name, Program, Target};
use crate::diagnostic::Diagnostic;
use crate::ir::{Node, Primitive, Var};
use crate::source::Span;

/// The Subs that another system would call by itself.
const ENTRY_POINTS: &[&str] = &["setup", "main", "mainloop", "loop"];

/// What has been seen of the program so far.
#[derive(Default)]
pub struct Habits {
    /// Where each top-level variable is first named, even if that is still to come.
    globals: FxHashMap<Rc<str>, Span>,
    used_subs: FxHashSet<Var>,
    /// The variables that are given a *level*: a value that is -1 or 0, such as a pin's.
    levels: FxHashSet<Var>,
    /// The variables that are given anything that could be 1.
    numbers: FxHashSet<Var>,
    /// The comparisons with 1 of a level, or of a variable that may hold only levels.
    comparisons: Vec<(Option<Var>, Span)>,
}

fn is_level(value: &Value) -> bool {
    use Primitive::{GetRegister, Service};
    value.known == Type::Truth
        || matches!(
            value.expr.node,
            Node::Primitive(
                Service(service::DIGITAL_READ | service::SERIAL_READY) | GetRegister(register::LED),
                _
            )
        )
}

impl Habits {
    pub fn of(tree: &Program) -> Self {
        let mut globals = FxHashMap::default();
        for statement in &tree.statements {
            let targets = match &statement.action {
                Action::Assign(target, _) | Action::LineInput(_, target) => {
                    std::slice::from_ref(target)
                }
                Action::Unpack(targets, _) | Action::Input(_, targets) | Action::Read(targets) => {
                    targets
                }
                _ => &[],
            };
            let assigned = targets.iter().filter(|it| it.indices.is_none());
            let mut names: Vec<_> = assigned.map(|Target { name, .. }| name).collect();
            if let Action::Declare(declarations) = &statement.action {
                names.extend(declarations.iter().map(|declaration| &declaration.name));
            }
            for name in names {
                globals.entry(name.key.clone()).or_insert(name.span);
            }
        }
        Self { globals, ..Self::default() }
    }

    /// Where the top level declares `name`, whether before or after the current statement.
    pub fn global(&self, name: &Name) -> Option<Span> {
        self.globals.get(&name.key).copied()
    }

    pub fn uses(&mut self, sub: Var) {
        self.used_subs.insert(sub);
    }

    pub fn assign(&mut self, var: Var, value: &Value) {
        if is_level(value) {
            self.levels.insert(var);
        } else if !matches!(value.expr.integer(), Some(-1 | 0)) {
            self.numbers.insert(var);
        }
    }

    /// Notes a comparison by `=` or `<>`.
    pub fn compare(&mut self, left: &Value, right: &Value, span: Span) {
        for (value, other) in [(left, right), (right, left)] {
            let var = value.expr.variable().filter(|_| !is_level(value));
            if other.expr.integer() == Some(1) && (is_level(value) || var.is_some()) {
                self.comparisons.push((var, span));
            }
        }
    }
}

impl Lowerer<'_> {
    /// Called when a first assignment declares `name`.
    pub(super) fn warn_of_later_global(&mut self, name: &Name) {
        let Some(global) = self.habits.global(name).filter(|_| self.frame.is_some()) else {
            return;
        };
        let message = format!("this makes a local {name}, so the top-level one does not change");
        let help = format!(
            "to share it, declare it above the Sub; for a local, write `Dim {}`",
            name.spelling
        );
        let warning = Diagnostic::warning(name.span, message).with_help(help);
        self.warn(warning.with_label(global, "that one is declared only here, after the Sub"));
    }

    /// Called for a comparison by order. Sums and differences wrap as the clocks do, and are right.
    pub(super) fn warn_of_clocks(&mut self, left: &Value, right: &Value, span: Span) {
        if let Some(clock) = wrapping_clock(&left.expr).or(wrapping_clock(&right.expr)) {
            let help = "compare a difference, as in `$TICK - started >= 500`";
            let message = format!("this goes wrong when {clock}");
            self.warn(Diagnostic::warning(span, message).with_help(help));
        }
    }

    pub(super) fn warn_of_levels(&mut self) {
        for (var, span) in std::mem::take(&mut self.habits.comparisons) {
            let Habits { levels, numbers, .. } = &self.habits;
            if var.is_none_or(|var| levels.contains(&var) && !numbers.contains(&var)) {
                let message = "this value is never 1: true, and a high pin, are -1";
                let help = "compare it with `High` or `Low`, or use it as the condition itself";
                self.warn(Diagnostic::warning(span, message).with_help(help));
            }
        }
    }

    pub(super) fn warn_of_idle_subs(&mut self) {
        for statement in &self.tree.statements {
            let Action::Sub(sub) = &statement.action else { continue };
            let name = &sub.heading.name;
            if ENTRY_POINTS.contains(&&*letters(&name.key))
                && !self.habits.used_subs.contains(&self.memory.subs[&name.key].var)
            {
                let help = "a program runs from its top, so call it there; `Do` ... `Loop` repeats";
                let warning = Diagnostic::warning(name.span, format!("nothing calls {name}"));
                self.warn(warning.with_help(help));
            }
        }
    }
}
