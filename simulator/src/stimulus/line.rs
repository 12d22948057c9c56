//! Parses the words of one line: `TIME EVENT [every PERIOD [COUNT times]]`.

mod firmware;

use std::ops::Range;

use smidge_compiler::board::Board;

use super::words::Word;
use super::{Cue, Event};
use crate::devices::i2c::Memory;
use crate::mistake::Mistake;
use crate::quantity::{self, integer};
use crate::{FULL_SCALE, Input, LATEST, microseconds};

type Parsed<T> = Result<T, Mistake>;

/// The time and cue of a line, unless it is blank or a spreadsheet's heading. A time that starts
/// with `+` counts from `previous`.
pub fn parse(
    words: &[Word],
    previous: u64,
    board: &Board,
    memories: &[Memory],
) -> Parsed<Option<(u64, Cue)>> {
    let Some(first) = words.first().filter(|first| !first.is("time") && !first.is("sep=")) else {
        return Ok(None);
    };
    let mut line = Line { rest: words, last: first };
    let base = if first.text.trim().starts_with('+') { previous } else { 0 };
    let time = (base + line.time()?).min(LATEST);
    let event = line.event(board, memories)?;
    let (period, times) = line.repetition()?;
    match line.rest.first() {
        Some(extra) => Err(extra.mistake("expected `every` or the end of the line")),
        None => Ok(Some((time, Cue { event, period, times }))),
    }
}

struct Line<'a> {
    rest: &'a [Word],
    /// The word taken last, at which a missing one is reported.
    last: &'a Word,
}

impl<'a> Line<'a> {
    /// Takes a word and converts it to what a message calls `wanted`.
    fn take<T>(&mut self, wanted: &str, convert: impl FnOnce(&'a Word) -> Option<T>) -> Parsed<T> {
        let Some((word, rest)) = self.rest.split_first() else {
            return Err(self.last.mistake(format!("expected {wanted} after this")));
        };
        (self.last, self.rest) = (word, rest);
        convert(word).ok_or_else(|| word.mistake(format!("expected {wanted}")))
    }

    fn accept(&mut self, keyword: &str) -> bool {
        self.rest.first().is_some_and(|word| word.is(keyword)) && self.take(keyword, Some).is_ok()
    }

    fn number<T: TryFrom<usize>>(&mut self, what: &str, range: Range<usize>) -> Parsed<T> {
        let wanted = match range.clone().next_back() {
            Some(last) => format!("{what} from {} to {last}", range.start),
            None => format!("{what}, but the board has none"),
        };
        self.take(&wanted, |word| {
            integer(&word.text).filter(|n| range.contains(n))?.try_into().ok()
        })
    }

    /// The pin whose printed name is next, if one's is.
    fn named_pin(&self, board: &Board) -> Option<u8> {
        board.pin_named(&self.rest.first()?.text)
    }

    /// A pin, by its name or its number.
    pub fn pin(&mut self, board: &Board) -> Parsed<u8> {
        match self.named_pin(board) {
            Some(pin) => self.take("a digital pin", |_| (pin < board.pins).then_some(pin)),
            None => self.number("a pin", 0..board.pins.into()),
        }
    }

    /// An ADC channel, by its pin's name or its own number.
    fn channel(&mut self, board: &Board) -> Parsed<u8> {
        match self.named_pin(board) {
            Some(pin) => self.take("a pin that has an ADC channel", |_| board.channel_of(pin)),
            None => self.number("a channel", 0..board.analog.into()),
        }
    }

    /// In microseconds. The unit may be a word of its own.
    fn time(&mut self) -> Parsed<u64> {
        let amount = self.take("a time", Some)?;
        let text = amount.text.trim().trim_start_matches('+').to_lowercase();
        let with_unit =
            |unit: &Word| quantity::duration(&(text.clone() + &unit.text.to_lowercase()));
        let unit = self.rest.first().filter(|unit| unit.text.starts_with(char::is_alphabetic));
        let is_bare = text.parse::<f64>().is_ok();
        let duration = match unit.filter(|_| is_bare).and_then(|unit| with_unit(unit).ok()) {
            Some(duration) => self.take("a unit", |_| Some(duration)).ok(),
            None if text == "0" => Some(Default::default()),
            None => quantity::duration(&text).ok().filter(|_| !is_bare),
        };
        let wrong = || amount.mistake("expected a time with its unit, such as 250us, 20ms or 1.5s");
        duration.map(microseconds).ok_or_else(wrong)
    }

    fn event(&mut self, board: &Board, memories: &[Memory]) -> Parsed<Event> {
        let input = if self.accept("pin") {
            let pin = self.pin(board)?;
            if self.accept("toggle") {
                return Ok(Event::Toggle(pin));
            }
            Input::Pin(pin, self.take("high, low, toggle or float", level)?)
        } else if self.accept("adc") {
            let channel = self.channel(board)?;
            Input::Analog(channel, self.number("a reading", 0..usize::from(FULL_SCALE) + 1)?)
        } else if self.accept("uart") {
            Input::Serial(self.text()?)
        } else if self.accept("i2c") {
            return self.store(memories);
        } else if self.accept("call") {
            self.call(board)?
        } else if self.accept("fill") {
            self.fill(board)?
        } else if self.accept("stop") {
            Input::Stop
        } else {
            self.register(board)?
        };
        Ok(Event::Input(input))
    }

    /// One word. Numbers are text too, since a spreadsheet drops the quotes round them.
    fn text(&mut self) -> Parsed<Vec<u8>> {
        let word = self.take("the text to send", Some)?;
        match self.rest.first() {
            Some(next) if !word.quoted && !next.is("every") => {
                Err(word.mistake("text with spaces or commas needs double quotes round it"))
            }
            _ => word.bytes(),
        }
    }

    fn store(&mut self, memories: &[Memory]) -> Parsed<Event> {
        let index = self
            .take("the address of an eeprom or registers device given by --i2c", |word| {
                memories.iter().position(|memory| Some(memory.address) == integer(&word.text))
            })?;
        let size = memories[index].bytes.len();
        let place: usize = self.number("a place in the device", 0..size)?;
        let mut bytes = vec![self.number("a byte", 0..256)?];
        while self.rest.first().is_some_and(|word| !word.is("every")) {
            bytes.push(self.number("a byte", 0..256)?);
            if place + bytes.len() > size {
                return Err(self.last.mistake("this byte is past the end of the device"));
            }
        }
        Ok(Event::Store(index, place, bytes))
    }

    /// The period, and how many times in all.
    fn repetition(&mut self) -> Parsed<(u64, u64)> {
        if !self.accept("every") {
            return Ok((0, 1));
        }
        let period = self.time()?;
        if period == 0 {
            return Err(self.last.mistake("a period is at least 1us"));
        }
        if self.rest.is_empty() {
            return Ok((period, u64::MAX));
        }
        let count = |word: &Word| integer(&word.text).filter(|&count: &u64| count > 0);
        let times = self.take("a count, such as `10 times`", count)?;
        self.take("`times`", |word| word.is("times").then_some(()))?;
        Ok((period, times))
    }
}

fn level(word: &Word) -> Option<Option<bool>> {
    match word.text.trim().to_lowercase().as_str() {
        "high" | "1" | "true" => Some(Some(true)),
        "low" | "0" | "false" => Some(Some(false)),
        "float" => Some(None),
        _ => None,
    }
}
