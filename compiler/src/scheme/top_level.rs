//! Expands the top level of a program or of a user's library into the program's body.
//!
//! A definition hides an import throughout, which keeps both cheap. Only where the program may use
//! the name before it defines it, or assigns it without a definition, does its variable start out
//! with the imported value. The libraries never see either change.

use rustc_hash::{FxHashMap, FxHashSet};

use super::body::Item;
use super::effort::Work;
use super::expander::{Expander, Result};
use super::reader::Manner;
use super::scope::{Binding, Export, Owner, ScopeId};
use super::syntax::Syntax;
use super::unbound::each_certain;
use crate::diagnostic::Diagnostic;
use crate::ir::{Expr, Node, Var};
use crate::source::{FileId, Span};

/// A form's IR, and the variable and span of the definition that it is the value of.
type Statement = (Option<(Var, Span)>, Expr);

/// The variables that the forms so far may have used.
#[derive(Default)]
struct Reach {
    reached: FxHashSet<Var>,
    /// What each procedure mentions, until that procedure is reached.
    waiting: FxHashMap<Var, Vec<Var>>,
}

impl Reach {
    fn add(&mut self, (definition, value): &Statement) {
        let mut mentioned = Vec::new();
        value.mentions(&mut |var| mentioned.push(var));
        if let Some((var, _)) = definition
            && value.is_procedure()
            && !self.reached.contains(var)
        {
            self.waiting.entry(*var).or_default().append(&mut mentioned);
        }
        while let Some(var) = mentioned.pop() {
            self.reached.insert(var);
            mentioned.extend(self.waiting.remove(&var).unwrap_or_default());
        }
    }
}

impl Expander<'_> {
    /// Expands and links the program in `file`.
    pub fn whole_program(&mut self, file: FileId) -> Result<()> {
        let scope = self.program_scope(Owner::Program);
        let forms = self.read(file, Manner::Plain)?;
        self.top_level(&forms, scope)?;
        self.warn_of_habits();
        self.publish(scope);
        self.link_arithmetic()?;
        self.link()?;
        self.link_after_program()?;
        self.report_unbound()
    }

    /// Appends what `forms` do, at the top level `scope`, to the program.
    pub fn top_level(&mut self, forms: &[Syntax], scope: ScopeId) -> Result<()> {
        let mut items = Vec::new();
        for form in forms {
            self.work = Work::default();
            self.scan(std::slice::from_ref(form), scope, &mut items)?;
        }
        let (unbound, steps) = (self.unbound.len(), self.steps.as_ref().map_or(0, Vec::len));
        let mut statements = self.statements(&items, scope)?;
        self.late_binding = (self.unbound.len() > unbound || self.uses_everyday)
            && self.world.scopes.owner(scope) == Some(Owner::Program)
            && statements.iter().any(|(_, value)| self.may_define_at_run_time(value));
        // Either changes what names meant in the forms that were expanded before it was known.
        if self.late_binding || !self.stand_ins.is_empty() {
            self.unbound.truncate(unbound);
            self.steps.iter_mut().for_each(|all| all.truncate(steps));
            statements = self.statements(&items, scope)?;
            self.late_binding = false;
        }
        for var in std::mem::take(&mut self.stand_ins) {
            self.start_as_import(var)?;
        }
        self.append(statements, scope)
    }

    /// Whether `value` mentions what lets `eval` reach the program's variables.
    pub fn may_define_at_run_time(&self, value: &Expr) -> bool {
        let mut found = false;
        value.mentions(&mut |var| {
            found |= ["load", "interaction-environment"]
                .iter()
                .any(|it| self.is_library_variable(var, it));
        });
        found
    }

    fn statements(&mut self, items: &[Item], scope: ScopeId) -> Result<Vec<Statement>> {
        for item in items.iter().rev() {
            if let Item::Rebinding(name, earlier, _) = item {
                self.world.scopes.bindings(scope).insert(name.clone(), *earlier);
            }
        }
        let mut statements = Vec::new();
        for item in items {
            self.work = Work::default();
            match item {
                Item::Definition(var, value, span) => {
                    statements.push((Some((*var, *span)), self.value_of(*var, value, scope)?));
                }
                Item::Expression(form) => statements.push((None, self.expression(form, scope)?)),
                Item::Rebinding(name, _, later) => {
                    self.world.scopes.bindings(scope).insert(name.clone(), *later);
                }
            }
        }
        Ok(statements)
    }

    fn append(&mut self, statements: Vec<Statement>, scope: ScopeId) -> Result<()> {
        let mut reach = Reach::default();
        let mut body = Vec::new();
        for statement in statements {
            reach.add(&statement);
            let (definition, value) = statement;
            self.check_order(&value, scope)?;
            let Some((var, span)) = definition else {
                body.push(value);
                continue;
            };
            if reach.reached.contains(&var) && !self.world.defined.contains(&var) {
                self.start_as_import(var)?;
            }
            let is_first = self.world.defined.insert(var);
            let node = if is_first { Node::Define } else { Node::Set };
            body.push(node(var, Box::new(value)).at(span));
        }
        self.program.body.append(&mut body);
        Ok(())
    }

    /// Gives `var` the value of the import that it hides, if there is one, before the top level
    /// runs.
    fn start_as_import(&mut self, var: Var) -> Result<bool> {
        let global = &self.world.globals[&var];
        let place = Export { scope: global.scope, name: global.name.clone() };
        let span = self.program[var].span;
        let import = match self.imported(&place, &mut Vec::new())? {
            Some(Binding::Variable(import)) => import,
            Some(Binding::Operation(index)) => self.wrapper(index, span)?,
            _ => return Ok(false),
        };
        self.world.defined.insert(var);
        self.program.body.push(Node::Define(var, Box::new(Node::Get(import).at(span))).at(span));
        Ok(true)
    }

    /// Refuses `value` if it is certain to use a variable of `scope` that has no value yet.
    fn check_order(&mut self, value: &Expr, scope: ScopeId) -> Result<()> {
        let mut early = Vec::new();
        each_certain(value, &mut |part| {
            if let Node::Get(var) | Node::Set(var, _) = part.node
                && self.world.globals.get(&var).is_some_and(|global| global.scope == scope)
            {
                early.push((var, part.span));
            }
        });
        for (var, span) in early {
            if self.world.defined.contains(&var) || self.start_as_import(var)? {
                continue;
            }
            let global = self.world.globals[&var].clone();
            let error = if global.value.is_some() {
                let message = format!("`{}` is used before it is defined", global.name.text());
                let definition = self.program[var].span;
                Diagnostic::error(span, message).with_label(definition, "it is defined here")
            } else {
                self.unbound_name(&global.name, span, scope)?
            };
            return self.refuse(error);
        }
        Ok(())
    }
}
