//! Lowers calls. A name is sought among the program's Subs, then its imports, the board's SVCs and
//! the built-in functions, so that nothing Smidge adds can break a program that has the same name.

use super::scope::{Binding, Shape, advise};
use super::sub::Signature;
use super::value::{Effect, Type, Value};
use super::{Lowered, Lowerer, build, library};
use crate::basic::naming::{basic_spelling, same_name};
use crate::basic::syntax::{Declared, Expression, Form, Name};
use crate::basic::vocabulary;
use crate::board::{Entry, Service};
use crate::diagnostic::Diagnostic;
use crate::ir::{Expr, Node};
use crate::source::Span;

/// What a name can call.
pub enum Callee {
    Sub(Signature),
    Library(library::Export),
    Service(Entry<Service>),
    /// Its result has the type of its arms, which a library procedure would mix with other calls'.
    Iif,
    /// A literal time is converted here, so that `Sleep 0.5` needs no floats.
    Sleep,
}

impl Lowerer<'_> {
    pub(super) fn callee(&mut self, name: &Name) -> Lowered<Option<Callee>> {
        Ok(Some(if let Some(sub) = self.memory.subs.get(&name.key) {
            Callee::Sub(sub.clone())
        } else if let Some(export) = self.imported(name)? {
            Callee::Library(export)
        } else if let Some(service) = self.service(name) {
            Callee::Service(service)
        } else if same_name("iif", name) {
            Callee::Iif
        } else if same_name("sleep", name) {
            Callee::Sleep
        } else {
            return Ok(self.standard(name)?.map(Callee::Library));
        }))
    }

    pub(super) fn call(
        &mut self,
        name: &Name,
        arguments: &[Expression],
        span: Span,
    ) -> Lowered<Value> {
        match self.callee(name)? {
            Some(Callee::Sub(sub)) => self.call_sub(sub, name, arguments, span),
            Some(Callee::Library(export)) => self.call_export(&export, name, arguments, span),
            Some(Callee::Service(service)) => {
                self.check_arity(name, service.item.arity.into(), arguments, None)?;
                self.call_service(&service, arguments, span)
            }
            Some(Callee::Iif) => {
                self.check_arity(name, 3, arguments, None)?;
                self.iif(&arguments[0], &arguments[1], &arguments[2])
            }
            Some(Callee::Sleep) => {
                self.check_arity(name, 1, arguments, None)?;
                self.sleep(&arguments[0], span)
            }
            None => {
                let error = self.uncallable(name);
                self.fail(error)
            }
        }
    }

    /// The value of a name that is no variable and has no brackets after it, such as `Rnd` or `Pi`.
    pub(super) fn bare_call(&mut self, name: &Name) -> Lowered<Value> {
        // A variable that is out of reach must not quietly become the built-in of its name.
        let has_ended = self.ended.contains_key(&name.key);
        let is_variable = has_ended || self.habits.global(name).is_some();
        let callee = self.callee(name)?;
        let is_callable = callee.is_some();
        match callee {
            Some(Callee::Sub(sub)) if sub.heading.stands_alone() => {
                return self.call_sub(sub, name, &[], name.span);
            }
            Some(Callee::Library(export)) if export.stands_alone(name) && !is_variable => {
                return self.call_export(&export, name, &[], name.span);
            }
            _ => {}
        }
        if !is_variable && let Some(pin) = self.context.name_pin(&name.key, name.span) {
            return Ok(Value::constant(pin, name.span));
        }
        // `Input` and the like give way only to a variable that has been declared.
        match self.standard(name)?.filter(|export| export.is_board_constant() && !has_ended) {
            Some(constant) if constant.stands_alone(name) => {
                self.call_export(&constant, name, &[], name.span)
            }
            _ if is_callable && !is_variable => self.needs_brackets(name),
            _ => self.fail(self.undeclared(name)),
        }
    }

    fn needs_brackets<T>(&mut self, name: &Name) -> Lowered<T> {
        let error = Diagnostic::error(name.span, format!("{name} is not a variable"));
        self.fail(error.with_help(format!("to call it, write `{}(...)`", name.spelling)))
    }

    fn uncallable(&mut self, name: &Name) -> Diagnostic {
        if let Some(binding) = self.lookup(name) {
            let what = if binding.layout().is_some() { "a Sub" } else { "a Sub or an array" };
            return Diagnostic::error(name.span, format!("{name} is a variable, not {what}"))
                .with_label(self.declaration(binding.var), "it is declared here");
        }
        if self.ended.contains_key(&name.key) || self.habits.global(name).is_some() {
            return self.undeclared(name);
        }
        let error = Diagnostic::error(
            name.span,
            format!("there is no Sub, function, SVC or array called {name}"),
        );
        if let Some(library) = self.libraries().exporting(|export| same_name(export, name)) {
            let import = format!("it needs `Import {}`", library.replace(' ', "."));
            return advise(error.with_help(import), name, [""; 0]);
        }
        let services = self.services().map(|service| basic_spelling(&service.item.name));
        let shelves = self.memory.imports.iter().chain(&self.memory.standard);
        let own = self.memory.subs.values().map(|sub| &*sub.heading.name.spelling);
        // Only a long name is near enough to a keyword to have been meant as one.
        let keywords = vocabulary::words().filter(|word| word.len() > 3);
        let known = own.chain(self.visible()).map(String::from).chain(keywords.map(String::from));
        advise(
            error,
            name,
            known.chain(services).chain(shelves.flat_map(library::Shelf::spellings)),
        )
    }

    fn check_arity(
        &mut self,
        name: &Name,
        arity: usize,
        arguments: &[Expression],
        definition: Option<Span>,
    ) -> Lowered<()> {
        if arguments.len() == arity {
            return Ok(());
        }
        let plural = if arity == 1 { "" } else { "s" };
        let message = format!("{name} takes {arity} argument{plural}, not {}", arguments.len());
        let error = Diagnostic::error(name.span, message);
        self.fail(
            definition.into_iter().fold(error, |e, span| e.with_label(span, "it is defined here")),
        )
    }

    fn call_sub(
        &mut self,
        sub: Signature,
        name: &Name,
        arguments: &[Expression],
        span: Span,
    ) -> Lowered<Value> {
        let heading = sub.heading.clone();
        self.check_arity(name, heading.parameters.len(), arguments, Some(heading.name.span))?;
        let mut lowered = Vec::new();
        for (parameter, argument) in heading.parameters.iter().zip(arguments) {
            let is_either = matches!(&argument.form, Form::Name(name)
                if matches!(self.lookup(name), Some(Binding { shape: Shape::Either, .. })));
            let is_call = matches!(&argument.form, Form::Apply(..));
            lowered.push(match (parameter.is_array, self.whole_array(argument)) {
                (true, Some(array)) => array,
                (is_array, None) if !is_array || is_either || is_call => {
                    let value = self.expression(argument)?;
                    self.check_type(value, parameter.declared, is_array)?
                }
                (_, array) => {
                    let (wanted, found) = match array {
                        Some(_) => ("a single value", "an array"),
                        None => ("an array", "a single value"),
                    };
                    let message = format!("{name} takes {wanted} here, not {found}");
                    let error = Diagnostic::error(argument.span, message);
                    let hint = "an array parameter has `()` after its name";
                    return self.fail(error.with_label(parameter.name.span, hint));
                }
            });
        }
        let call = Node::Call(self.refer(sub, name.span).into(), lowered);
        Ok(Value::declared(call.at(span), heading.result, Effect::Acts))
    }

    /// The Sub converts its arguments, but a string for a number is best refused where it stands.
    fn check_type(&mut self, value: Value, declared: Declared, is_array: bool) -> Lowered<Expr> {
        match declared {
            _ if is_array => Ok(value.stored()),
            Declared::Any | Declared::Boolean => Ok(value.stored()),
            Declared::Text => self.text(value),
            _ => self.number(value),
        }
    }

    /// The Sub, if `argument` is the name of one.
    pub(super) fn named_sub(&self, argument: &Expression) -> Option<Signature> {
        let Form::Name(name) = &argument.form else { return None };
        self.memory.subs.get(&name.key).cloned()
    }

    fn iif(&mut self, condition: &Expression, yes: &Expression, no: &Expression) -> Lowered<Value> {
        let condition = self.expression(condition)?;
        let (yes, no) = (self.expression(yes)?, self.expression(no)?);
        let known = match (yes.known, no.known) {
            _ if yes.is_integer() && no.is_integer() => Type::Integer,
            (Type::Text, Type::Text) => Type::Text,
            _ => Type::Unknown,
        };
        let arms = yes.effect.max(no.effect);
        let effect = condition.effect.max(arms);
        let mut parts = [self.truth(condition)?, yes.stored(), no.stored()];
        let mut bindings = Vec::new();
        if arms != Effect::Inert {
            parts = parts.map(|part| self.ahead(part, &mut bindings));
        }
        let [test, yes, no] = parts;
        Ok(Value { expr: build::bind(bindings, build::branch(test, yes, no)), known, effect })
    }

    fn sleep(&mut self, seconds: &Expression, span: Span) -> Lowered<Value> {
        let seconds = self.expression(seconds)?;
        let sleep = match seconds.literal().filter(|literal| literal.abs() < 1e6) {
            Some(literal) => {
                let milliseconds = build::integer((literal * 1000.0).round() as i32, span);
                self.routine("sleep-at-least-1-ms", vec![milliseconds], span)?
            }
            None => {
                let seconds = self.number(seconds)?;
                self.routine("sleep-seconds", vec![seconds], span)?
            }
        };
        Ok(Value::acting(build::sequence([sleep, build::integer(0, span)], span), Type::Integer))
    }
}
