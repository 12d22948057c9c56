//! The Thumb-1 fast path, which is what [`Portable`](super::Portable) runs on a Cortex-M: the
//! common cases of the hot instructions, with the machine in registers.
//!
//! A handler changes nothing until all its checks have passed. If one fails it leaves in front of
//! its instruction, and the VM proper runs that. What must stay true, whatever the bytes are:
//!
//! - The top of the stack is between the arena's start and the stack's base. The VM keeps
//!   [`GUARD`] words above that, so a near slot, global or field needs no check of its own.
//! - A reference is below the stack's base before it is followed.
//! - Every jump lands in the image. Code that runs off its end meets the *tail*: four blank bytes,
//!   which are no handler's opcode and longer than any operands. Where there is no tail, every
//!   instruction's address is checked instead, which is slower.
//!
//! Each handler has a section of its own, and only the table of handlers refers to it. So the
//! linker keeps those that the table of the firmware's parts names, and no others.

#[cfg(cortex_m)]
mod run;
#[cfg(not(target_os = "none"))]
mod source;

use core::mem::offset_of;

use smidge_bytecode::constant::Tag;
use smidge_bytecode::instruction::{Place, outcome};
use smidge_bytecode::need::Need;
use smidge_bytecode::{Kind, Op, Parts, Special};

#[cfg(not(target_os = "none"))]
pub use self::source::write_source;
use super::GUARD;
use crate::word;

/// The registers as the assembly keeps them; machine.s says what each is. It changes the first five.
#[repr(C)]
struct Machine {
    acc: u32,
    code: u32,
    top: u32,
    fuel: i32,
    low: u32,
    base: u32,
    origin: u32,
    arena: u32,
    size: u32,
    length: u32,
    globals: u32,
    global_count: u32,
    table: u32,
    /// The table of handlers, which `table` is too unless addresses are checked.
    handlers: u32,
}

/// Hands the assembly its files and every number that it uses, and lists the families of opcodes
/// that it has handlers for.
macro_rules! assembly {
    (
        files: $($file:literal)*;
        numbers: $($name:ident = $value:expr),*;
        kinds: $($kind:ident)*;
        tags: $($tag:ident)*;
        families: $($family:ident)*
    ) => {
        const FAMILIES: &[Op] = &[$(Op::$family),*];

        assembly! { @ $($file)*;
            $(stringify!($name) => $value,)*
            $(concat!("KIND_", stringify!($kind)) => Kind::$kind,)*
            $(concat!("TAG_", stringify!($tag)) => Tag::$tag,)*
            $(
                concat!("OPCODE_", stringify!($family)) => Op::$family.first(),
                concat!("COUNT_", stringify!($family)) => Op::$family.row().count,
                concat!("COST_", stringify!($family)) => Op::$family.row().cost,
            )*
        }
    };
    (@ $($file:literal)*; $($name:expr => $value:expr,)*) => {
        #[cfg(not(target_os = "none"))]
        const FILES: &[&str] = &[$(include_str!($file)),*];
        #[cfg(not(target_os = "none"))]
        const SYMBOLS: &[(&str, u32)] = &[$(($name, $value as u32)),*];

        #[cfg(cortex_m)]
        #[allow(unsafe_code)]
        mod assembled {
            use super::*;

            // With gates, the firmware's own assembler makes the handlers, from `write_source`.
            #[cfg(not(feature = "gates"))]
            core::arch::global_asm!(
                $(concat!(".set ", $name, ", {}"),)*
                ".pushsection .text.smidge_thumb, \"ax\"",
                $(include_str!($file),)*
                ".popsection",
                $(const $value as u32,)*
            );
            #[cfg(feature = "gates")]
            const _: &[u32] = &[$($value as u32),*];
        }
    };
}

assembly! {
    files: "machine.s" "entry.s" "slots.s" "numbers.s" "jumps.s" "calls.s" "objects.s" "arrays.s";
    numbers:
        GUARD = GUARD,
        FIRST_GLOBAL = Place::LIMIT,
        CHARACTER = tagged(word::CHARACTER, 0),
        HEADER = tagged(word::HEADER, 0),
        CONSTANT = tagged(word::CONSTANT, 0),
        FIRST_SPECIAL = tagged(word::SPECIAL, 0),
        FALSE = tagged(word::SPECIAL, Special::False as u32),
        TRUE = tagged(word::SPECIAL, Special::True as u32),
        NULL = tagged(word::SPECIAL, Special::Null as u32),
        LESS = outcome::LESS,
        EQUAL = outcome::EQUAL,
        GREATER = outcome::GREATER,
        TAKEN_ON = taken_on(),
        FIELD_LOW = offset_of!(Machine, low),
        FIELD_GLOBALS = offset_of!(Machine, globals),
        FIELD_GLOBAL_COUNT = offset_of!(Machine, global_count),
        FIELD_TABLE = offset_of!(Machine, table),
        FIELD_HANDLERS = offset_of!(Machine, handlers);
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

/// The odd 32-bit word with these four top bits.
const fn tagged(top: usize, payload: u32) -> u32 {
    (top as u32) << 28 | payload << 1 | 1
}

/// For each condition of a comparing jump, three bits: the outcomes on which it is taken.
const fn taken_on() -> u32 {
    let (mut packed, mut condition) = (0, Op::Compare.row().count);
    while condition > 0 {
        condition -= 1;
        packed = packed << 3 | (outcome::taken_on(condition) & !outcome::UNORDERED) as u32;
    }
    packed
}

/// If `opcode` has a handler: the parts of which a firmware needs one, if any, to link it.
const fn parts_for(opcode: u8) -> Option<Parts> {
    let Some((op, position)) = Op::of(opcode) else { return None };
    let mut index = 0;
    while index < FAMILIES.len() {
        if FAMILIES[index] as u8 == op as u8 {
            return Some(match op.need() {
                Need::Array if position != Kind::Vector as u8 => Parts::DATA,
                need => need.any_of(),
            });
        }
        index += 1;
    }
    None
}
