//! Makes arrays, and reads and writes their items.
//!
//! An array is a vector, or a bytevector if it is declared `As Byte`. One of several dimensions is a
//! vector of rows, so that the VM checks each index. Only a constant one lies flat, without the
//! rows' overhead.

use std::rc::Rc;

use smidge_bytecode::Kind;

use super::scope::Shape;
use super::value::{Effect, Type, Value, blank};
use super::{Lowered, Lowerer, build};
use crate::basic::syntax::{Declared, Expression, Form, Name};
use crate::diagnostic::Diagnostic;
use crate::ir::{Constant, Expr, Lambda, Node, Primitive};
use crate::source::Span;

/// How an array's items lie. By default nothing is known, as for a parameter.
#[derive(Clone, Default)]
pub struct Layout {
    /// How many indices it takes, and the kind of what holds its items.
    pub known: Option<(usize, Kind)>,
    /// If it lies flat: its lengths, and the same items in rows, for whatever takes it whole.
    pub flat: Option<(Rc<[i32]>, Constant)>,
}

impl PartialEq for Layout {
    fn eq(&self, other: &Self) -> bool {
        self.known == other.known && self.flat.is_none() && other.flat.is_none()
    }
}

impl Layout {
    /// Whether the variable can hold any array.
    pub fn is_loose(&self) -> bool {
        self.known.is_none()
    }

    pub fn outermost(&self) -> Kind {
        match self.known {
            Some((1, kind)) => kind,
            _ => Kind::Vector,
        }
    }
}

/// One item of an array.
#[derive(Clone)]
pub struct Item {
    /// The innermost row.
    pub array: Expr,
    pub index: Expr,
    /// The kind of that row, if it is known.
    pub kind: Option<Kind>,
    pub declared: Declared,
    pub effect: Effect,
    pub span: Span,
}

/// The kind of array that holds items of the type `declared`.
pub fn kind_for(declared: Declared) -> Kind {
    if declared == Declared::Byte { Kind::Bytevector } else { Kind::Vector }
}

