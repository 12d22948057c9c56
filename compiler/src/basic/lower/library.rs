//! Calls of Scheme's procedures: the built-in functions, `(smidge board)` and what is imported.
//!
//! A built-in function takes and gives BASIC's own values. What any other procedure gives is
//! converted: a boolean to -1 or 0, a character to a string, and no value to 0.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::call::Callee;
use super::sub::Signature;
use super::value::{Effect, Type, Value};
use super::{Lowered, Lowerer, build};
use crate::basic::naming;
use crate::basic::syntax::{Action, Declared, Expression, Form, Name};
use crate::diagnostic::Diagnostic;
use crate::ir::argument_counts;
use crate::ir::{self, Expr, Lambda, Node};
use crate::scheme::{Library, Offer};
use crate::source::Span;

/// The library of the built-in functions.
pub const FUNCTIONS: &str = "smidge internal basic-functions";

/// What a library calls a parameter that is a procedure without parameters.
const THUNK: &str = "thunk";

/// A library, with its exports under the keys that BASIC asks for.
#[derive(Clone)]
pub struct Shelf {
    library: Library,
    origin: Origin,
    /// What `As` has put before its names.
    prefix: String,
    exports: Rc<FxHashMap<String, Vec<Rc<str>>>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Origin {
    BuiltIn,
    Board,
    Imported,
}

/// What a name means in a library.
pub struct Export {
    name: Rc<str>,
    origin: Origin,
    offer: Offer,
}

impl Shelf {
    fn new(library: Library, origin: Origin, prefix: Option<&Name>) -> Self {
        let prefix = prefix.map(|prefix| format!("{}.", prefix.spelling)).unwrap_or_default();
        let mut exports: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for name in library.names().filter(|name| !name.starts_with(['%', '$'])) {
            for key in naming::keys(name) {
                exports.entry(naming::letters(&prefix) + &key).or_default().push(name.clone());
            }
        }
        Self { library, origin, prefix, exports: exports.into() }
    }

    /// How a program would spell each of its names.
    pub fn spellings(&self) -> impl Iterator<Item = String> {
        let names = self.exports.values().flatten();
        names.map(|name| self.prefix.clone() + &naming::basic_spelling(name))
    }
}

impl Export {
    fn is_value(&self) -> bool {
        self.offer.var.is_some() && self.offer.clauses.is_empty()
    }

    pub fn is_board_constant(&self) -> bool {
        self.origin == Origin::Board && self.is_value()
    }

    /// Whether `name` without brackets means its value, or a call without arguments.
    pub fn stands_alone(&self, name: &Name) -> bool {
        let takes_nothing = self.offer.clauses.iter().any(|clause| clause.shape.takes(0));
        (self.is_value() || takes_nothing) && self.name.ends_with('$') == name.key.ends_with('$')
    }
}

impl Lowerer<'_> {
    /// Carries out every `Import`, wherever it stands.
    pub(super) fn import_all(&mut self) -> Lowered<()> {
        for statement in &self.tree.statements {
            let Action::Import(import) = &statement.action else { continue };
            let library = self.libraries().import(&import.parts, statement.span)?;
            let shelf = Shelf::new(library, Origin::Imported, import.prefix.as_ref());
            self.memory.imports.insert(0, shelf);
        }
        Ok(())
    }

    /// What the latest `Import` that has `name` means by it.
    pub(super) fn imported(&mut self, name: &Name) -> Lowered<Option<Export>> {
        self.find(self.memory.imports.clone(), name)
    }

    /// The built-in function or the procedure of `(smidge board)` called `name`.
    pub(super) fn standard(&mut self, name: &Name) -> Lowered<Option<Export>> {
        if self.memory.standard.is_empty() {
            for (library, origin) in [(FUNCTIONS, Origin::BuiltIn), ("smidge board", Origin::Board)]
            {
                let library = self.libraries().built_in(library)?;
                self.memory.standard.push(Shelf::new(library, origin, None));
            }
        }
        self.find(self.memory.standard.clone(), name)
    }

    fn find(&mut self, shelves: Vec<Shelf>, name: &Name) -> Lowered<Option<Export>> {
        let key = naming::letters(&name.key);
        for Shelf { library, origin, exports, .. } in shelves {
            let candidates =
                exports.get(&key).into_iter().flatten().filter(|_| !name.is_register());
            if let Some(best) = candidates.max_by_key(|export| naming::fit(export, name))
                && let Some(offer) = self.libraries().offer(&library, best, name.span)?
            {
                return Ok(Some(Export { name: best.clone(), origin, offer }));
            }
        }
        Ok(None)
    }

