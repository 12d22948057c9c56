//! Lowers the syntax tree to the IR, resolving and checking names on the way.
//!
//! Top-level variables and Subs become globals, all other variables are bound by `Let`, and all
//! control flow is `Labels` and `Goto`. No Sub captures a variable, so only arrays, strings and
//! catching errors allocate.

mod array;
mod assignment;
mod board;
mod build;
mod call;
mod constant;
mod control;
mod declaration;
mod expression;
mod habits;
mod input;
mod library;
mod operator;
mod print;
mod scope;
mod statement;
mod sub;
mod trap;
mod value;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::syntax::{self, Expression, Name};
use crate::diagnostic::Diagnostic;
use crate::ir::{self, Constant, Expr, Node};
use crate::scheme::{Libraries, Runtime};
use crate::source::Reference;
use crate::source::Span;
use crate::{Context, Failed, Numbers};

type Lowered<T> = Result<T, Failed>;

/// The library of what the statements and operators need beyond the VM's instructions.
const SUPPORT: &str = "smidge internal basic";

/// The IR of `tree`, with the parts of the libraries that it names.
pub fn program(
    tree: &syntax::Program,
    context: &mut Context,
    references: &mut Vec<Reference>,
) -> Lowered<ir::Program> {
    let mut lowerer = Lowerer::new(tree, Memory::default(), context, references);
    lowerer.body()?;
    lowerer.warn_of_idle_subs();
    lowerer.libraries().link()?;
    lowerer.libraries().finish()?;
    Ok(lowerer.program)
}

/// The IR of a session's input, which ends with its `value`, and what the next input starts from.
pub fn piece(
    tree: &syntax::Program,
    value: Option<&Expression>,
    memory: Memory,
    context: &mut Context,
) -> Lowered<(ir::Program, Memory)> {
    let (earlier, mut references) = (memory.variables.len() as u32, Vec::new());
    let mut lowerer = Lowerer::new(tree, memory, context, &mut references);
    lowerer.forget_traps()?;
    lowerer.body()?;
    let value = value.map(|value| lowerer.shown(value)).transpose()?;
    lowerer.program.body.push(value.unwrap_or(Expr::unspecified(tree.end)));
    lowerer.libraries().link()?;
    let Lowerer { mut program, mut memory, mut scopes, .. } = lowerer;
    for form in &mut program.body {
        if let Node::Define(var, value) = &mut form.node
            && var.0 < earlier
        {
            form.node = Node::Set(*var, value.take().into());
        }
    }
    memory.globals.extend(scopes.remove(0).variables);
    memory.variables.clone_from(&program.variables);
    memory.labels = program.labels;
    Ok((program, memory))
}

/// What outlasts one input of a session.
#[derive(Clone, Default)]
pub struct Memory {
    runtime: Runtime,
    /// The variables of the earlier inputs' IR.
    variables: Vec<ir::Variable>,
    /// How many labels they have used.
    labels: u32,
    /// The top-level names of the earlier inputs.
    globals: FxHashMap<Rc<str>, scope::Binding>,
    subs: FxHashMap<Rc<str>, sub::Signature>,
    imports: Vec<library::Shelf>,
    /// The built-in functions and `(smidge board)`, once a name has been sought there.
    standard: Vec<library::Shelf>,
    /// The items of every `Data`, and the global that holds them if there are any.
    data: (Vec<Constant>, Option<ir::Var>),
    /// `Option Explicit` is on.
    explicit: bool,
    /// Something catches errors.
    catches: bool,
}

impl Memory {
    /// The keys of the Subs and Functions.
    pub fn subs(&self) -> impl Iterator<Item = &str> {
        self.subs.keys().map(|key| &**key)
    }

    /// Whether `name` is a Sub, and not a Function.
    pub fn is_plain_sub(&self, name: &Name) -> bool {
        self.subs.get(&name.key).is_some_and(|sub| !sub.heading.is_function)
    }

    /// The names that the inputs have declared or imported.
    pub fn names(&self) -> impl Iterator<Item = String> {
        let globals = self.globals.values().map(|binding| binding.var);
        let own = globals.chain(self.subs.values().map(|sub| sub.var));
        let imported = self.imports.iter().flat_map(library::Shelf::spellings);
        own.map(|var| self.variables[var.0 as usize].name.to_string()).chain(imported)
    }
}

