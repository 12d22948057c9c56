//! Making, starting and stepping a VM.

use core::ffi::c_void;

use smidge_vm::hal::Chip;
use smidge_vm::{Outcome, has};

use crate::board::SmidgeBoard;
use crate::chip::Peripherals;
use crate::image::{Image, SmidgeRead};
use crate::outcome::{SmidgeOutcome, SmidgeStart, SmidgeState};
use crate::state::{self, SmidgeVm, State, with};
use crate::tables::Own;

/// The version of this header's structures. A later library that has added fields to them knows
/// from it which ones the caller has.
pub const SMIDGE_INTERFACE: u8 = 2;

impl State {
    /// A board's tables may be filled in after `smidge_init`. They count from when they are next needed.
    #[inline(never)]
    pub(crate) fn follow_board(&mut self) {
        self.host.tables.follow(self.host.chip.board);
    }

    #[inline(never)]
    pub(crate) fn start(&mut self) -> SmidgeStart {
        self.follow_board();
        self.host.chip.forget_events();
        match self.machine.start(&self.host) {
            Ok(()) => SmidgeStart::Ok,
            Err(refusal) => refusal.into(),
        }
    }

    /// Steps, and says whether the program is alive.
    #[inline(always)]
    fn step(&mut self, budget: usize, out: &mut SmidgeOutcome) -> bool {
        let outcome = self.machine.step(budget, &mut self.host);
        match outcome {
            Outcome::Running => out.state = SmidgeState::Running,
            Outcome::Sleeping { until } => {
                (out.state, out.value) = (SmidgeState::Sleeping, until.cast_signed());
            }
            Outcome::Waiting => out.state = SmidgeState::Waiting,
            Outcome::Returned if has!(Peripherals, CALLBACKS) => {
                let values = self.machine.inspect();
                out.state = SmidgeState::Returned;
                out.value = values.integer(values.result()).unwrap_or(0);
            }
            Outcome::Finished(status) => (out.state, out.code) = (SmidgeState::Finished, status),
            Outcome::Fault(fault) => {
                (out.state, out.code) = (SmidgeState::Faulted, fault.code.0);
                out.value = fault.address as i32;
            }
            Outcome::Returned | Outcome::Stopped => {}
        }
        if has!(Peripherals, WATCHDOG) {
            if self.host.is_restart_due(outcome) {
                self.start();
            }
            if self.host.awaits_restart() {
                return true;
            }
        }
        (out.state as u8) < SmidgeState::Finished as u8
    }
}

/// Makes a stopped VM; call it as `smidge_init(memory, size, board)`. What the VM's own state leaves
/// of the `size` bytes is the program's arena. Returns NULL if they are too few, if the board lacks
/// a required function, or if the library is older than the header.
///
/// # Safety
/// `memory` and `board`, with its tables, must last as long as the VM is used, and nothing else may
/// touch `memory`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smidge_init_for(
    interface: u8,
    memory: *mut c_void,
    size: usize,
    board: Option<&'static SmidgeBoard>,
) -> *mut SmidgeVm {
    let is_usable = (1..=SMIDGE_INTERFACE).contains(&interface) && !memory.is_null();
    let board = board.filter(|board| is_usable && board.is_complete());
    // SAFETY: the caller's.
    let made =
        board.and_then(|board| unsafe { state::make(memory, size, board, Own::new(interface)) });
    made.unwrap_or_default()
}

#[inline(always)]
pub(crate) fn start(vm: *mut SmidgeVm, image: Image) -> SmidgeStart {
    let started = with(vm, |state| {
        *state.machine.code_mut() = image;
        state.start()
    });
    started.unwrap_or(SmidgeStart::NoVm)
}

/// Checks an image in memory and starts it from its beginning, ending any program that was running.
///
/// # Safety
/// `image` must point to `size` bytes, which must stay as they are while the program runs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smidge_start(
    vm: *mut SmidgeVm,
    image: *const u8,
    size: usize,
) -> SmidgeStart {
    // SAFETY: the caller vouches for the bytes.
    start(vm, unsafe { Image::in_memory(image, size) })
}

/// The same for an image in an AVR's flash, such as an array in PROGMEM.
#[cfg(target_arch = "avr")]
#[unsafe(no_mangle)]
pub extern "C" fn smidge_start_flash(
    vm: *mut SmidgeVm,
    image: *const u8,
    size: usize,
) -> SmidgeStart {
    start(vm, Image::in_flash(image.addr(), size))
}

