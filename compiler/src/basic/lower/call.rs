//! Lowers calls. A name is sought among the program's Subs, then the board's SVCs, then the
//! built-in procedures, so that nothing Smidge adds can break a program that has the same name.

use super::board::{basic_spelling, same_name};
use super::scope::advise;
use super::sub::Signature;
use super::value::{Effect, Type, Value};
use super::{Lowered, Lowerer, build};
use crate::basic::syntax::{Expression, Form, Name, Operator, Shape};
use crate::diagnostic::Diagnostic;
use crate::ir::{Expr, Node};
use crate::source::Span;

/// What a procedure of the run-time library takes.
#[derive(Clone, Copy)]
enum Parameter {
    Integer,
    /// A Sub without parameters.
    Handler,
}

#[derive(Clone, Copy)]
enum BuiltIn {
    Iif,
    Sleep,
    /// The run-time library's procedure of the same name, done for its effect.
    Routine(&'static [Parameter]),
}

const BUILT_INS: &[(&str, BuiltIn)] = {
    use Parameter::{Handler, Integer};
    &[
        ("iif", BuiltIn::Iif),
        ("sleep", BuiltIn::Sleep),
        ("sleep-ms", BuiltIn::Routine(&[Integer])),
        ("attach-int", BuiltIn::Routine(&[Integer, Handler, Integer])),
        ("detach-int", BuiltIn::Routine(&[Integer])),
        ("attach-timer", BuiltIn::Routine(&[Integer, Handler, Integer])),
        ("detach-timer", BuiltIn::Routine(&[Integer])),
    ]
};

fn built_in(name: &Name) -> Option<(&'static str, BuiltIn)> {
    BUILT_INS.iter().copied().find(|(known, _)| same_name(known, name))
}

impl<'a> Lowerer<'a> {
    pub(super) fn is_callable(&self, name: &Name) -> bool {
        self.subs.contains_key(&name.key)
            || self.service(name).is_some()
            || built_in(name).is_some()
    }

    pub(super) fn call(
        &mut self,
        name: &Name,
        arguments: &[Expression],
        span: Span,
    ) -> Lowered<Value> {
        if let Some(&sub) = self.subs.get(&name.key) {
            return self.call_sub(sub, name, arguments, span);
        }
        if let Some(service) = self.service(name) {
            self.check_arity(name, service.item.arity.into(), arguments, None)?;
            return self.call_service(&service, arguments, span);
        }
        match built_in(name) {
            Some((_, BuiltIn::Iif)) => {
                self.check_arity(name, 3, arguments, None)?;
                self.iif(&arguments[0], &arguments[1], &arguments[2])
            }
            Some((_, BuiltIn::Sleep)) => {
                self.check_arity(name, 1, arguments, None)?;
                self.sleep(&arguments[0], span)
            }
            Some((routine, BuiltIn::Routine(parameters))) => {
                self.check_arity(name, parameters.len(), arguments, None)?;
                let lower = |(parameter, argument): (&_, _)| match parameter {
                    Parameter::Integer => self.integer_expression(argument),
                    Parameter::Handler => self.handler(argument),
                };
                let arguments =
                    parameters.iter().zip(arguments).map(lower).collect::<Lowered<_>>()?;
                self.command(routine, arguments, span)
            }
            None => self.fail(self.uncallable(name)),
        }
    }

