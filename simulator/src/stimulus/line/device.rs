//! The events that name a device: `NAME READING VALUE`, `NAME ACTION ARGUMENT...` and `NAME unplug`.

use super::{Line, Parsed};
use crate::circuit::{Change, Circuit, Kind};
use crate::quantity::integer;

impl Line<'_> {
    /// Takes the name of a device, if that is next, and gives its place in `circuit`.
    pub fn device(&mut self, circuit: &Circuit) -> Option<usize> {
        let part = circuit.find(self.rest.first()?.text.trim())?;
        self.take("a device", |_| Some(part)).ok()
    }

    pub(super) fn change(&mut self, kind: &Kind) -> Parsed<Change> {
        if let Some(index) = kind.readings.iter().position(|reading| self.accept(reading.name)) {
            let word = self.take("a number", Some)?;
            let value = kind.readings[index].parse(&word.text).map_err(|why| word.mistake(why))?;
            return Ok(Change::Reading(index, value));
        }
        if let Some(action) = kind.actions.iter().find(|action| self.accept(action.name)) {
            let arguments = action.arguments.iter().map(|(what, range)| {
                let wanted = format!("{what} from {} to {}", range.start(), range.end());
                self.take(&wanted, |word| integer(&word.text).filter(|it| range.contains(it)))
            });
            return Ok(Change::Action(action.name, arguments.collect::<Parsed<_>>()?));
        }
        let names = kind.readings.iter().map(|reading| reading.name);
        let names = names.chain(kind.actions.iter().map(|action| action.name));
        let wanted = names.chain(["unplug"]).collect::<Vec<_>>().join(", ") + " or plug";
        self.take(&wanted, |word| {
            (word.is("plug") || word.is("unplug")).then(|| Change::Plugged(word.is("plug")))
        })
    }
}
