//! A board as the compiler and the simulator see it, read from its description file.

mod behaviour;
mod file;
mod tables;

use serde::Deserialize;
use smidge_bytecode::Features;

#[doc(hidden)]
pub use behaviour::{Behaviour, Sample};
pub use file::Invalid;
#[doc(hidden)]
pub use tables::{Entry, Register, Service};

/// Each built-in board's name and description file.
const BUILT_IN: &[(&str, &str)] = &[
    ("desktop", include_str!("../../boards/desktop.toml")),
    ("uno", include_str!("../../boards/uno.toml")),
    ("mega", include_str!("../../boards/mega.toml")),
    ("microbit", include_str!("../../boards/microbit.toml")),
    ("stm32f405", include_str!("../../boards/stm32f405.toml")),
];

/// A board's description.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Board {
    /// Its name, which is also a `cond-expand` feature.
    pub name: String,
    /// The built-in board that supplies whatever the file leaves out.
    #[doc(hidden)]
    pub base: Option<String>,
    /// What it is, in a few words.
    pub description: String,
    /// Bits in the VM's word: 16, 32 or 64.
    pub word: u32,
    /// Bytes of arena, or the most that a growing arena may reach.
    pub arena: usize,
    /// Bytes in the largest image that it stores.
    pub image: usize,
    /// Units of budget that it runs in a millisecond, which sets the pace of virtual time.
    #[doc(hidden)]
    pub speed: Option<std::num::NonZeroU32>,
    /// What it offers.
    #[serde(deserialize_with = "file::features_by_name")]
    pub features: Features,
    /// Bytes of EEPROM that hold the program store, or 0 if the store is elsewhere.
    pub eeprom: usize,
    /// Bytes of settings.
    pub settings: usize,
    /// How many digital pins it has, numbered from 0.
    pub pins: u8,
    /// The built-in LED's pin.
    pub led: u8,
    /// How many ADC channels it has, numbered from 0.
    pub analog: u8,
    /// The pins that `analog-write` takes.
    pub pwm: Vec<u8>,
    /// The pins that can drive a servo.
    pub servo: Vec<u8>,
    /// The pin of each interrupt number.
    pub interrupts: Vec<u8>,
    /// Its own registers.
    #[serde(rename = "register")]
    #[doc(hidden)]
    pub own_registers: Vec<Register>,
    /// Its own SVCs.
    #[serde(rename = "svc")]
    #[doc(hidden)]
    pub own_services: Vec<Service>,
}

impl Board {
    /// The boards that come with Smidge.
    pub fn built_in() -> impl Iterator<Item = Self> {
        BUILT_IN.iter().filter_map(|(name, _)| Self::named(name))
    }

    /// The built-in board called `name`, in either case.
    pub fn named(name: &str) -> Option<Self> {
        Self::built_in_file(name)
            .map(|text| toml::from_str(text).expect("the built-in boards are valid"))
    }

    /// The description file of the built-in board called `name`.
    #[doc(hidden)]
    pub fn built_in_file(name: &str) -> Option<&'static str> {
        BUILT_IN.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|(_, text)| *text)
    }

    /// The names of the built-in boards, as a message lists them.
    #[doc(hidden)]
    pub fn built_in_names() -> String {
        BUILT_IN.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(", ")
    }

    /// Whether this is a PC and not a device.
    pub fn is_desktop(&self) -> bool {
        self.features.has(Features::SYSTEM)
    }

    /// Units of budget in a millisecond of virtual time: a 16 MHz AVR's, unless the file says.
    #[doc(hidden)]
    pub fn units_per_millisecond(&self) -> u32 {
        self.speed.map_or(500, std::num::NonZeroU32::get)
    }
}
