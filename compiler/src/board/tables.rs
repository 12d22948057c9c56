//! A board's registers and SVCs: the standard ones, then its own.

use serde::de::Error;
use serde::{Deserialize, Deserializer};
use smidge_bytecode::image::{Shape, Tables};
use smidge_bytecode::standard::{self, Contract, FIRST_OWN};
use smidge_bytecode::{Parts, Type};

use super::{Behaviour, Board};

/// A register.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Register {
    /// Its name, with the `$`.
    pub name: String,
    /// A sentence about it, for editors.
    #[serde(default)]
    pub description: String,
    /// It has a getter.
    #[serde(default)]
    pub read: bool,
    /// It has a setter.
    #[serde(default)]
    pub write: bool,
    /// The type of its value.
    #[serde(default, deserialize_with = "one_type")]
    pub holds: Type,
    /// Tells it from other registers of the same shape.
    #[serde(default)]
    pub id: u8,
    /// What the simulator does for it.
    #[serde(default)]
    pub simulate: Behaviour,
}

impl Register {
    /// What an image relies on about it.
    pub fn shape(&self) -> Shape {
        Shape::register(self.read, self.write, self.id)
    }
}

/// An SVC.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Service {
    /// Its name in Scheme.
    pub name: String,
    /// A sentence about it, for editors.
    #[serde(default)]
    pub description: String,
    /// How many arguments it takes.
    pub arity: u8,
    /// The type of each argument, or nothing if the file does not say.
    #[serde(default, deserialize_with = "types")]
    pub takes: Vec<Type>,
    /// The type of its value.
    #[serde(default)]
    pub gives: Gives,
    /// Tells it from other SVCs of the same arity.
    #[serde(default)]
    pub id: u8,
    /// What the simulator does for it.
    #[serde(default)]
    pub simulate: Behaviour,
}

impl Service {
    /// What an image relies on about it.
    pub fn shape(&self) -> Shape {
        Shape::service(self.arity, self.id)
    }

    /// The type of the argument at `position`.
    pub fn argument(&self, position: usize) -> Type {
        self.takes.get(position).copied().unwrap_or_default()
    }
}

/// What an SVC gives.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Gives {
    /// One value.
    One(Type),
    /// Two values or more, which arrive from the VM as a list.
    Several(Vec<Type>),
}

impl Gives {
    /// The type of each value.
    pub fn types(&self) -> &[Type] {
        match self {
            Self::One(only) => std::slice::from_ref(only),
            Self::Several(types) => types,
        }
    }
}

impl Default for Gives {
    fn default() -> Self {
        Self::One(Type::default())
    }
}

impl<'de> Deserialize<'de> for Gives {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        let value = toml::Value::deserialize(input)?;
        let gives = if value.is_array() {
            types(value).map(Self::Several)
        } else {
            one_type(value).map(Self::One)
        };
        match gives.map_err(|error| D::Error::custom(error.message()))? {
            Self::Several(types) if types.len() < 2 => {
                Err(D::Error::custom("list two types or more, or name one without brackets"))
            }
            gives => Ok(gives),
        }
    }
}

fn type_named<E: Error>(name: &str) -> Result<Type, E> {
    Type::named(name).ok_or_else(|| {
        let all: Vec<_> = Type::ALL.iter().map(|known| known.name()).collect();
        E::custom(format!("no type is called `{name}`; there are {}", all.join(", ")))
    })
}

fn one_type<'de, D: Deserializer<'de>>(input: D) -> Result<Type, D::Error> {
    type_named(&String::deserialize(input)?)
}

fn types<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<Type>, D::Error> {
    Vec::<String>::deserialize(input)?.iter().map(|name| type_named(name)).collect()
}

/// A register or SVC that programs can name.
#[derive(Clone, Debug)]
pub struct Entry<T> {
    /// Its index in instructions.
    pub index: u8,
    /// The parts that it comes with, which the board may lack.
    pub parts: Parts,
    /// Its name and shape.
    pub item: T,
}

impl Board {
    /// Every standard register, then the board's own.
    #[doc(hidden)]
    pub fn registers(&self) -> impl Iterator<Item = Entry<Register>> {
        let standard = standard::REGISTERS.iter().filter_map(|row| {
            let Contract { parts, gives: holds, .. } = Contract::of_register(row.index)?;
            let (name, write) = (row.name.into(), row.writable);
            let item = Register { name, read: true, write, holds, ..Register::default() };
            Some(Entry { index: row.index, parts, item })
        });
        standard.chain(own(&self.own_registers))
    }

    /// Every standard SVC, then the board's own.
    #[doc(hidden)]
    pub fn services(&self) -> impl Iterator<Item = Entry<Service>> {
        let standard = standard::SERVICES.iter().filter_map(|row| {
            let Contract { parts, takes, gives, .. } = Contract::of_service(row.index)?;
            let (name, takes, gives) = (row.name.into(), takes.into(), Gives::One(gives));
            let item = Service { name, arity: row.arity, takes, gives, ..Service::default() };
            Some(Entry { index: row.index, parts, item })
        });
        standard.chain(own(&self.own_services))
    }

    /// The first `registers` and `services` of the board's own tables, if it has that many.
    #[doc(hidden)]
    pub fn tables(&self, registers: u8, services: u8) -> Option<Tables> {
        let signature = smidge_vm::Tables::signature(&Shapes(self), registers, services)?;
        Some(Tables { registers, services, signature })
    }
}

/// A board's own tables as its firmware has them.
struct Shapes<'a>(&'a Board);

impl smidge_vm::Tables for Shapes<'_> {
    fn register(&self, index: u8) -> Option<Shape> {
        self.0.own_registers.get(usize::from(index)).map(Register::shape)
    }

    fn service(&self, index: u8) -> Option<Shape> {
        self.0.own_services.get(usize::from(index)).map(Service::shape)
    }
}

fn own<T: Clone>(items: &[T]) -> impl Iterator<Item = Entry<T>> {
    (FIRST_OWN..=u8::MAX).zip(items).map(|(index, item)| Entry {
        index,
        parts: Parts::NONE,
        item: item.clone(),
    })
}
