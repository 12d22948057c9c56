//! Giving the VM somewhere to start: an image's beginning, a REPL's next form, or a device's state.

use smidge_bytecode::image::Header;
use smidge_bytecode::instruction::Handler;
use smidge_bytecode::{Features, Special};

use super::{Refusal, Status, Vm};
use crate::accelerator::{Accelerator, Portable, Registers};
use crate::code::Code;
use crate::collector::Collector;
use crate::host::Host;
use crate::inspect::SNAPSHOT;
use crate::machine::State;
use crate::memory::{Arena, root};
use crate::word::{Value, Word};

impl<W: Word, A: Arena<W>, C: Code, X: Accelerator<W, C>> Vm<W, A, C, X> {
    /// Checks the image and makes it ready to run from its beginning. Unlike a step, this takes
    /// time in proportion to the image's length. A refusal leaves the VM stopped.
    pub fn start<H: Host>(&mut self, host: &H) -> Result<(), Refusal> {
        self.stop();
        let machine = &mut self.machine;
        machine.memory.registers.length = machine.code.capacity();
        let (header, entry) =
            Header::read(machine.code.capacity(), |address| machine.byte(address))
                .map_err(Refusal::Damaged)?;
        let lacking = header.needs.without(host.features());
        if lacking != Features::NONE {
            return Err(Refusal::Lacks(lacking));
        }
        let large = header.needs.has(Features::LARGE);
        if header.needs.has(Features::WIDE) != (W::BITS == 64) || large && W::BITS == 16 {
            return Err(Refusal::Word);
        }
        if host.signature(header.tables.registers, header.tables.services)
            != Some(header.tables.signature)
        {
            return Err(Refusal::Tables);
        }
        machine.memory.reset(H::CALLBACKS, header.globals).ok_or(Refusal::Arena)?;
        (machine.memory.registers.pc, machine.memory.registers.length) = (entry, header.length);
        machine.memory.registers.wrapping = header.wrapping;
        machine.state = State { large, ..State::default() };
        machine.collector = Collector::default();
        let registers = &mut machine.memory.registers;
        if X::COPIES_CODE && !header.in_place && header.length <= registers.base * (W::BITS / 8) / 2
        {
            self.accelerator.copy(machine.memory.arena.as_mut(), &machine.code, header.length);
            registers.floor = header.length.div_ceil(W::BITS / 4) * 2;
            registers.heap = registers.floor;
        }
        self.status = Status::Live;
        Ok(())
    }

    /// Abandons whatever is running and goes to `entry` of an image that has grown to `length`,
    /// keeping the globals, the heap and the arithmetic and event handlers. This is how a REPL
    /// runs each form. The image must have been started, and must run in place.
    pub fn continue_at(&mut self, entry: usize, length: usize) {
        let machine = &mut self.machine;
        while machine.collector.is_running() {
            machine.memory.registers.fuel = isize::MAX;
            machine.collector.run(&mut machine.memory, &mut self.accelerator);
        }
        machine.memory.discard(usize::MAX);
        machine.take_scratch();
        machine.memory.set_root(root::HANDLERS + Handler::Fault as usize, Value::boolean(false));
        let registers = &mut machine.memory.registers;
        (registers.pc, registers.length) = (entry, length.min(machine.code.capacity()));
        registers.acc = Value::special(Special::Unspecified);
        (machine.state.progress, machine.state.unsent_count, machine.state.masked) = (0, 0, false);
        self.status = Status::Live;
    }
}

impl<W: Word, A: Arena<W>, C: Code> Vm<W, A, C> {
    /// A stopped VM for inspecting what was read from a device: its arena, its image and its
    /// [`crate::Inspector::snapshot`].
    pub fn from_snapshot(arena: A, code: C, snapshot: [W; SNAPSHOT]) -> Self
    where
        Portable: Accelerator<W, C>,
    {
        let mut vm = Self::new(arena, code);
        let machine = &mut vm.machine;
        let [acc, culprit, positions @ ..] = snapshot;
        let [pc, top, heap, base, globals, marks, floor] =
            positions.map(|position| position.low() & usize::MAX >> 1);
        let length = machine.code.capacity();
        machine.memory.registers = Registers {
            acc: Value(acc),
            pc,
            top,
            heap,
            base,
            globals,
            marks,
            length,
            floor,
            ..Registers::default()
        };
        machine.state.culprit.set(Value(culprit));
        let header = Header::read(length, |address| machine.byte(address));
        machine.state.large = header.is_ok_and(|(header, _)| header.needs.has(Features::LARGE));
        vm
    }
}
