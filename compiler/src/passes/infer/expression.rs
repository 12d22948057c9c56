//! The values of each form of expression, and what the last visit makes of it.

use smallvec::SmallVec;

use super::cells::Cells;
use super::value::Value;
use super::{Inference, Target};
use crate::ir::{Block, Constant, Expr, Kinds, Node, Var};

impl Inference<'_> {
    #[inline]
    pub fn expr(&mut self, expr: &mut Expr) -> Value {
        match &expr.node {
            Node::Constant(Constant::Integer(value)) => Value::integer(*value),
            Node::Constant(constant) => self.constant(constant, expr.site()),
            Node::Get(var) => {
                let value = self.variable(*var);
                if self.rewriting {
                    self.substitute(expr, value);
                }
                value
            }
            _ => {
                self.depth += 1;
                let value = self.compound(expr);
                self.depth -= 1;
                value
            }
        }
    }

    fn compound(&mut self, expr: &mut Expr) -> Value {
        let site = expr.site();
        match &mut expr.node {
            Node::Set(var, value) | Node::Define(var, value) => {
                let value = self.expr(value);
                self.cells.add(Cells::variable(*var), value);
                if value.is_none() { value } else { Value::of(Kinds::UNSPECIFIED) }
            }
            Node::If(..) => self.conditional(expr, false).0,
            Node::Sequence(items) => {
                let Some((last, effects)) = items.split_last_mut() else {
                    return Value::of(Kinds::UNSPECIFIED);
                };
                match effects.iter_mut().position(|effect| self.expr(effect).is_none()) {
                    Some(index) => self.cut_short(expr, index),
                    None => self.expr(last),
                }
            }
            Node::Let(bindings, body) => {
                let stops = bindings.iter_mut().position(|(var, value)| {
                    let value = self.expr(value);
                    self.cells.add(Cells::variable(*var), value);
                    value.is_none()
                });
                let Some(index) = stops else { return self.expr(body) };
                if self.rewriting {
                    bindings.truncate(index + 1);
                    **body = site.unspecified();
                }
                Value::NONE
            }
            Node::Letrec(_, body) => self.expr(body),
            Node::Call(..) | Node::Primitive(..) | Node::Goto(..) => self.operation(expr),
            Node::Labels(blocks, body) => self.labels(blocks, body),
            _ => unreachable!("procedures are units of their own"),
        }
    }

    pub fn join(&mut self, a: Value, b: Value) -> Value {
        a.join(b, &mut self.cells.escaping)
    }

    /// The values that `var` may have here.
    pub fn variable(&mut self, var: Var) -> Value {
        if self.census[var].shape.is_some() || self.census[var].dispatches {
            return Value::procedure(var);
        }
        if let Some(&unit) = self.units.by_variable.get(var)
            && self.program[var].global
        {
            self.demand(unit);
        }
        let value = self.cells.read(Cells::variable(var), self.current);
        match self.narrowed[var.0 as usize] {
            (unit, kinds) if unit == self.current => value.only(kinds),
            _ => value,
        }
    }

    /// Replaces a read of a variable by its only value, if that can be named here.
    fn substitute(&self, read: &mut Expr, value: Value) {
        let is_global = |var: &Var| value.kinds == Kinds::PROCEDURE && self.program[*var].global;
        if let Some(node) = value
            .constant()
            .map(Node::Constant)
            .or(value.procedure.filter(is_global).map(Node::Get))
        {
            read.node = node;
        }
    }

    fn operation(&mut self, expr: &mut Expr) -> Value {
        let (mut operands, mut stops) = (SmallVec::<[Value; 4]>::new(), false);
        expr.children_mut(|operand| {
            if !stops {
                let value = self.expr(operand);
                stops = value.is_none();
                operands.push(value);
            }
        });
        match &expr.node {
            _ if stops => self.cut_short(expr, operands.len() - 1),
            Node::Call(..) => self.call(expr, &operands),
            Node::Primitive(..) => self.primitive(expr, &operands),
            Node::Goto(label, _) => {
                let target = &mut self.blocks[label.0 as usize];
                target.stale |= !std::mem::replace(&mut target.reached, true);
                for (&parameter, &value) in target.parameters.iter().zip(&operands) {
                    target.stale |= self.cells.add(Cells::variable(parameter), value);
                }
                Value::NONE
            }
            _ => unreachable!("only those have operands"),
        }
    }

    /// Drops what follows the child `last`, which never returns. That stays out of tail position,
    /// so that endless recursion still runs out of memory.
    fn cut_short(&mut self, expr: &mut Expr, last: usize) -> Value {
        if self.rewriting {
            let mut children = Vec::new();
            expr.children_mut(|child| children.push(child.take()));
            children.truncate(last + 1);
            *expr = expr.site().sequence(children, expr.site().unspecified());
        }
        Value::NONE
    }

    fn labels(&mut self, blocks: &mut Vec<Block>, body: &mut Expr) -> Value {
        for block in blocks.iter() {
            self.blocks[block.label.0 as usize] =
                Target { parameters: block.parameters[..].into(), reached: false, stale: false };
        }
        let mut value = self.expr(body);
        let mut settled = false;
        while !std::mem::replace(&mut settled, true) {
            for block in blocks.iter_mut() {
                if std::mem::take(&mut self.blocks[block.label.0 as usize].stale) {
                    let more = self.expr(&mut block.body);
                    (value, settled) = (self.join(value, more), false);
                }
            }
        }
        if self.rewriting {
            blocks.retain(|block| self.blocks[block.label.0 as usize].reached);
        }
        value
    }
}
