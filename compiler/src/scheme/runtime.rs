//! Lets another front end import libraries that are written in Scheme, and call their procedures.

use std::rc::Rc;

use smidge_bytecode::Type;

use super::expander::{Expander, Result, branch};
use super::library::built_in_libraries;
use super::scope::{Binding, Exports, ScopeId};
use super::syntax::Syntax;
use super::world::World;
use crate::Context;
use crate::board::Board;
use crate::ir::{Constant, Expr, Lambda, Node, Primitive, Program, Shape, Var};
use crate::source::Span;

/// The libraries that one program has asked for.
#[derive(Clone, Debug, Default)]
pub struct Runtime {
    world: World,
}

/// A [`Runtime`] at work on its program.
pub struct Libraries<'a>(Expander<'a>);

/// What a library offers.
#[derive(Clone, Debug)]
pub struct Library(Rc<Exports>);

/// One of a library's exports.
#[derive(Clone, Debug)]
pub struct Offer {
    binding: Binding,
    /// Its variable, unless it is a macro.
    pub var: Option<Var>,
    /// The ways to call it, if its definition shows it to be a procedure.
    pub clauses: Vec<Clause>,
}

/// One way to call a procedure.
#[derive(Clone, Debug)]
pub struct Clause {
    pub shape: Shape,
    /// The names of the required parameters.
    pub parameters: Vec<Rc<str>>,
}

impl Library {
    /// The names of its exports.
    pub fn names(&self) -> impl Iterator<Item = &Rc<str>> {
        self.0.keys().map(|name| name.text())
    }
}

impl Runtime {
    /// Goes on with `program`, which must be the same each time, or its next piece.
    pub fn with<'a>(
        &'a mut self,
        program: &'a mut Program,
        context: &'a mut Context,
    ) -> Libraries<'a> {
        Libraries(Expander::new(context, program, &mut self.world))
    }
}

