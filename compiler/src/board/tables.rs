//! A board's registers and SVCs: the standard ones, then its own.

use serde::Deserialize;
use smidge_bytecode::Features;
use smidge_bytecode::image::{Shape, Tables};
use smidge_bytecode::standard::{self, FIRST_OWN};

use super::{Behaviour, Board};

/// A register.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Register {
    /// Its name, with the `$`.
    pub name: String,
    /// It has a getter.
    #[serde(default)]
    pub read: bool,
    /// It has a setter.
    #[serde(default)]
    pub write: bool,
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
    /// How many arguments it takes.
    pub arity: u8,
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
}

/// A register or SVC that programs can name.
#[derive(Clone, Debug)]
pub struct Entry<T> {
    /// Its index in instructions.
    pub index: u8,
    /// The feature that it comes with, which the board may lack.
    pub feature: Features,
    /// Its name and shape.
    pub item: T,
}

impl Board {
    /// Every standard register, then the board's own.
    #[doc(hidden)]
    pub fn registers(&self) -> impl Iterator<Item = Entry<Register>> {
        let standard = standard::REGISTERS.iter().map(|row| Entry {
            index: row.index,
            feature: row.feature,
            item: Register {
                name: row.name.into(),
                read: true,
                write: row.writable,
                ..Register::default()
            },
        });
        standard.chain(own(&self.own_registers))
    }

    /// Every standard SVC, then the board's own.
    #[doc(hidden)]
    pub fn services(&self) -> impl Iterator<Item = Entry<Service>> {
        let standard = standard::SERVICES.iter().map(|row| Entry {
            index: row.index,
            feature: row.feature,
            item: Service { name: row.name.into(), arity: row.arity, ..Service::default() },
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
        feature: Features::NONE,
        item: item.clone(),
    })
}
