//! Reports calls of known procedures with the wrong number of arguments.
//!
//! The report lets a program hold such a call if it is never reached. So on the desktop it is an
//! error only where it must be reached, and elsewhere a warning; the VM faults if it runs.

use rustc_hash::FxHashMap;

use crate::analysis::Census;
use crate::diagnostic::Diagnostic;
use crate::ir::{Expr, Lambda, Node, Program, Shape, Var};
use crate::{Context, Failed};

pub fn check(program: &Program, context: &mut Context) -> Result<(), Failed> {
    let census = Census::of(program);
    let mut known: FxHashMap<Var, &Expr> =
        program.library.iter().map(|(var, value)| (*var, value)).collect();
    for root in program.roots() {
        root.each(&mut |expr| match &expr.node {
            Node::Define(var, value) => known.extend([(*var, &**value)]),
            Node::Let(bindings, _) | Node::Letrec(bindings, _) => {
                known.extend(bindings.iter().map(|(var, value)| (*var, value)));
            }
            _ => {}
        });
    }
    known.retain(|var, value| value.is_procedure() && !census[*var].assigned);
    let mut checker = Checker { program, known, context, outcome: Ok(()) };
    program.roots().for_each(|root| checker.visit(root, true));
    checker.outcome
}

struct Checker<'a> {
    program: &'a Program,
    known: FxHashMap<Var, &'a Expr>,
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
        let var = operator.variable();
        let procedure = var.and_then(|var| self.known.get(&var).copied()).unwrap_or(operator);
        let clauses = match &procedure.node {
            Node::Lambda(lambda) => std::slice::from_ref(&**lambda),
            Node::CaseLambda(clauses) => clauses,
            _ => return,
        };
        if clauses.iter().any(|clause| clause.shape().takes(given)) {
            return;
        }
        let name =
            var.map_or("this procedure".into(), |var| format!("`{}`", self.program[var].name));
        let message = format!("{name} takes {}, but is given {given}", counts(clauses));
        let mut report = if certain || !self.context.options.board.is_desktop() {
            self.outcome = Err(Failed);
            Diagnostic::error(call.span, message)
        } else {
            Diagnostic::warning(call.span, message)
        };
        if let Some(span) = var.map(|var| self.program[var].span)
            && !self.context.sources.file(procedure.span.file).built_in
            && span != operator.span
        {
            report = report.with_label(span, "defined here");
        }
        self.context.diagnostics.push(report);
    }
}

/// Such as "1 argument", "1 or 2 arguments" or "at least 2 arguments".
fn counts(clauses: &[Lambda]) -> String {
    let shapes: Vec<Shape> = clauses.iter().map(Lambda::shape).collect();
    let takes = |count: &usize| shapes.iter().any(|shape| shape.takes(*count));
    let most = shapes.iter().map(|shape| shape.required).max().unwrap_or(0);
    let mut fixed: Vec<usize> = (0..=most).filter(takes).collect();
    let mut least = takes(&(most + 1)).then_some(most + 1);
    while let Some(lower) = fixed.pop_if(|last| least == Some(*last + 1)) {
        least = Some(lower);
    }
    let noun = if least.or(fixed.last().copied()) == Some(1) { "argument" } else { "arguments" };
    let mut parts: Vec<String> = fixed.iter().map(usize::to_string).collect();
    parts.extend(least.map(|least| format!("at least {least}")));
    match parts.split_last() {
        None => "no number of arguments".into(),
        Some((only, [])) => format!("{only} {noun}"),
        Some((last, others)) => format!("{} or {last} {noun}", others.join(", ")),
    }
}