impl Lowerer<'_> {
    /// Whether `name(...)` is an item, and not a call.
    pub(super) fn is_indexed(&mut self, name: &Name) -> Lowered<bool> {
        Ok(match self.lookup(name).map(|binding| binding.shape) {
            Some(Shape::Array(_)) => true,
            Some(Shape::Either) => self.callee(name)?.is_none(),
            _ => false,
        })
    }

    /// The array, if `argument` is `a` or `a()`.
    pub(super) fn whole_array(&mut self, argument: &Expression) -> Option<Expr> {
        let name = match &argument.form {
            Form::Name(name) => name,
            Form::Apply(name, indices) if indices.is_empty() => name,
            _ => return None,
        };
        let binding = self.lookup(name)?;
        let node = match &binding.layout()?.flat {
            Some((_, rows)) => Node::Constant(rows.clone()),
            None => Node::Get(binding.var),
        };
        self.note(name, self.declaration(binding.var));
        Some(node.at(argument.span))
    }

    /// An array, or an expression that may give one.
    pub(super) fn array_value(&mut self, expression: &Expression) -> Lowered<Expr> {
        if let Some(array) = self.whole_array(expression) {
            return Ok(array);
        }
        match self.expression(expression)? {
            Value { expr, known: Type::Unknown, .. } => Ok(expr),
            _ => self.fail(Diagnostic::error(
                expression.span,
                "expected an array or several results, found a single value",
            )),
        }
    }

    /// The item of `name`, which must be in scope, at `indices`.
    pub(super) fn item(
        &mut self,
        name: &Name,
        indices: &[Expression],
        span: Span,
    ) -> Lowered<Item> {
        let binding = self.lookup(name).expect("the caller has found the array");
        self.note(name, self.declaration(binding.var));
        let Layout { known, flat } = binding.layout().cloned().unwrap_or_default();
        match known.map_or(indices.len().max(1), |(dimensions, _)| dimensions) {
            dimensions if dimensions == indices.len() => {}
            1 => return self.refuse(name, "is an array, so it takes exactly one index"),
            many => return self.refuse(name, &format!("is an array that takes {many} indices")),
        }
        let mut effect = Effect::Faults;
        let mut lower = |index| {
            let index = self.expression(index)?;
            effect = effect.max(index.effect);
            self.integer(index)
        };
        let mut indices = indices.iter().map(&mut lower).collect::<Lowered<Vec<_>>>()?.into_iter();
        let mut array = Node::Get(binding.var).at(name.span);
        let mut index = indices.next().expect("there is an index");
        for (inner, dimension) in indices.zip(1..) {
            if let Some((lengths, _)) = &flat {
                let operands = vec![index, inner, build::integer(lengths[dimension], span)];
                index = self.routine("flat-index", operands, span)?;
            } else {
                let outer = std::mem::replace(&mut index, inner);
                array = self.reference(array, outer, known.map(|_| Kind::Vector), span)?;
            }
        }
        let (kind, declared) = (known.map(|(_, kind)| kind), binding.declared);
        Ok(Item { array, index, kind, declared, effect, span })
    }

    fn reference(
        &mut self,
        row: Expr,
        index: Expr,
        kind: Option<Kind>,
        span: Span,
    ) -> Lowered<Expr> {
        match kind {
            Some(kind) => Ok(build::primitive(Primitive::Ref(kind), [row, index], span)),
            None => self.on_any_array(Primitive::Ref(Kind::Vector), "item", vec![row, index], span),
        }
    }

    /// Does `primitive` if the first operand is a vector, and otherwise calls `routine`. The test
    /// stands here so that a vector costs no call, even where inference cannot drop it.
    fn on_any_array(
        &mut self,
        primitive: Primitive,
        routine: &str,
        operands: Vec<Expr>,
        span: Span,
    ) -> Lowered<Expr> {
        let mut bindings = Vec::new();
        let operands: Vec<_> =
            operands.into_iter().map(|it| self.ahead(it, &mut bindings)).collect();
        let test = build::primitive(Primitive::Is(Kind::Vector), [operands[0].clone()], span);
        let other = self.routine(routine, operands.clone(), span)?;
        Ok(build::bind(
            bindings,
            build::branch(test, build::primitive(primitive, operands, span), other),
        ))
    }

    /// A Sub may have put anything into a vector, so its declared type shows nothing here.
    pub(super) fn fetch(&mut self, item: Item) -> Lowered<Value> {
        let Item { array, index, kind, effect, span, .. } = item;
        let known = if kind == Some(Kind::Bytevector) { Type::Integer } else { Type::Unknown };
        Ok(Value { expr: self.reference(array, index, kind, span)?, known, effect })
    }

    pub(super) fn store(&mut self, item: Item, value: Value) -> Lowered<Expr> {
        let operands = vec![item.array, item.index, self.convert(value, item.declared)?];
        match item.kind {
            Some(kind) => Ok(build::primitive(Primitive::Set(kind), operands, item.span)),
            None => {
                self.on_any_array(Primitive::Set(Kind::Vector), "set-item!", operands, item.span)
            }
        }
    }

    /// A new array with these `lengths`, whose items are blank.
    pub(super) fn make_array(
        &mut self,
        mut lengths: Vec<Expr>,
        declared: Declared,
        span: Span,
    ) -> Lowered<Expr> {
        let mut bindings = Vec::new();
        if lengths.len() > 1 {
            lengths = lengths.into_iter().map(|it| self.ahead(it, &mut bindings)).collect();
        }
        let operands = [lengths.pop().expect("there is a dimension"), blank(declared, span)];
        let mut array = build::primitive(Primitive::Make(kind_for(declared)), operands, span);
        for count in lengths.into_iter().rev() {
            let make_row =
                Lambda { name: None, parameters: Vec::new(), rest: None, body: array, span };
            array =
                self.routine("rows", vec![count, Node::Lambda(make_row.into()).at(span)], span)?;
        }
        Ok(build::bind(bindings, array))
    }
}
