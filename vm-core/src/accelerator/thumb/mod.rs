//! The Thumb fast path, which is what [`Portable`](super::Portable) runs on a Cortex-M: the common
//! cases of the instructions, with the machine in registers. It uses Thumb-2 and an FPU if the
//! processor has them.
//!
//! A handler changes nothing until all its checks have passed. If one fails it leaves in front of
//! its instruction, and the VM proper runs that. What must stay true, whatever the bytes are:
//!
//! - The top of the stack is between the arena's start and the globals. The VM keeps [`GUARD`]
//!   words above those, so a near slot, global or field needs no check of its own.
//! - A reference is below the stack's base before it is followed.
//! - Every jump lands in the image, where code cannot run on past its end; see [`edge`].
//!
//! Looking at the budget would take a fifth of the time. So only stores, calls, returns and jumps
//! backwards pay, for what comes before them too, and a step can be overrun by one expression.
//!
//! Each handler has a section of its own, and only the table of handlers refers to it. So the
//! linker keeps those that the table of the firmware's parts names, and no others.

pub(crate) mod edge;
#[cfg(cortex_m)]
mod run;
#[cfg(not(target_os = "none"))]
mod source;

use core::mem::offset_of;

use smidge_bytecode::constant::{Arity, Tag};
use smidge_bytecode::instruction::{Action, Place, Relation, outcome};
use smidge_bytecode::need::Need;
use smidge_bytecode::{Kind, Op, Parts, Special};

#[cfg(not(target_os = "none"))]
pub use self::source::write_source;
use super::{GUARD, RESERVE};
use crate::word;

/// The registers as the assembly keeps them; machine.s says what each is. It changes the first five.
#[repr(C)]
struct Machine {
    acc: u32,
    code: u32,
    top: u32,
    fuel: i32,
    low: u32,
    globals: u32,
    origin: u32,
    arena: u32,
    size: u32,
    edge: u32,
    table: u32,
    length: u32,
    doors: [u32; DOORS.len()],
    /// A bit for each address from `edge` on, which is set if a jump may land there.
    safe_beyond: u32,
    arena_end: u32,
    reference_bytes: u32,
    wraps: u32,
    /// No handler can be given the operands of arithmetic, and keep them.
    may_hold: u32,
    /// The addresses of the function that calls the host, or 0, and of the session that it takes.
    call_host: u32,
    session: u32,
    /// Why that call failed.
    failure: Option<crate::Failure>,
}

/// The ways into the wide loops, which follow the handlers in their table: the label for a firmware
/// with floats, and that for one without.
const DOORS: [[&str; 2]; 3] =
    [["floats", "integers"], ["float_loaded", "exit"], ["float_mixed", "exit"]];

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
                ".set THUMB_2, {thumb_2}\n.set FPU, {fpu}",
                // Assembly outside a function does not hear of the target's FPU.
                ".if FPU\n.fpu fpv4-sp-d16\n.endif",
                ".pushsection .text.smidge_thumb, \"ax\"",
                $(include_str!($file),)*
                ".popsection",
                $(const $value as u32,)*
                thumb_2 = const cfg!(thumb_2) as u32,
                fpu = const cfg!(all(thumb_2, target_abi = "eabihf")) as u32,
            );
            #[cfg(feature = "gates")]
            const _: &[u32] = &[$($value as u32),*];
        }
    };
}

assembly! {
    files:
        "machine.s" "values.s" "entry.s" "slots.s" "numbers.s" "jumps.s" "calls.s" "objects.s"
        "arrays.s" "host.s" "fpu.s" "wide.s" "integers.s" "floats.s";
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
        IS_EQUAL = Relation::Equal.condition(true),
        RESERVE = RESERVE,
        ACTION_GetRegister = Action::GetRegister,
        ACTION_SetRegister = Action::SetRegister,
        ACTION_Service = Action::Service,
        FIELD_CALL_HOST = offset_of!(Machine, call_host),
        FIRST_TAG = Tag::FIRST,
        REST = Arity::REST,
        FIELD_LOW = offset_of!(Machine, low),
        FIELD_SIZE = offset_of!(Machine, size),
        FIELD_SAFE_BEYOND = offset_of!(Machine, safe_beyond),
        FIELD_ARENA_END = offset_of!(Machine, arena_end),
        FIELD_REFERENCE_BYTES = offset_of!(Machine, reference_bytes),
        FIELD_WRAPS = offset_of!(Machine, wraps),
        FIELD_MAY_HOLD = offset_of!(Machine, may_hold);
    kinds: Vector String Bytevector Procedure Record Integer Float Character Pair Special;
    tags: Integer Float Character Pair Latin Long;
    families:
        Local PushLocal SetLocal Global SetGlobal Load Store PopInto
        LocalFar SetLocalFar GlobalFar SetGlobalFar Push Drop DropMany
        Small PushSmall Byte PushByte Short Special Character Constant
        Add AddPlace AddByte Increment Decrement IncrementSlot IncrementPlace DecrementSlot
        DecrementPlace Subtract SubtractPlace Multiply MultiplyPlace Divide Quotient Remainder Modulo
        And AndByte Low15 Or Xor Shift ShiftByte
        Jump JumpFar JumpSpecial JumpPair JumpZero JumpEq JumpEqPlace Compare ComparePlace CompareByte
        Call CallFar CallBare Apply ApplyMany Enter Slide Return ReturnMany
        Cons ConsPlace Part AdvanceSlot SetPart Closure Pack Field FieldFar SetField
        RecordRef RecordSet IsRecord Make Length Ref RefPlace Set SetAt
        Is Not Eqv CharToInteger IntegerToChar ToFloat Truncate GetRegister SetRegister Service
        MultiplyByte QuotientByte RemainderByte ModuloByte AndShort XorPlace AddInto Renew
        Hold WithShort WithConstant Next SetFieldAt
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
                Need::Array if position == Kind::Vector as u8 => Parts::VECTORS,
                Need::Array => Parts::DATA,
                need => need.any_of(),
            });
        }
        index += 1;
    }
    None
}

/// The opcode whose handler serves `opcode`. Some differ only for numbers that are not small.
const fn handler_of(opcode: u8) -> u8 {
    const fn outcomes(position: u8) -> u8 {
        outcome::taken_on(position) & !outcome::UNORDERED
    }
    match Op::of(opcode) {
        Some((Op::Modulo, _)) => Op::Remainder.first(),
        Some((Op::ModuloByte, _)) => Op::RemainderByte.first(),
        Some((Op::ToFloat, _)) => Op::Divide.first(),
        Some((Op::Hold, _)) => Op::Push.first(),
        Some((op, position)) if matches!(op.row().action, Action::JumpCompare) => {
            let mut alike = 0;
            while outcomes(alike) != outcomes(position) {
                alike += 1;
            }
            op.first() + alike
        }
        _ => opcode,
    }
}
