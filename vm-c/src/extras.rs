//! What C firmware declares for the parts `watchdog`, `edges`, `i2c-speed` and `counters`.

use crate::state::{SmidgeVm, with};

/// What a pin's interrupt records. For each edge, with `lock` holding off the VM as usual, do
/// `edges.times[++edges.count % 4] = microseconds()`.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct SmidgeEdges {
    /// How many edges there have been since the interrupt was set up.
    pub count: u32,
    /// The times of the last four.
    pub times: [u32; 4],
}

/// More of a board. Each may be NULL or 0, and none may block. Later versions add fields only at the end.
#[repr(C)]
pub struct SmidgeExtras {
    /// Part `watchdog`: starts or feeds the chip's own watchdog. Once a program has used its
    /// watchdog, this is called after every step.
    pub feed_watchdog: Option<extern "C" fn()>,
    /// Why the chip was reset: unknown (0), power (1), a reset (2), low voltage (3) or its watchdog (4).
    pub reset_cause: u8,
    /// Part `edges`, with the next: as the board's `watch_interrupt`, but the interrupt queues nothing.
    pub count_edges: Option<extern "C" fn(number: u8, edge: u8) -> bool>,
    /// What an interrupt has recorded since either function set it up, or NULL if there is no such one.
    pub edges: Option<extern "C" fn(number: u8) -> *const SmidgeEdges>,
    /// Part `i2c-speed`: sets the bus's clock, from 10,000 to 400,000 Hz.
    pub set_i2c_speed: Option<extern "C" fn(hertz: u32)>,
    /// Part `counters`: how many bytes the console has lost, wrapping.
    pub lost_bytes: Option<extern "C" fn() -> u16>,
}

/// Gives the VM's board more functions.
///
/// # Safety
/// `extras` must last as long as the VM is used.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smidge_extend(vm: *mut SmidgeVm, extras: Option<&'static SmidgeExtras>) {
    with(vm, |state| state.host.chip.extras = extras);
}
