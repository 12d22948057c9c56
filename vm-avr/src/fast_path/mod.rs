//! The assembly fast path as an [`Accelerator`]; main.s explains it.
//!
//! Invariant: the assembly reads and writes nothing but the registers and the arena that it is
//! given, the image's storage and the digital pins' ports.

#![allow(unsafe_code)]

use core::mem::offset_of;

use smidge_vm::accelerator::{GUARD, Registers};
use smidge_vm::{Accelerator, Code};

use crate::stock::Program;

/// Code runs on for at most 288 bytes past its copy, and a copy takes at most half the arena.
const SMALLEST_ARENA: usize = 288;

// What entry.s and machine.s take for granted.
const _: () = {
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
}

/// The fast path. It is private to the stock board, so its registers always come from the VM.
#[derive(Default)]
pub struct FastPath;

impl Accelerator<u16, Program> for FastPath {
    const COPIES_CODE: bool = true;

    fn copy(&mut self, arena: &mut [u16], code: &Program, length: usize) {
        // SAFETY: any two bytes are a word.
        let (_, bytes, _) = unsafe { arena.align_to_mut::<u8>() };
        for address in 0..length.min(bytes.len()) {
            bytes[address] = code.byte(address);
        }
    }

    #[inline(always)]
    fn run(&mut self, registers: &mut Registers<u16>, arena: &mut [u16], code: &Program) {
        let is_sound = registers.pc < registers.length && registers.top <= registers.base;
        if is_sound && arena.len() >= SMALLEST_ARENA {
            // SAFETY: by the invariant, given the checks above and what `Registers` promises.
            unsafe { smidge_fast_path(registers, arena.as_mut_ptr(), code.origin()) }
        }
    }
}