    fn uncallable(&self, name: &Name) -> Diagnostic {
        if let Some(binding) = self.lookup(name) {
            let what = if binding.shape == Shape::Array { "a Sub" } else { "a Sub or an array" };
            return Diagnostic::error(name.span, format!("{name} is a variable, not {what}"))
                .with_label(self.declaration(binding.var), "it is declared here");
        }
        if self.ended.contains_key(&name.key) {
            return self.undeclared(name);
        }
        let services = self.services().map(|service| basic_spelling(&service.item.name));
        let own = self.subs.values().map(|sub| &*sub.text.name.spelling).chain(self.visible());
        let known = own.chain(crate::basic::parse::KEYWORDS.iter().copied()).map(String::from);
        let built_ins = BUILT_INS.iter().map(|(known, _)| basic_spelling(known));
        let error =
            Diagnostic::error(name.span, format!("there is no Sub, SVC or array called {name}"));
        advise(error, name, known.chain(services).chain(built_ins))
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
        let parameters = &sub.text.parameters;
        self.check_arity(name, parameters.len(), arguments, Some(sub.text.name.span))?;
        let mut lowered = Vec::new();
        for ((parameter, shape), argument) in parameters.iter().zip(arguments) {
            lowered.push(match (shape, self.whole_array(argument)) {
                (Shape::Array, Some(array)) => array,
                (Shape::Scalar, None) => self.expression(argument)?.stored(),
                (_, array) => {
                    let (wanted, found) = match array {
                        Some(_) => ("a single value", "an array"),
                        None => ("an array", "a single value"),
                    };
                    let message = format!("{name} takes {wanted} here, not {found}");
                    let error = Diagnostic::error(argument.span, message);
                    let hint = "an array parameter has `()` after its name";
                    return self.fail(error.with_label(parameter.span, hint));
                }
            });
        }
        let call = Node::Call(self.refer(sub, name.span).into(), lowered);
        Ok(Value::acting(call.at(span), Type::Unknown))
    }

    /// The array, if `argument` is `a` or `a()`.
    pub(super) fn whole_array(&self, argument: &Expression) -> Option<Expr> {
        let name = match &argument.form {
            Form::Name(name) => name,
            Form::Apply(name, indices) if indices.is_empty() => name,
            _ => return None,
        };
        Some(Node::Get(self.variable(name, Shape::Array)?).at(argument.span))
    }

    /// The Sub, if `argument` is the name of one.
    pub(super) fn named_sub(&self, argument: &Expression) -> Option<Signature<'a>> {
        let Form::Name(name) = &argument.form else { return None };
        self.subs.get(&name.key).copied()
    }

    fn handler(&mut self, argument: &Expression) -> Lowered<Expr> {
        let error =
            Diagnostic::error(argument.span, "expected the name of a Sub without parameters");
        match self.named_sub(argument) {
            Some(sub) if sub.text.parameters.is_empty() => Ok(self.refer(sub, argument.span)),
            Some(sub) => self.fail(error.with_label(sub.text.name.span, "this one has parameters")),
            None => self.fail(error),
        }
    }

    /// A call of a library procedure that has no value, for which BASIC gets 0.
    fn command(&mut self, routine: &str, arguments: Vec<Expr>, span: Span) -> Lowered<Value> {
        let steps = [self.routine(routine, arguments, span)?, build::integer(0, span)];
        Ok(Value::acting(build::sequence(steps, span), Type::Integer))
    }

    fn iif(&mut self, condition: &Expression, yes: &Expression, no: &Expression) -> Lowered<Value> {
        let condition = self.expression(condition)?;
        let (yes, no) = (self.expression(yes)?, self.expression(no)?);
        let known = if yes.is_integer() && no.is_integer() { Type::Integer } else { Type::Unknown };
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

    /// A literal time is converted here, so that `Sleep 0.5` needs no floats.
    fn sleep(&mut self, seconds: &Expression, span: Span) -> Lowered<Value> {
        let seconds = self.expression(seconds)?;
        if let Some(literal) = seconds.literal() {
            let milliseconds = ((literal * 1000.0).round() as i32).max(1);
            return self.command("sleep-ms", vec![build::integer(milliseconds, span)], span);
        }
        let thousand = Value::inert(build::integer(1000, span), Type::Integer);
        let milliseconds = self.binary(Operator::Multiply, seconds, thousand, span)?;
        let milliseconds = self.integer(milliseconds)?;
        self.command("sleep-at-least-1-ms", vec![milliseconds], span)
    }
}
