//! Operations on two values: which comes first, and where the second is found.

use smidge_bytecode::{Op, Special};

use super::Generator;
use super::primitive::plain;
use crate::analysis::Effect;
use crate::emit::code::Target;
use crate::ir::{Constant, Expr, Fusion, Primitive};

impl Generator<'_> {
    /// Whether `primitive`, whose operands may change places, should take `right` first.
    pub fn swaps(&self, primitive: Primitive, left: &Expr, right: &Expr) -> bool {
        if self.is_immediate(primitive, right) || self.is_immediate(primitive, left) {
            return !self.is_immediate(primitive, right);
        }
        if self.has_place(right) {
            return self.has_place(left) && self.is_in_acc(right) && !self.is_in_acc(left)
                || self.is_in_acc(right) && left.constant().is_some();
        }
        self.can_wait(left, &[right])
    }

    /// Pushes `acc` and brings the second operand there.
    pub fn second(&mut self, operand: &Expr) {
        self.code.push();
        self.value(operand);
    }

    /// The same for arithmetic or a comparison, where `acc` holds `left`.
    pub fn second_number(&mut self, left: &Expr, right: &Expr) {
        let has_new_box =
            |it: &Fusion| it.may_own && left.is_computed() && it.magnitudes.is_large(left);
        if self.plan.program.fusion.as_ref().is_some_and(has_new_box) {
            self.code.step(Op::Hold, &[]);
            self.value(right);
        } else {
            self.second(right);
        }
    }

    /// Whether `operand` can be named by a place once the `later` operands have run.
    pub fn can_wait(&self, operand: &Expr, later: &[&Expr]) -> bool {
        let census = &self.plan.census;
        let commutes = |later: &&Expr| Effect::of(later, census) < Effect::Writes;
        self.has_place(operand)
            && (Effect::of(operand, census) == Effect::None || later.iter().all(commutes))
    }

    pub fn cons(&mut self, car: &Expr, cdr: &Expr) {
        self.value(car);
        if self.has_place(cdr) {
            let place = self.place(cdr);
            self.code.step(Op::ConsPlace, &[place]);
        } else {
            self.second(cdr);
            self.code.step(Op::Cons, &[]);
        }
    }

    pub fn arithmetic(&mut self, primitive: Primitive, left: &Expr, right: &Expr) {
        let swaps = self.swaps_numbers(primitive, left, right);
        let (left, right) = if swaps { (right, left) } else { (left, right) };
        self.value(left);
        if let Some((op, operand)) = self.immediate_form(primitive, right) {
            return self.code.step(op, &[operand]);
        }
        let with_place = match primitive {
            Primitive::Add => Some(Op::AddPlace),
            Primitive::Subtract => Some(Op::SubtractPlace),
            Primitive::Multiply => Some(Op::MultiplyPlace),
            Primitive::Xor if self.plan.fuses() => Some(Op::XorPlace),
            _ => None,
        };
        if let Some(op) = with_place.filter(|_| self.has_place(right)) {
            let place = self.place(right);
            return self.code.step(op, &[place]);
        }
        let is_large = |it: &Fusion| it.magnitudes.is_large(left);
        let has_box = self.plan.program.fusion.as_ref().is_some_and(is_large);
        match right.constant().filter(|_| self.can_follow(right)) {
            // A small left operand needs no sparing, and `PushByte` is shorter.
            Some(_) if right.byte().is_some() && !has_box => self.second(right),
            Some(constant @ &Constant::Integer(value)) if constant.immediate().is_some() => {
                self.code.step(Op::WithShort, &[value as i32]);
            }
            Some(constant) => {
                let item = self.shared.data.constant(constant);
                self.code.put(Op::WithConstant, &[], Some(Target::Item(item)), 0);
            }
            None => self.second_number(left, right),
        }
        self.code.step(plain(primitive).0, &[]);
    }

    /// Whether `primitive` has an instruction with `operand` built in as its right one.
    pub fn is_immediate(&self, primitive: Primitive, operand: &Expr) -> bool {
        match (primitive, operand.constant()) {
            (Primitive::Eq, Some(Constant::Special(Special::False | Special::Null))) => true,
            (Primitive::Compare(_), Some(Constant::Integer(0..256))) => true,
            _ => self.immediate_form(primitive, operand).is_some(),
        }
    }

    fn swaps_numbers(&self, primitive: Primitive, left: &Expr, right: &Expr) -> bool {
        use Primitive::{Add, And, Multiply, Or, Xor};
        match primitive {
            Add | Multiply if self.can_follow(right) && self.is_in_acc(left) => false,
            Add | Multiply if self.can_follow(left) && !right.is_leaf() => true,
            Add | Multiply => self.swaps(primitive, left, right),
            Xor if self.plan.fuses() && !right.is_leaf() && self.can_wait(left, &[right]) => true,
            And | Or | Xor => {
                left.constant().is_some() || self.is_in_acc(right) && self.can_wait(left, &[right])
            }
            _ => false,
        }
    }

    /// Whether `operand` is a number that `WithShort` or `WithConstant` can bring.
    fn can_follow(&self, operand: &Expr) -> bool {
        self.plan.fuses()
            && matches!(operand.constant(), Some(Constant::Integer(_) | Constant::Float(_)))
    }

    /// The instruction that has the right `operand` built in, if there is one.
    fn immediate_form(&self, primitive: Primitive, operand: &Expr) -> Option<(Op, i32)> {
        let value = operand.integer()?;
        let signed = |op, value: i64| Some((op, i8::try_from(value).ok()?.into()));
        let fused = |op| self.plan.fuses().then_some((op, value as i32));
        let form = match (primitive, value) {
            (Primitive::Add, 1) | (Primitive::Subtract, -1) => Some((Op::Increment, 0)),
            (Primitive::Add, -1) | (Primitive::Subtract, 1) => Some((Op::Decrement, 0)),
            (Primitive::Add, _) => signed(Op::AddByte, value),
            // Adding 0 would turn -0.0 into 0.0.
            (Primitive::Subtract, _) if value != 0 => signed(Op::AddByte, value.checked_neg()?),
            (Primitive::Multiply, 0..256) => fused(Op::MultiplyByte),
            (Primitive::Quotient, 1..256) => fused(Op::QuotientByte),
            (Primitive::Remainder, 1..256) => fused(Op::RemainderByte),
            (Primitive::Modulo, 1..256) => fused(Op::ModuloByte),
            (Primitive::And, 0..256) => Some((Op::AndByte, value as i32)),
            (Primitive::And, 0x7fff) => Some((Op::Low15, 0)),
            (Primitive::And, -0x4000..0x4000) => fused(Op::AndShort),
            (Primitive::Shift, _) => signed(Op::ShiftByte, value),
            _ => None,
        };
        form.filter(|&(op, _)| self.plan.options.board.offers(op))
    }
}
