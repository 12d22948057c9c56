//! The events that stand in for a user's firmware: its registers, its buffers and its callbacks.

use smidge_bytecode::Parts;
use smidge_bytecode::standard::FIRST_OWN;
use smidge_compiler::board::{Board, Gives, Reply, Sample};

use super::{Line, Parsed, Word};
use crate::Input;
use crate::quantity::integer;

impl<'a> Line<'a> {
    /// `$NAME VALUE`
    pub(super) fn register(&mut self, board: &Board) -> Parsed<Input> {
        let own = |word: &Word| {
            (FIRST_OWN..=u8::MAX).zip(&board.own_registers).find(|(_, own)| word.is(&own.name))
        };
        let (index, register) = self.take(
            "pin, adc, uart, i2c, call, fill, stop, a wired device or one of the board's own registers",
            own,
        )?;
        let value = self.take("a number, true or false", sample)?;
        if !Reply::Scalar(value).suits(&Gives::One(register.holds)) {
            return Err(self.last.mistake(format!(
                "{} holds the type `{}`",
                register.name,
                register.holds.name()
            )));
        }
        Ok(Input::Register(index, value))
    }

    /// `SLOT ARGUMENT...`, after `call`.
    pub(super) fn call(&mut self, board: &Board) -> Parsed<Input> {
        let slot = self.number("a callback slot", 0..board.callback_slots().into())?;
        let mut arguments = Vec::new();
        while let Some(argument) = self.value()? {
            let part = match argument {
                Reply::Text(_) => Parts::DATA,
                Reply::Scalar(Sample::Float(_)) => Parts::FLOATS,
                _ => Parts::NONE,
            };
            if let Some(name) = part.without(board.parts()).names().next() {
                return Err(self
                    .last
                    .mistake(format!("this needs `{name}`, which the board lacks")));
            }
            arguments.push(argument);
        }
        Ok(Input::Call(slot, arguments))
    }

    /// `SVC ITEM...`, after `fill`. A text stands for its bytes.
    pub(super) fn fill(&mut self, board: &Board) -> Parsed<Input> {
        let own = |word: &Word| {
            (FIRST_OWN..=u8::MAX)
                .zip(&board.own_services)
                .find(|(_, own)| own.arity > 0 && word.is(&own.name))
        };
        let (index, _) = self.take("one of the board's own SVCs that takes an argument", own)?;
        let mut items = Vec::new();
        while let Some(word) = self.item()? {
            match sample(word).filter(|_| !word.quoted) {
                Some(item) => items.push(item),
                None => {
                    items.extend(word.bytes()?.into_iter().map(|byte| Sample::Integer(byte.into())))
                }
            }
        }
        Ok(Input::Fill(index, items))
    }

    /// The next item as a callback's argument.
    fn value(&mut self) -> Parsed<Option<Reply>> {
        let Some(word) = self.item()? else { return Ok(None) };
        if let Some(scalar) = sample(word).filter(|_| !word.quoted) {
            return Ok(Some(Reply::Scalar(scalar)));
        }
        let text = String::from_utf8(word.bytes()?);
        Ok(Some(Reply::Text(text.map_err(|_| word.mistake("this text is not UTF-8"))?)))
    }

    /// Takes a number, a boolean or a quoted text, unless the event is over.
    fn item(&mut self) -> Parsed<Option<&'a Word>> {
        if self.rest.first().is_none_or(|word| !word.quoted && word.is("every")) {
            return Ok(None);
        }
        let is_item = |word: &&Word| word.quoted || sample(word).is_some();
        self.take("a number, true, false or a text in double quotes", |word| {
            Some(word).filter(is_item)
        })
        .map(Some)
    }
}

fn sample(word: &Word) -> Option<Sample> {
    let text = word.text.trim().to_lowercase();
    let float =
        || text.parse().ok().filter(|value: &f64| value.is_finite() && text.contains(['.', 'e']));
    let boolean = || text.parse().ok().map(Sample::Boolean);
    integer(&text).map(Sample::Integer).or_else(|| float().map(Sample::Float)).or_else(boolean)
}
