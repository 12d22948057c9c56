//! What a fast path may ask of the VM without giving up its own registers.

use super::Registers;
use crate::call::Arguments;
use crate::code::Code;
use crate::host::{Failure, Host};
use crate::machine::Machine;
use crate::memory::Arena;
use crate::word::{Value, Word};

/// A machine and its host, for the time of one [`super::Accelerator::run_with_host`].
pub struct Session<'a, W, A, C, H> {
    pub(crate) machine: &'a mut Machine<W, A, C>,
    pub(crate) host: &'a mut H,
}

impl<'a, W: Word, A: Arena<W>, C: Code, H: Host> Session<'a, W, A, C, H> {
    /// The session as two references, for a function that is not inlined. Where the VM and the host
    /// are statics, the optimiser then knows their addresses in it.
    #[inline(always)]
    pub fn halves(&mut self) -> (&mut Arguments<W, A, C, H>, &mut H) {
        (Arguments::of(self.machine), self.host)
    }

    /// The session again.
    #[inline(always)]
    pub fn joining(machine: &'a mut Arguments<W, A, C, H>, host: &'a mut H) -> Self {
        Self { machine: &mut machine.0, host }
    }

    /// The registers, the arena and the code.
    #[inline(always)]
    pub fn state(&mut self) -> (&mut Registers<W>, &mut [W], &C) {
        let Machine { memory, code, .. } = self.machine;
        (&mut memory.registers, memory.arena.as_mut(), code)
    }

    /// Does the action numbered `action` of a `GetRegister`, `SetRegister` or `Service` whose input
    /// has been pushed. `acc`, `top` and `heap` must be up to date, `fuel` above 0, and
    /// [`super::RESERVE`] words free. It may change `heap` and `fuel`.
    ///
    /// It gives the new `acc` and how many slots to pop. `pc` must be just after the instruction.
    /// After a failure the registers are as before it, and the fast path must give that back.
    #[inline(always)]
    pub fn call_host(&mut self, action: u8, index: u8) -> Result<(Value<W>, u8), Failure> {
        let machine = &mut *self.machine;
        machine.state.culprit.set(machine.acc());
        if let Err(failure) = machine.call_host(self.host, action, index) {
            let registers = &mut machine.memory.registers;
            registers.pc = registers.pc.wrapping_sub(2);
            registers.top += usize::from(machine.call.count != 0);
            return Err(failure);
        }
        machine.state.progress = 0;
        Ok((machine.call.answer, machine.call.count))
    }
}
