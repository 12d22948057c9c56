//! A board as the compiler and the simulator see it, read from its description file.

use serde::Deserialize;
use smidge_bytecode::Features;
use smidge_bytecode::image::{Signature, Tables};
use smidge_bytecode::standard::{self, FIRST_OWN};

const BUILT_IN: &[&str] =
    &[include_str!("../../boards/desktop.toml"), include_str!("../../boards/uno.toml")];

/// A board's description.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Board {
    /// Its name, which is also a `cond-expand` feature.
    pub name: String,
    /// Bits in the VM's word: 16, 32 or 64.
    pub word: u32,
    /// Bytes of arena, or the most that a growing arena may reach.
    pub arena: usize,
    /// Bytes in the largest image that it stores.
    pub image: usize,
    /// What it offers.
    #[serde(deserialize_with = "features_by_name")]
    pub features: Features,
    /// Its own registers.
    #[serde(default, rename = "register")]
    pub own_registers: Vec<Register>,
    /// Its own SVCs.
    #[serde(default, rename = "svc")]
    pub own_services: Vec<Service>,
}

/// A register.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Register {
    /// Its name, with the `$`.
    pub name: String,
    /// It has a getter.
    pub read: bool,
    /// It has a setter.
    pub write: bool,
    /// Tells it from other registers of the same shape.
    #[serde(default)]
    pub id: u8,
}

/// An SVC.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Service {
    /// Its name in Scheme.
    pub name: String,
    /// How many arguments it takes.
    pub arity: u8,
    /// Tells it from other SVCs of the same arity.
    #[serde(default)]
    pub id: u8,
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
    /// The boards that come with Smidge.
    pub fn built_in() -> impl Iterator<Item = Self> {
        BUILT_IN.iter().map(|text| toml::from_str(text).expect("the built-in boards are valid"))
    }

    /// Whether this is a PC and not a device.
    pub fn is_desktop(&self) -> bool {
        self.features.has(Features::SYSTEM)
    }

    /// Every standard register, then the board's own.
    pub fn registers(&self) -> impl Iterator<Item = Entry<Register>> {
        let standard = standard::REGISTERS.iter().map(|row| Entry {
            index: row.index,
            feature: row.feature,
            item: Register { name: row.name.into(), read: true, write: row.writable, id: 0 },
        });
        standard.chain(own(&self.own_registers))
    }

    /// Every standard SVC, then the board's own.
    pub fn services(&self) -> impl Iterator<Item = Entry<Service>> {
        let standard = standard::SERVICES.iter().map(|row| Entry {
            index: row.index,
            feature: row.feature,
            item: Service { name: row.name.into(), arity: row.arity, id: 0 },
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

fn features_by_name<'de, D: serde::Deserializer<'de>>(input: D) -> Result<Features, D::Error> {
    Vec::<String>::deserialize(input)?.iter().try_fold(Features::NONE, |set, name| {
        let known = Features::NAMED.iter().find(|(_, known)| known == name);
        let (feature, _) = known
            .ok_or_else(|| serde::de::Error::custom(format!("no feature is called `{name}`")))?;
        Ok(set.with(*feature))
    })
}
