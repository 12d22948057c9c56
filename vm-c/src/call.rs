//! The arguments and the value of a getter, a setter or an SVC.

use smidge_vm::{Call, Failure, FaultCode};

/// SMIDGE_OK, a request to be called again, or the code of a fault.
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
pub struct SmidgeCall<'a>(pub(crate) &'a mut dyn Serve);

/// What C can ask of a call. A table of methods would take an AVR's RAM, so there is just one.
pub(crate) enum Request<'a> {
    Boolean(&'a mut bool),
    Integer(&'a mut i32),
    Float(&'a mut f32),
    Length(&'a mut usize),
    Item(usize, &'a mut i32),
    FloatItem(usize, &'a mut f32),
    SetItem(usize, i32),
    SetFloatItem(usize, f32),
    Keep(u8),
    GiveBoolean(bool),
    GiveInteger(i32),
    GiveFloat(f32),
}

pub(crate) trait Serve {
    fn serve(&mut self, argument: u8, request: Request<'_>) -> Result<(), Failure>;
}

impl<C: Call> Serve for C {
    fn serve(&mut self, argument: u8, request: Request<'_>) -> Result<(), Failure> {
        match request {
            Request::Boolean(out) => *out = self.boolean(argument),
            Request::Integer(out) => *out = self.integer(argument)?,
            Request::Float(out) => *out = self.float(argument)?,
            Request::Length(out) => *out = self.length(argument)?,
            Request::Item(index, out) => *out = self.item(argument, index)?,
            Request::FloatItem(index, out) => *out = self.float_item(argument, index)?,
            Request::SetItem(index, value) => self.set_item(argument, index, value)?,
            Request::SetFloatItem(index, value) => self.set_float_item(argument, index, value)?,
            Request::Keep(slot) => self.keep(argument, slot)?,
            Request::GiveBoolean(value) => self.give_boolean(value),
            Request::GiveInteger(value) => self.give_integer(value),
            Request::GiveFloat(value) => self.give_float(value),
        }
        Ok(())
    }
}

impl SmidgeCall<'_> {
    fn ask(&mut self, argument: u8, request: Request<'_>) -> SmidgeStatus {
        status(self.0.serve(argument, request))
    }
}

/// An argument as a level or a flag: only false and 0 are false.
#[unsafe(no_mangle)]
pub extern "C" fn smidge_boolean(call: &mut SmidgeCall<'_>, argument: u8) -> bool {
    let mut value = false;
    call.ask(argument, Request::Boolean(&mut value));
    value
}

/// Reads an argument that must be an integer.
#[unsafe(no_mangle)]
pub extern "C" fn smidge_integer(
    call: &mut SmidgeCall<'_>,
    argument: u8,
    out: &mut i32,
) -> SmidgeStatus {
    call.ask(argument, Request::Integer(out))
}

/// Reads an argument that must be a number.
#[unsafe(no_mangle)]
pub extern "C" fn smidge_float(
    call: &mut SmidgeCall<'_>,
    argument: u8,
    out: &mut f32,
) -> SmidgeStatus {
    call.ask(argument, Request::Float(out))
}

/// Reads the length of a string, bytevector, vector or BASIC array.
#[unsafe(no_mangle)]
pub extern "C" fn smidge_length(
    call: &mut SmidgeCall<'_>,
    argument: u8,
    out: &mut usize,
) -> SmidgeStatus {
    call.ask(argument, Request::Length(out))
}

/// Reads an item of one: an integer, or a character's code.
#[unsafe(no_mangle)]
pub extern "C" fn smidge_item(
    call: &mut SmidgeCall<'_>,
    argument: u8,
    index: usize,
    out: &mut i32,
) -> SmidgeStatus {
    call.ask(argument, Request::Item(index, out))
}

/// Reads an item of one that is any number.
#[unsafe(no_mangle)]
pub extern "C" fn smidge_float_item(
    call: &mut SmidgeCall<'_>,
    argument: u8,
    index: usize,
    out: &mut f32,
) -> SmidgeStatus {
    call.ask(argument, Request::FloatItem(index, out))
}

/// Stores an integer, a byte or the character with that code. If the heap must be collected first,
/// this fails; return its status, and the SVC runs again afterwards.
#[unsafe(no_mangle)]
pub extern "C" fn smidge_set_item(
    call: &mut SmidgeCall<'_>,
    argument: u8,
    index: usize,
    value: i32,
) -> SmidgeStatus {
    call.ask(argument, Request::SetItem(index, value))
}

/// Stores a float in a vector or BASIC array, likewise.
#[unsafe(no_mangle)]
pub extern "C" fn smidge_set_float_item(
    call: &mut SmidgeCall<'_>,
    argument: u8,
    index: usize,
    value: f32,
) -> SmidgeStatus {
    call.ask(argument, Request::SetFloatItem(index, value))
}

/// Keeps a procedure for `smidge_call`, in a slot below SMIDGE_CALLBACKS.
#[unsafe(no_mangle)]
pub extern "C" fn smidge_keep(call: &mut SmidgeCall<'_>, argument: u8, slot: u8) -> SmidgeStatus {
    call.ask(argument, Request::Keep(slot))
}

/// Makes the value a boolean, and returns SMIDGE_OK.
#[unsafe(no_mangle)]
pub extern "C" fn smidge_give_boolean(call: &mut SmidgeCall<'_>, value: bool) -> SmidgeStatus {
    call.ask(0, Request::GiveBoolean(value))
}

/// Makes the value an integer, and returns SMIDGE_OK.
#[unsafe(no_mangle)]
pub extern "C" fn smidge_give_integer(call: &mut SmidgeCall<'_>, value: i32) -> SmidgeStatus {
    call.ask(0, Request::GiveInteger(value))
}

/// Makes the value a float, and returns SMIDGE_OK.
#[unsafe(no_mangle)]
pub extern "C" fn smidge_give_float(call: &mut SmidgeCall<'_>, value: f32) -> SmidgeStatus {
    call.ask(0, Request::GiveFloat(value))
}
