//! The wiring file: on each line a kind of device, and then keys with their values.

use std::ops::RangeInclusive;

use smidge_compiler::board::Board;

use super::{Circuit, Context, Device, Kind, Medium, Part, Role, Unnamed};
use crate::devices::KINDS;
use crate::mistake::{Mistake, suggestion};
use crate::quantity::integer;
use crate::stimulus::EVENTS;
use crate::stimulus::words::{self, Word};

/// A new device, or what is wrong with its settings.
pub type Built = Result<Box<dyn Device>, Mistake>;

/// Opens the card image that a wiring file names, or says why it cannot.
pub type Opener<'a> = &'a mut dyn FnMut(&str) -> Result<Box<dyn Medium>, String>;

/// The [`Opener`] of a caller that has no images.
pub fn no_images(name: &str) -> Result<Box<dyn Medium>, String> {
    Err(format!("there is no image {name} here"))
}

/// One line of a wiring file, from which a device takes its settings.
pub struct Fitting<'a> {
    /// How many devices came before it.
    pub index: usize,
    kind: &'a Word,
    pairs: Vec<(&'static str, &'a Word)>,
    open: Opener<'a>,
}

impl<'a> Fitting<'a> {
    fn value(&self, key: &str) -> Option<&'a Word> {
        self.pairs.iter().find(|(known, _)| *known == key).map(|&(_, value)| value)
    }

    /// The setting `key` if it is given, as `convert` reads it. That gives what it expected if not.
    pub fn setting<T>(
        &self,
        key: &str,
        convert: impl FnOnce(&str) -> Result<T, String>,
    ) -> Result<Option<T>, Mistake> {
        let read = |word: &Word| convert(word.text.trim()).map_err(|why| word.mistake(why));
        self.value(key).map(read).transpose()
    }

    /// The whole number `key`, if it is given.
    pub fn number(&self, key: &str, range: RangeInclusive<u64>) -> Result<Option<u64>, Mistake> {
        let wanted = format!("expected a number from {} to {}", range.start(), range.end());
        self.setting(key, |text| integer(text).filter(|it| range.contains(it)).ok_or(wanted))
    }

    /// What the word after `key` stands for. The first choice is the default.
    pub fn choice<T: Copy>(&self, key: &str, choices: &[(&str, T)]) -> Result<T, Mistake> {
        let chosen = self.setting(key, |text| {
            let names: Vec<_> = choices.iter().map(|&(name, _)| name).collect();
            let found = names.iter().position(|name| name.eq_ignore_ascii_case(text));
            found.ok_or_else(|| format!("expected {}", names.join(" or ")))
        })?;
        Ok(choices[chosen.unwrap_or(0)].1)
    }

    /// The image that `key` names, or else a blank card in memory.
    pub fn image(&mut self, key: &str) -> Result<Box<dyn Medium>, Mistake> {
        let Some(name) = self.value(key) else { return Ok(Box::new(super::medium::blank_card())) };
        (self.open)(&name.text).map_err(|why| name.mistake(why))
    }
}

impl Circuit {
    /// Adds the devices that `text`, a wiring file, lists for `board`.
    pub fn wire(&mut self, text: &str, board: &Board, open: Opener) -> Result<(), Mistake> {
        words::each_line(text, &['='], |words| {
            if words[0].is("device") || words[0].is("sep") {
                // A spreadsheet's heading.
                return Ok(());
            }
            let kind = kind(&words[0])?;
            let pairs = pairs(kind, &words[1..])?;
            let index = self.parts.len();
            let mut fitting = Fitting { index, kind: &words[0], pairs, open: &mut *open };
            let (name, address) = (self.name(kind, &fitting)?, self.address(kind, &fitting)?);
            let pins = self.choose_pins(kind, &fitting, board)?;
            let readings = kind.readings.iter().map(|reading| {
                let given = fitting.setting(reading.name, |text| reading.parse(text))?;
                Ok(given.unwrap_or(reading.initial))
            });
            let context = Context::new(kind, pins, readings.collect::<Result<_, _>>()?);
            let device = (kind.build)(&mut fitting)?;
            self.add(Part { name, address, is_plugged: true, device, context });
            Ok(())
        })
    }

    fn name(&self, kind: &Kind, fitting: &Fitting) -> Result<String, Mistake> {
        let word = fitting.value("name").unwrap_or(fitting.kind);
        let name = if fitting.value("name").is_some() { word.text.trim() } else { kind.name };
        let is_plain = name.starts_with(char::is_alphabetic)
            && name.chars().all(|one| one.is_alphanumeric() || "-_".contains(one));
        let stem = name.trim_end_matches(|one: char| one.is_ascii_digit());
        let is_uart = stem.eq_ignore_ascii_case("uart");
        if !is_plain {
            Err(word.mistake("a name is a letter and then letters, digits, - and _"))
        } else if EVENTS.iter().any(|event| event.eq_ignore_ascii_case(name)) || is_uart {
            Err(word.mistake("stimulus and test files use this word; choose another name"))
        } else if self.find(name).is_some() {
            Err(word.mistake(format!("two devices are called {name}; give one another `name`")))
        } else {
            Ok(name.into())
        }
    }

