//! What comes from outside the program: the board's values, and calls by the VM and the firmware.

use smidge_bytecode::instruction::Handler;
use smidge_bytecode::request::math;
use smidge_bytecode::standard::{Contract, FIRST_OWN, service};
use smidge_bytecode::{Kind, Parts, Type};

use super::Inference;
use super::cells::Member;
use super::value::Value;
use crate::board::Gives;
use crate::ir::{Kinds, Primitive};

/// The group that the pairs of a list from the firmware are counted in. Any would do.
const FOREIGN_PAIRS: u32 = 0;

impl Inference<'_> {
    /// Notes that `handler` is installed as the one with this number.
    pub fn install(&mut self, number: Option<i64>, handler: Value) {
        let integer = Value::of(Kinds::INTEGER);
        let second = if number == Some(Handler::Fault as i64) {
            self.may_fault(&[integer]);
            self.cells.read(self.faults, self.current)
        } else if number == Some(Handler::Event as i64) {
            Value::of(Kinds::FALSE)
        } else {
            return self.expose(handler);
        };
        let third = self.join(integer, Value::of(Kinds::FALSE));
        self.invoke(handler, &[integer, second, third], Some(3));
    }

    fn numbers(&self) -> Kinds {
        if self.program.floatless { Kinds::INTEGER } else { Kinds::NUMBER }
    }

    /// `kinds` as the program gets them: BASIC gets integers for the special values.
    fn received(&self, kinds: Kinds) -> Kinds {
        if self.program.wrapping { Kinds::INTEGER } else { kinds }
    }

    /// What any firmware may give or pass.
    fn scalars(&self) -> Kinds {
        self.numbers() | self.received(Kinds::BOOLEAN | Kinds::UNSPECIFIED)
    }

    /// Whether the firmware can give strings, bytevectors and lists of its own accord.
    fn makes_objects(&self) -> bool {
        self.program.board.parts().has(Parts::DATA)
    }

    /// Notes that the firmware may call `value`.
    fn expose(&mut self, value: Value) {
        if value.kinds.meets(Kinds::PROCEDURE) {
            let strings = if self.makes_objects() { Kinds::of(Kind::String) } else { Kinds::NONE };
            self.invoke(value, &[Value::of(self.scalars() | strings)], None);
        }
    }

    /// Notes what the firmware may do with `value`, an argument of the type `taken`.
    fn hand_over(&mut self, value: Value, taken: Type) {
        if matches!(taken, Type::Plain | Type::Any | Type::Procedure) {
            self.expose(value);
        }
        let items = match taken {
            Type::Buffer => Kinds::INTEGER,
            Type::Plain | Type::Any | Type::Floats => self.numbers(),
            _ => return,
        };
        self.store(value.only(Kinds::VECTOR), Member::Item, Value::of(items));
    }

    /// A value of the type `given`.
    fn given(&mut self, given: Type) -> Value {
        let arrays = Kinds::of(Kind::String) | Kinds::of(Kind::Bytevector);
        let arrays = if self.makes_objects() { arrays } else { Kinds::NONE };
        Value::of(match given {
            Type::Nothing => self.received(Kinds::UNSPECIFIED),
            Type::Boolean => self.received(Kinds::BOOLEAN),
            Type::Integer => Kinds::INTEGER,
            Type::Float => Kinds::FLOAT,
            Type::Number => self.numbers(),
            Type::String => Kinds::of(Kind::String),
            Type::Bytes => Kinds::of(Kind::Bytevector),
            Type::List | Type::Any if given == Type::List || self.makes_objects() => {
                // An item may be a list itself.
                let list = self.list_of(Value::of(self.scalars() | arrays));
                self.store(list.only(Kinds::PAIR), Member::Car, list);
                let others = if given == Type::Any { self.scalars() | arrays } else { Kinds::NONE };
                return self.join(list, Value::of(others));
            }
            _ => self.scalars(),
        })
    }

    /// A list that the firmware has made of `items`.
    fn list_of(&mut self, items: Value) -> Value {
        let pair = Value::object(Kinds::PAIR, FOREIGN_PAIRS);
        let list = self.join(pair, Value::of(Kinds::NULL));
        self.store(pair, Member::Car, items);
        self.store(pair, Member::Cdr, list);
        list
    }

    /// The value of a register access or an SVC.
    pub fn board(&mut self, primitive: Primitive, operands: &[Value]) -> Value {
        let board = self.program.board.clone();
        let own = |index: u8| usize::from(index.wrapping_sub(FIRST_OWN));
        let standard = |row: Contract| (row.takes, Gives::One(row.gives));
        let types = match primitive {
            Primitive::Service(index @ FIRST_OWN..) => {
                let entry = board.own_services.get(own(index));
                entry.map(|entry| (&entry.takes[..], entry.gives.clone()))
            }
            Primitive::Service(index) => Contract::of_service(index).map(standard),
            Primitive::GetRegister(index) | Primitive::SetRegister(index) => {
                let holds = board.own_registers.get(own(index)).map(|entry| &entry.holds);
                let types = holds.map(|holds| (std::slice::from_ref(holds), Gives::One(*holds)));
                Contract::of_register(index).map(standard).or(types)
            }
            _ => None,
        };
        let (takes, gives) = types.unwrap_or_default();
        for (position, &operand) in operands.iter().enumerate() {
            self.hand_over(operand, takes.get(position).copied().unwrap_or_default());
        }
        match (primitive, gives) {
            (Primitive::Service(service::MATH), _) => {
                let function = operands[0].integer.and_then(|number| u8::try_from(number).ok());
                Value::of(match function {
                    Some(math::DIGITS | math::EXPONENT) => Kinds::INTEGER,
                    Some(_) => Kinds::FLOAT,
                    None => Kinds::NUMBER,
                })
            }
            (Primitive::SetRegister(FIRST_OWN..), _) => self.given(Type::Plain),
            (Primitive::SetRegister(_), _) => self.given(Type::Nothing),
            (_, Gives::One(given)) => self.given(given),
            (_, Gives::Several(types)) => {
                let items = types.into_iter().fold(Value::NONE, |items, given| {
                    let item = self.given(given);
                    self.join(items, item)
                });
                self.list_of(items)
            }
        }
    }
}
