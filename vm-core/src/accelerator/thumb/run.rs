//! Entering the assembly, with the table of the firmware's handlers, and calling the host for it.

#![allow(unsafe_code)]

use smidge_bytecode::instruction::Handler;
use smidge_bytecode::{Parts, Special};

use super::edge::Edge;
use super::{DOORS, Machine, handler_of, parts_for};
use crate::accelerator::{Accelerator, GUARD, Portable, Registers, Session, root};
use crate::{Arena, Code, Failure, Host, Value};

/// The assembly counts fuel in so many parts of a unit, and takes at most so many units at a time.
const QUARTERS: isize = 4;
const MOST_FUEL: isize = 1 << 24;

const _: () = assert!(GUARD >= 16);

/// A label in the assembly, which Rust must never call.
type Label = unsafe extern "C" fn();

#[repr(C)]
struct Table {
    /// Where to go for each opcode.
    handlers: [Label; 256],
    doors: [Label; DOORS.len()],
}

unsafe extern "C" {
    #[expect(improper_ctypes, reason = "only Rust looks at the failure")]
    fn smidge_thumb_run(machine: &mut Machine);
    fn smidge_thumb_exit();
    fn smidge_thumb_integers();
    fn smidge_thumb_floats();
    fn smidge_thumb_float_loaded();
    fn smidge_thumb_float_mixed();
    /// The table that [`write_source`](super::write_source) makes.
    safe static smidge_thumb_table: Table;
}

/// The handlers of a firmware that has `parts`.
const fn table(parts: Parts) -> Table {
    macro_rules! handlers {
        ([$($digit:tt)*]) => { handlers!(rows [$($digit)*] $($digit)*) };
        (rows $lows:tt $($high:tt)*) => { [$(handlers!(row $high $lows)),*] };
        (row $high:tt [$($low:tt)*]) => { [$({
            unsafe extern "C" {
                #[link_name = concat!("smidge_thumb_", stringify!($high), stringify!($low))]
                fn handler();
            }
            handler as Label
        }),*] };
    }
    let all = handlers!([0 1 2 3 4 5 6 7 8 9 a b c d e f]);
    let (mut handlers, mut opcode): ([Label; 256], _) = ([smidge_thumb_exit; 256], 0);
    while opcode < handlers.len() {
        if let Some(needed) = parts_for(opcode as u8)
            && (needed.0 == Parts::NONE.0 || parts.has_any(needed))
        {
            let handler = handler_of(opcode as u8) as usize;
            handlers[opcode] = all[handler / 16][handler % 16];
        }
        opcode += 1;
    }
    let doors = match parts.has(Parts::FLOATS) {
        true => [smidge_thumb_floats, smidge_thumb_float_loaded, smidge_thumb_float_mixed],
        false => [smidge_thumb_integers, smidge_thumb_exit, smidge_thumb_exit],
    };
    Table { handlers, doors }
}

/// The table for `$parts`, a constant.
macro_rules! table_for {
    ($parts:expr) => {
        if cfg!(feature = "gates") { &smidge_thumb_table } else { const { &table($parts) } }
    };
}

impl<C: Code> Accelerator<u32, C> for Portable {
    #[inline(always)]
    fn is_present() -> bool {
        crate::parts::gate::<{ Parts::FAST_PATH.0 }>()
    }

    /// With nowhere to keep a survey of the image's end, this makes one each time that it needs it.
    #[inline(always)]
    fn run(&mut self, registers: &mut Registers<u32>, arena: &mut [u32], code: &C) {
        let (bytes, mut unlimited) = (code.as_slice().unwrap_or_default(), isize::MAX);
        let header = smidge_bytecode::image::Header::parse(bytes);
        let is_large = header.is_ok_and(|(it, _)| it.needs.has(smidge_bytecode::Features::LARGE));
        if let Some(edge) = find_edge(bytes, registers.length, &mut Edge::default(), &mut unlimited)
            && let Some(mut machine) =
                Machine::new(registers, arena, bytes, edge, is_large, table_for!(Parts::ALL))
        {
            // SAFETY: the arena and the bytes are still borrowed.
            unsafe { machine.run(registers) };
        }
    }

    #[inline(always)]
    fn run_with_host<A: Arena<u32>, H: Host>(
        &mut self,
        mut session: Session<u32, A, C, H>,
    ) -> Result<(), Failure> {
        if !<Self as Accelerator<u32, C>>::is_present() {
            return Ok(());
        }
        let table = table_for!(H::PARTS.completed());
        let crate::machine::Machine { memory, code, state, .. } = &mut *session.machine;
        let (registers, bytes) = (&mut memory.registers, code.as_slice().unwrap_or_default());
        let Some(mut machine) =
            find_edge(bytes, registers.length, &mut state.edge, &mut registers.fuel).and_then(
                |edge| {
                    Machine::new(registers, memory.arena.as_mut(), bytes, edge, state.large, table)
                },
            )
        else {
            return Ok(());
        };
        let mut registers = *registers;
        machine.call_host = (call_host::<A, C, H> as *const ()).expose_provenance() as u32;
        machine.session = (&raw mut session).expose_provenance() as u32;
        // SAFETY: the session still borrows the arena and the bytes.
        unsafe { machine.run(&mut registers) };
        let Registers { acc, pc, top, heap, fuel, .. } = registers;
        let kept = &mut session.machine.memory.registers;
        (kept.acc, kept.pc, kept.top, kept.heap, kept.fuel) = (acc, pc, top, heap, fuel);
        machine.failure.map_or(Ok(()), Err)
    }
}

