//! Defines macros and applies them.

mod decode;
mod encode;
mod machine;
mod pattern;
mod procedural;
mod rules;
mod template;

use std::rc::Rc;

use super::expander::{Expander, Head, Result};
use super::forms::{Form, Use};
use super::scope::{Binding, ScopeId};
use super::syntax::{Identifier, Syntax};
use procedural::Procedural;
use rules::Rules;

/// A macro.
#[derive(Debug)]
pub enum Macro {
    /// One made by `syntax-rules`.
    Rules(Rules),
    /// One whose transformer is a procedure.
    Procedural(Box<Procedural>),
}

impl Expander<'_> {
    /// The name that a `define-syntax` or a `define-macro` binds, and its meaning.
    pub fn macro_definition(&mut self, form: &Use) -> Result<(Identifier, Binding)> {
        if form.form == Form::DefineMacro {
            let (name, procedure) = self.defined_value(form)?;
            let made = Procedural::new(form.form, procedure, form.scope);
            let name = self.required_name(form, &name)?.clone();
            return Ok((name, self.keep(Macro::Procedural(Box::new(made)))));
        }
        let [name, transformer] = form.operands else { return self.malformed(form, form.span) };
        Ok((self.required_name(form, name)?.clone(), self.transformer(transformer, form.scope)?))
    }

    /// The meaning that a transformer in `scope` gives to a keyword.
    pub fn transformer(&mut self, syntax: &Syntax, scope: ScopeId) -> Result<Binding> {
        let (syntax, head) = self.head(syntax, scope)?;
        if let Some(name) = syntax.identifier()
            && let Some(same @ (Binding::Form(_) | Binding::Macro(_))) = self.lookup(name, scope)?
        {
            return Ok(same);
        }
        let made = match head {
            Head::Form(form @ Form::SyntaxRules) => {
                let form = self.use_of(form, &syntax, scope)?;
                Macro::Rules(self.syntax_rules(&form)?)
            }
            Head::Form(
                style @ (Form::ExplicitRenaming | Form::SyntacticClosure | Form::ReverseClosure),
            ) => {
                let form = self.use_of(style, &syntax, scope)?;
                let [procedure] = form.operands else { return self.malformed(&form, form.span) };
                Macro::Procedural(Box::new(Procedural::new(style, procedure.clone(), scope)))
            }
            _ => {
                if let Some(name) = syntax.spine().0.first().and_then(Syntax::identifier)
                    && self.lookup(name, scope)?.is_none()
                {
                    let error = self.unbound_name(name, syntax.spine().0[0].span, scope)?;
                    return self.refuse(error);
                }
                let message = "a macro transformer belongs here";
                return self.refuse(Form::SyntaxRules.misused(syntax.span, message));
            }
        };
        Ok(self.keep(made))
    }

    fn keep(&mut self, made: Macro) -> Binding {
        self.world.macros.push(Rc::new(made));
        Binding::Macro(self.world.macros.len() - 1)
    }

    /// What the macro with this index makes of its use `syntax` in `scope`.
    pub fn transform(&mut self, index: usize, syntax: &Syntax, scope: ScopeId) -> Result<Syntax> {
        let output = match &*self.world.macros[index].clone() {
            Macro::Rules(rules) => self.apply_rules(rules, syntax, scope)?,
            Macro::Procedural(transformer) => self.apply_procedural(transformer, syntax, scope)?,
        };
        match output.excess() {
            Some(message) => self.beyond_limit(syntax.span, message),
            None => Ok(output),
        }
    }
}
