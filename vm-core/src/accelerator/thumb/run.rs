//! Entering the assembly, with the table of the firmware's handlers.

#![allow(unsafe_code)]

use smidge_bytecode::Parts;

use super::{Machine, parts_for};
use crate::accelerator::{Accelerator, GUARD, Portable, Registers, Session};
use crate::{Arena, Code, Failure, Host, Value};

/// What follows an image that runs at full speed.
const TAIL: [u8; 4] = [0xff; 4];

/// Bytes in the longest instruction that has a handler.
const LONGEST: usize = TAIL.len() + 1;

const _: () = assert!(parts_for(TAIL[0]).is_none() && GUARD >= 16);

/// Where to go for each opcode. These are labels in the assembly, which Rust must never call.
type Table = [unsafe extern "C" fn(); 256];

unsafe extern "C" {
    fn smidge_thumb_run(machine: &mut Machine);
    fn smidge_thumb_exit();
    /// A table that checks the instruction's address before it goes to the handler.
    safe static smidge_thumb_checks: Table;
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
            handler as unsafe extern "C" fn()
        }),*] };
    }
    let all = handlers!([0 1 2 3 4 5 6 7 8 9 a b c d e f]);
    let (mut table, mut opcode): (Table, _) = ([smidge_thumb_exit; 256], 0);
    while opcode < table.len() {
        if let Some(needed) = parts_for(opcode as u8)
            && (needed.0 == Parts::NONE.0 || parts.has_any(needed))
        {
            table[opcode] = all[opcode / 16][opcode % 16];
        }
        opcode += 1;
    }
    table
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

    #[inline(always)]
    fn run(&mut self, registers: &mut Registers<u32>, arena: &mut [u32], code: &C) {
        run(registers, arena, code.as_slice().unwrap_or_default(), table_for!(Parts::ALL));
    }

    #[inline(always)]
    fn run_with_host<A: Arena<u32>, H: Host>(
        &mut self,
        mut session: Session<u32, A, C, H>,
    ) -> Result<(), Failure> {
        if <Self as Accelerator<u32, C>>::is_present() {
            let (registers, arena, code) = session.state();
            let handlers = table_for!(H::PARTS.completed());
            run(registers, arena, code.as_slice().unwrap_or_default(), handlers);
        }
        Ok(())
    }
}

#[inline(always)]
fn is_tail(bytes: Option<&[u8; TAIL.len()]>) -> bool {
    bytes.is_some_and(|&[first, second, third, last]| first & second & third & last == TAIL[0])
}

#[inline(always)]
fn run(registers: &mut Registers<u32>, arena: &mut [u32], image: &[u8], handlers: &Table) {
    let Registers { acc, pc, top, heap, fuel, base, globals, length, .. } = *registers;
    let Some(rest) = image.get(length..) else { return };
    // Bytes that were appended to an image lie between it and its tail.
    let (table, length) = if is_tail(rest.first_chunk()) || is_tail(rest.last_chunk()) {
        (handlers, length)
    } else {
        (&smidge_thumb_checks, length.min(image.len().saturating_sub(LONGEST)))
    };
    let is_sound = pc < length
        && top.max(heap) <= base
        && base.max(globals) <= arena.len().saturating_sub(GUARD)
        && arena.len() >= GUARD;
    if !is_sound {
        return;
    }
    let origin = image.as_ptr().expose_provenance() as u32;
    let start = arena.as_mut_ptr().expose_provenance() as u32;
    let address = |index: usize| start + 4 * index as u32;
    let mut machine = Machine {
        acc: acc.0,
        code: origin + pc as u32,
        top: address(top),
        fuel: fuel as i32,
        low: address(heap + 2),
        base: address(base),
        origin,
        arena: start - 6,
        size: 2 * base as u32,
        length: length as u32,
        globals: address(globals),
        global_count: (arena.len() - globals) as u32,
        table: table.as_ptr().expose_provenance() as u32,
        handlers: handlers.as_ptr().expose_provenance() as u32,
    };
    // SAFETY: by the module's invariants, which the checks above establish.
    unsafe { smidge_thumb_run(&mut machine) };
    registers.acc = Value(machine.acc);
    registers.pc = machine.code.wrapping_sub(origin) as usize;
    registers.top = (machine.top - start) as usize / 4;
    registers.heap = (machine.low - start) as usize / 4 - 2;
    registers.fuel = machine.fuel as isize;
}
