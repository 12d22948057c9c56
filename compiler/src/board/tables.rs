//! A board's registers and SVCs: the standard ones, then its own.

use serde::Deserialize;
use smidge_bytecode::Features;
use smidge_bytecode::image::{Signature, Tables};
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
    pub fn services(&self) -> impl Iterator<Item = Entry<Service>> {
        let standard = standard::SERVICES.iter().map(|row| Entry {
            index: row.index,
            feature: row.feature,
            item: Service { name: row.name.into(), arity: row.arity, ..Service::default() },
        });
        standard.chain(own(&self.own_services))
    }

    /// The first `registers` and `services` of the board's own tables, if it has that many.
    pub fn tables(&self, registers: u8, services: u8) -> Option<Tables> {
        let mut signature = Signature::default();
        for register in self.own_registers.get(..registers.into())? {
            signature = signature.register(register.read, register.write, register.id);
        }
        for service in self.own_services.get(..services.into())? {
            signature = signature.service(service.arity, service.id);
        }
        Some(Tables { registers, services, signature })
    }
}

fn own<T: Clone>(items: &[T]) -> impl Iterator<Item = Entry<T>> {
    (FIRST_OWN..=u8::MAX).zip(items).map(|(index, item)| Entry {
        index,
        feature: Features::NONE,
        item: item.clone(),
    })
}
