//! Primitives, each in the shortest of its forms.

use smidge_bytecode::{Kind, Op};

use super::Generator;
use super::builder::{Fact, Key};
use crate::diagnostic::Diagnostic;
use crate::emit::code::Target;
use crate::ir::{Constant, Expr, FIELD_LIMIT, Kinds, Primitive};

impl Generator<'_> {
    /// Runs a primitive other than a comparison, and says whether `acc` then holds its value. If
    /// not, that is unspecified.
    pub fn primitive(&mut self, primitive: Primitive, operands: &[Expr]) -> bool {
        use Primitive::*;
        let read = self.read(primitive, operands);
        if read.is_some_and(|read| self.code.holds(read)) {
            operands.iter().filter_map(Expr::variable).for_each(|var| self.consume(var));
            return true;
        }
        match (primitive, operands) {
            (Cons, [left, right]) => self.cons(left, right),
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
            (SetField, [record, index, value])
                if self.plan.fuses() && self.can_wait(record, &[value]) =>
            {
                self.value(value);
                let operands = [self.place(record), self.literal(index)];
                self.code.step(Op::SetFieldAt, &operands);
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
                    Service(_) | Bulk(..) => operands.len().max(1) as u32,
                    Set(_) | SetRegister(_) | Restore => 1,
                    _ => 0,
                };
                self.code.put(op, &[operand.into()], None, popped);
            }
        }
        read.inspect(|&read| self.code.learn(read));
        if primitive.never_returns() {
            self.code.stop();
        }
        Kinds::of_primitive(primitive) != Kinds::UNSPECIFIED
    }

    /// What `acc` is after the primitive, if that need not be done twice in a row.
    fn read(&self, primitive: Primitive, operands: &[Expr]) -> Option<Fact> {
        use Primitive::{Car, Cdr, CharToInteger, Field, Ref};
        let stable = |it: &Expr| it.variable().filter(|&var| self.plan.census.is_stable(var));
        let key = match (primitive, operands) {
            (Car | Cdr | CharToInteger, _) => Key::None,
            (Field | Ref(_), [_, key]) => {
                key.integer().map(Key::Integer).or(stable(key).map(Key::Variable))?
            }
            _ => return None,
        };
        Some(Fact::Read(primitive, stable(&operands[0])?, key))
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

/// The instruction that takes the operands from the stack and `acc`, and its own operand.
pub fn plain(primitive: Primitive) -> (Op, u8) {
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
        Bulk(job, kind) => (Op::Bulk, job.operand(kind)),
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