    fn address(&self, kind: &Kind, fitting: &Fitting) -> Result<Option<u8>, Mistake> {
        let Some(bus) = &kind.i2c else { return Ok(None) };
        let given = fitting.setting("address", |text| {
            let (first, last) = (bus.addresses.start(), bus.addresses.end());
            let address = integer(text).filter(|address| bus.addresses.contains(address));
            address.ok_or(format!("expected an address from {first:#04x} to {last:#04x}"))
        })?;
        let address = given.unwrap_or(bus.usual);
        if self.parts.iter().any(|part| part.address == Some(address)) {
            let word = fitting.value("address").unwrap_or(fitting.kind);
            return Err(word.mistake(format!("two I2C devices are at {address:#04x}")));
        }
        Ok(Some(address))
    }

    fn choose_pins(
        &self,
        kind: &Kind,
        fitting: &Fitting,
        board: &Board,
    ) -> Result<Vec<Option<u8>>, Mistake> {
        let mut pins = Vec::new();
        for line in kind.lines {
            let word = fitting.value(line.name).unwrap_or(fitting.kind);
            let number = |text: &str| {
                let pin = integer(text).or_else(|| board.pin_named(text));
                pin.ok_or("expected a pin's number or name".into())
            };
            let pin = match (fitting.setting(line.name, number)?, line.unnamed) {
                (Some(pin), _) | (None, Unnamed::Pin(pin)) => pin,
                (None, Unnamed::Loose) => {
                    pins.push(None);
                    continue;
                }
                (None, Unnamed::Mistake) => {
                    return Err(word.mistake(format!("this device needs `{} PIN`", line.name)));
                }
            };
            // Only the chip's outputs, and wires that are pulled up, can be shared.
            let clashes = |part: &&Part| {
                let mut lines = part.context.lines.iter().zip(part.kind().lines);
                lines.any(|(wire, other)| {
                    wire.pin == Some(pin) && (line.role != other.role || line.role == Role::Output)
                })
            };
            if pin >= board.pins {
                return Err(word.mistake(format!("the board `{}` has no pin {pin}", board.name)));
            } else if pins.contains(&Some(pin)) {
                return Err(word.mistake(format!("this device is on pin {pin} already")));
            } else if let Some(other) = self.parts.iter().find(clashes) {
                return Err(word.mistake(format!("pin {pin} is taken by {}", other.name)));
            }
            pins.push(Some(pin));
        }
        Ok(pins)
    }
}

impl super::Reading {
    /// The value that `text` gives it, or what was expected.
    pub fn parse(&self, text: &str) -> Result<f64, String> {
        let Self { name, unit, range, .. } = self;
        let value = text.trim().parse().ok().filter(|value| range.contains(value));
        let (least, most) = (range.start(), range.end());
        value.ok_or_else(|| format!("expected the {name} in {unit}, from {least} to {most}"))
    }
}

fn kind(word: &Word) -> Result<&'static Kind, Mistake> {
    KINDS.iter().copied().find(|kind| word.is(kind.name)).ok_or_else(|| {
        let names: Vec<_> = KINDS.iter().map(|kind| kind.name).collect();
        let advice = suggestion(&word.text.to_lowercase(), &names)
            .unwrap_or_else(|| format!("; there are {}", names.join(", ")));
        word.mistake(format!("there is no such device{advice}"))
    })
}

fn pairs<'a>(kind: &Kind, words: &'a [Word]) -> Result<Vec<(&'static str, &'a Word)>, Mistake> {
    let keys: Vec<_> = (kind.lines.iter().map(|line| line.name))
        .chain(kind.i2c.iter().map(|_| "address"))
        .chain(kind.settings.iter().copied())
        .chain(kind.readings.iter().map(|reading| reading.name))
        .chain(["name"])
        .collect();
    let mut pairs: Vec<(_, &Word)> = Vec::new();
    for pair in words.chunks(2) {
        let Some(&key) = keys.iter().find(|key| pair[0].is(key)) else {
            let hint = pairs.last().and_then(|(_, value)| pair[0].decimal_comma_after(value));
            let expected = format!("expected one of {}", keys.join(", "));
            return Err(hint.unwrap_or_else(|| pair[0].mistake(expected)));
        };
        if pairs.iter().any(|&(earlier, _)| earlier == key) {
            return Err(pair[0].mistake(format!("`{key}` is given twice")));
        }
        pairs.push((
            key,
            pair.get(1).ok_or_else(|| pair[0].mistake("expected a value after this"))?,
        ));
    }
    Ok(pairs)
}
