//! The assembly fast path as an [`Accelerator`]; main.s explains it.
//!
//! Invariant: the assembly reads and writes nothing but the registers and the arena that it is
//! given, the image's storage, the clock and the digital pins' ports.

#![allow(unsafe_code)]

use core::mem::offset_of;

use smidge_bytecode::instruction::Action;
use smidge_vm::accelerator::{GUARD, Registers};
use smidge_vm::stock::Board;
use smidge_vm::{Accelerator, Code};

use crate::board::ARENA_BYTES;
use crate::stock::{Arduino, Program};

/// Budget units for the slowest instruction in vm-core. With fewer left, the next one waits for
/// the next step, which therefore never ends much later than its budget says.
const SLOWEST_INSTRUCTION: isize = 120;

/// How many units the fast path may run past the budget: its units are shorter than vm-core's.
const ALLOWANCE: isize = 80;

// What the assembly takes for granted.
const _: () = {
    // Code runs on for at most 288 bytes past its copy, which takes at most half the arena; and the
    // collector indexes its bitmaps with one byte.
    assert!(ARENA_BYTES >= 2 * 288 && ARENA_BYTES <= 8000);
    assert!(SLOWEST_INSTRUCTION < Arduino::BUDGET as isize / 2);
    type Fields = Registers<u16>;
    assert!(GUARD == 32);
    assert!(offset_of!(Fields, acc) == 0 && offset_of!(Fields, pc) == 2);
    assert!(offset_of!(Fields, top) == 4 && offset_of!(Fields, heap) == 6);
    assert!(offset_of!(Fields, fuel) == 8 && offset_of!(Fields, base) == 10);
    assert!(offset_of!(Fields, globals) == 12 && offset_of!(Fields, marks) == 14);
    assert!(offset_of!(Fields, length) == 16 && offset_of!(Fields, floor) == 18);
    assert!(offset_of!(Fields, wrapping) == 20);
};

unsafe extern "C" {
    fn smidge_fast_path(registers: &mut Registers<u16>, arena: *mut u16, origin: usize);
    safe fn smidge_integer_operation(left: i32, right: i32, action: u8) -> u64;
    fn smidge_collect(
        registers: &mut Registers<u16>,
        arena: *mut u16,
        second_table: *mut u16,
        state: &mut FastPath,
    ) -> bool;
}

/// The fast path. It is private to the stock board, so it always has the VM's registers and arena.
#[derive(Default)]
#[repr(C)]
pub struct FastPath {
    /// Where in collector.s a collection goes on, or 0 to start one.
    resume: usize,
    /// The registers that it goes on with.
    kept: [u8; 7],
}

impl Accelerator<u16, Program> for FastPath {
    const COPIES_CODE: bool = true;
    const COLLECTS: bool = true;

    fn copy(&mut self, arena: &mut [u16], code: &Program, length: usize) {
        // SAFETY: any two bytes are a word.
        let (_, bytes, _) = unsafe { arena.align_to_mut::<u8>() };
        for address in 0..length.min(bytes.len()) {
            bytes[address] = code.byte(address);
        }
    }

    #[inline(always)]
    fn run(&mut self, registers: &mut Registers<u16>, arena: &mut [u16], code: &Program) {
        registers.fuel += ALLOWANCE;
        if registers.pc < registers.length && registers.top <= registers.base {
            // SAFETY: by the invariant, given the checks above and what `Registers` promises.
            unsafe { smidge_fast_path(registers, arena.as_mut_ptr(), code.origin()) }
        }
        registers.fuel -= ALLOWANCE;
        if registers.fuel < SLOWEST_INSTRUCTION {
            registers.fuel = 0;
        }
    }

    #[inline(always)]
    fn integer_operation(action: Action, left: i32, right: i32) -> Option<(i32, bool)> {
        // As integers.s numbers them.
        const EXACT: u8 = 0;
        const BY_ZERO: u8 = 3;
        let both = smidge_integer_operation(left, right, action as u8);
        (both as u8 != BY_ZERO).then_some(((both >> 32) as i32, both as u8 == EXACT))
    }

    #[inline(always)]
    fn collect(&mut self, registers: &mut Registers<u16>, arena: &mut [u16], is_new: bool) -> bool {
        if is_new {
            self.resume = 0;
        }
        let start = arena.as_mut_ptr();
        let second_table = start.wrapping_add((registers.marks + arena.len()) / 2);
        // SAFETY: by the invariant. Only the assembly gives `resume` a value other than 0.
        unsafe { smidge_collect(registers, start, second_table, self) }
    }
}
