//! What BASIC writes as a call of an SVC, but is more than one: exporting a Sub to the firmware, and
//! taking an SVC's several values in variables.

use smidge_bytecode::Parts;

use super::super::value::{Type, Value};
use super::super::{Lowered, Lowerer, build};
use super::known;
use crate::basic::syntax::{Expression, Form};
use crate::board::{Board, Entry, Gives, Service};
use crate::diagnostic::Diagnostic;
use crate::ir::{Expr, Primitive};
use crate::source::Span;

/// `ExportSub` under its own name and under Scheme's, to be found among the SVCs.
pub fn exporters() -> impl Iterator<Item = Entry<Service>> {
    ["export-sub", "export-procedure"].into_iter().map(|name| Entry {
        index: 0,
        parts: Parts::CALLBACKS,
        item: Service { name: name.into(), arity: 2, ..Service::default() },
    })
}

/// Whether `service` is one of the [`exporters`]. No true SVC has their part.
pub fn is_exporter(service: &Entry<Service>) -> bool {
    service.parts == Parts::CALLBACKS
}

/// How many variables follow the arguments of a call of `service`.
pub fn receivers(service: &Service) -> usize {
    if let Gives::Several(types) = &service.gives { types.len() } else { 0 }
}

impl Lowerer<'_> {
    /// `ExportSub slot, Name`
    pub(super) fn export_sub(
        &mut self,
        slot: &Expression,
        name: &Expression,
        span: Span,
    ) -> Lowered<Value> {
        let literal = self.expression(slot)?.literal().filter(|number| number.fract() == 0.0);
        let handler = match Board::callback_handler(literal.map_or(-1, |number| number as i64)) {
            Ok(handler) => build::integer(handler.into(), slot.span),
            Err(message) => return self.fail(Diagnostic::error(slot.span, message)),
        };
        let Some(sub) = self.named_sub(name) else {
            return self.fail(Diagnostic::error(name.span, "expected the name of a Sub"));
        };
        let operands = [handler, self.refer(sub, name.span)];
        let steps =
            [build::primitive(Primitive::SetHandler, operands, span), build::integer(0, span)];
        Ok(Value::acting(build::sequence(steps, span), Type::Integer))
    }

    /// Assigns the values of `call`, which come as a list, to the variables that `targets` name.
    pub(super) fn receive_values(
        &mut self,
        call: Expr,
        gives: &Gives,
        targets: &[Expression],
    ) -> Lowered<Value> {
        let (span, mut bindings, mut steps) = (call.span, Vec::new(), Vec::new());
        let mut rest = self.ahead(call, &mut bindings);
        for (target, &given) in targets.iter().zip(gives.types()) {
            let Form::Name(name) = &target.form else {
                let message = "expected a variable, to take one of the SVC's values";
                return self.fail(Diagnostic::error(target.span, message));
            };
            let value = build::primitive(Primitive::Car, [rest.clone()], span);
            steps.push(self.write(name, Value::acting(value, known(given)), target.span)?);
            rest = build::primitive(Primitive::Cdr, [rest], span);
        }
        steps.push(build::integer(0, span));
        Ok(Value::acting(build::bind(bindings, build::sequence(steps, span)), Type::Integer))
    }
}