    pub(super) fn call_export(
        &mut self,
        export: &Export,
        name: &Name,
        arguments: &[Expression],
        span: Span,
    ) -> Lowered<Value> {
        let Offer { var, clauses, .. } = &export.offer;
        if let Some(var) = *var {
            self.note(name, self.declaration(var));
            if export.is_value() && span == name.span {
                return self.result(export, Node::Get(var).at(span), Effect::Inert);
            }
        }
        let clause = clauses.iter().find(|clause| clause.shape.takes(arguments.len()));
        if clause.is_none() && !clauses.is_empty() {
            let shapes: Vec<_> = clauses.iter().map(|clause| clause.shape).collect();
            let counts = argument_counts(&shapes);
            return self.refuse(name, &format!("takes {counts}, not {}", arguments.len()));
        }
        if export.origin == Origin::BuiltIn
            && let Some((routine, operands)) = self.one_character(&export.name, arguments)?
        {
            let operands = operands.iter().map(|it| self.export_argument(Origin::BuiltIn, it));
            let operands = operands.collect::<Lowered<_>>()?;
            let call = self.routine_of(FUNCTIONS, routine, operands, span)?;
            return self.result(export, call, Effect::Acts);
        }
        let mut lowered = Vec::new();
        for (index, argument) in arguments.iter().enumerate() {
            let parameter = clause.and_then(|clause| clause.parameters.get(index));
            lowered.push(match parameter.is_some_and(|parameter| **parameter == *THUNK) {
                true => self.thunk(argument)?,
                false => self.export_argument(export.origin, argument)?,
            });
        }
        let call = self.libraries().call(&export.offer, lowered, span)?;
        self.result(export, call, Effect::Acts)
    }

    /// A program walks through a string with `Mid$(text, at, 1)`, and often wants only its `Asc`.
    /// If the built-in `function` is called so, gives a routine that copies nothing, and its operands.
    fn one_character<'e>(
        &mut self,
        function: &str,
        arguments: &'e [Expression],
    ) -> Lowered<Option<(&'static str, &'e [Expression])>> {
        Ok(match (function, arguments) {
            ("mid$", [_, _, Expression { form: Form::Integer(1), .. }]) => {
                Some(("%character", &arguments[..2]))
            }
            ("asc", [Expression { form: Form::Apply(name, inner), .. }])
                if self.lookup(name).is_none() =>
            {
                match self.callee(name)? {
                    Some(Callee::Library(it))
                        if it.origin == Origin::BuiltIn && *it.name == *"mid$" =>
                    {
                        self.one_character("mid$", inner)?.map(|(_, operands)| ("%code", operands))
                    }
                    _ => None,
                }
            }
            _ => None,
        })
    }

    fn result(&mut self, export: &Export, expr: Expr, effect: Effect) -> Lowered<Value> {
        let span = expr.span;
        let (expr, known) = match export.origin {
            Origin::BuiltIn if export.name.ends_with('?') => (expr, Type::Truth),
            Origin::BuiltIn if export.name.ends_with('$') => (expr, Type::Text),
            Origin::BuiltIn => (expr, Type::Unknown),
            _ if export.name.ends_with('?') => (build::not(build::not(expr)), Type::Truth),
            _ => (self.routine("from-scheme", vec![expr], span)?, Type::Unknown),
        };
        Ok(Value { expr, known, effect })
    }

    /// A comparison, `True` and `False` go to an imported procedure as Scheme's booleans.
    fn export_argument(&mut self, origin: Origin, argument: &Expression) -> Lowered<Expr> {
        if let Some(array) = self.whole_array(argument) {
            return Ok(array);
        }
        if let Some(name) = argument.name()
            && origin != Origin::BuiltIn
            && self.lookup(name).is_none()
        {
            match self.callee(name)? {
                Some(Callee::Sub(sub)) if !sub.heading.stands_alone() => {
                    return self.adapted(sub, origin, argument.span);
                }
                Some(Callee::Library(
                    export @ Export { offer: Offer { var: Some(var), .. }, .. },
                )) if origin == Origin::Imported && !export.stands_alone(name) => {
                    return Ok(Node::Get(var).at(argument.span));
                }
                _ => {}
            }
        }
        let value = self.expression(argument)?;
        Ok(if origin == Origin::Imported { value.expr } else { value.stored() })
    }

    fn thunk(&mut self, argument: &Expression) -> Lowered<Expr> {
        let error =
            Diagnostic::error(argument.span, "expected the name of a Sub without parameters");
        match self.named_sub(argument) {
            Some(sub) if sub.heading.parameters.is_empty() => Ok(self.refer(sub, argument.span)),
            Some(sub) => {
                self.fail(error.with_label(sub.heading.name.span, "this one has parameters"))
            }
            None => self.fail(error),
        }
    }

    /// `sub` as a procedure that takes Scheme's values, and gives a boolean if it is declared to.
    fn adapted(&mut self, sub: Signature, origin: Origin, span: Span) -> Lowered<Expr> {
        let heading = sub.heading.clone();
        let procedure = self.refer(sub, span);
        let is_test = heading.result == Declared::Boolean;
        if origin != Origin::Imported || heading.parameters.is_empty() && !is_test {
            return Ok(procedure);
        }
        let parameters = heading.parameters.iter();
        let parameters: Vec<ir::Var> = parameters
            .map(|it| self.program.variable(it.name.spelling.clone(), span, false))
            .collect();
        let convert = |&var: &_| self.routine("from-scheme", vec![Node::Get(var).at(span)], span);
        let arguments = parameters.iter().map(convert).collect::<Lowered<_>>()?;
        let call = Node::Call(procedure.into(), arguments).at(span);
        let body = Value::declared(call, heading.result, Effect::Acts).expr;
        let name = Some(heading.name.spelling.clone());
        Ok(Node::Lambda(Lambda { name, parameters, rest: None, body, span }.into()).at(span))
    }
}
