//! `set`: changes a variable of the stopped program.

use smidge_bytecode::Kind;
use smidge_compiler::debug::Content;
use smidge_simulator::edit::Place;
use smidge_vm::View;

use super::Debugger;
use super::evaluate::{Evaluation, MOST_COPIED};
use super::stop::Subject;
use crate::inspect::Handle;

const NO_ROOM: &str = "the program's arena has no room for that value";

impl Debugger<'_> {
    /// Carries out `NAME = EXPRESSION`, where in BASIC the name may have an index.
    pub(super) fn assign(&mut self, assignment: &str) -> Result<String, String> {
        // A name in Scheme may hold an equals sign.
        let parts = assignment.split_once(" = ").or_else(|| assignment.split_once('='));
        let (target, expression) = parts.ok_or("write `set NAME = EXPRESSION`")?;
        let (target, expression) = (target.trim(), expression.trim());
        self.simulator.collect();
        let place = self.place_of(target)?;
        // Any value can be shared, though only data can be copied.
        let value = match self.place_of(expression).ok().and_then(|place| self.fetch(place)) {
            Some(value) => value,
            None => {
                let evaluation = self.evaluate(expression)?;
                self.copy(&evaluation, evaluation.value, &mut 0)?
            }
        };
        if !self.simulator.edit().store(place, value) {
            return Err(format!("`{target}` cannot hold {}", self.text(value)));
        }
        Ok(format!("{target} = {}", self.text(value)))
    }

    fn fetch(&self, place: Place) -> Option<Handle> {
        let state = self.simulator.state();
        match place {
            Place::Slot(slot) => state.slot(slot),
            Place::Global(index) => state.global(index),
            Place::Item(object, index) => Some(state.item(object, index)),
        }
    }

    fn place_of(&self, target: &str) -> Result<Place, String> {
        let item = target.strip_suffix(')').and_then(|rest| rest.split_once('('));
        if let Some((array, index)) = item.filter(|_| self.is_basic()) {
            return self.item_place(array.trim(), index);
        }
        let Some((local, _)) = self.variable(target) else {
            return match self.subject(target)? {
                (_, Subject::Global(index, _)) => Ok(Place::Global(index)),
                (name, _) => Err(format!("`{name}` is a register; only variables can be set")),
            };
        };
        let slot = self.frame()?.stack_index(local.slot).map(Place::Slot);
        let mut inside = local.field.into_iter().chain(local.boxed.then_some(0));
        let within = |place, index| Some(Place::Item(self.fetch(place)?, index as usize));
        slot.and_then(|slot| inside.try_fold(slot, within)).ok_or(format!("`{target}` has gone"))
    }

    fn item_place(&self, name: &str, index: &str) -> Result<Place, String> {
        let array = self.fetch(self.place_of(name)?);
        let view = array.map(|array| (array, self.simulator.state().view(array)));
        let Some((array, View::Compound(Kind::Vector | Kind::Bytevector, length))) = view else {
            return Err(format!("`{name}` is not an array"));
        };
        let index = self.evaluate(index)?;
        let index = index.inspection().state.integer(index.value).and_then(|it| it.try_into().ok());
        let index = index.filter(|index| *index < length);
        Ok(Place::Item(array, index.ok_or(format!("`{name}` has {length} items, counted from 0"))?))
    }

    /// Makes in the program's arena what `value` is in that of `from`.
    fn copy(
        &mut self,
        from: &Evaluation,
        value: Handle,
        count: &mut usize,
    ) -> Result<Handle, String> {
        let state = from.inspection().state;
        *count += 1;
        match state.view(value) {
            _ if *count > MOST_COPIED => Err("that value is too large, or circular".into()),
            View::Compound(Kind::Symbol, _) => {
                let address = state.constant_address(value);
                let name = from
                    .inspection()
                    .debug
                    .zip(address)
                    .and_then(|(debug, at)| debug.symbol_at(at));
                let same = name.map(|name| Content::Symbol(name.into()));
                let datum =
                    self.debug.data.iter().find(|datum| Some(&datum.content) == same.as_ref());
                let datum = datum.ok_or("only a symbol that the program mentions can be stored")?;
                Ok(self.simulator.edit().constant(datum.addresses.start))
            }
            View::Procedure { .. } | View::Compound(Kind::Record | Kind::Stack, _) => {
                Err("a procedure or a record can be stored only from another variable".into())
            }
            View::Compound(kind, length) => {
                let items =
                    (0..length).map(|index| self.copy(from, state.item(value, index), count));
                let items = items.collect::<Result<Vec<_>, _>>()?;
                self.simulator.edit().make_compound(kind, &items).ok_or(NO_ROOM.into())
            }
            simple => self.simulator.edit().make_simple(simple).ok_or(NO_ROOM.into()),
        }
    }
}
