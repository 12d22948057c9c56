//! Calling one of the program's procedures from the firmware.

use smidge_bytecode::{FaultCode, Kind, Op};

use super::{Status, Vm};
use crate::accelerator::Accelerator;
use crate::code::Code;
use crate::execute::FIRMWARE;
use crate::host::Failure;
use crate::memory::{Arena, root};
use crate::word::{Value, Word};

impl<W: Word, A: Arena<W>, C: Code, X: Accelerator<W, C>> Vm<W, A, C, X> {
    /// Interrupts the program, even a finished one, with the procedure that it exported or that
    /// [`crate::Call::keep`] kept in `slot`. The steps that follow run it, and the one in which it
    /// returns gives [`crate::Outcome::Returned`].
    ///
    /// Fails with [`Failure::BUSY`] while the program cannot be interrupted: step, then try again.
    /// Fails with a fault code if the slot has no procedure that takes these arguments.
    pub fn call(&mut self, slot: u8, arguments: &[i32]) -> Result<(), Failure> {
        let machine = &mut self.machine;
        let offset = root::CALLBACKS + usize::from(slot);
        let exists = machine.memory.registers.base + offset < machine.memory.registers.globals;
        if !exists || !matches!(self.status, Status::Live | Status::Finished) {
            return Err(FaultCode::UNSUPPORTED.into());
        }
        // A program that waits for events has them masked, but is in the middle of nothing.
        let waiting = machine.byte(machine.memory.registers.pc) == const { Op::Wait.first() };
        if machine.state.masked && !waiting
            || machine.state.progress != 0
            || machine.collector.is_running()
        {
            return Err(Failure::BUSY);
        }
        // Each argument takes a slot and perhaps a box.
        if machine.need(arguments.len().min(255) * 5).is_err() {
            machine.collector.begin(&mut machine.memory);
            self.status = Status::Live;
            return Err(Failure::BUSY);
        }
        let (top, acc) = (machine.memory.registers.top, machine.acc());
        let cause = FIRMWARE + u8::from(machine.state.masked);
        machine.suspend(cause.into(), machine.memory.root(offset));
        for &argument in arguments.iter().take(255) {
            let value = machine.scalar(Kind::Integer, argument.into());
            machine.memory.push(value);
        }
        let entered = machine.enter(arguments.len(), Value::from_count(0), 0);
        if entered.is_ok() {
            (machine.state.masked, self.status) = (true, Status::Live);
        } else {
            (machine.memory.registers.top, machine.memory.registers.acc) = (top, acc);
        }
        entered
    }
}