impl Libraries<'_> {
    /// The global that one of Smidge's libraries exports as `name`.
    pub fn variable(&mut self, library: &str, name: &str) -> Result<Var> {
        self.0.library_variable(library, name, self.0.world.nowhere)
    }

    /// One of Smidge's libraries, whose name is written without parentheses.
    pub fn built_in(&mut self, library: &str) -> Result<Library> {
        self.0.built_in_exports(&library.into(), self.0.world.nowhere).map(Library)
    }

    /// The library that `span` names by these `parts`. A user's adds its body to the program's.
    pub fn import(&mut self, parts: &[String], span: Span) -> Result<Library> {
        let expander = &mut self.0;
        let parts = parts.iter().map(|part| Syntax::name(expander.world.names.intern(part), span));
        let (name, before) = (Syntax::list(parts.collect(), span), expander.program.body.len());
        let exports = expander.import_set(&name)?;
        expander.report_unbound()?;
        for form in &mut expander.program.body[before..] {
            restore_booleans(form, &expander.context.options.board);
        }
        Ok(Library(exports))
    }

    /// The first of Smidge's own public libraries with an export that `suits`, without parentheses.
    pub fn exporting(&mut self, suits: impl Fn(&str) -> bool) -> Option<String> {
        let is_public = |name: &String| {
            ["smidge ", "scheme base"].iter().any(|start| name.starts_with(start))
                && !["smidge internal", "smidge default"].iter().any(|it| name.starts_with(it))
        };
        built_in_libraries().into_iter().filter(is_public).find(|library| {
            self.built_in(library).is_ok_and(|library| library.names().any(|name| suits(name)))
        })
    }

    /// What `library` exports as `name`, unless that is one of Scheme's special forms or a register.
    pub fn offer(&mut self, library: &Library, name: &str, span: Span) -> Result<Option<Offer>> {
        let export = &library.0[&self.0.world.names.intern(name)];
        let (binding, var) = match self.0.exported(export, &mut Vec::new())? {
            Some(binding @ Binding::Variable(var)) => (binding, Some(var)),
            Some(binding @ Binding::Operation(index)) => {
                (binding, Some(self.0.wrapper(index, span)?))
            }
            Some(binding @ Binding::Macro(_)) => (binding, None),
            _ => return Ok(None),
        };
        let clauses = var.map(|var| self.clauses(var)).transpose()?.unwrap_or_default();
        Ok(Some(Offer { binding, var, clauses }))
    }

    /// Expands the definition of `var` only to look at it, so its warnings are left for later.
    fn clauses(&mut self, var: Var) -> Result<Vec<Clause>> {
        let reported = self.0.context.diagnostics.len();
        let definition = self.0.definitions(vec![var], |_, other| other == var)?.pop();
        self.0.context.diagnostics.truncate(reported);
        let program = &*self.0.program;
        let clause = |lambda: &Lambda| Clause {
            shape: lambda.shape(),
            parameters: lambda.parameters.iter().map(|&var| program[var].name.clone()).collect(),
        };
        Ok(match definition.map(|(_, value)| value.node) {
            Some(Node::Lambda(lambda)) => vec![clause(&lambda)],
            Some(Node::CaseLambda(lambdas)) => lambdas.iter().map(clause).collect(),
            _ => Vec::new(),
        })
    }

    /// A call of a procedure, or a use of a macro that sees constants as they are and other
    /// arguments as variables.
    pub fn call(&mut self, offer: &Offer, arguments: Vec<Expr>, span: Span) -> Result<Expr> {
        if let Some(var) = offer.var {
            return Ok(Node::Call(Node::Get(var).at(span).into(), arguments).at(span));
        }
        let expander = &mut self.0;
        let scope = expander.world.scopes.inside(ScopeId::CORE);
        let keyword = expander.world.names.intern("macro");
        expander.world.scopes.bindings(scope).insert(keyword.clone(), offer.binding);
        let (mut form, mut bindings) = (vec![Syntax::name(keyword, span)], Vec::new());
        for argument in arguments {
            form.push(match argument.node {
                Node::Constant(constant) => Syntax::literal(constant, argument.span),
                _ => {
                    let name = expander.world.names.intern(&format!("argument-{}", form.len()));
                    bindings.push((expander.bind_local(&name, span, scope), argument));
                    Syntax::name(name, span)
                }
            });
        }
        let mut expansion = expander.expression(&Syntax::list(form, span), scope)?;
        expander.report_unbound()?;
        restore_booleans(&mut expansion, &expander.context.options.board);
        Ok(expansion.site().bind(bindings, expansion))
    }

    /// Fills the program's library with what its body needs, and has not been given before.
    pub fn link(&mut self) -> Result<()> {
        self.0.link()?;
        for (_, value) in &mut self.0.program.library {
            restore_booleans(value, &self.0.context.options.board);
        }
        self.0.report_unbound()
    }

    /// Ends a linked program with what its libraries do after its last statement.
    pub fn finish(&mut self) -> Result<()> {
        self.0.link_after_program()
    }
}

/// In a wrapping image the board's booleans arrive as -1 and 0, and Scheme would take both as true.
fn restore_booleans(code: &mut Expr, board: &Board) {
    code.rewrite(&mut |expr| {
        let is_boolean = match expr.node {
            Node::Primitive(Primitive::GetRegister(index), _) => {
                board.registers().any(|it| it.index == index && it.item.holds == Type::Boolean)
            }
            Node::Primitive(Primitive::Service(index), _) => board.services().any(|it| {
                it.index == index
                    && (it.item.gives.types() == [Type::Boolean] || it.item.name.ends_with('?'))
            }),
            _ => false,
        };
        if is_boolean {
            let (site, span) = (expr.site(), expr.span);
            let is_zero =
                site.primitive(Primitive::Eq, [expr.take(), site.constant(Constant::Integer(0))]);
            *expr = branch(is_zero, Expr::boolean(false, span), Expr::boolean(true, span), span);
        }
    });
}
