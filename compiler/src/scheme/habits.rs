//! Warns of habits from other languages that are valid Scheme, but do not do what was meant.

use rustc_hash::{FxHashMap, FxHashSet};
use smidge_bytecode::standard::{register, service};

use super::expander::Expander;
use super::scope::Owner;
use crate::analysis::wrapping_clock;
use crate::diagnostic::Diagnostic;
use crate::ir::{Constant, Expr, Lambda, Node, Primitive, Var};

/// The procedures whose argument at this index is a port.
const PORT_ARGUMENTS: &[(&str, usize)] =
    &[("display", 1), ("write", 1), ("write-string", 1), ("write-char", 1), ("newline", 0)];

impl Expander<'_> {
    /// Looks over the expanded program.
    pub fn warn_of_habits(&mut self) {
        let mut warnings = self.discarded_promises();
        warnings.extend(self.uncalled_sketch_procedures());
        for statement in &self.program.body {
            statement.each(&mut |part| {
                warnings.extend(named_level(part));
                warnings.extend(self.pin_compared_with_number(part));
                warnings.extend(self.constant_for_port(part));
                warnings.extend(self.arithmetic_on_clock(part));
            });
        }
        warnings.sort_by_key(|warning| warning.span.map(|span| span.start));
        warnings.dedup_by_key(|warning| warning.span);
        self.context.diagnostics.append(&mut warnings);
    }

    /// The arguments of `expression`, if it calls the built-in procedure `name`.
    fn call_of<'e>(&self, expression: &'e Expr, name: &str) -> Option<&'e [Expr]> {
        let (var, arguments) = expression.call()?;
        self.is_library_variable(var, name).then_some(arguments)
    }

    /// The program's top-level procedures.
    fn procedures(&self) -> impl Iterator<Item = (Var, &Lambda)> {
        self.program.body.iter().filter_map(|statement| match &statement.node {
            Node::Define(var, value) => Some((*var, value.lambda()?)),
            _ => None,
        })
    }

    /// `(delay 1000)` where nothing takes the value. That includes the end of a procedure whose own
    /// value nothing takes.
    fn discarded_promises(&self) -> Vec<Diagnostic> {
        let mut discarded: Vec<&Expr> = self.program.body.iter().collect();
        let (mut uses, mut has_promise) = (FxHashMap::<Var, usize>::default(), false);
        for statement in &self.program.body {
            statement.each(&mut |part| has_promise |= self.call_of(part, "%delay").is_some());
        }
        if !has_promise {
            return Vec::new();
        }
        for statement in &self.program.body {
            statement.each(&mut |part| match &part.node {
                Node::Sequence(steps) => discarded.extend(steps.iter().rev().skip(1)),
                Node::Get(var) => *uses.entry(*var).or_default() += 1,
                _ => {}
            });
        }
        let mut procedures: FxHashMap<_, _> = self.procedures().collect();
        let mut warnings = Vec::new();
        while let Some(expression) = discarded.pop() {
            let mut tails = Vec::new();
            expression.tails(&mut |tail| tails.push(tail));
            for expression in tails {
                if self.call_of(expression, "%delay").is_some() {
                    let message =
                        "`delay` does not wait: it makes a promise, which is thrown away here";
                    let help = "(sleep-ms 1000) waits for a second";
                    warnings.push(Diagnostic::warning(expression.span, message).with_help(help));
                } else if let Some((var, _)) = expression.call() {
                    let left = uses.entry(var).or_default();
                    *left = left.saturating_sub(1);
                    if *left == 0 {
                        discarded.extend(procedures.remove(&var).map(|lambda| &lambda.body));
                    }
                }
            }
        }
        warnings
    }

    fn uncalled_sketch_procedures(&self) -> Vec<Diagnostic> {
        let mut uncalled: FxHashSet<Var> = (self.procedures())
            .filter(|(var, lambda)| {
                matches!(&*self.program[*var].name, "setup" | "loop")
                    && lambda.parameters.is_empty()
                    && self.owner_of(*var) == Some(Owner::Program)
            })
            .map(|(var, _)| var)
            .collect();
        for statement in &self.program.body {
            if uncalled.is_empty() || self.may_define_at_run_time(statement) {
                return Vec::new();
            }
            statement.mentions(&mut |var| {
                if statement.defined() != Some(var) {
                    uncalled.remove(&var);
                }
            });
        }
        let warning = |var: Var| {
            let variable = &self.program[var];
            Diagnostic::warning(variable.span, format!("nothing calls `{}`", variable.name))
                .with_help(
                    "a program runs from top to bottom; end it with (setup) (do () (#f) (loop))",
                )
        };
        uncalled.into_iter().map(warning).collect()
    }

    fn pin_compared_with_number(&self, expression: &Expr) -> Option<Diagnostic> {
        let operands = match &expression.node {
            Node::Primitive(Primitive::Eq | Primitive::Eqv, operands) => operands,
            _ => {
                ["=", "eq?", "eqv?", "equal?"].iter().find_map(|it| self.call_of(expression, it))?
            }
        };
        let reads_pin = |operand: &Expr| {
            matches!(operand.node, Node::Primitive(Primitive::Service(service::DIGITAL_READ), _))
        };
        (operands.iter().any(reads_pin) && operands.iter().any(|it| it.integer().is_some())).then(
            || {
                Diagnostic::warning(
                    expression.span,
                    "`digital-read` gives #t or #f, never a number",
                )
                .with_help("test it by itself, as in (if (digital-read pin) ...)")
            },
        )
    }

    fn arithmetic_on_clock(&self, expression: &Expr) -> Option<Diagnostic> {
        let operands = match &expression.node {
            Node::Primitive(Primitive::Add | Primitive::Subtract | Primitive::Compare(_), it) => it,
            _ => ["+", "-", "<", ">", "<=", ">="]
                .iter()
                .find_map(|it| self.call_of(expression, it))?,
        };
        let clock = operands.iter().find_map(wrapping_clock)?;
        let help = "(ticks-between earlier later) is the time between two readings, and \
                    (ticks-after reading time) is a later one";
        let message = format!("this goes wrong when {clock}");
        Some(Diagnostic::warning(expression.span, message).with_help(help))
    }

    fn constant_for_port(&self, expression: &Expr) -> Option<Diagnostic> {
        let (name, port) = PORT_ARGUMENTS
            .iter()
            .find_map(|(name, index)| Some((name, self.call_of(expression, name)?.get(*index)?)))?;
        port.constant().map(|_| {
            Diagnostic::warning(
                port.span,
                format!("`{name}` takes a port here, and this is not one"),
            )
            .with_help("to print several things, write (format #t \"~a ~a\" first second)")
        })
    }
}

/// A symbol or a string as a pin's level.
fn named_level(expression: &Expr) -> Option<Diagnostic> {
    let Node::Primitive(
        Primitive::Service(service::DIGITAL_WRITE) | Primitive::SetRegister(register::LED),
        operands,
    ) = &expression.node
    else {
        return None;
    };
    let level = operands.last()?;
    let (Constant::Symbol(text) | Constant::String(text)) = level.constant()? else { return None };
    let message = format!("`{text}` sets the pin high here, as does anything but #f and 0");
    Some(
        Diagnostic::warning(level.span, message)
            .with_help("write #t or #f, or `high` or `low` unquoted"),
    )
}
