//! Lowers `Dim`, `Static` and `Const`.

use smidge_bytecode::Kind;

use super::array::{Layout, kind_for};
use super::scope::{Binding, Shape, Step};
use super::value::{Value, blank};
use super::{Lowered, Lowerer, build, constant};
use crate::basic::syntax::{Declaration, Declared, Expression, Initial, Storage};
use crate::diagnostic::Diagnostic;
use crate::ir::{Constant, Expr, Node, Primitive};
use crate::source::Span;

/// The most items that one instruction packs into a vector.
const MOST_COMPUTED: usize = 254;

impl Lowerer<'_> {
    /// Declares one name, and gives what sets it, if anything must.
    pub(super) fn declaration_step(&mut self, declaration: &Declaration) -> Lowered<Option<Step>> {
        let &Declaration { storage, ref name, declared, .. } = declaration;
        let (shape, value, first) = match (&declaration.lengths, &declaration.initial) {
            (Some(lengths), _) => {
                let (layout, array) = self.declared_array(declaration, lengths)?;
                (Shape::Array(layout), array, None)
            }
            (None, Some(Initial::Value(value))) => {
                let first = self.expression(value)?;
                let value = self.convert(first.clone(), declared)?;
                let shape = match constant::fold(&value).filter(|_| storage == Storage::Const) {
                    Some(literal) => Shape::Literal(literal),
                    None => Shape::for_value(&first, declared),
                };
                (shape, value, Some(first))
            }
            (None, _) => {
                let zero = Value::constant(Constant::Integer(0), name.span);
                (Shape::Scalar, blank(declared, name.span), Some(zero))
            }
        };
        let mut binding = self.declare(name, shape, declared)?;
        binding.is_constant = storage == Storage::Const;
        if storage == Storage::Static {
            binding.var = self.program.variable(name.spelling.clone(), name.span, true);
        }
        self.rebind(name, binding.clone());
        first.inspect(|first| self.habits.assign(binding.var, first));
        Ok(match binding.shape {
            Shape::Literal(_) => None,
            _ if storage == Storage::Static => Some(self.once(&binding, value, name.span)),
            _ => Some(self.initialise(&binding, value, name.span)),
        })
    }

    /// Gives a `Static` variable its value the first time that its declaration is reached.
    fn once(&mut self, binding: &Binding, value: Expr, span: Span) -> Step {
        if value.constant().is_some() {
            self.define(binding.var, value);
            return Step::Do(Expr::unspecified(span));
        }
        let is_set = self.program.variable("%is-set", span, true);
        self.define(is_set, Expr::boolean(false, span));
        self.define(binding.var, binding.blank(span));
        let set = [(binding.var, value), (is_set, Expr::boolean(true, span))];
        let set = build::sequence(set.map(|(var, value)| build::set(var, value, span)), span);
        Step::Do(build::branch(Node::Get(is_set).at(span), Expr::unspecified(span), set))
    }

    fn declared_array(
        &mut self,
        declaration: &Declaration,
        lengths: &[Expression],
    ) -> Lowered<(Layout, Expr)> {
        let Declaration { name, declared, initial, .. } = declaration;
        let lengths = lengths.iter().map(|it| self.length(it)).collect::<Lowered<Vec<_>>>()?;
        match (initial, lengths.len()) {
            (Some(Initial::Items(items)), _) => self.listed_array(declaration, &lengths, items),
            (Some(Initial::Value(value)), 0) => Ok((Layout::default(), self.array_value(value)?)),
            (Some(Initial::Value(value)), _) => {
                let error = Diagnostic::error(value.span, "expected the array's items in brackets");
                self.fail(
                    error.with_help("an array that a call gives is declared without a length"),
                )
            }
            (None, 0) => {
                let empty = vec![build::integer(0, name.span)];
                Ok((Layout::default(), self.make_array(empty, *declared, name.span)?))
            }
            (None, dimensions) => {
                let layout = Layout { known: Some((dimensions, kind_for(*declared))), flat: None };
                Ok((layout, self.make_array(lengths, *declared, name.span)?))
            }
        }
    }

    fn length(&mut self, length: &Expression) -> Lowered<Expr> {
        let lowered = self.integer_expression(length)?;
        if matches!(constant::fold(&lowered), Some(Constant::Integer(..0))) {
            let error = Diagnostic::error(length.span, "an array's length cannot be negative");
            return self.fail(error.with_help("`Dim a(3)` makes a(0), a(1) and a(2)"));
        }
        Ok(lowered)
    }

    fn listed_array(
        &mut self,
        declaration: &Declaration,
        lengths: &[Expr],
        items: &[Expression],
    ) -> Lowered<(Layout, Expr)> {
        let &Declaration { storage, ref name, declared, .. } = declaration;
        let (span, lengths) = (name.span, self.lengths_for(items.len(), lengths, name.span)?);
        let items = items.iter().map(|item| self.listed_item(item, declared));
        let items = items.collect::<Lowered<Vec<_>>>()?;
        let source = match items.iter().map(constant::fold).collect::<Option<Vec<_>>>() {
            Some(items) if storage == Storage::Const => {
                let array = constant::array(&items);
                let is_bytes = matches!(array, Constant::Bytevector(_));
                let kind = if is_bytes { Kind::Bytevector } else { Kind::Vector };
                let rows = || (lengths[..].into(), constant::rows(&items, &lengths));
                let flat = (lengths.len() > 1).then(rows);
                let layout = Layout { known: Some((lengths.len(), kind)), flat };
                return Ok((layout, Node::Constant(array).at(span)));
            }
            Some(items) => Node::Constant(constant::array(&items)).at(span),
            None if items.len() <= MOST_COMPUTED => {
                build::primitive(Primitive::Pack(Kind::Vector), items, span)
            }
            None => {
                let complaint =
                    format!("has over {MOST_COMPUTED} items, so each must be a constant");
                return self.refuse(name, &complaint);
            }
        };
        let layout = Layout { known: Some((lengths.len(), kind_for(declared))), flat: None };
        let dimensions = build::integer(lengths.len() as i32, span);
        let lengths = lengths.into_iter().map(|length| build::integer(length, span)).collect();
        let operands = vec![self.make_array(lengths, declared, span)?, source, dimensions];
        Ok((layout, self.routine("filled", operands, span)?))
    }

    fn listed_item(&mut self, item: &Expression, declared: Declared) -> Lowered<Expr> {
        let value = self.expression(item)?;
        self.convert(value, declared)
    }

    /// The lengths of an array that lists `count` items, which must agree with those `written`.
    fn lengths_for(&mut self, count: usize, written: &[Expr], span: Span) -> Lowered<Vec<i32>> {
        if written.is_empty() {
            return Ok(vec![count as i32]);
        }
        let literal = |length| match constant::fold(length)? {
            Constant::Integer(length) => Some(length as i32),
            _ => None,
        };
        let Some(lengths) = written.iter().map(literal).collect::<Option<Vec<_>>>() else {
            let message = "the length of an array that lists its items must be a constant";
            return self.fail(Diagnostic::error(span, message));
        };
        let room = lengths.iter().fold(1_usize, |room, &it| room.saturating_mul(it as usize));
        if room != count {
            let message = format!("this array has room for {room} items, but lists {count}");
            let help =
                "`Dim a(3)` makes a(0), a(1) and a(2), and `Dim a() = (...)` counts its items";
            return self.fail(Diagnostic::error(span, message).with_help(help));
        }
        Ok(lengths)
    }
}
