//! Lowers assignments and `Swap`.

use super::array::Item;
use super::scope::{Binding, Shape, Step};
use super::value::{Effect, Type, Value};
use super::{Lowered, Lowerer, build, library};
use crate::basic::naming::same_name;
use crate::basic::syntax::{Declared, Expression, Name, Target};
use crate::diagnostic::Diagnostic;
use crate::ir::{Expr, Node, Var};
use crate::source::Span;

impl Lowerer<'_> {
    pub(super) fn assignment(
        &mut self,
        target: &Target,
        value: &Expression,
        span: Span,
    ) -> Lowered<Step> {
        let name = &target.name;
        match target.indices.as_deref() {
            Some([]) => self.assign_array(name, value, span).map(Step::Do),
            Some(arguments) if same_name("mid$", name) && self.lookup(name).is_none() => {
                self.overwrite(name, arguments, value, span).map(Step::Do)
            }
            _ => self.assign(target, span, |lowerer| lowerer.expression(value)),
        }
    }

    /// Assigns what `value` lowers to `target`, which is declared if it is new.
    pub(super) fn assign(
        &mut self,
        Target { name, indices }: &Target,
        span: Span,
        value: impl FnOnce(&mut Self) -> Lowered<Value>,
    ) -> Lowered<Step> {
        if let Some(indices) = indices {
            let item = self.assigned_item(name, indices, span)?;
            let value = value(self)?;
            return self.store(item, value).map(Step::Do);
        }
        if name.is_register() || self.lookup(name).is_some() {
            let value = value(self)?;
            return self.write(name, value, span).map(Step::Do);
        }
        if self.memory.explicit {
            let error = self.undeclared(name);
            return self.fail(error.with_label(span, "`Option Explicit` asks for a `Dim` first"));
        }
        self.warn_of_later_global(name);
        let (home, declared) = (self.home(name), name.suffix());
        // Where the assignment can run again within the variable's life, it reads the variable.
        let is_hoisted = home + 1 < self.scopes.len() || declared != Declared::Any;
        let shape = if is_hoisted { Shape::Scalar } else { Shape::Unset };
        let binding = self.declare_in(home, name, shape, declared)?;
        let value = value(self)?;
        let binding = Binding { shape: Shape::for_value(&value, declared), ..binding };
        self.rebind(name, binding.clone());
        self.habits.assign(binding.var, &value);
        let value = self.convert(value, declared)?;
        if !is_hoisted {
            return Ok(self.initialise(&binding, value, span));
        }
        self.scopes[home].hoisted.push((binding.var, binding.blank(span)));
        Ok(Step::Do(build::set(binding.var, value, span)))
    }

    /// Assigns a register or a variable that is in scope.
    pub(super) fn write(&mut self, name: &Name, value: Value, span: Span) -> Lowered<Expr> {
        if name.is_register() {
            return self.write_register(name, value, span);
        }
        let binding = self.changeable(name)?;
        if binding.layout().is_some() {
            return self.needs_index(name);
        }
        self.habits.assign(binding.var, &value);
        Ok(build::set(binding.var, self.convert(value, binding.declared)?, span))
    }

    fn changeable(&mut self, name: &Name) -> Lowered<Binding> {
        let Some(binding) = self.lookup(name) else { return self.fail(self.undeclared(name)) };
        let declaration = self.declaration(binding.var);
        self.note(name, declaration);
        if binding.is_constant {
            let error = Diagnostic::error(name.span, format!("the constant {name} cannot change"));
            return self.fail(error.with_label(declaration, "it is declared here"));
        }
        Ok(binding)
    }

    fn assigned_item(&mut self, name: &Name, indices: &[Expression], span: Span) -> Lowered<Item> {
        if !self.lookup(name).is_some_and(|it| matches!(it.shape, Shape::Array(_) | Shape::Either))
        {
            let error = Diagnostic::error(name.span, format!("{name} is not an array"))
                .with_help(format!("declare one with `Dim {}(length)`", name.spelling));
            return self.fail(error.with_suggestion(&name.spelling, self.visible()));
        }
        self.changeable(name)?;
        self.item(name, indices, span)
    }

    /// `a() = value`
    fn assign_array(&mut self, name: &Name, value: &Expression, span: Span) -> Lowered<Expr> {
        let binding = self.changeable(name)?;
        if !binding.layout().is_some_and(|layout| layout.is_loose()) {
            let error = Diagnostic::error(name.span, format!("{name} cannot take another array"));
            return self.fail(error.with_help(format!("declare it as `Dim {}()`", name.spelling)));
        }
        Ok(build::set(binding.var, self.array_value(value)?, span))
    }

    /// `Mid$(text, start[, count]) = value`
    fn overwrite(
        &mut self,
        name: &Name,
        arguments: &[Expression],
        value: &Expression,
        span: Span,
    ) -> Lowered<Expr> {
        let (Some(variable), 2..=3) = (arguments[0].name(), arguments.len()) else {
            return self.refuse(name, "takes a variable, a position and perhaps a count here");
        };
        let operands = arguments.iter().chain([value]).map(|it| Ok(self.expression(it)?.stored()));
        let operands = operands.collect::<Lowered<_>>()?;
        let changed = self.routine_of(library::FUNCTIONS, "%overwrite", operands, span)?;
        self.write(variable, Value::acting(changed, Type::Text), span)
    }

    /// `a, b = value`, where the value is an array or a library's several results.
    pub(super) fn unpack(
        &mut self,
        targets: &[Target],
        value: &Expression,
        span: Span,
    ) -> Lowered<Vec<Step>> {
        let value = self.array_value(value)?;
        self.share_out(targets, value, span, |lowerer, whole, index| {
            let part = vec![whole, build::integer(index as i32, span)];
            Ok(Value::acting(lowerer.routine("item", part, span)?, Type::Unknown))
        })
    }

    /// Computes `whole` once, and assigns to each target the `part` of it with the target's index.
    pub(super) fn share_out(
        &mut self,
        targets: &[Target],
        whole: Expr,
        span: Span,
        part: impl Fn(&mut Self, Expr, usize) -> Lowered<Value>,
    ) -> Lowered<Vec<Step>> {
        let var = self.program.variable("%value", span, self.scopes.len() == 1);
        let binding =
            Binding { var, shape: Shape::Scalar, declared: Declared::Any, is_constant: true };
        let mut steps = vec![self.initialise(&binding, whole, span)];
        for (index, target) in targets.iter().enumerate() {
            let whole = Node::Get(var).at(span);
            steps.push(self.assign(target, span, |lowerer| part(lowerer, whole, index))?);
        }
        Ok(steps)
    }

    pub(super) fn swap(&mut self, first: &Target, second: &Target, span: Span) -> Lowered<Expr> {
        let mut bindings = Vec::new();
        let (first_item, first_value) = self.pinned(first, &mut bindings, span)?;
        let (second_item, second_value) = self.pinned(second, &mut bindings, span)?;
        let mut put = |target: &Target, item, value| match item {
            Some(item) => self.store(item, value),
            None => self.write(&target.name, value, span),
        };
        let steps = [put(first, first_item, second_value)?, put(second, second_item, first_value)?];
        Ok(build::bind(bindings, build::sequence(steps, span)))
    }

    /// Computes among `bindings` which item `target` is, if it is one, and its value.
    fn pinned(
        &mut self,
        Target { name, indices }: &Target,
        bindings: &mut Vec<(Var, Expr)>,
        span: Span,
    ) -> Lowered<(Option<Item>, Value)> {
        let item = indices.as_ref().map(|indices| self.assigned_item(name, indices, span));
        let item = item.transpose()?.map(|item| Item {
            array: self.ahead(item.array, bindings),
            index: self.ahead(item.index, bindings),
            ..item
        });
        let value = match &item {
            Some(item) => self.fetch(item.clone())?,
            None => self.read(name)?,
        };
        let expr = self.ahead(value.expr, bindings);
        Ok((item, Value { expr, effect: Effect::Inert, ..value }))
    }
}

impl Shape {
    /// The shape of a variable of the type `declared` whose first value is `value`.
    pub fn for_value(value: &Value, declared: Declared) -> Self {
        let may_be_array = value.known == Type::Unknown && declared == Declared::Any;
        if may_be_array { Self::Either } else { Self::Scalar }
    }
}
