//! Calling the program's procedures, and reading what they give.

use core::ffi::c_char;
use core::slice;

use smidge_vm::Value;

use crate::call::{SMIDGE_FAILED, SmidgeStatus, status};
use crate::state::{Machine, SmidgeVm, Word, with};
use crate::value::SmidgeValue;

/// How many procedures the firmware can keep, with the part `callbacks`.
pub const SMIDGE_CALLBACKS: u8 = 4;

/// # Safety
/// `items` must point to `count` of them, unless it is NULL or that is 0.
pub(crate) unsafe fn items<'a, T>(items: *const T, count: usize) -> &'a [T] {
    // SAFETY: the caller's.
    if count == 0 || items.is_null() { &[] } else { unsafe { slice::from_raw_parts(items, count) } }
}

/// Has the next steps run the procedure that was exported or kept in `slot`. Returns SMIDGE_BUSY
/// if the program cannot be interrupted just now: step, then try again.
///
/// # Safety
/// `arguments` must point to `count` integers, unless that is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smidge_call(
    vm: *mut SmidgeVm,
    slot: u8,
    arguments: *const i32,
    count: u8,
) -> SmidgeStatus {
    // SAFETY: the caller vouches for the arguments.
    let arguments = unsafe { items(arguments, count.into()) };
    with(vm, |state| status(state.machine.call(slot, arguments))).unwrap_or(SMIDGE_FAILED)
}

/// The same with arguments that may also be floats, booleans or strings.
///
/// # Safety
/// `arguments` must point to `count` values, unless that is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smidge_call_with(
    vm: *mut SmidgeVm,
    slot: u8,
    arguments: *const SmidgeValue,
    count: u8,
) -> SmidgeStatus {
    // SAFETY: the caller vouches for the arguments.
    let argument = |index: usize| unsafe { items(arguments, count.into()).get(index)?.datum() };
    with(vm, |state| status(state.machine.call_with_each(slot, count.into(), argument)))
        .unwrap_or(SMIDGE_FAILED)
}

/// Whether `slot` holds a procedure.
#[unsafe(no_mangle)]
pub extern "C" fn smidge_can_call(vm: *mut SmidgeVm, slot: u8) -> bool {
    with(vm, |state| state.machine.can_call(slot)).unwrap_or(false)
}

/// Abandons a called procedure that has not returned; the program goes on from where it was
/// interrupted. Returns SMIDGE_FAILED if there is none, or SMIDGE_BUSY: step, then try again.
#[unsafe(no_mangle)]
pub extern "C" fn smidge_cancel(vm: *mut SmidgeVm) -> SmidgeStatus {
    match with(vm, |state| state.machine.cancel_call()) {
        None | Some(Ok(false)) => SMIDGE_FAILED,
        Some(cancelled) => status(cancelled.map(drop)),
    }
}

/// Empties `slot`. It may return SMIDGE_BUSY too.
#[unsafe(no_mangle)]
pub extern "C" fn smidge_forget(vm: *mut SmidgeVm, slot: u8) -> SmidgeStatus {
    with(vm, |state| status(state.machine.forget(slot))).unwrap_or(SMIDGE_FAILED)
}

/// # Safety
/// As for [`smidge_result`].
#[inline(always)]
unsafe fn look(
    vm: *mut SmidgeVm,
    out: &mut SmidgeValue,
    (buffer, size): (*mut c_char, usize),
    pick: impl FnOnce(&Machine) -> Value<Word>,
) {
    *out = SmidgeValue::NONE;
    // SAFETY: the caller vouches for the buffer.
    let buffer = if buffer.is_null() {
        &mut []
    } else {
        unsafe { slice::from_raw_parts_mut(buffer.cast(), size) }
    };
    with(vm, |state| out.take(&state.machine, pick(&state.machine), buffer));
}

/// Reads the value of the procedure that the last step ended with SMIDGE_STATE_RETURNED. A string is
/// written to `buffer` and cut to fit.
///
/// # Safety
/// `buffer` must be NULL or have `size` bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smidge_result(
    vm: *mut SmidgeVm,
    out: &mut SmidgeValue,
    buffer: *mut c_char,
    size: usize,
) {
    // SAFETY: the caller's.
    unsafe { look(vm, out, (buffer, size), |machine| machine.inspect().result()) }
}

/// The same for the value that a fault is about.
///
/// # Safety
/// `buffer` must be NULL or have `size` bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smidge_culprit(
    vm: *mut SmidgeVm,
    out: &mut SmidgeValue,
    buffer: *mut c_char,
    size: usize,
) {
    // SAFETY: the caller's.
    unsafe { look(vm, out, (buffer, size), |machine| machine.inspect().culprit()) }
}
