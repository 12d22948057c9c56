//! Reading and assigning variables and registers.

use super::Use;
use crate::diagnostic::Diagnostic;
use crate::ir::{Expr, Node, Primitive};
use crate::scheme::expander::{Expander, Result};
use crate::scheme::scope::{Binding, Export, Owner, Resolution, ScopeId};
use crate::scheme::syntax::{Identifier, Syntax};
use crate::source::Span;

impl Expander<'_> {
    /// The value of `name`.
    pub fn reference(&mut self, name: &Identifier, span: Span, scope: ScopeId) -> Result<Node> {
        self.note(name, span, scope);
        let binding = match self.resolve(name, scope)? {
            Resolution::Own(binding) | Resolution::Outside(_, Some(binding)) => Some(binding),
            // A pin's name is in no library, so that it hides nothing.
            Resolution::Outside(place, None) => match self.context.name_pin(name.text(), span) {
                Some(pin) => return Ok(Node::Constant(pin)),
                None => self.awaited(place, span),
            },
        };
        let text = name.text();
        match binding {
            Some(Binding::Variable(var)) if self.is_everyday(name, scope)? => {
                self.everyday_reference(name, var, span)
            }
            Some(Binding::Variable(var)) => Ok(Node::Get(var)),
            Some(Binding::Operation(index)) => self.wrapper(index, span).map(Node::Get),
            Some(Binding::Register { index, read: true, .. }) => {
                Ok(Node::Primitive(Primitive::GetRegister(index), Vec::new()))
            }
            Some(Binding::Register { .. }) => {
                self.fail(span, format!("the register `{text}` is write-only"))
            }
            Some(Binding::Form(form)) => {
                self.refuse(form.misused(span, format!("`{text}` is syntax, not a value")))
            }
            Some(Binding::Macro(_)) => self.fail(span, format!("`{text}` is a macro, not a value")),
            None if self.late_binding => {
                self.evaluated(Syntax::name(name.clone(), span), Vec::new())
            }
            None => Ok(self.unbound(name, span, scope)),
        }
    }

    pub(super) fn assignment(
        &mut self,
        form: &Use,
        target: &Syntax,
        value: &Syntax,
    ) -> Result<Expr> {
        let name = self.required_name(form, target)?;
        self.note(name, target.span, form.scope);
        let binding = match self.resolve(name, form.scope)? {
            Resolution::Own(binding) => Some(binding),
            Resolution::Outside(place, None) => self.awaited(place, target.span),
            Resolution::Outside(place, Some(import)) => {
                Some(self.assignable(place, import, target)?)
            }
        };
        let value = self.expression(value, form.scope)?;
        let text = name.text();
        let node = match binding {
            Some(Binding::Variable(var)) => {
                self.assigned.insert(var);
                Node::Set(var, Box::new(value))
            }
            Some(Binding::Register { index, write: true, .. }) => {
                Node::Primitive(Primitive::SetRegister(index), vec![value])
            }
            Some(Binding::Register { .. }) => {
                return self.fail(target.span, format!("the register `{text}` is read-only"));
            }
            Some(_) => return self.fail(target.span, format!("`{text}` is not a variable")),
            None if self.late_binding => self.evaluated(target.clone(), vec![value])?,
            None => {
                let fault = self.unbound(name, target.span, form.scope);
                Node::Sequence(vec![value, fault.at(target.span)])
            }
        };
        Ok(node.at(form.span))
    }

    /// Reads `name` in the interaction environment, or assigns it if there is a value.
    fn evaluated(&mut self, name: Syntax, mut value: Vec<Expr>) -> Result<Node> {
        let procedure = if value.is_empty() { "%late-ref" } else { "%late-set!" };
        value.insert(0, self.quote(&name)?);
        self.call_library("smidge internal environments", procedure, value, name.span)
    }

    /// In a session, the global that a later input may define for an unbound name.
    fn awaited(&mut self, place: Export, span: Span) -> Option<Binding> {
        (self.world.scopes.owner(place.scope) == Some(Owner::Session))
            .then(|| Binding::Variable(self.bind_global(place, span)))
    }

    /// What an assignment to the imported name `target` changes.
    fn assignable(&mut self, place: Export, import: Binding, target: &Syntax) -> Result<Binding> {
        let is_built_in = match import {
            Binding::Variable(var) => self.owner_of(var) == Some(Owner::BuiltIn),
            Binding::Operation(_) => true,
            _ => return Ok(import),
        };
        match self.world.scopes.owner(place.scope) {
            Some(Owner::BuiltIn) => Ok(import),
            Some(Owner::Program | Owner::Session) if is_built_in => {
                let var = self.bind_global(place, target.span);
                self.stand_ins.push(var);
                Ok(Binding::Variable(var))
            }
            _ => {
                let message = format!("`{target}` is imported, so it cannot be assigned");
                let help = "have its library export a procedure that sets it";
                self.refuse(Diagnostic::error(target.span, message).with_help(help))
            }
        }
    }
}
