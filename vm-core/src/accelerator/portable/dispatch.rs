//! Going from one instruction to the next.
//!
//! Each opcode's function ends by calling the next one's. Optimised, that is a jump with the state
//! in registers, and as each opcode has its own, the processor predicts them far better than one
//! shared jump. Rust does not promise that, so a chain of calls is kept short enough for any stack.
//!
//! Boxes and constant objects need so many registers that saving them would slow the common case
//! down. So an opcode that may meet those has a second function, which the first turns to if it fails.

use super::{Fast, Opcode, Registers, Rules};
use crate::word::{Value, Word};

/// The most fuel for one chain. Firmware has little stack, and may not get the jumps.
const CHAIN: isize = if cfg!(target_os = "none") {
    1
} else if cfg!(debug_assertions) {
    64
} else {
    1024
};

/// Budget units for working on boxes, beyond the instruction's own. A word of 16 bits stands for an
/// AVR, which is slow at that.
const fn box_cost<W: Word>() -> isize {
    if W::BITS == 16 { 8 } else { 0 }
}

/// What stays the same from one instruction to the next.
struct Shared<'a, W> {
    registers: Registers<W>,
    arena: &'a mut [W],
    image: &'a [u8],
    rules: Rules,
}

/// Takes `acc`, `pc`, `top` and the chain's fuel. Stores the first three, and gives what is left of
/// the last, which is above 0 only if it stopped at an instruction that is not for a fast path.
type Handler<W> = fn(&mut Shared<'_, W>, Value<W>, usize, usize, isize) -> isize;

#[inline(always)]
pub fn run<W: Word>(registers: &mut Registers<W>, arena: &mut [W], image: &[u8], rules: Rules) {
    let mut shared = Shared { registers: *registers, arena, image, rules };
    while shared.registers.fuel > 0 {
        let Registers { acc, pc, top, fuel, .. } = shared.registers;
        let given = fuel.min(CHAIN);
        let left = next(&mut shared, acc, pc, top, given);
        shared.registers.fuel = fuel - (given - left);
        if left > 0 {
            break;
        }
    }
    *registers = shared.registers;
}

#[inline(always)]
fn next<W: Word>(
    shared: &mut Shared<'_, W>,
    acc: Value<W>,
    pc: usize,
    top: usize,
    fuel: isize,
) -> isize {
    let handlers = const { &handlers::<W>() };
    match shared.image.get(pc) {
        Some(&opcode) if fuel > 0 => handlers[usize::from(opcode)](shared, acc, pc, top, fuel),
        _ => stop(shared, acc, pc, top, fuel),
    }
}

#[cfg_attr(target_os = "none", inline(always))]
#[cfg_attr(not(target_os = "none"), inline(never))]
#[cold]
fn stop<W: Word>(
    shared: &mut Shared<'_, W>,
    acc: Value<W>,
    pc: usize,
    top: usize,
    fuel: isize,
) -> isize {
    (shared.registers.acc, shared.registers.pc, shared.registers.top) = (acc, pc, top);
    fuel
}

#[inline(never)]
fn instruction<W: Word, const OPCODE: u8, const WIDE: bool>(
    shared: &mut Shared<'_, W>,
    acc: Value<W>,
    pc: usize,
    top: usize,
    fuel: isize,
) -> isize {
    let Shared { registers, arena, image, rules } = shared;
    let mut fast = Fast { acc, pc: pc + 1, top, arena, image, others: registers, rules };
    let Some(acc) = fast.handle::<OPCODE, WIDE>() else {
        core::hint::cold_path();
        if const { !WIDE && Opcode::<OPCODE>::HAS_SECOND } {
            return instruction::<W, OPCODE, true>(shared, acc, pc, top, fuel);
        }
        // The VM proper may leave the accumulator for others to keep.
        let acc = if WIDE { fast.keep(acc) } else { acc };
        return stop(shared, acc, pc, top, fuel);
    };
    let has_boxes = const { WIDE && Opcode::<OPCODE>::TAKES_BOXES };
    let cost =
        isize::from(Opcode::<OPCODE>::ROW.cost) + if has_boxes { box_cost::<W>() } else { 0 };
    let (pc, top, fuel) = (fast.pc, fast.top, fuel - cost);
    if CHAIN > 1 { next(shared, acc, pc, top, fuel) } else { stop(shared, acc, pc, top, fuel) }
}

const fn handlers<W: Word>() -> [Handler<W>; 256] {
    macro_rules! table {
        ($($high:literal)*) => { table!(@ $([$high: 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15])*) };
        (@ $([$high:literal: $($low:literal)*])*) => { [$($(instruction::<W, { $high << 4 | $low }, false>,)*)*] };
    }
    table!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15)
}
