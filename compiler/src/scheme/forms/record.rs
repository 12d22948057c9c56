//! `define-record-type`, as definitions of small procedures over the record primitives.
//!
//! A record's field 0 is its type. A top-level type is a constant: on a device an integer, which
//! costs nothing, and on a PC a descriptor that the printer takes names from. A type in a body is a
//! fresh descriptor each time, as the report requires.

use std::rc::Rc;

use super::Use;
use crate::diagnostic::Diagnostic;
use crate::ir::Constant;
use crate::scheme::expander::{Expander, Result};
use crate::scheme::record_types::{DESCRIPTOR, FIRST_OWN};
use crate::scheme::syntax::{Datum, Syntax};

/// A record's type takes one of its fields.
const MOST_FIELDS: usize = crate::ir::FIELD_LIMIT - 1;

fn is_false(syntax: &Syntax) -> bool {
    matches!(syntax.datum, Datum::Literal(Constant::Special(smidge_bytecode::Special::False)))
}

impl Expander<'_> {
    /// The definitions that a `define-record-type` stands for.
    pub fn record_definitions(&mut self, form: &Use) -> Result<Vec<Syntax>> {
        let span = form.span;
        let [name, constructor, predicate, specifications @ ..] = form.operands else {
            return self.malformed(form, span);
        };
        let fields = self.field_names(form, specifications)?;
        let mut definitions = Vec::new();
        let (name, kind) = self.record_type(form, name, &fields, &mut definitions)?;
        let (record, value) = (self.core("record", span), self.core("value", span));

        let maker = match constructor.proper() {
            Some([maker, given @ ..]) => Some((maker, given)),
            _ if is_false(constructor) => None,
            _ => Some((constructor, &fields[..])),
        };
        if maker.is_none_or(|(maker, _)| maker.identifier() != name.identifier()) {
            definitions.push(self.definition(name.clone(), kind.clone()));
        }
        if let Some((maker, given)) = maker {
            let slots = self.initial_slots(form, &kind, &fields, given)?;
            definitions.push(self.procedure(form, maker, given, "%record", &slots)?);
        }
        if !is_false(predicate) {
            let operands = [record.clone(), kind.clone()];
            definitions.push(self.procedure(
                form,
                predicate,
                &operands[..1],
                "%instance?",
                &operands,
            )?);
        }
        for (index, specification) in (1..).zip(specifications) {
            let index = Syntax::literal(Constant::Integer(index), span);
            let operands = [record.clone(), kind.clone(), index, value.clone()];
            let parameters = [record.clone(), value.clone()];
            let procedures = specification.spine().0.iter().skip(1);
            for (name, (primitive, count)) in
                procedures.zip([("%record-ref", 1), ("%record-set!", 2)])
            {
                let (parameters, operands) = (&parameters[..count], &operands[..count + 2]);
                definitions.push(self.procedure(form, name, parameters, primitive, operands)?);
            }
        }
        Ok(definitions)
    }

    fn field_names(&mut self, form: &Use, specifications: &[Syntax]) -> Result<Vec<Syntax>> {
        if specifications.len() > MOST_FIELDS {
            return self.fail(form.span, format!("a record has at most {MOST_FIELDS} fields"));
        }
        let mut fields: Vec<Syntax> = Vec::new();
        for specification in specifications {
            let field = match specification.proper() {
                Some([field] | [field, _] | [field, _, _]) => field,
                Some(_) => return self.malformed(form, specification.span),
                None => specification,
            };
            let name = self.required_name(form, field)?;
            if fields.iter().any(|earlier| earlier.identifier() == Some(name)) {
                return self.fail(field.span, format!("there are two fields called `{field}`"));
            }
            fields.push(field.clone());
        }
        Ok(fields)
    }

    /// The type's name and an expression for it, which may need one of the `definitions`.
    fn record_type<'s>(
        &mut self,
        form: &Use,
        name: &'s Syntax,
        fields: &[Syntax],
        definitions: &mut Vec<Syntax>,
    ) -> Result<(&'s Syntax, Syntax)> {
        let span = form.span;
        if let Some([name, number]) = name.proper()
            && self.is_built_in(span)
        {
            return Ok((name, number.clone()));
        }
        let shown = self.required_name(form, name)?.text();
        let shown = shown.strip_prefix('<').and_then(|it| it.strip_suffix('>')).unwrap_or(shown);
        let number = Constant::Integer(FIRST_OWN + i64::from(self.world.record_types));
        self.world.record_types += 1;
        let descriptor = [
            Constant::Integer(DESCRIPTOR),
            Constant::Symbol(shown.into()),
            self.constant(&Syntax::list(fields.to_vec(), span))?,
            number.clone(),
        ];
        if self.world.scopes.owner(form.scope).is_some() {
            let on_desktop = self.context.options.board.is_desktop();
            let kind = if on_desktop { Constant::Record(Rc::new(descriptor)) } else { number };
            return Ok((name, Syntax::literal(kind, span)));
        }
        let mut fresh = vec![self.core("%record", span)];
        fresh.extend(descriptor.map(|field| Syntax::literal(field, span)));
        let variable = self.core("%type", span);
        definitions.push(self.definition(variable.clone(), Syntax::list(fresh, span)));
        Ok((name, variable))
    }

    /// What a constructor that takes the `given` fields puts in a record.
    fn initial_slots(
        &mut self,
        form: &Use,
        kind: &Syntax,
        fields: &[Syntax],
        given: &[Syntax],
    ) -> Result<Vec<Syntax>> {
        let mut slots =
            vec![Syntax::literal(Constant::boolean(false), form.span); fields.len() + 1];
        slots[0] = kind.clone();
        for parameter in given {
            let name = self.required_name(form, parameter)?;
            let Some(index) = fields.iter().position(|it| it.identifier() == Some(name)) else {
                let error =
                    Diagnostic::error(parameter.span, format!("`{parameter}` is not a field"));
                let names = fields.iter().map(Syntax::to_string);
                return self.refuse(error.with_suggestion(name.text(), names));
            };
            slots[index + 1] = parameter.clone();
        }
        Ok(slots)
    }

    /// `(define (name parameter ...) (primitive operand ...))`
    fn procedure(
        &mut self,
        form: &Use,
        name: &Syntax,
        parameters: &[Syntax],
        primitive: &str,
        operands: &[Syntax],
    ) -> Result<Syntax> {
        self.required_name(form, name)?;
        let header = [std::slice::from_ref(name), parameters].concat();
        let call = [&[self.core(primitive, name.span)], operands].concat();
        // With no source of its own, a fault in it is reported at its caller.
        let call = Syntax::list(call, self.world.nowhere);
        Ok(self.definition(Syntax::list(header, name.span), call))
    }

    fn definition(&mut self, target: Syntax, value: Syntax) -> Syntax {
        let span = target.span;
        Syntax::list(vec![self.core("define", span), target, value], span)
    }
}
