//! A user's own registers and SVCs, behaving as the board's description says.

mod values;

use std::collections::VecDeque;

use smidge_bytecode::standard::FIRST_OWN;
use smidge_bytecode::{FaultCode, Kind, Type};
use smidge_compiler::board::{Behaviour, Board, Gives, Reply, Sample};
use smidge_vm::{Call, Failure};

use super::hardware::Hardware;

/// What a register holds if its description gives no value and no type.
const UNSET: Reply = Reply::Scalar(Sample::Integer(0));

/// The entries, by their index less [`FIRST_OWN`].
pub struct Own {
    registers: Vec<Entry>,
    services: Vec<Entry>,
}

#[derive(Default)]
struct Entry {
    name: String,
    behaviour: Behaviour,
    /// The types that a write or a call takes; `None` for a register that cannot be set.
    takes: Option<Vec<Type>>,
    /// `None` for a register that cannot be read.
    gives: Option<Gives>,
    /// How many of the behaviour's values have been given.
    given: usize,
    held: Option<Reply>,
    /// What the next calls put in their buffers.
    fillings: VecDeque<Vec<Sample>>,
}

impl Own {
    pub fn new(board: &Board) -> Self {
        let entry = |name: &str, behaviour: &Behaviour, takes, gives| Entry {
            name: name.into(),
            behaviour: behaviour.clone(),
            takes,
            gives,
            ..Entry::default()
        };
        let registers = board.own_registers.iter().map(|one| {
            let (takes, gives) = (vec![one.holds], Gives::One(one.holds));
            entry(&one.name, &one.simulate, one.write.then_some(takes), one.read.then_some(gives))
        });
        let services = board.own_services.iter().map(|one| {
            let takes = (0..one.arity.into()).map(|position| one.argument(position)).collect();
            entry(&one.name, &one.simulate, Some(takes), Some(one.gives.clone()))
        });
        Self { registers: registers.collect(), services: services.collect() }
    }

    /// Makes a register read as `value` from now on.
    pub fn hold(&mut self, register: u8, value: Sample) {
        if let Ok(entry) = find(&mut self.registers, register) {
            entry.held = Some(Reply::Scalar(value));
        }
    }

    /// Has one more call of an SVC put `items` in its buffer.
    pub fn supply(&mut self, service: u8, items: Vec<Sample>) {
        if let Ok(entry) = find(&mut self.services, service) {
            entry.fillings.push_back(items);
        }
    }

    /// What the next read of a register will give, if that is a number or a boolean.
    pub fn peek(&self, register: u8) -> Option<Sample> {
        let entry = self.registers.get(usize::from(register.checked_sub(FIRST_OWN)?))?;
        if let Reply::Scalar(sample) = entry.value().unwrap_or(UNSET) { Some(sample) } else { None }
    }

    pub fn get(
        &mut self,
        register: u8,
        call: &mut impl Call,
        hardware: &mut Hardware,
    ) -> Result<(), Failure> {
        let entry = find(&mut self.registers, register)?;
        entry.answer(call, &entry.value().unwrap_or(UNSET))?;
        entry.complete(hardware)
    }

    pub fn set(
        &mut self,
        register: u8,
        call: &mut impl Call,
        hardware: &mut Hardware,
    ) -> Result<(), Failure> {
        let entry = find(&mut self.registers, register)?;
        let takes = entry.takes.as_ref().ok_or(FaultCode::UNSUPPORTED)?[0];
        let value = values::take(call, 0, takes)?;
        if value.is_none() && takes == Type::Plain {
            call.integer(0)?;
        }
        entry.log(&entry.arguments(call), hardware);
        entry.complete(hardware)?;
        entry.held = value.or(entry.held.take());
        Ok(())
    }

    pub fn arity(&self, service: u8) -> Option<u8> {
        let entry = self.services.get(usize::from(service.checked_sub(FIRST_OWN)?))?;
        entry.takes.as_ref().map(|takes| takes.len() as u8)
    }

