//! Giving the VM somewhere to start: an image's beginning, a REPL's next form, or a device's state.

use smidge_bytecode::image::Header;
use smidge_bytecode::instruction::Handler;
use smidge_bytecode::{Features, Parts, Special};

use super::{Refusal, Status, Vm};
use crate::accelerator::{Accelerator, Portable, Registers};
use crate::code::Code;
use crate::collector::Collector;
use crate::host::Host;
use crate::inspect::SNAPSHOT;
use crate::machine::{Spare, State};
use crate::memory::{Arena, root};
use crate::parts::may_have;
use crate::word::{Value, Word};

impl<W: Word, A: Arena<W>, C: Code, X: Accelerator<W, C>> Vm<W, A, C, X> {
    /// Checks the image and makes it ready to run from its beginning. Unlike a step, this takes
    /// time in proportion to the image's length. A refusal leaves the VM stopped.
    #[cfg_attr(feature = "gates", inline(always))]
    pub fn start<H: Host>(&mut self, host: &H) -> Result<(), Refusal> {
        self.stop();
        if size_of::<A>() > size_of::<&[W]>() && native_stack_has_overflowed() {
            return Err(Refusal::Stack);
        }
        let machine = &mut self.machine;
        machine.memory.registers.length = machine.code.capacity();
        let (header, entry) =
            Self::admit(machine.code.capacity(), |address| machine.byte(address), host)?;
        if machine.memory.size() > X::MOST_WORDS {
            return Err(Refusal::Arena);
        }
        machine.memory.reset(H::CALLBACKS, header.globals).ok_or(Refusal::Arena)?;
        (machine.memory.registers.pc, machine.memory.registers.length) = (entry, header.length);
        machine.memory.registers.wrapping = header.wrapping;
        let large = header.needs.has(Features::LARGE);
        let lacks_boxes = H::PARTS_VARY && !host.parts().has(Parts::INT32);
        let lacks_longs = H::PARTS_VARY && !host.parts().has(Parts::INT64);
        let lacks_spare = H::PARTS_VARY && !host.parts().has(Parts::SPARE_MEMORY);
        let spare = if lacks_spare { Spare::Never } else { Spare::Missing };
        machine.state = State { large, lacks_boxes, lacks_longs, spare, ..State::default() };
        machine.call.nothing = machine.outside(Special::Unspecified);
        machine.collector = Collector::default();
        let registers = &mut machine.memory.registers;
        let room = registers.base * (W::BITS / 8);
        let fits = header.length <= room / 2 && header.length + X::OVERRUN <= room;
        #[allow(clippy::manual_div_ceil, reason = "that takes 30 bytes more on an AVR")]
        if X::COPIES_CODE && !header.in_place && fits && X::is_present() {
            self.accelerator.copy(machine.memory.arena.as_mut(), &machine.code, header.length);
            registers.floor = (header.length + W::BITS / 4 - 1) / (W::BITS / 4) * 2;
            registers.heap = registers.floor;
        }
        self.status = Status::Fresh;
        Ok(())
    }

    /// Says whether [`Vm::start`] would take the image in `code`, and disturbs nothing.
    pub fn check<H: Host>(&self, code: &impl Code, host: &H) -> Result<Header, Refusal> {
        let byte = |address| if address < code.capacity() { code.byte(address) } else { 0 };
        let (header, _) = Self::admit(code.capacity(), byte, host)?;
        let memory = &self.machine.memory;
        let fits = memory.size() <= X::MOST_WORDS && memory.holds(H::CALLBACKS, header.globals);
        if fits { Ok(header) } else { Err(Refusal::Arena) }
    }

    /// An image's header and first address, if it is whole and suits `host`.
    #[inline(always)]
    fn admit(
        capacity: usize,
        byte: impl FnMut(usize) -> u8,
        host: &impl Host,
    ) -> Result<(Header, usize), Refusal> {
        let (header, further, entry) =
            Header::read_whole(capacity, byte).map_err(Refusal::Damaged)?;
        let offered = host.parts();
        let lacking = header.needs.without(offered.features().with(Features::FURTHER));
        if lacking != Features::NONE {
            return Err(Refusal::Lacks(lacking));
        }
        let (assumed, offered) = (const { Parts::ASSUMED.groups() }, offered.groups());
        // As a loop, this would keep both arrays in an AVR's RAM.
        macro_rules! check {
            ($($group:literal)*) => {$(
                let lacking = (further[$group] ^ assumed[$group]) & !offered[$group];
                if lacking != 0 {
                    return Err(Refusal::LacksParts($group, lacking));
                }
            )*};
        }
        check!(0 1 2 3);
        let large = header.needs.has(Features::LARGE);
        if header.needs.has(Features::WIDE) != (W::BITS == 64) || large && W::BITS == 16 {
            return Err(Refusal::Word);
        }
        let tables = header.tables;
        if host.signature(tables.registers, tables.services) != Some(tables.signature) {
            return Err(Refusal::Tables);
        }
        Ok((header, entry))
    }

    /// Abandons whatever is running and goes to `entry` of an image that has grown to `length`,
    /// keeping the globals, the heap and the arithmetic and event handlers. This is how a REPL
    /// runs each form. The image must have been started, and must run in place.
    pub fn continue_at(&mut self, entry: usize, length: usize) {
        let machine = &mut self.machine;
        while machine.collector.is_running() && may_have!(HEAP) {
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
        machine.state.called_at = 0;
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

/// An AVR has nothing that stops its stack at the end of the statics.
#[inline(always)]
fn native_stack_has_overflowed() -> bool {
    #[cfg(target_arch = "avr")]
    #[allow(unsafe_code)]
    {
        /// Bytes that a step needs.
        const STEP: usize = 128;
        unsafe extern "C" {
            static __heap_start: u8;
        }
        let here = 0u8;
        core::hint::black_box(&raw const here).addr() < (&raw const __heap_start).addr() + STEP
    }
    #[cfg(not(target_arch = "avr"))]
    false
}
