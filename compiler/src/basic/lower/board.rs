//! The board's registers and SVCs under their BASIC names.
//!
//! An argument is converted to the type that its entry takes. Where a board's file names none, the
//! value goes as it is, and the VM converts it to what the firmware asks for.

use smidge_bytecode::Type as Declared;

use super::value::{Type, Value};
use super::{Lowered, Lowerer, build};
use crate::basic::naming::{basic_spelling, same_name};
use crate::basic::syntax::{Expression, Form, Name};
use crate::board::{Entry, Gives, Register, Service};
use crate::diagnostic::Diagnostic;
use crate::ir::{Expr, Primitive};
use crate::source::Span;

/// The entry called `name`. One spelt just so wins, and then a board's own over a standard one.
fn find<T>(
    entries: impl Iterator<Item = Entry<T>>,
    name: &Name,
    name_of: fn(&T) -> &str,
) -> Option<Entry<T>> {
    entries
        .filter(|entry| same_name(name_of(&entry.item), name))
        .max_by_key(|entry| name_of(&entry.item).eq_ignore_ascii_case(&name.key))
}

/// What BASIC knows of a value of the type `given`.
fn known(given: Declared) -> Type {
    match given {
        Declared::Nothing | Declared::Boolean | Declared::Integer => Type::Integer,
        Declared::Float | Declared::Number => Type::Number,
        _ => Type::Unknown,
    }
}

impl Lowerer<'_> {
    fn register(&mut self, name: &Name) -> Lowered<Entry<Register>> {
        let board = &self.context.options.board;
        if let Some(register) = find(board.registers(), name, |register| &register.name) {
            return Ok(register);
        }
        let known = board.registers().map(|register| basic_spelling(&register.item.name));
        let message = format!("the board `{}` has no register {name}", board.name);
        self.fail(Diagnostic::error(name.span, message).with_suggestion(&name.spelling, known))
    }

    pub(super) fn read_register(&mut self, name: &Name) -> Lowered<Value> {
        let register = self.register(name)?;
        if !register.item.read {
            return self.refuse(name, "is write-only");
        }
        let read = build::primitive(Primitive::GetRegister(register.index), [], name.span);
        Ok(Value::acting(read, known(register.item.holds)))
    }

    pub(super) fn write_register(
        &mut self,
        name: &Name,
        value: Value,
        span: Span,
    ) -> Lowered<Expr> {
        let register = self.register(name)?;
        if !register.item.write {
            return self.refuse(name, "is read-only");
        }
        let value = self.converted(value, register.item.holds)?;
        Ok(build::primitive(Primitive::SetRegister(register.index), [value], span))
    }

    /// The SVCs that programs may call.
    pub(super) fn services(&self) -> impl Iterator<Item = Entry<Service>> {
        self.context.options.board.services().filter(|service| !service.item.name.starts_with('%'))
    }

    pub(super) fn service(&self, name: &Name) -> Option<Entry<Service>> {
        find(self.services(), name, |service| &service.name)
    }

    pub(super) fn call_service(
        &mut self,
        service: &Entry<Service>,
        arguments: &[Expression],
        span: Span,
    ) -> Lowered<Value> {
        let lower = |(position, argument)| match service.item.argument(position) {
            // A level is rounded like an SVC's other numbers, so `DigitalWrite 13, 0.4` is low.
            Declared::Boolean => self.service_argument(Declared::Integer, argument),
            taken => self.service_argument(taken, argument),
        };
        let arguments = arguments.iter().enumerate().map(lower).collect::<Lowered<Vec<_>>>()?;
        let call = build::primitive(Primitive::Service(service.index), arguments, span);
        Ok(match service.item.gives {
            Gives::One(given) => Value::acting(call, known(given)),
            // They stay a list, which `a, b = Name()` takes apart.
            Gives::Several(_) => Value::acting(call, Type::Unknown),
        })
    }

    fn service_argument(&mut self, taken: Declared, argument: &Expression) -> Lowered<Expr> {
        if let Some(array) = self.whole_array(argument) {
            return Ok(array);
        }
        let is_variable = matches!(&argument.form, Form::Name(name) if self.lookup(name).is_some());
        let takes_subs = matches!(taken, Declared::Plain | Declared::Any | Declared::Procedure);
        if let Some(callback) = self.named_sub(argument).filter(|_| takes_subs && !is_variable) {
            return Ok(self.refer(callback, argument.span));
        }
        let value = self.expression(argument)?;
        self.converted(value, taken)
    }

    /// `value` as an argument of the type `taken`.
    fn converted(&mut self, value: Value, taken: Declared) -> Lowered<Expr> {
        match taken {
            Declared::Boolean if value.known == Type::Integer => Ok(value.expr),
            Declared::Boolean => self.truth(value),
            Declared::Integer => self.integer(value),
            Declared::Float | Declared::Number => self.number(value),
            _ => Ok(value.stored()),
        }
    }
}
