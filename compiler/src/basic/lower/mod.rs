//! Lowers the syntax tree to the IR, resolving and checking names on the way.
//!
//! Top-level variables and Subs become globals, all other variables are bound by `Let`, and all
//! control flow is `Labels` and `Goto`. No Sub captures a variable, so nothing here allocates but
//! `Dim` of an array.

mod board;
mod build;
mod call;
mod control;
mod expression;
mod operator;
mod scope;
mod statement;
mod sub;
mod value;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::syntax::{self, Name};
use crate::diagnostic::Diagnostic;
use crate::ir::{self, Expr, Node};
use crate::scheme::Runtime;
use crate::source::Span;
use crate::{Context, Failed};

type Lowered<T> = Result<T, Failed>;

/// The IR of `tree`, with the parts of the run-time library that it names.
pub fn program(tree: &syntax::Program, context: &mut Context) -> Lowered<ir::Program> {
    let mut lowerer = Lowerer {
        tree,
        context,
        runtime: Runtime::new("smidge internal basic"),
        program: ir::Program { wrapping: true, ..ir::Program::default() },
        scopes: Vec::new(),
        ended: FxHashMap::default(),
        subs: FxHashMap::default(),
        awaited: FxHashSet::default(),
        loops: Vec::new(),
        frame: None,
        explicit: false,
    };
    lowerer.announce_subs()?;
    let top_level = lowerer.top_level()?;
    let Lowerer { mut program, runtime, .. } = lowerer;
    program.body.extend(top_level);
    runtime.finish(&mut program, context)?;
    Ok(program)
}

struct Lowerer<'a> {
    tree: &'a syntax::Program,
    context: &'a mut Context,
    runtime: Runtime,
    /// Until the top level is lowered, its body holds only the Subs' definitions.
    program: ir::Program,
    /// The scopes round the current statement; the first is the top level.
    scopes: Vec<scope::Scope>,
    /// Where variables were declared whose scopes have ended.
    ended: FxHashMap<Rc<str>, Span>,
    subs: FxHashMap<Rc<str>, sub::Signature<'a>>,
    /// The Subs that have been used but whose text is still to come.
    awaited: FxHashSet<ir::Var>,
    /// The loops round the current statement, innermost last.
    loops: Vec<control::Exit>,
    /// The Sub round the current statement.
    frame: Option<sub::Frame>,
    /// `Option Explicit` is on.
    explicit: bool,
}

impl Lowerer<'_> {
    fn fail<T>(&mut self, error: Diagnostic) -> Lowered<T> {
        Err(self.context.fail(error))
    }

    /// Refuses `name`, which `complaint` follows in the message.
    fn refuse<T>(&mut self, name: &Name, complaint: &str) -> Lowered<T> {
        self.fail(Diagnostic::error(name.span, format!("{name} {complaint}")))
    }

    /// The run-time library's export `name`.
    fn export(&mut self, name: &str, span: Span) -> Lowered<Expr> {
        Ok(Node::Get(self.runtime.get(name, &mut self.program, self.context)?).at(span))
    }

    /// A call of the run-time library's procedure `name`.
    fn routine(&mut self, name: &str, arguments: Vec<Expr>, span: Span) -> Lowered<Expr> {
        Ok(Node::Call(self.export(name, span)?.into(), arguments).at(span))
    }

    /// Arranges for `value` to be computed among `bindings`, and gives what reads it back.
    fn ahead(&mut self, value: Expr, bindings: &mut Vec<(ir::Var, Expr)>) -> Expr {
        if matches!(value.node, Node::Constant(_)) {
            return value;
        }
        let span = value.span;
        let temporary = self.program.variable("%value", span, false);
        bindings.push((temporary, value));
        Node::Get(temporary).at(span)
    }
}
