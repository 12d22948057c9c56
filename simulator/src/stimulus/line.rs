//! Parses the words of one line: `TIME EVENT [every PERIOD [COUNT times]]`.

mod device;
mod firmware;

use std::ops::Range;

use smidge_compiler::board::Board;

use super::words::Word;
use super::{Cue, Event};
use crate::circuit::{Change, Circuit};
use crate::mistake::Mistake;
use crate::quantity::{self, integer};
use crate::{FULL_SCALE, Input, LATEST, microseconds};

pub type Parsed<T> = Result<T, Mistake>;

/// The words of a line that have not been taken yet.
pub struct Line<'a> {
    pub rest: &'a [Word],
    /// The word taken last, at which a missing one is reported.
    pub last: &'a Word,
}

impl<'a> Line<'a> {
    /// A line that has these words, at least one.
    pub fn new(words: &'a [Word]) -> Self {
        Self { rest: words, last: &words[0] }
    }

    /// The time that opens the line, unless it is a spreadsheet's heading. One that starts with `+`
    /// counts from `previous`.
    pub fn when(&mut self, previous: u64) -> Parsed<Option<u64>> {
        if self.last.is("time") || self.last.is("sep=") {
            return Ok(None);
        }
        let base = if self.last.text.trim().starts_with('+') { previous } else { 0 };
        Ok(Some((base + self.time()?).min(LATEST)))
    }

    /// All that follows the time.
    pub(super) fn cue(&mut self, board: &Board, circuit: &mut Circuit) -> Parsed<Cue> {
        let event = self.event(board, circuit)?;
        let (period, times) = self.repetition()?;
        self.end("`every` or the end of the line").map(|()| Cue { event, period, times })
    }

    /// Checks that no word is left.
    pub fn end(&self, wanted: &str) -> Parsed<()> {
        let Some(extra) = self.rest.first() else { return Ok(()) };
        let hint = extra.decimal_comma_after(self.last);
        Err(hint.unwrap_or_else(|| extra.mistake(format!("expected {wanted}"))))
    }

    /// Takes a word and converts it to what a message calls `wanted`.
    pub fn take<T>(
        &mut self,
        wanted: &str,
        convert: impl FnOnce(&'a Word) -> Option<T>,
    ) -> Parsed<T> {
        let Some((word, rest)) = self.rest.split_first() else {
            return Err(self.last.mistake(format!("expected {wanted} after this")));
        };
        (self.last, self.rest) = (word, rest);
        convert(word).ok_or_else(|| word.mistake(format!("expected {wanted}")))
    }

    pub fn accept(&mut self, keyword: &str) -> bool {
        self.rest.first().is_some_and(|word| word.is(keyword)) && self.take(keyword, Some).is_ok()
    }

    pub fn number<T: TryFrom<usize>>(&mut self, what: &str, range: Range<usize>) -> Parsed<T> {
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
    pub fn time(&mut self) -> Parsed<u64> {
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

    fn event(&mut self, board: &Board, circuit: &mut Circuit) -> Parsed<Event> {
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
        } else if let Some(number) =
            (1..=board.limits.uarts).find(|number| self.accept(&format!("uart{number}")))
        {
            Input::Uart(number, self.text()?)
        } else if self.accept("i2c") {
            return self.store(circuit);
        } else if self.accept("call") {
            self.call(board)?
        } else if self.accept("fill") {
            self.fill(board)?
        } else if self.accept("stop") {
            Input::Stop
        } else if let Some(part) = self.device(circuit) {
            return Ok(Event::Device(part, self.change(circuit.parts()[part].kind())?));
        } else {
            self.register(board)?
        };
        Ok(Event::Input(input))
    }

    /// One word. Numbers are text too, since a spreadsheet drops the quotes round them.
    pub fn text(&mut self) -> Parsed<Vec<u8>> {
        let word = self.take("the text", Some)?;
        match self.rest.first() {
            Some(next) if !word.quoted && !next.is("every") => {
                Err(word.mistake("text with spaces or commas needs double quotes round it"))
            }
            _ => word.bytes(),
        }
    }

    fn store(&mut self, circuit: &mut Circuit) -> Parsed<Event> {
        let wanted = "the address of an eeprom or registers device given by --i2c or --wiring";
        let (index, size) = self.take(wanted, |word| {
            let address = integer(&word.text)?;
            let index = circuit.parts().iter().position(|part| part.address == Some(address))?;
            Some((index, circuit.memory_size(index)?))
        })?;
        let place: usize = self.number("a place in the device", 0..size)?;
        let mut bytes = vec![self.number("a byte", 0..256)?];
        while self.rest.first().is_some_and(|word| !word.is("every")) {
            bytes.push(self.number("a byte", 0..256)?);
            if place + bytes.len() > size {
                return Err(self.last.mistake("this byte is past the end of the device"));
            }
        }
        Ok(Event::Device(index, Change::Store(place, bytes)))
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

pub fn level(word: &Word) -> Option<Option<bool>> {
    match word.text.trim().to_lowercase().as_str() {
        "high" | "1" | "true" => Some(Some(true)),
        "low" | "0" | "false" => Some(Some(false)),
        "float" => Some(None),
        _ => None,
    }
}
