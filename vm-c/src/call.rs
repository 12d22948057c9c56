//! The arguments and the value of a getter, a setter or an SVC.

use core::ffi::c_char;

use smidge_vm::bytecode::Special;
use smidge_vm::hal::Chip;
use smidge_vm::{Arguments, Call, Datum, Failure, FaultCode, Value, has};

use crate::callback::items;
use crate::chip::Peripherals;
use crate::image::Image;
use crate::state::{Arena, Host, Word};
use crate::value::{SmidgeKind, SmidgeValue, text};

/// SMIDGE_OK, a request to be called again, or the code of a fault. It has no sign, so -1 is
/// SMIDGE_BUSY; smidge_mcubasic.h takes functions for which a negative number is an error.
pub type SmidgeStatus = u8;

/// It is done.
pub const SMIDGE_OK: SmidgeStatus = 0;
/// Faults with "out of range".
pub const SMIDGE_OUT_OF_RANGE: SmidgeStatus = 6;
/// Faults with "the device does not answer".
pub const SMIDGE_NO_ANSWER: SmidgeStatus = 22;
/// Faults with "the SVC failed".
pub const SMIDGE_FAILED: SmidgeStatus = 23;
/// Not yet: try again once there is input. The step ends as waiting.
pub const SMIDGE_WAIT: SmidgeStatus = 254;
/// Not yet: try again in the next step.
pub const SMIDGE_BUSY: SmidgeStatus = 255;

// The header's generator reads only literals.
const _: () = assert!(
    SMIDGE_OUT_OF_RANGE == FaultCode::BOUNDS.0
        && SMIDGE_NO_ANSWER == FaultCode::NO_ANSWER.0
        && SMIDGE_FAILED == FaultCode::SERVICE_FAILED.0
        && SMIDGE_WAIT == Failure::WAIT.number()
        && SMIDGE_BUSY == Failure::BUSY.number()
);

pub(crate) fn status(result: Result<(), Failure>) -> SmidgeStatus {
    result.map_or_else(Failure::number, |()| SMIDGE_OK)
}

pub(crate) fn result(status: SmidgeStatus) -> Result<(), Failure> {
    Failure::from_number(status).map_or(Ok(()), Err)
}

/// One call of a getter, a setter or an SVC, valid until that returns. Arguments count from 0.
pub struct SmidgeCall(());

impl SmidgeCall {
    /// `call` as C gets it. The library has one sort of VM, and so one sort of call. An AVR knows
    /// where that is, so there the pointer leads to the arguments, for the header's inline functions.
    #[inline(always)]
    pub(crate) fn of(call: &mut impl Call) -> *mut Self {
        let call = core::ptr::from_mut(call).cast::<Self>();
        if cfg!(target_arch = "avr") { open(call).end().cast_mut().cast() } else { call }
    }
}

/// The call that [`SmidgeCall::of`] was given.
#[inline(always)]
fn open<'a>(call: *mut SmidgeCall) -> &'a mut Arguments<Word, Arena, Image, Host> {
    // SAFETY: C has the pointer only during the call, which is then that of the static VM.
    #[cfg(target_arch = "avr")]
    return (call, unsafe { crate::state::current() }).1.machine.arguments();
    // SAFETY: C has the pointer only during the call.
    #[cfg(not(target_arch = "avr"))]
    return unsafe { &mut *call.cast() };
}

/// Stores what was read, if anything was.
#[inline(always)]
fn read<T>(value: Result<T, Failure>, out: &mut T) -> SmidgeStatus {
    status(value.map(|value| *out = value))
}

/// What a function gives that needs a part which the firmware lacks.
const UNSUPPORTED: SmidgeStatus = FaultCode::UNSUPPORTED.0;

/// What an argument is.
#[unsafe(no_mangle)]
pub extern "C" fn smidge_kind(call: *mut SmidgeCall, argument: u8) -> SmidgeKind {
    let call = open(call);
    let (kind, value) = (call.kind(argument), Value(call.blamed()));
    SmidgeKind::of(kind, value.is(Special::True) || value.is(Special::False))
}

/// An argument as a level or a flag: only false and 0 are false.
#[unsafe(no_mangle)]
pub extern "C" fn smidge_boolean(call: *mut SmidgeCall, argument: u8) -> bool {
    open(call).boolean(argument)
}

/// Reads an argument that must be an integer.
#[unsafe(no_mangle)]
pub extern "C" fn smidge_integer(
    call: *mut SmidgeCall,
    argument: u8,
    out: &mut i32,
) -> SmidgeStatus {
    read(open(call).integer(argument), out)
}

/// Where `smidge_read_integer` puts its result.
#[cfg(target_arch = "avr")]
#[unsafe(no_mangle)]
pub static mut smidge_integer_read: i32 = 0;

/// What the inline `smidge_integer` falls back on. With no pointer to pass, its caller needs no frame.
#[cfg(target_arch = "avr")]
#[unsafe(no_mangle)]
pub extern "C" fn smidge_read_integer(argument: u8) -> SmidgeStatus {
    // SAFETY: no interrupt uses it.
    status(
        open(core::ptr::null_mut())
            .integer(argument)
            .map(|number| unsafe { smidge_integer_read = number }),
    )
}

/// Reads an argument that must be a number.
#[unsafe(no_mangle)]
pub extern "C" fn smidge_float(call: *mut SmidgeCall, argument: u8, out: &mut f32) -> SmidgeStatus {
    if has!(Peripherals, FLOATS) { read(open(call).float(argument), out) } else { UNSUPPORTED }
}

