//! The values of primitives and constants, and what they put into objects.

use smallvec::{SmallVec, smallvec};
use smidge_bytecode::Kind;
use smidge_bytecode::instruction::Job;

use super::Inference;
use super::cells::Member;
use super::value::{ANY_ORIGIN, ORIGINS, Value};
use crate::analysis::Effect;
use crate::ir::{Constant, Expr, Kinds, Node, Primitive, Site};

impl Inference<'_> {
    /// The value of the `Primitive` `expr`, given those of its operands.
    pub fn primitive(&mut self, expr: &mut Expr, operands: &[Value]) -> Value {
        use Primitive::*;
        let site = expr.site();
        let Node::Primitive(primitive, ref parts) = expr.node else {
            unreachable!("it is a primitive")
        };
        if self.census.catches && Effect::of_primitive(primitive) >= Effect::Faults {
            self.may_fault(operands);
        }
        let plain = Value::of(Kinds::of_primitive(primitive));
        let field = |index: &Value| Member::Field(index.integer.unwrap_or(0) as usize);
        let value = match (primitive, operands) {
            (_, &[left, right]) if primitive.is_arithmetic() => {
                self.arithmetic(primitive, left, right)
            }
            (Is(kind), [value]) => truth(value.kinds.decide(Kinds::of(kind))),
            (Eq | Eqv, &[left, right]) if !left.may_equal(right) => truth(Some(false)),
            (Eq | Eqv, [left, right])
                if left.kinds == right.kinds && left.kinds.only_value().is_some() =>
            {
                truth(Some(true))
            }
            (IsRecord, &[record, _]) if self.is_instance(record, &parts[1]) => truth(Some(true)),
            (IsRecord, &[record, class]) => {
                let classes = self.classes(record);
                truth((!classes.iter().any(|&other| class.may_equal(other))).then_some(false))
            }
            (Cons, _) => {
                self.make(site, Kinds::PAIR, [Member::Car, Member::Cdr].into_iter().zip(operands))
            }
            (Make(Kind::Vector), [_, fill]) => {
                self.make(site, Kinds::VECTOR, [(Member::Item, fill)])
            }
            (Pack(Kind::Vector), _) => {
                self.make(site, Kinds::VECTOR, std::iter::repeat(Member::Item).zip(operands))
            }
            (Pack(Kind::Record), _) => {
                self.make(site, Kinds::RECORD, (0..).map(Member::Field).zip(operands))
            }
            (Symbols, _) => {
                let list = Constant::List(
                    [Constant::Symbol("".into()), Constant::Symbol("".into())].into(),
                    Constant::NULL.into(),
                );
                let origin = self.origin(site);
                self.datum(&list, origin)
            }
            (Car, [pair]) => self.load(pair.only(Kinds::PAIR), Member::Car),
            (Cdr, [pair]) => self.load(pair.only(Kinds::PAIR), Member::Cdr),
            (Ref(Kind::Vector), [vector, _]) => self.load(vector.only(Kinds::VECTOR), Member::Item),
            (Field, [record, index]) | (RecordRef, [record, _, index]) => {
                self.load(record.only(Kinds::RECORD), field(index))
            }
            (SetCar, &[pair, value]) => self.store(pair.only(Kinds::PAIR), Member::Car, value),
            (SetCdr, &[pair, value]) => self.store(pair.only(Kinds::PAIR), Member::Cdr, value),
            (Set(Kind::Vector), &[vector, _, value]) => {
                self.store(vector.only(Kinds::VECTOR), Member::Item, value)
            }
            (Bulk(job @ (Job::Copy | Job::Fill), Kind::Vector), &[vector, _, other, ..]) => {
                let value = match job {
                    Job::Copy => self.load(other.only(Kinds::VECTOR), Member::Item),
                    _ => other,
                };
                self.store(vector.only(Kinds::VECTOR), Member::Item, value);
                plain
            }
            (SetField, [record, index, value]) | (RecordSet, [record, _, index, value]) => {
                self.store(record.only(Kinds::RECORD), field(index), *value)
            }
            (Apply, &[procedure, list]) => {
                let items = self.items(list);
                self.invoke(procedure, &[items], None)
            }
            (Capture | CaptureFrame, _) => {
                let again = self.cells.read(self.continued, self.current);
                self.join(again, Value::of(Kinds::of(Kind::Stack)))
            }
            (Restore, &[_, value]) => {
                self.cells.add(self.continued, value);
                Value::NONE
            }
            (Write, [value]) => {
                self.prints_symbols |= value.kinds.meets(Kinds::of(Kind::Symbol));
                plain
            }
            (SetHandler, &[number, handler]) => {
                self.install(number.integer, handler);
                plain
            }
            (GetRegister(_) | SetRegister(_) | Service(_), _) => self.board(primitive, operands),
            _ => plain,
        };
        if self.rewriting {
            self.sharpen(expr, operands, value);
        }
        value
    }

    /// Notes that the fault handler may be given any of `culprits`.
    pub fn may_fault(&mut self, culprits: &[Value]) {
        for &culprit in culprits.iter().filter(|_| self.census.catches) {
            self.cells.add(self.faults, culprit);
        }
    }

    pub fn origin(&mut self, site: Site) -> u32 {
        let next = self.origins.len() as u32 % ORIGINS;
        *self.origins.entry(site).or_insert(next)
    }

    pub fn constant(&mut self, constant: &Constant, site: Site) -> Value {
        let Some(address) = constant.identity() else { return self.datum(constant, 0) };
        if let Some(&value) = self.constants.get(&address) {
            return value;
        }
        let origin = self.origin(site);
        let value = self.datum(constant, origin);
        *self.constants.entry(address).or_insert(value)
    }

    /// The value of a constant, all of whose objects are from `origin`.
    fn datum(&mut self, constant: &Constant, origin: u32) -> Value {
        let kinds = Kinds::of_constant(constant);
        let whole = Value::object(kinds, origin).only(kinds);
        let mut put = |member, part: &Constant| {
            let value = self.datum(part, origin);
            self.store(whole, member, value);
        };
        match constant {
            Constant::Integer(value) => return Value::integer(*value),
            Constant::Labelled(_, datum) => return self.datum(datum, origin),
            Constant::Backward(_) => return Value { origins: ANY_ORIGIN, ..whole },
            Constant::Vector(items) => items.iter().for_each(|item| put(Member::Item, item)),
            Constant::Record(fields) => {
                (0..).zip(&**fields).for_each(|(at, part)| put(Member::Field(at), part))
            }
            Constant::List(items, end) => {
                items.iter().for_each(|item| put(Member::Car, item));
                put(Member::Cdr, end);
                self.store(whole, Member::Cdr, whole);
            }
            _ => {}
        }
        whole
    }

    fn make<'v>(
        &mut self,
        site: Site,
        kinds: Kinds,
        parts: impl IntoIterator<Item = (Member, &'v Value)>,
    ) -> Value {
        let object = Value::object(kinds, self.origin(site));
        for (member, &value) in parts {
            self.store(object, member, value);
        }
        object
    }

    pub fn load(&mut self, object: Value, member: Member) -> Value {
        if object.origins == ANY_ORIGIN {
            let any = self.cells.source(member);
            return self.cells.read(any, self.current);
        }
        object.each_origin().fold(Value::NONE, |value, origin| {
            let more = self.cells.read(self.cells.member(origin, member), self.current);
            self.join(value, more)
        })
    }

    pub fn store(&mut self, object: Value, member: Member, value: Value) -> Value {
        if object.origins == ANY_ORIGIN {
            let any = self.cells.sink(member);
            self.cells.add(any, value);
        } else {
            for origin in object.each_origin() {
                self.cells.add(self.cells.member(origin, member), value);
            }
        }
        Value::of(Kinds::UNSPECIFIED)
    }

    /// The types of the records among `value`.
    pub fn classes(&mut self, value: Value) -> SmallVec<[Value; 4]> {
        let records = value.only(Kinds::RECORD);
        if records.origins == ANY_ORIGIN {
            return smallvec![self.load(records, Member::Field(0))];
        }
        let class = |origin| self.load(Value::object(Kinds::RECORD, origin), Member::Field(0));
        records.each_origin().map(class).collect()
    }

    /// The values of the items of `list`.
    fn items(&mut self, mut list: Value) -> Value {
        loop {
            let rest = self.load(list.only(Kinds::PAIR), Member::Cdr);
            let longer = self.join(list, rest);
            if std::mem::replace(&mut list, longer) == longer {
                self.may_fault(&[list]);
                return self.load(list.only(Kinds::PAIR), Member::Car);
            }
        }
    }

    fn arithmetic(&mut self, primitive: Primitive, left: Value, right: Value) -> Value {
        use Primitive::{Add, Compare, Divide, Multiply, Quotient, Shift, Subtract};
        let native = if primitive.takes_integers() { Kinds::INTEGER } else { Kinds::NUMBER };
        let either = left.kinds | right.kinds;
        let integers = (left.kinds & right.kinds).meets(Kinds::INTEGER);
        let mut kinds = if integers { Kinds::INTEGER } else { Kinds::NONE };
        let uneven = primitive == Divide && self.program.arithmetic.is_none();
        if left.kinds.meets(native)
            && right.kinds.meets(native)
            && (uneven || (either & native).meets(Kinds::FLOAT))
        {
            kinds = kinds | Kinds::FLOAT;
        }
        let mut value = Value::of(kinds);
        let overflows =
            integers && matches!(primitive, Add | Subtract | Multiply | Divide | Quotient | Shift);
        if let Some(handler) =
            self.program.arithmetic.filter(|_| overflows || !either.is_within(native))
        {
            let arguments = [Value::of(Kinds::INTEGER), left, right];
            let result = self.invoke(Value::procedure(handler), &arguments, Some(3));
            let may_be_float =
                either.meets(Kinds::FLOAT | Kinds::RECORD) || matches!(primitive, Compare(_));
            let exact = if may_be_float { Kinds::ALL } else { !Kinds::FLOAT };
            value = self.join(value, result.only(exact & Kinds::of_primitive(primitive)));
        }
        if matches!(primitive, Compare(_)) && !value.is_none() { truth(None) } else { value }
    }
}

fn truth(certain: Option<bool>) -> Value {
    Value::of(
        certain.map_or(Kinds::BOOLEAN, |truth| if truth { Kinds::TRUE } else { Kinds::FALSE }),
    )
}