struct Lowerer<'a> {
    tree: &'a syntax::Program,
    context: &'a mut Context,
    references: &'a mut Vec<Reference>,
    memory: Memory,
    /// Until the top level is lowered, its body holds only what must come before that: the bodies
    /// of imported libraries, and definitions such as those of Subs.
    program: ir::Program,
    /// The scopes round the current statement; the first is the top level.
    scopes: Vec<scope::Scope>,
    /// Where variables were declared whose scopes have ended.
    ended: FxHashMap<Rc<str>, Span>,
    /// The Subs whose text is still to come.
    unwritten: FxHashSet<ir::Var>,
    /// The Subs that were used before their text, until it ends.
    awaited: FxHashSet<ir::Var>,
    /// The loops round the current statement, innermost last.
    loops: Vec<control::Exit>,
    /// The Sub round the current statement.
    frame: Option<sub::Frame>,
    /// What `On Error` needs, if the current Sub or the top level has one.
    trap: Option<trap::Trap>,
    habits: habits::Habits,
}

impl<'a> Lowerer<'a> {
    fn new(
        tree: &'a syntax::Program,
        mut memory: Memory,
        context: &'a mut Context,
        references: &'a mut Vec<Reference>,
    ) -> Self {
        // The libraries must compute as the program does.
        context.options.numbers = Numbers::Small;
        let (variables, labels) = (std::mem::take(&mut memory.variables), memory.labels);
        Self {
            tree,
            context,
            references,
            memory,
            program: ir::Program { variables, labels, wrapping: true, ..ir::Program::default() },
            scopes: Vec::new(),
            ended: FxHashMap::default(),
            unwritten: FxHashSet::default(),
            awaited: FxHashSet::default(),
            loops: Vec::new(),
            frame: None,
            trap: None,
            habits: habits::Habits::of(tree),
        }
    }

    fn body(&mut self) -> Lowered<()> {
        self.import_all()?;
        self.announce_subs()?;
        self.gather_data()?;
        for (var, value) in self.set_trap(&self.tree.statements, self.tree.end)? {
            self.define(var, value);
        }
        let top_level = self.top_level()?;
        self.program.body.extend(top_level);
        self.warn_of_levels();
        Ok(())
    }

    /// What a REPL shows for `expression`, which may be a whole array.
    fn shown(&mut self, expression: &Expression) -> Lowered<Expr> {
        match self.whole_array(expression) {
            Some(array) => Ok(array),
            None => Ok(self.expression(expression)?.stored()),
        }
    }

    /// Gives a global its value before the top level runs.
    fn define(&mut self, var: ir::Var, value: Expr) {
        let span = value.span;
        self.program.body.push(Node::Define(var, value.into()).at(span));
    }

    fn libraries(&mut self) -> Libraries<'_> {
        self.memory.runtime.with(&mut self.program, self.context)
    }

    /// Notes that `name` is the one that is `defined` there.
    fn note(&mut self, name: &Name, defined: Span) {
        self.references.push(Reference { used: name.span, defined });
    }

    fn warn(&mut self, warning: Diagnostic) {
        self.context.diagnostics.push(warning);
    }

    fn fail<T>(&mut self, error: Diagnostic) -> Lowered<T> {
        Err(self.context.fail(error))
    }

    /// Refuses `name`, which `complaint` follows in the message.
    fn refuse<T>(&mut self, name: &Name, complaint: &str) -> Lowered<T> {
        self.fail(Diagnostic::error(name.span, format!("{name} {complaint}")))
    }

    /// A call of the procedure `name` of the [`SUPPORT`] library.
    fn routine(&mut self, name: &str, arguments: Vec<Expr>, span: Span) -> Lowered<Expr> {
        self.routine_of(SUPPORT, name, arguments, span)
    }

    fn routine_of(
        &mut self,
        library: &str,
        name: &str,
        arguments: Vec<Expr>,
        span: Span,
    ) -> Lowered<Expr> {
        let procedure = Node::Get(self.libraries().variable(library, name)?).at(span);
        Ok(Node::Call(procedure.into(), arguments).at(span))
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
