//! Finds the definitions among a sequence of forms, in a body or at a top level.
//!
//! All are found before any value is expanded, so that each is in scope throughout.

use rustc_hash::FxHashSet;

use super::expander::{Expander, Head, Result, sequence};
use super::forms::{Form, Use};
use super::scope::{Binding, Export, Owner, ScopeId};
use super::syntax::{Identifier, Syntax};
use super::unbound::each_certain;
use super::world::Dialect;
use crate::diagnostic::Diagnostic;
use crate::ir::{Constant, Expr, Node, Var};
use crate::source::Span;

/// What is left to do for a form once the definitions are known.
pub enum Item {
    /// A variable, its value and the whole definition's span.
    Definition(Var, Syntax, Span),
    /// An expression.
    Expression(Syntax),
    /// From here on, a name of a top level that meant the first binding means the second.
    Rebinding(Identifier, Binding, Binding),
}

impl Expander<'_> {
    /// The IR of a procedure's or a `let`'s body.
    pub fn body(&mut self, forms: &[Syntax], span: Span, outer: ScopeId) -> Result<Expr> {
        let scope = self.world.scopes.inside(outer);
        let mut items = Vec::new();
        self.scan(forms, scope, &mut items)?;

        let (mut bindings, mut expressions) = (Vec::new(), Vec::new());
        for item in &items {
            match item {
                Item::Definition(var, value, span) => {
                    if !expressions.is_empty() {
                        let effects = sequence(std::mem::take(&mut expressions), *span);
                        bindings.push((self.temporary(*span), effects));
                    }
                    bindings.push((*var, self.value_of(*var, value, scope)?));
                }
                Item::Expression(syntax) => expressions.push(self.expression(syntax, scope)?),
                Item::Rebinding(..) => {}
            }
        }
        if expressions.is_empty() && !bindings.is_empty() && !self.is_microscheme(span) {
            return self.fail(span, "this body needs an expression after its definitions");
        }
        self.warn_of_early_uses(&bindings);
        let body = sequence(expressions, span);
        Ok(if bindings.is_empty() { body } else { Node::Letrec(bindings, Box::new(body)).at(span) })
    }

    /// Warns where a value of a `letrec` needs a variable that is set only after it.
    pub fn warn_of_early_uses(&mut self, bindings: &[(Var, Expr)]) {
        let mut unset: FxHashSet<_> = bindings.iter().map(|(var, _)| *var).collect();
        for (var, value) in bindings {
            each_certain(value, &mut |part| {
                if let Some(early) = part.variable().filter(|early| unset.remove(early)) {
                    let message =
                        format!("`{}` is used before it is defined", self.program[early].name);
                    self.context.diagnostics.push(Diagnostic::warning(part.span, message));
                }
            });
            unset.remove(var);
        }
    }

    /// The IR of the value that `var` is bound to. A procedure takes the variable's name.
    pub fn value_of(&mut self, var: Var, value: &Syntax, scope: ScopeId) -> Result<Expr> {
        let mut value = self.expression(value, scope)?;
        let clauses = match &mut value.node {
            Node::Lambda(lambda) => std::slice::from_mut(&mut **lambda),
            Node::CaseLambda(clauses) => clauses,
            _ => &mut [],
        };
        for clause in clauses {
            clause.name = Some(self.program[var].name.clone());
        }
        Ok(value)
    }

    /// Binds in `scope` what `forms` define, and adds what is left to do to `items`.
    pub fn scan(&mut self, forms: &[Syntax], scope: ScopeId, items: &mut Vec<Item>) -> Result<()> {
        forms
            .iter()
            .try_for_each(|form| self.nested(form.span, |this| this.scan_form(form, scope, items)))
    }

    fn scan_form(&mut self, syntax: &Syntax, scope: ScopeId, items: &mut Vec<Item>) -> Result<()> {
        let (syntax, head) = self.early_head(syntax, scope)?;
        if let Some(forms) = self.loaded_forms(&syntax, scope, items)? {
            return self.scan(&forms, scope, items);
        }
        let Head::Form(form) = head else {
            items.push(Item::Expression(syntax));
            return Ok(());
        };
        let form = self.use_of(form, &syntax, scope)?;
        let owner = self.world.scopes.owner(scope);
        match form.form {
            Form::Define => self.define(&form, items),
            Form::DefineSyntax | Form::DefineMacro => {
                let (name, binding) = self.macro_definition(&form)?;
                self.note_macro(binding, &form);
                self.bind_defined(&name, binding, form.span, scope, items)
            }
            Form::DefineRecordType => {
                let definitions = self.record_definitions(&form)?;
                self.scan(&definitions, scope, items)
            }
            Form::Begin | Form::Include | Form::IncludeCi | Form::CondExpand => {
                let forms = self.spliced(&form)?;
                self.scan(&forms, scope, items)
            }
            Form::Import if owner.is_some() => self.import_form(&form),
            Form::DefineLibrary if matches!(owner, Some(Owner::Program | Owner::Session)) => {
                self.define_library(&syntax)
            }
            _ => {
                items.push(Item::Expression(syntax.clone()));
                Ok(())
            }
        }
    }

    fn define(&mut self, form: &Use, items: &mut Vec<Item>) -> Result<()> {
        let Use { span, scope, .. } = *form;
        let (target, value) = match form.operands {
            [target] if self.is_microscheme(span) && target.identifier().is_some() => {
                (target.clone(), Syntax::literal(Constant::UNSPECIFIED, span))
            }
            _ => self.defined_value(form)?,
        };
        let name = self.required_name(form, &target)?;
        let is_top_level = self.world.scopes.owner(scope).is_some();
        let previous = self.world.scopes.get(scope).bindings.get(name).copied();
        let var = match previous {
            Some(Binding::Variable(var)) if self.may_redefine(scope) => var,
            Some(Binding::Variable(_)) if self.world.dialect == Dialect::Microscheme => {
                let assignment = vec![self.core("set!", span), target.clone(), value];
                items.push(Item::Expression(Syntax::list(assignment, span)));
                return Ok(());
            }
            _ => {
                let var = match is_top_level {
                    true => self.bind_global(Export { scope, name: name.clone() }, target.span),
                    false => self.bind_local(name, target.span, scope),
                };
                self.replace(name, previous, Binding::Variable(var), target.span, scope, items)?;
                var
            }
        };
        if let Some(global) = self.world.globals.get_mut(&var) {
            global.value = Some(value.clone());
        }
        items.push(Item::Definition(var, value, span));
        Ok(())
    }

    /// The name that a definition binds and its value; `(define (f x) ...)` is of a `lambda`.
    pub fn defined_value(&mut self, form: &Use) -> Result<(Syntax, Syntax)> {
        let [target, rest @ ..] = form.operands else { return self.malformed(form, form.span) };
        if let (Some(_), [value]) = (target.identifier(), rest) {
            return Ok((target.clone(), value.clone()));
        }
        let (mut target, mut rest) = (target.clone(), rest.to_vec());
        while let ([name, parameters @ ..], tail) = target.spine()
            && !rest.is_empty()
        {
            let formals = Syntax::dotted(parameters.to_vec(), tail.cloned(), target.span);
            rest.splice(..0, [self.core("lambda", form.span), formals]);
            (target, rest) = (name.clone(), vec![Syntax::list(rest, form.span)]);
        }
        match <[Syntax; 1]>::try_from(rest) {
            Ok([value]) => Ok((target, value)),
            Err(_) => self.malformed(form, form.span),
        }
    }

    fn may_redefine(&self, scope: ScopeId) -> bool {
        self.world.scopes.owner(scope).is_some_and(|owner| owner != Owner::BuiltIn)
    }

    fn bind_defined(
        &mut self,
        name: &Identifier,
        binding: Binding,
        span: Span,
        scope: ScopeId,
        items: &mut Vec<Item>,
    ) -> Result<()> {
        let previous = self.world.scopes.bindings(scope).insert(name.clone(), binding);
        self.replace(name, previous, binding, span, scope, items)
    }

    /// Accounts for the binding that a definition at `span` has taken the place of.
    fn replace(
        &mut self,
        name: &Identifier,
        previous: Option<Binding>,
        binding: Binding,
        span: Span,
        scope: ScopeId,
        items: &mut Vec<Item>,
    ) -> Result<()> {
        let Some(previous) = previous else { return Ok(()) };
        if self.may_redefine(scope) {
            items.push(Item::Rebinding(name.clone(), previous, binding));
            return Ok(());
        }
        let mut error = Diagnostic::error(span, format!("`{}` is defined twice", name.text()));
        if let Binding::Variable(var) = previous {
            let first = self.program[var].span;
            error = error.with_label(first, "it is first defined here");
        }
        self.refuse(error)
    }
}