/// The same for an image in any other storage. `read` is asked only for addresses below `capacity`,
/// which may be more than the image's size.
#[unsafe(no_mangle)]
pub extern "C" fn smidge_start_from(
    vm: *mut SmidgeVm,
    read: SmidgeRead,
    capacity: usize,
) -> SmidgeStart {
    start(vm, Image::read_by(read, 0, if read.is_some() { capacity } else { 0 }))
}

/// Says whether `smidge_start` would take an image. A program that is running goes on.
///
/// # Safety
/// `image` must point to `size` bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smidge_check(
    vm: *mut SmidgeVm,
    image: *const u8,
    size: usize,
) -> SmidgeStart {
    // SAFETY: the caller vouches for the bytes.
    let image = unsafe { Image::in_memory(image, size) };
    let checked = with(vm, |state| {
        state.follow_board();
        state.machine.check(&image, &state.host)
    });
    checked.map_or(SmidgeStart::NoVm, |it| it.map_or_else(SmidgeStart::from, |_| SmidgeStart::Ok))
}

/// Ends the program.
#[unsafe(no_mangle)]
pub extern "C" fn smidge_stop(vm: *mut SmidgeVm) {
    with(vm, |state| state.machine.stop());
}

/// Runs the program for `budget` units, each about 32 cycles of an AVR, and returns whether it is
/// still alive. `outcome` may be NULL. With the part `watchdog`, a program that has faulted counts
/// as alive while it waits to be started again, which a later step does.
#[unsafe(no_mangle)]
#[inline(never)]
pub extern "C" fn smidge_step(
    vm: *mut SmidgeVm,
    budget: usize,
    outcome: Option<&mut SmidgeOutcome>,
) -> bool {
    let mut unwanted = SmidgeOutcome::STOPPED;
    step(vm, budget, outcome.unwrap_or(&mut unwanted))
}

#[inline(never)]
fn step(vm: *mut SmidgeVm, budget: usize, out: &mut SmidgeOutcome) -> bool {
    *out = SmidgeOutcome::STOPPED;
    with(vm, |state| state.step(budget, out)).unwrap_or(false)
}

/// The same for a slice of time, or less if the program has nothing to do.
#[unsafe(no_mangle)]
pub extern "C" fn smidge_task(
    vm: *mut SmidgeVm,
    milliseconds: u32,
    outcome: Option<&mut SmidgeOutcome>,
) -> bool {
    /// Half a millisecond on a 16 MHz AVR.
    const BUDGET: usize = 240;
    let now = || with(vm, |state| smidge_vm::Host::now(&mut state.host)).unwrap_or(0);
    let mut unwanted = SmidgeOutcome::STOPPED;
    let (out, start) = (outcome.unwrap_or(&mut unwanted), now());
    loop {
        let is_alive = step(vm, BUDGET, out);
        if out.state != SmidgeState::Running || now().wrapping_sub(start) >= milliseconds {
            return is_alive;
        }
    }
}

/// Queues an event for the program's `attach-int` handler of that number. A full queue counts it
/// in `$lost-events`.
///
/// # Safety
/// Call it between steps, or from an interrupt that the board's `lock` holds off; and never from
/// two places at once.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smidge_queue_event(vm: *mut SmidgeVm, event: u8) {
    if !vm.is_null() {
        // SAFETY: the caller rules out other users.
        unsafe { (*(*vm).events.get()).push(event) }
    }
}

/// After a fault, writes the addresses that the calls under way would have returned to, innermost
/// first, and returns how many. `smidge explain` takes them after the fault's own address.
///
/// # Safety
/// `addresses` must have room for `capacity` of them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smidge_backtrace(
    vm: *mut SmidgeVm,
    addresses: *mut usize,
    capacity: usize,
) -> usize {
    let mut count = 0;
    with(vm, |state| {
        let values = state.machine.inspect();
        for slot in 0..values.stack_words() {
            if let Some(address) = values.return_address(slot).filter(|_| count < capacity) {
                // SAFETY: the caller vouches for the room.
                unsafe { addresses.add(count).write(address) };
                count += 1;
            }
        }
    });
    count
}
