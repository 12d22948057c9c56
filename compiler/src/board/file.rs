//! Reads a user's board description. A [`Board`] that comes out of here is consistent, so nothing
//! downstream checks it again.

use std::collections::HashSet;
use std::fmt;
use std::ops::Range;

use smidge_bytecode::codec::COUNT_LIMIT;
use smidge_bytecode::standard::FIRST_OWN;
use smidge_bytecode::{Features, Parts, Type};

use super::{Addresses, Board, Gives, Reply};

/// What a file without a `base` must give, besides its parts.
const REQUIRED: [&str; 3] = ["word", "arena", "image"];

/// What a base says of its own firmware, and so does not hand down as it stands.
const NOT_INHERITED: [&str; 8] =
    ["features", "parts", "with", "without", "callbacks", "limits", "flashing", "edition"];

/// The signature keeps an SVC's arity in six bits.
const MOST_ARGUMENTS: u8 = 63;

/// Pin interrupts are the events below the timers'.
const MOST_INTERRUPTS: usize = 8;

/// The most bytes of EEPROM or settings, which the PC holds in memory whole.
const LARGEST_STORAGE: usize = 1 << 24;

/// Why a text does not describe a board.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Invalid {
    /// What is wrong.
    pub message: String,
    /// The bytes of the text that are at fault; empty if something is missing.
    pub range: Range<usize>,
    /// The text could not be read at all, as opposed to contradicting itself.
    pub syntax: bool,
}

impl fmt::Display for Invalid {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.message)
    }
}

impl std::error::Error for Invalid {}

impl From<toml::de::Error> for Invalid {
    fn from(error: toml::de::Error) -> Self {
        let range = error.span().unwrap_or_default();
        Self { message: error.message().trim().into(), range, syntax: true }
    }
}

impl Board {
    /// The board that `text` describes. It is called `name` unless the text says otherwise.
    ///
    /// # Errors
    ///
    /// If the text is not a board description, or contradicts itself.
    pub fn parse(name: &str, text: &str) -> Result<Self, Invalid> {
        // Merged tables have no positions, so the text is first read alone for its errors.
        let alone: Self = toml::from_str(text)?;
        let at = |key: &str, message: String| Invalid {
            message,
            range: position(text, key),
            syntax: false,
        };
        let mut table = match &alone.base {
            None => toml::Table::new(),
            Some(base) => Self::stock_table(Self::built_in_file(base).ok_or_else(|| {
                let known = Self::built_in_names();
                at("base", format!("no built-in board is called `{base}`; there are {known}"))
            })?),
        };
        table.retain(|key, _| !NOT_INHERITED.contains(&key));
        table.insert("name".into(), name.into());
        table.extend(toml::from_str::<toml::Table>(text)?);
        let [has_features, has_parts] = ["features", "parts"].map(|key| table.contains_key(key));
        let base = alone.base.as_deref().and_then(Self::named);
        let missing = REQUIRED.into_iter().find(|key| !table.contains_key(*key));
        let has_no_parts = !has_features && !has_parts;
        if let Some(key) = missing.or((has_no_parts && base.is_none()).then_some("features")) {
            let advice = "give it, or start from a built-in board with `base = \"uno\"`";
            return Err(at(key, format!("the board has no `{key}`: {advice}")));
        }
        if has_features && has_parts {
            return Err(at("features", "give `features` or `parts`, but not both".into()));
        }
        let mut board: Self = table.try_into()?;
        if has_no_parts {
            board.listed_parts = base.map(|base| base.bequeathed_parts());
        }
        board.set_parts(board.stated_parts());
        let lacks_callbacks = has_parts && !board.parts().has(Parts::CALLBACKS)
            || board.without.has(Parts::CALLBACKS);
        board.callbacks = board.callbacks.or(lacks_callbacks.then_some(0));
        board
            .check_parts(lacks_callbacks)
            .and_then(|()| board.check_sizes())
            .and_then(|()| board.check_pins())
            .and_then(|()| board.check_tables())
            .map_err(|(key, message)| at(&key, message))?;
        Ok(board)
    }

    fn check_parts(&self, lacks_callbacks: bool) -> Result<(), Complaint> {
        if let Some(name) = self.with.among(self.without).names().next() {
            return Err(("without".into(), format!("`{name}` is in both `with` and `without`")));
        }
        let keys = [("without", self.without), ("with", self.with)];
        let key = keys.into_iter().find(|(_, parts)| *parts != Parts::NONE);
        if let Some(message) = self.unmet_requirement() {
            return Err((key.map_or("parts", |(key, _)| key).into(), message));
        }
        let message = "slots for callbacks need the part `callbacks`";
        require(!lacks_callbacks || self.callback_slots() == 0, "callbacks", message)
    }

