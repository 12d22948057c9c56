//! Primitives, each in the shortest of its forms.

use smidge_bytecode::{Kind, Op, Special};

use super::Generator;
use super::variable::FIELD_LIMIT;
use crate::analysis::Effect;
use crate::diagnostic::Diagnostic;
use crate::emit::code::Target;
use crate::ir::{Constant, Expr, Kinds, Primitive};

impl Generator<'_> {
    /// Runs a primitive other than a comparison, and says whether `acc` then holds its value. If
    /// not, that is unspecified.
    pub fn primitive(&mut self, primitive: Primitive, operands: &[Expr]) -> bool {
        use Primitive::*;
        match (primitive, operands) {
            (Cons, [left, right]) => self.binary(Op::Cons, Some(Op::ConsPlace), left, right),
            (_, [left, right]) if primitive.is_arithmetic() => {
                self.arithmetic(primitive, left, right)
            }
            (Ref(kind), [array, index]) if self.can_wait(array, &[index]) => {
                self.value(index);
                let array = self.place(array);
                self.code.step(Op::RefPlace, &[array, kind as i32]);
            }
            (Set(kind), [array, index, value])
                if self.can_wait(array, &[value]) && self.can_wait(index, &[value]) =>
            {
                self.value(value);
                let places = [self.place(array), self.place(index), kind as i32];
                self.code.step(Op::SetAt, &places);
            }
            (Pack(kind), items) => self.pack(kind, items),
            (Field, [record, index]) => {
                self.value(record);
                let index = self.literal(index);
                self.load_field(index);
            }
            (SetField, [record, index, value]) => {
                self.with_literal(Op::SetField, index, &[record, value], 0);
            }
            (RecordRef, [record, class, index]) => {
                self.with_literal(Op::RecordRef, index, &[record, class], 0);
            }
            (RecordSet, [record, class, index, value]) => {
                self.with_literal(Op::RecordSet, index, &[record, class, value], 1);
            }
            (SetHandler, [number, handler]) => {
                self.with_literal(Op::SetHandler, number, &[handler], 0)
            }
            (Measure, [what]) => self.with_literal(Op::Measure, what, &[], 0),
            (Fail, [code, value]) => self.with_literal(Op::Fail, code, &[value], 0),
            (Symbols, []) => {
                let list = self.shared.data.all_symbols();
                self.code.put(Op::Constant, &[], Some(Target::Item(list)), 0);
            }
            (CaptureFrame, []) => self.code.step(Op::Capture, &[self.code.depth as i32]),
            (Apply, _) => self.call(self.spread(), operands),
            (Write, [value]) => self.write(value),
            _ => {
                let (op, operand) = plain(primitive);
                self.values(operands);
                let popped = match primitive {
                    Service(_) => operands.len().max(1) as u32,
                    Set(_) | SetRegister(_) | Restore => 1,
                    _ => 0,
                };
                self.code.put(op, &[operand.into()], None, popped);
            }
        }
        if primitive.never_returns() {
            self.code.stop();
        }
        Kinds::of_primitive(primitive) != Kinds::UNSPECIFIED
    }

    /// Whether `primitive`, whose operands may change places, should take `right` first.
    pub fn swaps(&self, primitive: Primitive, left: &Expr, right: &Expr) -> bool {
        if is_immediate(primitive, right) || is_immediate(primitive, left) {
            return !is_immediate(primitive, right);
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

    /// Whether `operand` can be named by a place once the `later` operands have run.
    fn can_wait(&self, operand: &Expr, later: &[&Expr]) -> bool {
        let census = &self.plan.census;
        let commutes = |later: &&Expr| Effect::of(later, census) < Effect::Writes;
        self.has_place(operand)
            && (Effect::of(operand, census) == Effect::None || later.iter().all(commutes))
    }

    fn arithmetic(&mut self, primitive: Primitive, left: &Expr, right: &Expr) {
        use Primitive::*;
        let swaps = match primitive {
            Add | Multiply => self.swaps(primitive, left, right),
            And | Or | Xor => {
                left.constant().is_some() || self.is_in_acc(right) && self.can_wait(left, &[right])
            }
            _ => false,
        };
        let (left, right) = if swaps { (right, left) } else { (left, right) };
        if let Some((op, operand)) =
            right.integer().and_then(|value| immediate_form(primitive, value))
            && self.plan.options.board.offers(op)
        {
            self.value(left);
            return self.code.step(op, &[operand]);
        }
        let with_place = match primitive {
            Add => Some(Op::AddPlace),
            Subtract => Some(Op::SubtractPlace),
            Multiply => Some(Op::MultiplyPlace),
            _ => None,
        };
        self.binary(plain(primitive).0, with_place, left, right);
    }

    fn binary(&mut self, op: Op, with_place: Option<Op>, left: &Expr, right: &Expr) {
        self.value(left);
        if let Some(op) = with_place.filter(|_| self.has_place(right)) {
            let place = self.place(right);
            self.code.step(op, &[place]);
        } else {
            self.second(right);
            self.code.step(op, &[]);
        }
    }

    fn pack(&mut self, kind: Kind, items: &[Expr]) {
        let limit = if kind == Kind::Record { FIELD_LIMIT } else { u8::MAX.into() };
        if items.is_empty() || items.len() > limit {
            let message =
                format!("this makes an object of {} fields; the limit is {limit}", items.len());
            return self.shared.errors.push(Diagnostic::error(self.code.site.span, message));
        }
        self.values(items);
        self.code.put(Op::Pack, &[items.len() as i32, kind as i32], None, items.len() as u32);
    }

    fn write(&mut self, value: &Expr) {
        match value.constant() {
            Some(Constant::Character('\n')) => self.code.step(Op::Newline, &[]),
            Some(Constant::String(text)) if &**text == "\n" => self.code.step(Op::Newline, &[]),
            Some(Constant::String(text)) => {
                for piece in text.as_bytes().chunks(u8::MAX.into()) {
                    let text = Target::Item(self.shared.data.text(piece));
                    self.code.put(Op::WriteText, &[0, piece.len() as i32], Some(text), 0);
                }
            }
            _ => {
                self.value(value);
                self.code.step(Op::Write, &[]);
            }
        }
    }

    fn with_literal(&mut self, op: Op, literal: &Expr, operands: &[&Expr], popped: u32) {
        self.values(operands.iter().copied());
        let literal = self.literal(literal);
        self.code.put(op, &[literal], None, popped);
    }

    fn literal(&mut self, operand: &Expr) -> i32 {
        let byte = operand.byte();
        if byte.is_none() {
            let message = "this must be an integer from 0 to 255, written out";
            self.shared.errors.push(Diagnostic::error(operand.span, message));
        }
        byte.unwrap_or(0).into()
    }
}

/// Whether `primitive` has an instruction with `operand` built in as its right one.
pub fn is_immediate(primitive: Primitive, operand: &Expr) -> bool {
    match (primitive, operand.constant()) {
        (Primitive::Eq, Some(Constant::Special(Special::False | Special::Null))) => true,
        (Primitive::Compare(_), Some(Constant::Integer(0..256))) => true,
        (_, Some(&Constant::Integer(value))) => immediate_form(primitive, value).is_some(),
        _ => false,
    }
}

/// The instruction that has the right operand `value` built in, if there is one.
fn immediate_form(primitive: Primitive, value: i64) -> Option<(Op, i32)> {
    let signed = |op, value: i64| Some((op, i8::try_from(value).ok()?.into()));
    match (primitive, value) {
        (Primitive::Add, 1) | (Primitive::Subtract, -1) => Some((Op::Increment, 0)),
        (Primitive::Add, -1) | (Primitive::Subtract, 1) => Some((Op::Decrement, 0)),
        (Primitive::Add, _) => signed(Op::AddByte, value),
        // Adding 0 would turn -0.0 into 0.0.
        (Primitive::Subtract, _) if value != 0 => signed(Op::AddByte, value.checked_neg()?),
        (Primitive::And, 0..256) => Some((Op::AndByte, value as i32)),
        (Primitive::And, 0x7fff) => Some((Op::Low15, 0)),
        (Primitive::Shift, _) => signed(Op::ShiftByte, value),
        _ => None,
    }
}

/// The instruction that takes the operands from the stack and `acc`, and its own operand.
fn plain(primitive: Primitive) -> (Op, u8) {
    use Primitive::*;
    match primitive {
        Add => (Op::Add, 0),
        Subtract => (Op::Subtract, 0),
        Multiply => (Op::Multiply, 0),
        Divide => (Op::Divide, 0),
        Quotient => (Op::Quotient, 0),
        Remainder => (Op::Remainder, 0),
        Modulo => (Op::Modulo, 0),
        And => (Op::And, 0),
        Or => (Op::Or, 0),
        Xor => (Op::Xor, 0),
        Shift => (Op::Shift, 0),
        Eq | Eqv => (Op::Eqv, 0),
        Is(kind) => (Op::Is, kind as u8),
        Arity => (Op::Arity, 0),
        ToFloat => (Op::ToFloat, 0),
        Truncate => (Op::Truncate, 0),
        CharToInteger => (Op::CharToInteger, 0),
        IntegerToChar => (Op::IntegerToChar, 0),
        Car => (Op::Part, 0),
        Cdr => (Op::Part, 1),
        SetCar => (Op::SetPart, 0),
        SetCdr => (Op::SetPart, 1),
        Make(kind) => (Op::Make, kind as u8),
        Length(kind) => (Op::Length, kind as u8),
        Ref(kind) => (Op::Ref, kind as u8),
        Set(kind) => (Op::Set, kind as u8),
        IsRecord => (Op::IsRecord, 0),
        SymbolName => (Op::Field, 0),
        Capture => (Op::Capture, 0),
        Restore => (Op::Restore, 0),
        GetRegister(index) => (Op::GetRegister, index),
        SetRegister(index) => (Op::SetRegister, index),
        Service(index) => (Op::Service, index),
        Deadline => (Op::Deadline, 0),
        SleepUntil => (Op::SleepUntil, 0),
        Alarm => (Op::Alarm, 0),
        Wait => (Op::Wait, 0),
        Mask => (Op::Mask, 0),
        Exit => (Op::Exit, 0),
        Compare(_) | Cons | Pack(_) | Field | SetField | RecordRef | RecordSet | CaptureFrame
        | Symbols | Apply | Write | SetHandler | Measure | Fail => {
            unreachable!("{primitive:?} has a form of its own")
        }
    }
}
