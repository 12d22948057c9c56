//! The Thumb-1 fast path: the common cases of the hot instructions, with the machine in registers.
//!
//! A handler changes nothing until all its checks have passed. If one fails it leaves in front of
//! its instruction, and vm-core runs that. What must stay true, whatever the bytes are:
//!
//! - The top of the stack is between the arena's start and the stack's base. vm-core keeps
//!   [`GUARD`] words above that, so a near slot, global or field needs no check of its own.
//! - A reference is below the stack's base before it is followed.
//! - Every jump lands in the image. Code that runs off its end meets the [`TAIL`] of blank bytes
//!   that the store leaves there, which is no handler's opcode and longer than any operands.

#![allow(unsafe_code)]

use smidge_vm::accelerator::{GUARD, Registers};
use smidge_vm::bytecode::constant::Tag;
use smidge_vm::bytecode::{Kind, Op};
use smidge_vm::store::{BLANK, FLASH_TAIL as TAIL};
use smidge_vm::{Accelerator, Code, Value};

macro_rules! assemble {
    (kinds: $($kind:ident)*; tags: $($tag:ident)*; families: $($family:ident)*) => {
        core::arch::global_asm!(
            ".pushsection .text.smidge_fast_path, \"ax\"",
            ".set GUARD, {}",
            $(concat!(".set KIND_", stringify!($kind), ", {}"),)*
            $(concat!(".set TAG_", stringify!($tag), ", {}"),)*
            $(
                concat!(".set OPCODE_", stringify!($family), ", {}"),
                concat!(".set COUNT_", stringify!($family), ", {}"),
                concat!(".set COST_", stringify!($family), ", {}"),
            )*
            include_str!("machine.s"),
            include_str!("slots.s"),
            include_str!("numbers.s"),
            include_str!("jumps.s"),
            include_str!("calls.s"),
            include_str!("objects.s"),
            include_str!("arrays.s"),
            include_str!("entry.s"),
            $(concat!("ENTRIES ", stringify!($family)),)*
            "FILL_TO 256",
            ".popsection",
            const GUARD,
            $(const Kind::$kind as u8,)*
            $(const Tag::$tag as u8,)*
            $(const Op::$family.first(), const Op::$family.row().count, const Op::$family.row().cost,)*
        );
    };
}

assemble! {
    kinds: Vector String Bytevector Procedure Record;
    tags: Bytevector Integer Character Pair Latin Long;
    families:
        Local PushLocal SetLocal Global SetGlobal Load Store PopInto Push Drop DropMany
        Small PushSmall Byte PushByte Short Special Character Constant
        Add AddPlace AddByte Increment Decrement IncrementSlot IncrementPlace DecrementSlot
        DecrementPlace Subtract SubtractPlace Multiply MultiplyPlace Quotient Remainder Modulo
        And AndByte Low15 Or Xor Shift ShiftByte
        Jump JumpFar JumpSpecial JumpPair JumpZero JumpEq JumpEqPlace Compare ComparePlace CompareByte
        Call CallFar CallBare Apply ApplyMany Enter Slide Return ReturnMany
        Cons ConsPlace Part AdvanceSlot SetPart Closure Field RecordRef RecordSet
        Length Ref RefPlace Set SetAt Not Eqv CharToInteger IntegerToChar
}

const _: () = assert!(Op::of(BLANK).is_none() && GUARD >= 16);

/// The registers as the assembly keeps them; machine.s says what each is. It changes the first five.
#[repr(C)]
struct Machine {
    acc: u32,
    code: usize,
    top: usize,
    fuel: isize,
    low: usize,
    base: usize,
    origin: usize,
    arena: usize,
    size: usize,
    length: usize,
    globals: usize,
    global_count: usize,
}

unsafe extern "C" {
    fn smidge_fast_path(machine: &mut Machine);
}

/// The fast path. It runs code that is in memory and followed by four blank bytes.
#[derive(Default)]
pub struct FastPath;

impl<C: Code> Accelerator<u32, C> for FastPath {
    #[inline(always)]
    fn run(&mut self, registers: &mut Registers<u32>, arena: &mut [u32], code: &C) {
        let Registers { acc, pc, top, heap, fuel, base, globals, length, .. } = *registers;
        let image = code.as_slice().unwrap_or_default();
        let tail = image.get(length..).and_then(<[u8]>::first_chunk::<TAIL>);
        let is_sound = pc < length
            && tail.is_some_and(|tail| tail.iter().all(|&byte| byte == BLANK))
            && top.max(heap) <= base
            && base.max(globals) <= arena.len().saturating_sub(GUARD)
            && arena.len() >= GUARD;
        if !is_sound {
            return;
        }
        let (origin, start) =
            (image.as_ptr().expose_provenance(), arena.as_mut_ptr().expose_provenance());
        let address = |index: usize| start + 4 * index;
        let mut machine = Machine {
            acc: acc.0,
            code: origin + pc,
            top: address(top),
            fuel,
            low: address(heap + 2),
            base: address(base),
            origin,
            arena: start - 6,
            size: 2 * base,
            length,
            globals: address(globals),
            global_count: arena.len() - globals,
        };
        // SAFETY: by the module's invariants, which the checks above establish.
        unsafe { smidge_fast_path(&mut machine) };
        registers.acc = Value(machine.acc);
        registers.pc = machine.code.wrapping_sub(origin);
        registers.top = (machine.top - start) / 4;
        registers.heap = (machine.low - start) / 4 - 2;
        registers.fuel = machine.fuel;
    }
}