    fn check_sizes(&self) -> Result<(), Complaint> {
        require(matches!(self.word, 16 | 32 | 64), "word", "`word` must be 16, 32 or 64")?;
        require(
            self.features.has(Features::WIDE) == (self.word == 64),
            "word",
            "a board has the feature `wide` exactly when its `word` is 64",
        )?;
        require(
            self.word > 16 || !self.features.has(Features::LARGE),
            "features",
            "the feature `large` needs a `word` of 32 bits or more",
        )?;
        require(self.arena > 0, "arena", "`arena` must be above 0")?;
        let ranges = [&self.limits.peek, &self.limits.poke].into_iter().flatten().flatten();
        let ranges = ranges.map(|range| ("limits", range));
        for (key, Addresses(start, end)) in ranges.chain(self.ram.iter().map(|ram| ("ram", ram))) {
            require(
                start <= end,
                key,
                format!("the addresses from {start} end before that, at {end}"),
            )?;
        }
        let limits = [
            ("callbacks", self.callback_slots().into(), Self::MOST_CALLBACKS.into()),
            ("image", self.image, COUNT_LIMIT as usize - 1),
            ("eeprom", self.eeprom, LARGEST_STORAGE),
            ("settings", self.settings, LARGEST_STORAGE),
            ("interrupts", self.interrupts.len(), MOST_INTERRUPTS),
        ];
        limits.into_iter().try_for_each(|(key, size, most)| {
            require(size <= most, key, format!("`{key}` can be at most {most}, but is {size}"))
        })
    }

    fn check_pins(&self) -> Result<(), Complaint> {
        let led = if self.features.has(Features::PINS) { &[self.led][..] } else { &[] };
        let uses = [
            ("led", led),
            ("pwm", &self.pwm),
            ("servo", &self.servo),
            ("limits", &self.limits.reserved),
            ("interrupts", &self.interrupts),
        ];
        for (key, pins) in uses {
            for pin in pins {
                let message = format!("`{key}` names pin {pin}, but `pins` is {}", self.pins);
                require(*pin < self.pins, key, message)?;
            }
        }
        Ok(())
    }

    fn check_tables(&self) -> Result<(), Complaint> {
        let most = usize::from(u8::MAX - FIRST_OWN) + 1;
        require(
            self.own_registers.len().max(self.own_services.len()) <= most,
            "",
            format!("a board can have at most {most} registers and {most} SVCs of its own"),
        )?;
        for register in &self.own_registers {
            let name = &register.name;
            let rest = name.strip_prefix('$').filter(|rest| is_name(rest));
            let message = format!("`{name}` cannot name a register: write `$` and then a word");
            require(rest.is_some(), name, message)?;
            let message = format!("`{name}` needs `read = true`, `write = true` or both");
            require(register.read || register.write, name, message)?;
            let holds = register.holds;
            let suits = holds.can_be_given() && (holds.can_be_taken() || !register.write);
            require(suits, name, format!("`{name}` cannot hold the type `{}`", holds.name()))?;
            suit(name, &register.simulate.values, &Gives::One(holds))?;
        }
        for service in &self.own_services {
            let name = &service.name;
            let valid = is_name(name) && !name.starts_with(|first: char| first.is_ascii_digit());
            require(valid, name, format!("`{name}` cannot name an SVC"))?;
            let message = format!("`{name}` can take at most {MOST_ARGUMENTS} arguments");
            require(service.arity <= MOST_ARGUMENTS, name, message)?;
            let (arity, count) = (service.arity, service.takes.len());
            let message = format!("`{name}` has arity {arity}, but `takes` lists {count} types");
            require(count == 0 || count == arity.into(), name, message)?;
            let slots = self.callback_slots();
            let message = format!("`{name}` keeps a procedure in a slot that the board lacks");
            require(service.simulate.keep.is_none_or(|slot| slot < slots), name, message)?;
            suit(name, &service.simulate.values, &service.gives)?;
            let refuse = |verb: &str, wrong: Option<&Type>| match wrong.map(|wrong| wrong.name()) {
                Some(wrong) => {
                    Err((name.clone(), format!("`{name}` cannot {verb} the type `{wrong}`")))
                }
                None => Ok(()),
            };
            refuse("take", service.takes.iter().find(|taken| !taken.can_be_taken()))?;
            refuse("give", service.gives.types().iter().find(|given| !given.can_be_given()))?;
        }
        // BASIC ignores case, so names that differ only in it would clash there.
        let mut seen = HashSet::new();
        let registers = self.registers().map(|entry| entry.item.name);
        registers.chain(self.services().map(|entry| entry.item.name)).try_for_each(|name| {
            require(seen.insert(name.to_lowercase()), &name, format!("`{name}` is already taken"))
        })
    }
}

/// The key or name at fault, and what is wrong with it.
type Complaint = (String, String);

fn require(holds: bool, key: &str, message: impl Into<String>) -> Result<(), Complaint> {
    if holds { Ok(()) } else { Err((key.into(), message.into())) }
}

/// Checks that the entry `name` can give each of the values that it is simulated with.
fn suit(name: &str, values: &[Reply], gives: &Gives) -> Result<(), Complaint> {
    values.iter().try_for_each(|value| {
        let types: Vec<_> = gives.types().iter().map(|given| given.name()).collect();
        let message = format!(
            "`{name}` is simulated with {value}, but gives `{}`; `gives` or `holds` names its type",
            types.join("` and `")
        );
        require(value.suits(gives), name, message)
    })
}

fn is_name(text: &str) -> bool {
    !text.is_empty()
        && text.chars().all(|one| one.is_alphanumeric() || "-_!?*<>=/+%.".contains(one))
}

/// Where the value of `key` stands in `text`, or else the last entry with that name.
fn position(text: &str, key: &str) -> Range<usize> {
    let table = toml::de::DeTable::parse(text).ok();
    let value = table.and_then(|table| table.get_ref().get(key).map(toml::Spanned::span));
    let name = || text.rfind(&format!("\"{key}\"")).map(|start| start..start + key.len() + 2);
    value.or_else(name).unwrap_or_default()
}
