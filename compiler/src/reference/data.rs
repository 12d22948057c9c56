//! Objects, and the primitives that make, read and change them. Nothing is ever collected.

use rustc_hash::{FxHashMap, FxHashSet};
use smidge_bytecode::instruction::Job;
use smidge_bytecode::{FaultCode, Kind};

use super::{Attempt, Stop, Value};
use crate::ir::{Constant, Primitive};

/// No board has room for a longer array.
const LONGEST: i64 = 1 << 24;

#[derive(Default)]
pub struct Heap {
    /// The items of each object but procedures and stacks. A symbol's one item is its name.
    objects: Vec<Vec<Value>>,
    frozen: FxHashSet<usize>,
    /// The constants that hold others, by their identity.
    constants: FxHashMap<usize, Value>,
    /// The constant strings and the symbols.
    texts: FxHashMap<(bool, String), Value>,
}

impl Heap {
    pub fn constant(&mut self, constant: &Constant) -> Attempt<Value> {
        if let Some(&known) = constant.identity().and_then(|it| self.constants.get(&it)) {
            return Ok(known);
        }
        let first = self.objects.len();
        let value = match constant {
            Constant::Special(special) => Value::Special(*special),
            Constant::Integer(value) => Value::Integer(*value),
            Constant::Float(value) => Value::Float(*value),
            Constant::Character(code) => Value::Character(*code),
            Constant::String(text) => self.text(text, false),
            Constant::Symbol(name) => self.text(name, true),
            Constant::Bytevector(bytes) => self.make(
                Kind::Bytevector,
                bytes.iter().map(|&it| Value::Integer(it.into())).collect(),
            ),
            Constant::List(items, _) | Constant::Vector(items) | Constant::Record(items) => {
                let items =
                    items.iter().map(|it| self.constant(it)).collect::<Attempt<Vec<_>>>()?;
                match constant {
                    Constant::List(_, end) => {
                        self.constant(end).map(|end| self.list(&items, end))?
                    }
                    Constant::Vector(_) => self.make(Kind::Vector, items),
                    _ => self.make(Kind::Record, items),
                }
            }
            Constant::Labelled(..) | Constant::Backward(_) => return Err(Stop::unknown(constant)),
        };
        self.frozen.extend(first..self.objects.len());
        self.constants.extend(constant.identity().map(|identity| (identity, value)));
        Ok(value)
    }

    pub fn list(&mut self, items: &[Value], end: Value) -> Value {
        items.iter().rev().fold(end, |rest, &item| self.make(Kind::Pair, vec![item, rest]))
    }

    pub fn items_of_list(&self, mut list: Value) -> Attempt<Vec<Value>> {
        let mut items = Vec::new();
        while list != Value::NULL {
            items.push(self.get(Kind::Pair, list, 0)?);
            list = self.get(Kind::Pair, list, 1)?;
        }
        Ok(items)
    }

    /// What [`Primitive::Write`] prints.
    pub fn printed(&self, value: Value) -> Attempt<String> {
        match value {
            Value::Integer(value) => Ok(value.to_string()),
            Value::Character(code) => Ok(code.to_string()),
            Value::Object(Kind::Symbol, at) => self.printed(self.objects[at][0]),
            Value::Object(Kind::String, at) => {
                self.objects[at].iter().map(|&it| self.printed(it)).collect()
            }
            _ => Err(Stop::Fault(FaultCode::WRONG_TYPE, value)),
        }
    }

    pub fn primitive(&mut self, primitive: Primitive, operands: &[Value]) -> Attempt<Value> {
        use Primitive::*;
        Ok(match (primitive, operands) {
            (Eq | Eqv, &[Value::Float(a), Value::Float(b)]) => {
                Value::boolean(a.to_bits() == b.to_bits())
            }
            (Eq | Eqv, [a, b]) => Value::boolean(a == b),
            (Is(kind), &[value]) => Value::boolean(kind_of(value) == kind),
            (CharToInteger, &[Value::Character(code)]) => Value::Integer(u32::from(code).into()),
            (CharToInteger, &[other]) => return Err(mismatch(Kind::Character, other)),
            (IntegerToChar, &[code]) => {
                let character = u32::try_from(code.integer()?).ok().and_then(char::from_u32);
                Value::Character(character.ok_or(Stop::Fault(FaultCode::BOUNDS, code))?)
            }
            (Cons, parts) => self.make(Kind::Pair, parts.into()),
            (Car | Cdr, &[pair]) => self.get(Kind::Pair, pair, (primitive == Cdr).into())?,
            (SetCar | SetCdr, &[pair, value]) => {
                self.set(Kind::Pair, pair, (primitive == SetCdr).into(), value)?
            }
            (Make(kind), &[length, fill]) => match length.integer()? {
                count @ 0..LONGEST => self.make(kind, vec![item(kind, fill)?; count as usize]),
                _ => return Err(Stop::Fault(FaultCode::BOUNDS, length)),
            },
            (Length(kind), &[array]) => {
                Value::Integer(self.objects[address(kind, array)?].len() as i64)
            }
            (Ref(kind), &[array, index]) => self.get(kind, array, index.integer()?)?,
            (Set(kind), &[array, index, value]) => {
                self.set(kind, array, index.integer()?, value)?
            }
            (Bulk(job, kind), &[array, at, other, from, count]) => {
                Value::Integer(self.bulk(job, kind, [array, at, other, from], count.integer()?)?)
            }
            (Pack(kind), items) => {
                self.make(kind, items.iter().map(|&it| item(kind, it)).collect::<Attempt<_>>()?)
            }
            (IsRecord, &[value, class]) => Value::boolean(self.is_instance(value, class)),
            (RecordRef | RecordSet, &[record, class, ..]) if !self.is_instance(record, class) => {
                return Err(mismatch(Kind::Record, record));
            }
            (Field | RecordRef, &[record, .., index]) => {
                self.get(Kind::Record, record, index.integer()?)?
            }
            (SetField | RecordSet, &[record, .., index, value]) => {
                self.set(Kind::Record, record, index.integer()?, value)?
            }
            (SymbolName, &[symbol]) => self.get(Kind::Symbol, symbol, 0)?,
            _ => return Err(Stop::unknown(primitive)),
        })
    }

