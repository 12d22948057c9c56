//! The C functions behind tones, timed pulses and the other signals.

use smidge_vm::hal::signals::{BitTimes, Listener};
use smidge_vm::hal::{Attempt, Edge, Trouble};

/// The functions of the parts that make and time signals. Leave those that the board lacks NULL. One
/// that takes a pin returns false if that cannot do it. An edge is none (0), a change (1), a fall (2)
/// or a rise (3), and none stops what was started. Later versions add fields only at the end.
#[repr(C)]
pub struct SmidgeSignals {
    /// Part `pause`: waits for at most 200 microseconds. Without it the VM watches `microseconds`.
    pub pause: Option<extern "C" fn(microseconds: u16)>,
    /// Part `tone`: starts a square wave. 0 Hz stops it, and 0 ms has no end.
    pub tone: Option<extern "C" fn(pin: u8, hertz: u16, milliseconds: u16) -> bool>,
    /// Part `pulse_in`, with the next: starts to time the pulse that begins with such an edge.
    pub time_pulse: Option<extern "C" fn(pin: u8, edge: u8) -> bool>,
    /// That pulse's microseconds, or -1 until it has ended.
    pub pulse_width: Option<extern "C" fn() -> i32>,
    /// Part `capture`, with the next: starts to record, at each such edge, the time since the one
    /// before. It is in units of 4 << `power` microseconds, and at most 255. There must be room for
    /// 48, and if there is no more the last becomes 0.
    pub record_edges: Option<extern "C" fn(pin: u8, edge: u8, power: u8) -> bool>,
    /// Takes the oldest of those, or returns -1.
    pub next_interval: Option<extern "C" fn() -> i16>,
    /// Part `bits`: sends each bit as a pulse, highest first. `nanoseconds` has the high and the low
    /// time of a 0, and then those of a 1. This may block.
    pub send_bits: Option<
        extern "C" fn(pin: u8, bytes: *const u8, count: usize, nanoseconds: *const u16) -> bool,
    >,
    /// Part `one_wire`: pulls the pin low for `low` microseconds, lets it go, reads it after `wait`
    /// more, and returns that level, 0 or 1, after `rest` more. Returns -1 if there is no such pin.
    pub one_wire: Option<extern "C" fn(pin: u8, low: u16, wait: u8, rest: u8) -> i8>,
    /// Part `pin_events`: has each such edge call `smidge_queue_event` with 128 + `pin`.
    pub watch_pin: Option<extern "C" fn(pin: u8, edge: u8) -> bool>,
    /// Part `spi_blocks`: sets the bus's clock to at most that speed, and its mode from 0 to 3.
    pub set_spi: Option<extern "C" fn(hertz: u32, mode: u8) -> bool>,
    /// Part `uarts`, with the next two: starts a further UART. They are numbered from 1.
    pub uart_begin: Option<extern "C" fn(number: u8, baud: u32) -> bool>,
    /// Sends a byte and returns 1; or 0 if there is no room yet, or -1 if there is no such UART.
    pub uart_write: Option<extern "C" fn(number: u8, byte: u8) -> i8>,
    /// The next byte; or -1 if none is waiting, or -2 if there is no such UART.
    pub uart_read: Option<extern "C" fn(number: u8) -> i16>,
}

static mut SIGNALS: Option<&SmidgeSignals> = None;

/// Gives every VM these functions, or none for NULL.
///
/// # Safety
/// Call it while no VM runs. `signals` must last as long as any VM is used.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smidge_use_signals(signals: Option<&'static SmidgeSignals>) {
    // SAFETY: the caller's.
    unsafe { SIGNALS = signals }
}

#[inline(always)]
pub(crate) fn given() -> Option<&'static SmidgeSignals> {
    // SAFETY: it changes only while no VM runs.
    unsafe { SIGNALS }
}

/// One of the functions, which must have been given.
macro_rules! hook {
    ($name:ident) => {
        $crate::signals::given()
            .and_then(|signals| signals.$name)
            .ok_or(smidge_vm::hal::Trouble::UNSUPPORTED)
    };
}
pub(crate) use hook;

pub(crate) fn on_pin(is_possible: bool) -> Attempt {
    if is_possible { Ok(()) } else { Err(Trouble::NO_SUCH_PIN) }
}

#[inline(always)]
pub(crate) fn listen(listener: Listener, pin: u8, edge: Edge) -> Attempt {
    on_pin(match listener {
        Listener::Pulse => hook!(time_pulse)?(pin, edge as u8),
        Listener::Train(power) => hook!(record_edges)?(pin, edge as u8, power),
        Listener::Event => hook!(watch_pin)?(pin, edge as u8),
    })
}

#[inline(always)]
pub(crate) fn send_bits(pin: u8, bytes: &[u8], BitTimes { zero, one }: BitTimes) -> Attempt {
    let times = [zero, one];
    on_pin(hook!(send_bits)?(pin, bytes.as_ptr(), bytes.len(), times.as_flattened().as_ptr()))
}
