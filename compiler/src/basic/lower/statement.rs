//! Lowers declarations, assignments and `Print`, and hands other statements to their modules.

use smidge_bytecode::Kind;

use super::scope::Step;
use super::value::{Effect, Type, Value};
use super::{Lowered, Lowerer, build};
use crate::basic::syntax::{Action, Expression, Form, Name, Shape, Statement};
use crate::diagnostic::Diagnostic;
use crate::ir::{Constant, Expr, Node, Primitive};
use crate::source::Span;

impl Lowerer<'_> {
    /// What `statement` does where it stands, if anything.
    pub(super) fn statement(&mut self, statement: &Statement) -> Lowered<Option<Step>> {
        let span = statement.span;
        let expr = match &statement.action {
            Action::Dim(name, value) => return self.dim(name, value.as_ref(), span).map(Some),
            Action::DimArray(name, length) => return self.dim_array(name, length, span).map(Some),
            Action::Assign(name, value) => return self.assignment(name, value, span).map(Some),
            Action::Label(name) => return self.place_label(name).map(Some),
            Action::Sub(sub) => return self.define_sub(sub).map(|()| None),
            Action::Explicit(on) => {
                self.explicit = *on;
                return Ok(None);
            }
            Action::AssignItem(name, index, value) => self.assign_item(name, index, value, span)?,
            Action::Call(name, arguments) => self.call(name, arguments, span)?.expr,
            Action::Print(items, ends_line) => self.print(items, *ends_line, span)?,
            Action::If(arms, otherwise) => self.block_if(arms, otherwise, span)?,
            Action::LineIf(condition, yes, no) => self.line_if(condition, yes, no, span)?,
            Action::Do(before, body, after) => {
                self.do_loop(before.as_ref(), body, after.as_ref(), span)?
            }
            Action::For(counting) => self.for_loop(counting, span)?,
            Action::Exit(kind) => self.exit_loop(*kind, span)?,
            Action::Return(value) => self.leave_sub(value.as_ref(), span)?,
            Action::GoTo(name) => build::go_to(self.label(name)?, span),
            Action::End => build::primitive(Primitive::Exit, [build::integer(0, span)], span),
        };
        Ok(Some(Step::Do(expr)))
    }

    fn place_label(&mut self, name: &Name) -> Lowered<Step> {
        if self.subs.get(&name.key).is_some_and(|sub| sub.text.parameters.is_empty()) {
            let message = format!("{name} is a label here, so the Sub of that name is not called");
            let help = format!("to call it, write `{}()`", name.spelling);
            self.context.diagnostics.push(Diagnostic::warning(name.span, message).with_help(help));
        }
        Ok(Step::Label(self.label(name)?, name.span))
    }

    fn dim(&mut self, name: &Name, value: Option<&Expression>, span: Span) -> Lowered<Step> {
        let value = match value {
            Some(value) => self.expression(value)?.stored(),
            None => build::integer(0, span),
        };
        let var = self.declare(name, Shape::Scalar)?;
        Ok(self.initialise(var, Shape::Scalar, value, span))
    }

    fn dim_array(&mut self, name: &Name, length: &Expression, span: Span) -> Lowered<Step> {
        if matches!(length.form, Form::Integer(..=0)) {
            let error = Diagnostic::error(length.span, "an array needs at least one item");
            return self.fail(error.with_help("`Dim a(3)` makes a(0), a(1) and a(2)"));
        }
        let operands = [self.integer_expression(length)?, build::integer(0, span)];
        let array = build::primitive(Primitive::Make(Kind::Vector), operands, span);
        let var = self.declare(name, Shape::Array)?;
        Ok(self.initialise(var, Shape::Array, array, span))
    }

    fn assignment(&mut self, name: &Name, value: &Expression, span: Span) -> Lowered<Step> {
        if name.is_register() || self.lookup(name).is_some() {
            let value = self.expression(value)?;
            return self.write(name, value, span).map(Step::Do);
        }
        if self.explicit {
            let error = self.undeclared(name);
            return self.fail(error.with_label(span, "`Option Explicit` asks for a `Dim` first"));
        }
        let lower = |lowerer: &mut Self| Ok(lowerer.expression(value)?.stored());
        let (var, value) = self.declare_by_assignment(name, lower)?;
        Ok(self.initialise(var, Shape::Scalar, value, span))
    }

    /// Assigns a register or a variable that is in scope.
    pub(super) fn write(&mut self, name: &Name, value: Value, span: Span) -> Lowered<Expr> {
        if name.is_register() {
            return self.write_register(name, value, span);
        }
        match self.variable(name, Shape::Scalar) {
            Some(var) => Ok(Node::Set(var, value.stored().into()).at(span)),
            None => self.needs_index(name),
        }
    }

    fn assign_item(
        &mut self,
        name: &Name,
        index: &Expression,
        value: &Expression,
        span: Span,
    ) -> Lowered<Expr> {
        let Some(array) = self.variable(name, Shape::Array) else {
            let error = Diagnostic::error(name.span, format!("{name} is not an array"))
                .with_help(format!("declare one with `Dim {}(length)`", name.spelling));
            return self.fail(error.with_suggestion(&name.spelling, self.visible()));
        };
        let array = Node::Get(array).at(name.span);
        let operands = [array, self.integer_expression(index)?, self.expression(value)?.stored()];
        Ok(build::primitive(Primitive::Set(Kind::Vector), operands, span))
    }

    /// Every item is computed before any is printed, so a Sub that prints does not split the line.
    fn print(&mut self, items: &[Expression], ends_line: bool, span: Span) -> Lowered<Expr> {
        let values = items.iter().map(|item| self.expression(item)).collect::<Lowered<Vec<_>>>()?;
        let order_shows = values.iter().skip(1).any(|value| value.effect != Effect::Inert);
        let (mut bindings, mut steps) = (Vec::new(), Vec::new());
        for value in values {
            let plain = value.is_integer() || value.known == Type::Text;
            let item = value.stored();
            let item = if order_shows { self.ahead(item, &mut bindings) } else { item };
            steps.push(match plain {
                true => build::primitive(Primitive::Write, [item], span),
                false => self.routine("print", vec![item], span)?,
            });
        }
        if ends_line {
            let newline = Node::Constant(Constant::Character('\n')).at(span);
            steps.push(build::primitive(Primitive::Write, [newline], span));
        }
        Ok(build::bind(bindings, build::sequence(steps, span)))
    }
}
