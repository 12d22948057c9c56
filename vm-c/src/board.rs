//! What C firmware declares: its peripherals, registers and SVCs.

use core::ffi::c_char;

use crate::call::{SmidgeCall, SmidgeStatus};

/// The header calls this `intptr_t`, which on some targets is not `ptrdiff_t`.
pub type Cookie = isize;

/// A getter, a setter or an SVC. It must not block, nor call any function that takes the SmidgeVm.
pub type SmidgeFunction =
    Option<extern "C" fn(call: *mut SmidgeCall, cookie: Cookie) -> SmidgeStatus>;

/// One of the firmware's own registers.
#[repr(C)]
pub struct SmidgeRegister {
    /// Gives the value; NULL if the register is write-only.
    pub get: SmidgeFunction,
    /// Takes the value as argument 0; NULL if the register is read-only.
    pub set: SmidgeFunction,
    /// Passed to both.
    pub cookie: Cookie,
    /// The entry's `id` in the board description, or 0.
    pub id: u8,
    /// Its name, for `smidge_describe`, or NULL.
    pub name: *const c_char,
}

/// One of the firmware's own SVCs.
#[repr(C)]
pub struct SmidgeSvc {
    /// What it does.
    pub run: SmidgeFunction,
    /// How many arguments it takes.
    pub arity: u8,
    /// Passed to `run`.
    pub cookie: Cookie,
    /// The entry's `id` in the board description, or 0.
    pub id: u8,
    /// Its name, for `smidge_describe`, or NULL.
    pub name: *const c_char,
}

/// A board. Only `milliseconds` and `write` are required; leave what it lacks NULL, and images that
/// need that are refused. No function may block. Later versions add fields only at the end of this,
/// of SmidgeRegister and of SmidgeSvc, and zero in them changes nothing.
#[repr(C)]
pub struct SmidgeBoard {
    /// Milliseconds since reset, wrapping.
    pub milliseconds: Option<extern "C" fn() -> u32>,
    /// Sends a byte to the console, or returns false if there is no room for it yet.
    pub write: Option<extern "C" fn(byte: u8) -> bool>,
    /// The firmware's own registers, in the order of its board description.
    pub registers: *const SmidgeRegister,
    /// How many there are.
    pub register_count: u8,
    /// The firmware's own SVCs, likewise.
    pub svcs: *const SmidgeSvc,
    /// How many there are.
    pub svc_count: u8,

    /// Feature `pins`: how many there are. All three pin functions must be given.
    pub pins: u8,
    /// The pin of the built-in LED.
    pub led: u8,
    /// Makes a pin an input (0), an output (1) or an input with a pull-up (2).
    pub pin_mode: Option<extern "C" fn(pin: u8, mode: u8)>,
    /// Sets a pin's level.
    pub pin_write: Option<extern "C" fn(pin: u8, high: bool)>,
    /// Reads a pin's level, an output's too.
    pub pin_read: Option<extern "C" fn(pin: u8) -> bool>,
    /// Microseconds since reset, wrapping.
    pub microseconds: Option<extern "C" fn() -> u32>,
    /// Feature `serial`: the next byte from the console, or -1 if none is waiting.
    pub read: Option<extern "C" fn() -> i16>,
    /// Sets the console's speed.
    pub set_baud: Option<extern "C" fn(baud: u32)>,
    /// Feature `analog`: a channel's level from 0 to 1023, or -1 if there is no such channel.
    pub analog_read: Option<extern "C" fn(channel: u8) -> i16>,
    /// Feature `pwm`, with the next: whether a pin has it.
    pub has_pwm: Option<extern "C" fn(pin: u8) -> bool>,
    /// Sets such a pin's duty, from 0 to 255.
    pub analog_write: Option<extern "C" fn(pin: u8, duty: u8)>,
    /// Starts a pulse every 20 ms, or stops it at 0; false if the pin cannot.
    pub servo_pulse: Option<extern "C" fn(pin: u8, microseconds: u16) -> bool>,
    /// Has an interrupt call `smidge_queue_event` never (0), on a change (1), a fall (2) or a
    /// rise (3); false if there is no such interrupt.
    pub watch_interrupt: Option<extern "C" fn(number: u8, edge: u8) -> bool>,
    /// Holds off (true) and lets in again (false) the interrupts that call `smidge_queue_event`.
    pub lock: Option<extern "C" fn(locked: bool)>,
    /// Feature `i2c`: writes `out`, then reads `in`; false if the device does not answer.
    pub i2c_transfer: Option<
        extern "C" fn(
            address: u8,
            out: *const u8,
            out_count: usize,
            r#in: *mut u8,
            in_count: usize,
        ) -> bool,
    >,
    /// Feature `spi`: sends a byte and returns the byte received.
    pub spi_transfer: Option<extern "C" fn(byte: u8) -> u8>,
    /// Feature `settings`, with the next: a byte of them, -1 past the last, or -2 to be asked again later.
    pub setting: Option<extern "C" fn(index: u16) -> i16>,
    /// Starts to change such a byte.
    pub change_setting: Option<extern "C" fn(index: u16, byte: u8)>,
    /// Feature `memory`: whether programs may read and write any address.
    pub memory: bool,
}

impl SmidgeBoard {
    /// Whether it has the required functions.
    pub(crate) fn is_complete(&self) -> bool {
        self.milliseconds.is_some() && self.write.is_some()
    }
}