    /// A call that finds the heap full is made again, so nothing is used up until it has its value.
    pub fn run(
        &mut self,
        service: u8,
        call: &mut impl Call,
        hardware: &mut Hardware,
    ) -> Result<(), Failure> {
        let entry = find(&mut self.services, service)?;
        for (argument, taken) in
            entry.parameters().filter(|&(_, taken)| !matches!(taken, Type::Plain | Type::Any))
        {
            values::take(call, argument, taken)?;
        }
        let arguments = entry.arguments(call);
        let filled = entry.fill(call)?;
        let procedure = entry.parameters().find(|&(index, _)| call.kind(index) == Kind::Procedure);
        if let Some((slot, (argument, _))) = entry.behaviour.keep.zip(procedure) {
            call.keep(argument, slot)?;
        }
        let count = filled.map(|count| Reply::Scalar(Sample::Integer(count as i32)));
        let count =
            count.filter(|count| entry.gives.as_ref().is_some_and(|gives| count.suits(gives)));
        let value = count.filter(|_| entry.behaviour.values.is_empty()).or_else(|| entry.value());
        value.map_or(Ok(()), |value| entry.answer(call, &value))?;
        entry.fillings.pop_front();
        entry.log(&arguments, hardware);
        entry.complete(hardware)
    }
}

impl Entry {
    /// The position and the type of each argument.
    fn parameters(&self) -> impl Iterator<Item = (u8, Type)> {
        (0..).zip(self.takes.iter().flatten().copied())
    }

    /// Fills the argument that is a buffer, or else the first array of no stated type. Gives how
    /// many items that took, unless there is no such argument.
    fn fill(&self, call: &mut impl Call) -> Result<Option<usize>, Failure> {
        let declared =
            self.parameters().find(|(_, taken)| matches!(taken, Type::Buffer | Type::Floats));
        let is_array = |&(index, taken): &(u8, Type)| {
            matches!(taken, Type::Plain | Type::Any) && call.length(index).is_ok()
        };
        let items = self.fillings.front();
        let guessed = || self.parameters().find(is_array).filter(|_| items.is_some());
        let buffer = declared.or_else(guessed);
        let items = items.map_or(&[][..], Vec::as_slice);
        buffer.map(|(argument, _)| values::fill(call, argument, items)).transpose()
    }

    fn answer(&self, call: &mut impl Call, value: &Reply) -> Result<(), Failure> {
        values::give(call, value, self.gives.as_ref().ok_or(FaultCode::UNSUPPORTED)?)
    }

    /// The arguments as the log shows them.
    fn arguments(&self, call: &impl Call) -> String {
        let logged = self.parameters().filter(|_| self.behaviour.log);
        logged.map(|(index, taken)| format!(" {}", values::show(call, index, taken))).collect()
    }

    fn log(&self, arguments: &str, hardware: &mut Hardware) {
        if self.behaviour.log {
            hardware.log(format_args!("{}{arguments}", self.name));
        }
    }

    /// Takes the time that a use does, and moves on to the next value unless the use fails.
    fn complete(&mut self, hardware: &mut Hardware) -> Result<(), Failure> {
        hardware.clock.delay(u64::from(self.behaviour.delay) * 1000);
        if self.behaviour.fail {
            return Err(FaultCode::SERVICE_FAILED.into());
        }
        self.given += 1;
        Ok(())
    }

    fn value(&self) -> Option<Reply> {
        let Behaviour { values, repeat, .. } = &self.behaviour;
        let listed = values.len().checked_sub(1).map(|last| {
            &values[if *repeat { self.given % values.len() } else { self.given.min(last) }]
        });
        self.held.as_ref().or(listed).cloned().or_else(|| values::blank(self.gives.as_ref()?))
    }
}

fn find(entries: &mut [Entry], index: u8) -> Result<&mut Entry, Failure> {
    let entry = index.checked_sub(FIRST_OWN).and_then(|index| entries.get_mut(usize::from(index)));
    entry.ok_or(FaultCode::UNSUPPORTED.into())
}
