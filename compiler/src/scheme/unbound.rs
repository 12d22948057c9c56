//! Reports names that have no binding.
//!
//! The report allows a program to hold an unbound name that it never reaches. So on a PC such a
//! name is a warning, and a fault if it is reached; it is an error if it is certain to be reached,
//! and always for a device.

use rustc_hash::FxHashSet;
use smidge_bytecode::FaultCode;

use super::expander::{Expander, Result};
use super::scope::ScopeId;
use super::syntax::Identifier;
use super::world::Dialect;
use crate::Failed;
use crate::diagnostic::{Diagnostic, Severity};
use crate::ir::{Constant, Expr, Node, Primitive};
use crate::source::Span;

/// How many names are reported before the rest are only counted.
const MOST_REPORTED: usize = 20;

/// A use of a name that has no binding.
pub struct Unbound {
    name: Identifier,
    span: Span,
    scope: ScopeId,
}

impl Expander<'_> {
    /// Notes a use of the unbound `name`, and gives the code that faults there.
    pub fn unbound(&mut self, name: &Identifier, span: Span, scope: ScopeId) -> Node {
        self.unbound.push(Unbound { name: name.clone(), span, scope });
        let code = Constant::Integer(FaultCode::UNBOUND.0.into());
        let arguments = [code, Constant::Symbol(name.text().clone())];
        Node::Primitive(Primitive::Fail, arguments.map(|it| Node::Constant(it).at(span)).into())
    }

    /// Reports each name noted so far, once.
    pub fn report_unbound(&mut self) -> Result<()> {
        let mut uses = std::mem::take(&mut self.unbound);
        if uses.is_empty() {
            return Ok(());
        }
        let mut certain = FxHashSet::default();
        for expression in &self.program.body {
            each_certain(expression, &mut |reached| {
                if let Node::Primitive(Primitive::Fail, arguments) = &reached.node {
                    certain.insert(arguments[0].span);
                }
            });
        }
        let on_device = !self.context.options.board.is_desktop();
        let is_error =
            |it: &Unbound| certain.contains(&it.span) || (on_device && !self.is_built_in(it.span));
        uses.sort_by_key(|it| !is_error(it));
        let errors = uses.iter().take_while(|it| is_error(it)).count();

        let mut names = FxHashSet::default();
        for (index, Unbound { name, span, scope }) in uses.iter().enumerate() {
            if names.insert(name.text()) && names.len() <= MOST_REPORTED {
                let severity = if index < errors { Severity::Error } else { Severity::Warning };
                let diagnostic = self.unbound_name(name, *span, *scope)?;
                self.context.diagnostics.push(Diagnostic { severity, ..diagnostic });
            }
        }
        if names.len() > MOST_REPORTED {
            let message = format!("{} more names are unbound", names.len() - MOST_REPORTED);
            self.context.diagnostics.push(Diagnostic::warning(None, message));
        }
        if errors > 0 { Err(Failed) } else { Ok(()) }
    }

    /// The error for an unbound `name`, with the import that it needs or the name that was meant.
    pub fn unbound_name(
        &mut self,
        name: &Identifier,
        span: Span,
        scope: ScopeId,
    ) -> Result<Diagnostic> {
        let error = Diagnostic::error(span, format!("unbound name `{}`", name.text()));
        if self.world.dialect == Dialect::Scheme
            && !self.is_built_in(span)
            && let Some(library) = self.library_exporting(name.plain())?
        {
            return Ok(error.with_help(format!("it needs (import {library})")));
        }
        // The user's own names come first, and a very short name is near too many of the others.
        let error = error.with_suggestion(name.text(), self.world.scopes.own_names(scope));
        if error.help.is_some() || name.text().len() < 3 {
            return Ok(error);
        }
        Ok(error.with_suggestion(name.text(), self.world.scopes.visible(scope)))
    }
}

/// Visits each part of `expression` that is evaluated whenever the whole is.
pub fn each_certain(expression: &Expr, visit: &mut impl FnMut(&Expr)) {
    visit(expression);
    match &expression.node {
        Node::If(test, ..) => each_certain(test, visit),
        _ if expression.is_procedure() => {}
        _ => expression.children(|child| each_certain(child, visit)),
    }
}
