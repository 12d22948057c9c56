//! Expands the built-in definitions that a program needs, and no others, into
//! [`Program::library`](crate::ir::Program::library).

use rustc_hash::FxHashSet;

use super::expander::{Expander, Result, branch};
use super::library::LibraryName;
use super::scope::{Binding, Owner};
use super::world::Global;
use crate::Numbers;
use crate::ir::{Expr, Node, Var};
use crate::source::Span;

impl Expander<'_> {
    /// The procedure or variable `name` of a built-in library.
    pub fn library_variable(&mut self, library: &str, name: &str, span: Span) -> Result<Var> {
        match self.library_binding(&library.into(), name, span)? {
            Binding::Variable(var) => Ok(var),
            Binding::Operation(index) => self.wrapper(index, span),
            _ => self.fail(span, format!("`{name}` of ({library}) is not a variable")),
        }
    }

    /// A call of the procedure `name` of a built-in library.
    pub fn call_library(
        &mut self,
        library: &str,
        name: &str,
        arguments: Vec<Expr>,
        span: Span,
    ) -> Result<Node> {
        let operator = Node::Get(self.library_variable(library, name, span)?);
        Ok(Node::Call(Box::new(operator.at(span)), arguments))
    }

    fn library_binding(
        &mut self,
        library: &LibraryName,
        name: &str,
        span: Span,
    ) -> Result<Binding> {
        let exports = self.built_in_exports(library, span)?;
        if let Some(export) = exports.get(&self.world.names.intern(name))
            && let Some(binding) = self.exported(export, &mut Vec::new())?
        {
            return Ok(binding);
        }
        self.fail(span, format!("{library} does not export `{name}`"))
    }

    /// Whether `var` is the built-in definition called `name`.
    pub fn is_library_variable(&self, var: Var, name: &str) -> bool {
        self.owner_of(var) == Some(Owner::BuiltIn) && *self.program[var].name == *name
    }

    /// Installs the numeric tower if the program has it.
    pub fn link_arithmetic(&mut self) -> Result<()> {
        if self.context.options.numbers == Numbers::Full {
            let nowhere = self.world.nowhere;
            let handler = self.library_variable("smidge internal tower", "%arithmetic", nowhere)?;
            self.program.arithmetic = Some(handler);
        }
        Ok(())
    }

    /// Adds to the program's library what the program mentions and has not been given.
    pub fn link(&mut self) -> Result<()> {
        let mut roots = Vec::from_iter(self.program.arithmetic);
        for expression in &self.program.body {
            expression.mentions(&mut |var| roots.push(var));
        }
        let definitions = self.definitions(roots, |this, var| {
            this.owner_of(var) == Some(Owner::BuiltIn) && !this.world.defined.contains(&var)
        })?;
        self.world.defined.extend(definitions.iter().map(|(var, _)| var));
        self.program.library.extend(definitions);
        Ok(())
    }

    /// Ends a linked program with a call of `%after-program`, if a library in it may set that.
    pub fn link_after_program(&mut self) -> Result<()> {
        let span = self.world.nowhere;
        let hook = self.library_variable("smidge internal finish", "%after-program", span)?;
        if self.world.defined.contains(&hook) {
            let get = || Node::Get(hook).at(span);
            let call = Node::Call(Box::new(get()), Vec::new()).at(span);
            self.program.body.push(branch(get(), call, Expr::unspecified(span), span));
        }
        Ok(())
    }

    /// The definitions of the `wanted` globals that `roots` lead to.
    pub fn definitions(
        &mut self,
        mut roots: Vec<Var>,
        wanted: impl Fn(&Self, Var) -> bool,
    ) -> Result<Vec<(Var, Expr)>> {
        let (mut seen, mut definitions) = (FxHashSet::default(), Vec::new());
        while let Some(var) = roots.pop() {
            if let Some(Global { value: Some(syntax), scope, .. }) = self.world.globals.get(&var)
                && seen.insert(var)
                && wanted(self, var)
            {
                let (syntax, scope, work) =
                    (syntax.clone(), *scope, std::mem::take(&mut self.work));
                let value = self.value_of(var, &syntax, scope)?;
                self.work = work;
                value.mentions(&mut |mentioned| roots.push(mentioned));
                definitions.push((var, value));
            }
        }
        Ok(definitions)
    }
}
