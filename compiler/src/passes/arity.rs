//! Reports calls of known procedures with the wrong number of arguments.
//!
//! The report lets a program hold such a call if it is never reached. So on the desktop it is an
//! error only where it must be reached, and elsewhere a warning; the VM faults if it runs.

use crate::analysis::Census;
use crate::diagnostic::Diagnostic;
use crate::ir::{Expr, Node, Program, Shape, Variable, argument_counts};
use crate::{Context, Failed};

pub fn check(program: &Program, census: &Census, context: &mut Context) -> Result<(), Failed> {
    let mut checker = Checker { program, census, context, outcome: Ok(()) };
    program.roots().for_each(|root| checker.visit(root, true));
    checker.outcome
}

struct Checker<'a> {
    program: &'a Program,
    census: &'a Census,
    context: &'a mut Context,
    outcome: Result<(), Failed>,
}

impl Checker<'_> {
    fn visit(&mut self, expr: &Expr, certain: bool) {
        match &expr.node {
            Node::Call(operator, arguments) => self.call(expr, operator, arguments.len(), certain),
            Node::If(test, yes, no) => {
                self.visit(test, certain);
                self.visit(yes, false);
                return self.visit(no, false);
            }
            _ => {}
        }
        let certain = certain && !expr.is_procedure() && !matches!(expr.node, Node::Labels(..));
        expr.children(|child| self.visit(child, certain));
    }

    fn call(&mut self, call: &Expr, operator: &Expr, given: usize, certain: bool) {
        let named = if let Node::Letrec(_, body) = &operator.node { body } else { operator };
        let Some(var) = named.variable() else { return };
        let clauses = match self.census.clauses.get(&var) {
            Some(clauses) => clauses,
            None if self.census[var].shape.is_some() => std::slice::from_ref(&var),
            None => return,
        };
        if clauses.iter().any(|&clause| self.census.takes(clause, given)) {
            return;
        }
        let shapes: Vec<Shape> = clauses.iter().filter_map(|&var| self.census[var].shape).collect();
        let Variable { name, span, .. } = &self.program[var];
        let message = format!("`{name}` takes {}, but is given {given}", argument_counts(&shapes));
        let mut report = if certain || !self.context.options.board.is_desktop() {
            self.outcome = Err(Failed);
            Diagnostic::error(call.span, message)
        } else {
            Diagnostic::warning(call.span, message)
        };
        if !self.context.sources.file(span.file).built_in && *span != operator.span {
            report = report.with_label(*span, "defined here");
        }
        self.context.diagnostics.push(report);
    }
}