/// Does a `GetRegister`, `SetRegister` or `Service` whose input has been pushed, and says whether it
/// succeeded. If not, that push is undone.
///
/// # Safety
/// `machine` has the address of such a session, which nothing else is using.
unsafe extern "C" fn call_host<A: Arena<u32>, C: Code, H: Host>(
    machine: &mut Machine,
    action: u8,
    index: u8,
) -> bool {
    let session = core::ptr::with_exposed_provenance_mut(machine.session as usize);
    // SAFETY: as this function demands.
    let session: &mut Session<u32, A, C, H> = unsafe { &mut *session };
    let (registers, fuel) = (&mut session.machine.memory.registers, machine.units());
    machine.share(registers);
    registers.fuel = fuel;
    let result = session.call_host(action, index);
    let Registers { mut top, heap, fuel: left, base, .. } = session.machine.memory.registers;
    match result {
        Ok((value, count)) => (machine.acc, top) = (value.0, top + usize::from(count)),
        Err(failure) => machine.failure = Some(failure),
    }
    machine.place(top.min(base), heap);
    machine.fuel -= (QUARTERS * (fuel - left)) as i32;
    result.is_ok()
}

#[inline(always)]
fn find_edge(
    bytes: &[u8],
    length: usize,
    edge: &mut Edge,
    fuel: &mut isize,
) -> Option<(usize, u32)> {
    Edge::of_padded(bytes, length).or_else(|| edge.survey(bytes.get(..length)?, fuel))
}

#[inline(always)]
fn address_of<T>(items: *const [T]) -> u32 {
    items.cast::<T>().expose_provenance() as u32
}

impl Machine {
    /// What stays the same while the VM proper runs no instruction. `edge` is that of `bytes`.
    #[inline(always)]
    fn new(
        registers: &Registers<u32>,
        arena: &mut [u32],
        bytes: &[u8],
        (edge, safe_beyond): (usize, u32),
        is_large: bool,
        table: &Table,
    ) -> Option<Self> {
        let Registers { base, globals, length, wrapping, .. } = *registers;
        if base > globals || globals > arena.len().checked_sub(GUARD)? {
            return None;
        }
        let lacks = |handler: Handler| {
            let word = arena.get(base + root::HANDLERS + handler as usize);
            word.is_some_and(|&word| Value(word).is(Special::False))
        };
        let may_hold = lacks(Handler::Arithmetic) && lacks(Handler::Fault);
        let (origin, start) = (address_of(bytes), address_of(&raw mut *arena));
        Some(Self {
            acc: 0,
            code: 0,
            top: 0,
            fuel: 0,
            low: 0,
            globals: start + 4 * globals as u32,
            origin,
            arena: start - 6,
            size: 2 * base as u32,
            edge: origin + edge as u32,
            table: address_of(&table.handlers),
            length: length as u32,
            doors: table.doors.map(|door| door as usize as u32),
            safe_beyond,
            arena_end: start + 4 * arena.len() as u32,
            reference_bytes: if is_large { 4 } else { 2 },
            wraps: wrapping.into(),
            may_hold: may_hold.into(),
            call_host: 0,
            session: 0,
            failure: None,
        })
    }

    /// Takes the stack's top and the heap's end, as indices of words.
    #[inline(always)]
    fn place(&mut self, top: usize, heap: usize) {
        let start = self.arena + 6;
        (self.top, self.low) = (start + 4 * top as u32, start + 4 * (heap as u32 + 2));
    }

    /// Gives those back, and the accumulator.
    #[inline(always)]
    fn share(&self, registers: &mut Registers<u32>) {
        let start = self.arena + 6;
        registers.acc = Value(self.acc);
        registers.top = (self.top - start) as usize / 4;
        registers.heap = (self.low - start) as usize / 4 - 2;
    }

    /// The fuel in budget units, rounded up.
    #[inline(always)]
    fn units(&self) -> isize {
        (self.fuel as isize + QUARTERS - 1) >> QUARTERS.ilog2()
    }

    /// Runs instructions from the state in `registers`.
    ///
    /// # Safety
    /// The arena and the bytes that this was made for are borrowed throughout.
    #[inline(always)]
    unsafe fn run(&mut self, registers: &mut Registers<u32>) {
        let Registers { acc, pc, top, heap, fuel, .. } = *registers;
        if fuel <= 0 || pc >= self.length as usize || top.max(heap) > self.size as usize / 2 {
            return;
        }
        let taken = fuel.min(MOST_FUEL);
        (self.acc, self.code, self.fuel) =
            (acc.0, self.origin + pc as u32, (QUARTERS * taken) as i32);
        self.place(top, heap);
        // SAFETY: by the module's invariants, which `new` and the checks above establish.
        unsafe { smidge_thumb_run(self) };
        self.share(registers);
        registers.pc = self.code.wrapping_sub(self.origin) as usize;
        registers.fuel = fuel - taken + self.units();
    }
}
