//! A board as the compiler and the simulator see it, read from its description file.

mod behaviour;
mod file;
mod flashing;
mod limits;
mod parts;
mod pins;
mod tables;

use std::collections::BTreeMap;

use serde::Deserialize;
use smidge_bytecode::instruction::Handler;
use smidge_bytecode::{Features, Parts};

#[doc(hidden)]
pub use behaviour::{Behaviour, Reply, Sample};
pub use file::Invalid;
#[doc(hidden)]
pub use flashing::{Edition, Flashing};
#[doc(hidden)]
pub use limits::{Addresses, Limits};
#[doc(hidden)]
pub use tables::{Entry, Gives, Register, Service};

/// The name and the text of each file in the folder `boards`.
const BUILT_IN: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/boards.rs"));

/// The callbacks' handlers follow the VM's own.
pub(crate) const FIRST_CALLBACK: u8 = Handler::Event as u8 + 1;

const VALID: &str = "the built-in boards are valid";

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
    /// Its microcontroller, such as `atmega328p`, which is also a `cond-expand` feature.
    pub chip: Option<String>,
    /// The addresses of the chip's RAM.
    #[doc(hidden)]
    pub ram: Option<Addresses>,
    /// Bits in the VM's word: 16, 32 or 64.
    pub word: u32,
    /// Bytes of arena, or the most that a growing arena may reach.
    pub arena: usize,
    /// Bytes in the largest image that it stores.
    pub image: usize,
    /// Units of budget that it runs in a millisecond, which sets the pace of virtual time.
    #[doc(hidden)]
    pub speed: Option<std::num::NonZeroU32>,
    /// Those of its [`Board::parts`] that are format 1's features.
    #[serde(deserialize_with = "parts::features_by_name")]
    pub features: Features,
    /// Its parts, if they were listed or set. [`Board::features`] overrules those that it covers.
    #[serde(rename = "parts", deserialize_with = "parts::listed_by_name")]
    #[doc(hidden)]
    pub listed_parts: Option<Parts>,
    /// The parts that its file adds.
    #[serde(deserialize_with = "parts::by_name")]
    #[doc(hidden)]
    pub with: Parts,
    /// The parts that its file takes away.
    #[serde(deserialize_with = "parts::by_name")]
    #[doc(hidden)]
    pub without: Parts,
    /// How many procedures its firmware can keep, if the file says; see [`Board::callback_slots`].
    pub callbacks: Option<u8>,
    /// What its firmware refuses.
    #[doc(hidden)]
    pub limits: Limits,
    /// What only the build of its firmware reads.
    #[doc(hidden)]
    pub firmware: toml::Table,
    /// How `smidge flash` writes its stock firmware.
    #[doc(hidden)]
    pub flashing: Option<Flashing>,
    /// The other builds of that firmware, in the order that an upload tries them.
    #[serde(rename = "edition")]
    #[doc(hidden)]
    pub editions: Vec<Edition>,
    /// Which of those it stands for, unless that is the stock firmware itself.
    #[serde(skip)]
    #[doc(hidden)]
    pub chosen_edition: Option<Edition>,
    /// It comes with Smidge, so its file is known to agree with its firmware.
    #[serde(skip)]
    #[doc(hidden)]
    pub is_built_in: bool,
    /// Bytes of EEPROM that hold the program store, or 0 if the store is elsewhere.
    pub eeprom: usize,
    /// Bytes of settings.
    pub settings: usize,
    /// How many digital pins it has, numbered from 0.
    pub pins: u8,
    /// On an AVR, the port and the bit of each pin, with spaces between pins: `D0 D1`.
    #[doc(hidden)]
    pub ports: String,
    /// The built-in LED's pin.
    pub led: u8,
    /// How many ADC channels it has, numbered from 0.
    pub analog: u8,
    /// The pin of each of those channels.
    pub analog_pins: Vec<u8>,
    /// The number of each pin that has a name printed beside it.
    pub pin_names: BTreeMap<String, u8>,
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
    /// The slots for callbacks that a board has if its file does not say.
    pub const USUAL_CALLBACKS: u8 = 8;

    /// The most slots that a board can have, since a handler's number is a byte.
    pub const MOST_CALLBACKS: u8 = u8::MAX - FIRST_CALLBACK + 1;

    /// The boards that come with Smidge: the PC, and then from the smallest arena up.
    pub fn built_in() -> impl Iterator<Item = Self> {
        let mut boards: Vec<_> = BUILT_IN.iter().map(|(_, text)| Self::stock(text)).collect();
        boards.sort_by_key(|board| (!board.is_desktop(), board.arena, board.base.is_some()));
        boards.into_iter()
    }

    /// The built-in board called `name`, in either case.
    pub fn named(name: &str) -> Option<Self> {
        Self::built_in_file(name).map(Self::stock)
    }

    /// The description file of the built-in board called `name`.
    #[doc(hidden)]
    pub fn built_in_file(name: &str) -> Option<&'static str> {
        let file = format!("{name}.toml");
        BUILT_IN.iter().find(|(known, _)| known.eq_ignore_ascii_case(&file)).map(|(_, text)| *text)
    }

    /// The names of the built-in boards, as a message lists them.
    #[doc(hidden)]
    pub fn built_in_names() -> String {
        Self::built_in().map(|board| board.name).collect::<Vec<_>>().join(", ")
    }

    fn stock(text: &str) -> Self {
        let mut board: Self = Self::stock_table(text).try_into().expect(VALID);
        board.set_parts(board.stated_parts());
        Self { is_built_in: true, ..board }
    }

    /// A built-in board's file, with all that its base has and it leaves out.
    fn stock_table(text: &str) -> toml::Table {
        let own: toml::Table = text.parse().expect(VALID);
        let base = own.get("base").and_then(|base| Self::built_in_file(base.as_str()?));
        let mut table = base.map(Self::stock_table).unwrap_or_default();
        table.extend(own);
        table
    }

    /// How many procedures its firmware can keep, to call them back.
    pub fn callback_slots(&self) -> u8 {
        self.callbacks.unwrap_or(Self::USUAL_CALLBACKS)
    }

    /// The number of the VM's handler that is the callback `slot`, or what is wrong with `slot`.
    pub(crate) fn callback_handler(slot: i64) -> Result<u8, String> {
        let handler = u8::try_from(slot).ok().and_then(|slot| slot.checked_add(FIRST_CALLBACK));
        handler.ok_or_else(|| {
            format!("the slot must be a literal from 0 to {}", Self::MOST_CALLBACKS - 1)
        })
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