/// Reads the length of a string, bytevector, vector or BASIC array.
#[unsafe(no_mangle)]
pub extern "C" fn smidge_length(
    call: *mut SmidgeCall,
    argument: u8,
    out: &mut usize,
) -> SmidgeStatus {
    read(open(call).length(argument), out)
}

/// What an item of one is. If there is no such item, that is SMIDGE_KIND_OTHER.
#[unsafe(no_mangle)]
pub extern "C" fn smidge_item_kind(
    call: *mut SmidgeCall,
    argument: u8,
    index: usize,
) -> SmidgeKind {
    open(call)
        .item_kind(argument, index)
        .map_or(SmidgeKind::Other, |kind| SmidgeKind::of(kind, false))
}

/// Reads an item of one: an integer, or a character's code.
#[unsafe(no_mangle)]
pub extern "C" fn smidge_item(
    call: *mut SmidgeCall,
    argument: u8,
    index: usize,
    out: &mut i32,
) -> SmidgeStatus {
    read(open(call).item(argument, index), out)
}

/// Reads an item of one that is any number.
#[unsafe(no_mangle)]
pub extern "C" fn smidge_float_item(
    call: *mut SmidgeCall,
    argument: u8,
    index: usize,
    out: &mut f32,
) -> SmidgeStatus {
    if has!(Peripherals, FLOATS) {
        read(open(call).float_item(argument, index), out)
    } else {
        UNSUPPORTED
    }
}

/// Stores an integer, a byte or the character with that code. If the heap must be collected first,
/// this fails; return its status, and the SVC runs again afterwards.
#[unsafe(no_mangle)]
pub extern "C" fn smidge_set_item(
    call: *mut SmidgeCall,
    argument: u8,
    index: usize,
    value: i32,
) -> SmidgeStatus {
    status(open(call).set_item(argument, index, value))
}

/// Stores a float in a vector or BASIC array, likewise.
#[unsafe(no_mangle)]
pub extern "C" fn smidge_set_float_item(
    call: *mut SmidgeCall,
    argument: u8,
    index: usize,
    value: f32,
) -> SmidgeStatus {
    status(open(call).set_float_item(argument, index, value))
}

/// Keeps a procedure for `smidge_call`, in a slot below SMIDGE_CALLBACKS.
#[unsafe(no_mangle)]
pub extern "C" fn smidge_keep(call: *mut SmidgeCall, argument: u8, slot: u8) -> SmidgeStatus {
    status(open(call).keep(argument, slot))
}

/// Makes the value a boolean, and returns SMIDGE_OK.
#[unsafe(no_mangle)]
pub extern "C" fn smidge_give_boolean(call: *mut SmidgeCall, value: bool) -> SmidgeStatus {
    open(call).give_boolean(value);
    SMIDGE_OK
}

/// Makes the value an integer, and returns SMIDGE_OK.
#[unsafe(no_mangle)]
pub extern "C" fn smidge_give_integer(call: *mut SmidgeCall, value: i32) -> SmidgeStatus {
    open(call).give_integer(value);
    SMIDGE_OK
}

/// Makes the value a float, and returns SMIDGE_OK.
#[unsafe(no_mangle)]
pub extern "C" fn smidge_give_float(call: *mut SmidgeCall, value: f32) -> SmidgeStatus {
    open(call).give_float(value);
    SMIDGE_OK
}

/// Makes sure that the heap has `words` free. A string or a bytevector takes at most three more words
/// than it has items, and each item of a list six.
///
/// Giving one of those fails if the heap must be collected first; return that status, and the SVC
/// runs again afterwards. So call this before doing what must not be done twice.
#[unsafe(no_mangle)]
pub extern "C" fn smidge_reserve(call: *mut SmidgeCall, words: usize) -> SmidgeStatus {
    status(open(call).reserve(words))
}

/// Makes the value a new string, from UTF-8.
///
/// # Safety
/// `string` must end with a 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smidge_give_string(
    call: *mut SmidgeCall,
    string: *const c_char,
) -> SmidgeStatus {
    // SAFETY: the caller's.
    let string = unsafe { text(string) };
    string.map_or(FaultCode::NOT_A_STRING.0, |string| status(open(call).give_string(string)))
}

/// Makes the value a new bytevector.
///
/// # Safety
/// `bytes` must point to `count` bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smidge_give_bytes(
    call: *mut SmidgeCall,
    bytes: *const u8,
    count: usize,
) -> SmidgeStatus {
    // SAFETY: the caller's.
    status(open(call).give_bytes(unsafe { items(bytes, count) }))
}

/// Makes the value a new list, which is also how an SVC gives several values.
///
/// # Safety
/// `values` must point to `count` values.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smidge_give_list(
    call: *mut SmidgeCall,
    values: *const SmidgeValue,
    count: usize,
) -> SmidgeStatus {
    status(open(call).give_list(|call, index| {
        // SAFETY: the caller's.
        let Some(value) = unsafe { items(values, count) }.get(index) else { return Ok(false) };
        // SAFETY: likewise.
        match unsafe { value.datum() } {
            Some(Datum::Integer(number)) => call.give_integer(number),
            Some(Datum::Float(number)) => call.give_float(number),
            Some(Datum::Boolean(flag)) => call.give_boolean(flag),
            Some(Datum::String(string)) => call.give_string(string)?,
            _ => return Err(FaultCode::WRONG_TYPE.into()),
        }
        Ok(true)
    }))
}