    fn bulk(&mut self, job: Job, kind: Kind, operands: [Value; 4], count: i64) -> Attempt<i64> {
        let [array, at, other, from] = operands;
        let range = |array, start: Value| -> Attempt<Vec<Value>> {
            let (items, first) = (&self.objects[address(kind, array)?], start.integer()?);
            items.get(first as usize..).ok_or(Stop::Fault(FaultCode::BOUNDS, start))?;
            (first..first + count).map(|index| self.get(kind, array, index)).collect()
        };
        let items = range(array, at)?;
        let others = match job {
            Job::Copy | Job::Match => range(other, from)?,
            Job::Fill => vec![item(kind, other)?; items.len()],
            Job::Search => items.clone(),
        };
        for (offset, (&old, &new)) in (0..).zip(items.iter().zip(&others)) {
            match job {
                Job::Copy | Job::Fill => _ = self.set(kind, array, at.integer()? + offset, new)?,
                Job::Match if old != new => return Ok(offset),
                Job::Search if old == other || old == from => return Ok(offset),
                _ => {}
            }
        }
        Ok(items.len() as i64)
    }

    fn make(&mut self, kind: Kind, items: Vec<Value>) -> Value {
        self.objects.push(items);
        Value::Object(kind, self.objects.len() - 1)
    }

    fn text(&mut self, text: &str, is_symbol: bool) -> Value {
        let key = (is_symbol, text.to_owned());
        if let Some(&known) = self.texts.get(&key) {
            return known;
        }
        let string = self.make(Kind::String, text.chars().map(Value::Character).collect());
        let value = if is_symbol { self.make(Kind::Symbol, vec![string]) } else { string };
        self.texts.insert(key, value);
        value
    }

    fn is_instance(&self, value: Value, class: Value) -> bool {
        self.get(Kind::Record, value, 0).is_ok_and(|own| own == class)
    }

    fn get(&self, kind: Kind, object: Value, index: i64) -> Attempt<Value> {
        let found = self.objects[address(kind, object)?].get(index as usize);
        found.copied().ok_or(Stop::Fault(FaultCode::BOUNDS, Value::Integer(index)))
    }

    fn set(&mut self, kind: Kind, object: Value, index: i64, value: Value) -> Attempt<Value> {
        let at = self.get(kind, object, index).and(address(kind, object))?;
        if self.frozen.contains(&at) {
            return Err(Stop::Fault(FaultCode::CONSTANT, object));
        }
        self.objects[at][index as usize] = item(kind, value)?;
        Ok(Value::UNSPECIFIED)
    }
}

fn kind_of(value: Value) -> Kind {
    match value {
        Value::Special(_) => Kind::Special,
        Value::Integer(_) => Kind::Integer,
        Value::Float(_) => Kind::Float,
        Value::Character(_) => Kind::Character,
        Value::Object(kind, _) => kind,
    }
}

/// The number of `object`, which must be of `kind`.
pub fn address(kind: Kind, object: Value) -> Attempt<usize> {
    match object {
        Value::Object(own, at) if own == kind => Ok(at),
        _ => Err(mismatch(kind, object)),
    }
}

/// `value`, if an object of `kind` can hold it.
fn item(kind: Kind, value: Value) -> Attempt<Value> {
    match kind {
        Kind::String if kind_of(value) != Kind::Character => Err(mismatch(Kind::Character, value)),
        Kind::Bytevector if !(0..256).contains(&value.integer()?) => {
            Err(Stop::Fault(FaultCode::BOUNDS, value))
        }
        _ => Ok(value),
    }
}

fn mismatch(wanted: Kind, value: Value) -> Stop {
    let code = match wanted {
        Kind::Procedure => FaultCode::NOT_A_PROCEDURE,
        Kind::Pair => FaultCode::NOT_A_PAIR,
        Kind::Vector => FaultCode::NOT_A_VECTOR,
        Kind::String => FaultCode::NOT_A_STRING,
        Kind::Bytevector => FaultCode::NOT_A_BYTEVECTOR,
        Kind::Character => FaultCode::NOT_A_CHARACTER,
        Kind::Record => FaultCode::WRONG_RECORD,
        _ => FaultCode::WRONG_TYPE,
    };
    Stop::Fault(code, value)
}
