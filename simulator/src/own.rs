//! A user's own registers and SVCs, behaving as the board's description says.

use smidge_bytecode::standard::FIRST_OWN;
use smidge_bytecode::{FaultCode, Kind};
use smidge_compiler::board::{Behaviour, Board, Sample};
use smidge_vm::{Call, Failure};

use super::hardware::Hardware;

/// How many items of an array a log line shows.
const LOGGED_ITEMS: usize = 64;

/// What a register holds if its description gives no value.
const UNSET: Sample = Sample::Integer(0);

/// The entries, by their index less [`FIRST_OWN`].
pub struct Own {
    registers: Vec<Entry>,
    services: Vec<Entry>,
}

struct Entry {
    name: String,
    behaviour: Behaviour,
    readable: bool,
    /// How many arguments a write or a call has; `None` for a register that cannot be set.
    arity: Option<u8>,
    /// How many of the behaviour's values have been given.
    given: usize,
    held: Option<Sample>,
}

impl Own {
    pub fn new(board: &Board) -> Self {
        let entry = |name: &str, behaviour: &Behaviour, readable, arity| Entry {
            name: name.into(),
            behaviour: behaviour.clone(),
            readable,
            arity,
            given: 0,
            held: None,
        };
        let (registers, services) = (board.own_registers.iter(), board.own_services.iter());
        Self {
            registers: registers
                .map(|one| entry(&one.name, &one.simulate, one.read, one.write.then_some(1)))
                .collect(),
            services: services
                .map(|one| entry(&one.name, &one.simulate, true, Some(one.arity)))
                .collect(),
        }
    }

    /// Makes a register read as `value` from now on.
    pub fn hold(&mut self, register: u8, value: Sample) {
        if let Ok(entry) = find(&mut self.registers, register) {
            entry.held = Some(value);
        }
    }

    /// What the next read of a register will give.
    pub fn peek(&self, register: u8) -> Option<Sample> {
        let entry = self.registers.get(usize::from(register.checked_sub(FIRST_OWN)?))?;
        Some(entry.value().unwrap_or(UNSET))
    }

    pub fn get(
        &mut self,
        register: u8,
        call: &mut impl Call,
        hardware: &mut Hardware,
    ) -> Result<(), Failure> {
        let entry = find(&mut self.registers, register)?;
        if !entry.readable {
            return Err(FaultCode::UNSUPPORTED.into());
        }
        entry.take_time(hardware)?;
        give(call, entry.next_value().unwrap_or(UNSET));
        Ok(())
    }

    pub fn set(
        &mut self,
        register: u8,
        call: &mut impl Call,
        hardware: &mut Hardware,
    ) -> Result<(), Failure> {
        let entry = find(&mut self.registers, register)?;
        let value = sample(call, 0)?;
        entry.invoke(call, hardware)?;
        entry.held = Some(value);
        Ok(())
    }

    pub fn arity(&self, service: u8) -> Option<u8> {
        self.services.get(usize::from(service.checked_sub(FIRST_OWN)?))?.arity
    }

    pub fn run(
        &mut self,
        service: u8,
        call: &mut impl Call,
        hardware: &mut Hardware,
    ) -> Result<(), Failure> {
        let entry = find(&mut self.services, service)?;
        entry.invoke(call, hardware)?;
        entry.next_value().into_iter().for_each(|value| give(call, value));
        Ok(())
    }
}

impl Entry {
    fn invoke(&self, call: &impl Call, hardware: &mut Hardware) -> Result<(), Failure> {
        let arity = self.arity.ok_or(FaultCode::UNSUPPORTED)?;
        if self.behaviour.log {
            let arguments: String =
                (0..arity).map(|index| format!(" {}", show(call, index))).collect();
            let time = hardware.clock.milliseconds();
            hardware.console.note(&format!("[{time} ms] {}{arguments}", self.name));
        }
        self.take_time(hardware)
    }

    fn take_time(&self, hardware: &mut Hardware) -> Result<(), Failure> {
        hardware.clock.delay(u64::from(self.behaviour.delay) * 1000);
        if self.behaviour.fail { Err(FaultCode::SERVICE_FAILED.into()) } else { Ok(()) }
    }

    fn value(&self) -> Option<Sample> {
        let Behaviour { values, repeat, .. } = &self.behaviour;
        self.held.or_else(|| {
            let last = values.len().checked_sub(1)?;
            Some(values[if *repeat { self.given % values.len() } else { self.given.min(last) }])
        })
    }

    fn next_value(&mut self) -> Option<Sample> {
        self.value().inspect(|_| self.given += 1)
    }
}

fn find(entries: &mut [Entry], index: u8) -> Result<&mut Entry, Failure> {
    let entry = index.checked_sub(FIRST_OWN).and_then(|index| entries.get_mut(usize::from(index)));
    entry.ok_or(FaultCode::UNSUPPORTED.into())
}

fn give(call: &mut impl Call, value: Sample) {
    match value {
        Sample::Boolean(value) => call.give_boolean(value),
        Sample::Integer(value) => call.give_integer(value),
        Sample::Float(value) => call.give_double(value),
    }
}

fn sample(call: &impl Call, argument: u8) -> Result<Sample, Failure> {
    Ok(match call.kind(argument) {
        Kind::Special => Sample::Boolean(call.boolean(argument)),
        Kind::Float => Sample::Float(call.double(argument)?),
        _ => Sample::Integer(call.integer(argument)?),
    })
}

/// An argument as far as firmware could read it.
fn show(call: &impl Call, argument: u8) -> String {
    let items = 0..call.length(argument).unwrap_or(0).min(LOGGED_ITEMS);
    match call.kind(argument) {
        Kind::String => {
            let codes = items.filter_map(|index| call.item(argument, index).ok());
            format!(
                "{:?}",
                codes.filter_map(|code| char::from_u32(code as u32)).collect::<String>()
            )
        }
        Kind::Vector | Kind::Bytevector => {
            let item = |index| match call.item(argument, index) {
                Ok(integer) => integer.to_string(),
                Err(_) => call
                    .float_item(argument, index)
                    .map_or("?".into(), |float| format!("{float:?}")),
            };
            format!("#({})", items.map(item).collect::<Vec<_>>().join(" "))
        }
        Kind::Float => format!("{:?}", call.float(argument).unwrap_or_default()),
        kind => sample(call, argument)
            .map_or(format!("#<{kind:?}>").to_lowercase(), |value| value.to_string()),
    }
}
