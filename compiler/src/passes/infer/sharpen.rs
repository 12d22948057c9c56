//! Cheaper primitives for operands whose values are known.

use smidge_bytecode::instruction::Relation;

use super::Inference;
use super::cells::Member;
use super::value::Value;
use crate::analysis::Effect;
use crate::ir::{Constant, Expr, Kinds, Node, Primitive};

impl Inference<'_> {
    /// Replaces the `Primitive` `expr` by its `value`, or by less work that gives the same.
    pub fn sharpen(&mut self, expr: &mut Expr, operands: &[Value], value: Value) {
        use Primitive::*;
        let site = expr.site();
        let Node::Primitive(primitive, parts) = &mut expr.node else { return };
        if let Some(constant) = value.constant()
            && Effect::of_primitive(*primitive) == Effect::None
        {
            *expr = site.sequence(std::mem::take(parts), site.constant(constant));
            return;
        }
        let integers = operands.iter().all(|operand| operand.kinds == Kinds::INTEGER);
        let is_byte = |part: &Expr| part.byte().is_some();
        let is_unboxed = |operand: &Value| !operand.kinds.meets(Kinds::BOXED);
        let changes_nothing = match (*primitive, parts.get(1).and_then(Expr::integer)) {
            (Add | Subtract, Some(0)) | (Multiply, Some(1)) | (Truncate, _) => integers,
            (ToFloat, _) => operands[0].kinds == Kinds::FLOAT,
            _ => false,
        };
        if changes_nothing {
            *expr = parts.swap_remove(0);
            return;
        }
        *primitive = match (*primitive, parts.get(1).and_then(Expr::integer)) {
            (Eq, _) if integers && parts.iter().any(is_byte) => Compare(Relation::Equal),
            (Eqv, _) if integers => Compare(Relation::Equal),
            (Eqv, _) if operands.iter().any(is_unboxed) => Eq,
            (Multiply, Some(-1)) if integers => {
                parts.swap(0, 1);
                parts[0].node = Node::Constant(Constant::Integer(0));
                Subtract
            }
            (RecordRef | RecordSet, _) if self.is_instance(operands[0], &parts[1]) => {
                parts.remove(1);
                if *primitive == RecordRef { Field } else { SetField }
            }
            (other, _) => other,
        };
    }

    /// Whether `value` is sure to be a record whose type is the constant `class`.
    pub fn is_instance(&mut self, value: Value, class: &Expr) -> bool {
        let Some(number) = class.constant().and_then(Constant::type_number) else { return false };
        value.kinds == Kinds::RECORD
            && self.classes(value).into_iter().all(|class| {
                let other = match class.kinds {
                    Kinds::RECORD => self.load(class, Member::Field(Constant::TYPE_NUMBER)),
                    _ => class,
                };
                other.is_none() || other.kinds == Kinds::INTEGER && other.integer == Some(number)
            })
    }
}
