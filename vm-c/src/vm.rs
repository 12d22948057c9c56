//! Making, starting and stepping a VM.

use core::ffi::c_void;
use core::{ptr, slice};

use smidge_vm::hal::{Standard, Timers};
use smidge_vm::{Outcome, Vm};

use crate::board::SmidgeBoard;
use crate::call::{SMIDGE_FAILED, SmidgeStatus, status};
use crate::chip::{Events, Peripherals};
use crate::image::Image;
use crate::outcome::{SmidgeOutcome, SmidgeStart, SmidgeState};
use crate::tables::Own;

/// The version of this header's structures. A later library that has added fields to them knows
/// from it which ones the caller has.
pub const SMIDGE_INTERFACE: u8 = 1;

/// The most bytes that the VM's own state takes of the memory given to `smidge_init`.
#[cfg(target_arch = "avr")]
pub const SMIDGE_OVERHEAD: usize = 160;
/// The most bytes that the VM's own state takes of the memory given to `smidge_init`.
#[cfg(not(target_arch = "avr"))]
pub const SMIDGE_OVERHEAD: usize = 512;

const _: () = assert!(size_of::<Place>() + align_of::<Place>() <= SMIDGE_OVERHEAD);

/// How many procedures the firmware can keep.
pub const SMIDGE_CALLBACKS: u8 = 4;

#[cfg(target_arch = "avr")]
type Machine = Vm<u16, &'static mut [u16], Image, smidge_vm::NoAccelerator>;
#[cfg(not(target_arch = "avr"))]
type Machine = Vm<u32, &'static mut [u32], Image, smidge_vm::Portable>;

/// A virtual machine. It lives in the memory given to `smidge_init`. Every function takes NULL for
/// one that is stopped and cannot be started.
pub struct SmidgeVm {
    machine: Machine,
    host: Standard<Peripherals, Own>,
}

impl SmidgeVm {
    fn start(&mut self, image: Image) -> SmidgeStart {
        *self.machine.code_mut() = image;
        self.host.timers = Timers::default();
        self.host.chip.forget_events();
        self.machine.start(&self.host).map_or_else(SmidgeStart::from, |()| SmidgeStart::Ok)
    }

    fn describe(&mut self, outcome: Outcome) -> SmidgeOutcome {
        let (state, code, value) = match outcome {
            Outcome::Running => (SmidgeState::Running, 0, 0),
            Outcome::Sleeping { until } => (SmidgeState::Sleeping, 0, until.cast_signed()),
            Outcome::Waiting => (SmidgeState::Waiting, 0, 0),
            Outcome::Returned => {
                let values = self.machine.inspect();
                (SmidgeState::Returned, 0, values.integer(values.result()).unwrap_or(0))
            }
            Outcome::Finished(status) => (SmidgeState::Finished, status, 0),
            Outcome::Fault(fault) => (SmidgeState::Faulted, fault.code.0, fault.address as i32),
            Outcome::Stopped => (SmidgeState::Stopped, 0, 0),
        };
        SmidgeOutcome { state, code, value }
    }
}

/// Does `work` on the VM, if there is one, tells `out` how it ended, and says whether to go on.
fn advance(
    vm: Option<&mut SmidgeVm>,
    out: Option<&mut SmidgeOutcome>,
    work: impl FnOnce(&mut SmidgeVm) -> Outcome,
) -> bool {
    let absent = SmidgeOutcome { state: SmidgeState::Stopped, code: 0, value: 0 };
    let (is_alive, described) = vm.map_or((false, absent), |vm| {
        let outcome = work(vm);
        (outcome.is_alive(), vm.describe(outcome))
    });
    if let Some(out) = out {
        *out = described;
    }
    is_alive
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
    let is_usable = interface == SMIDGE_INTERFACE && !memory.is_null();
    let Some(board) = board.filter(|board| is_usable && board.is_complete()) else {
        return ptr::null_mut();
    };
    let padding = memory.align_offset(align_of::<Place>());
    let Some(spare) = size.checked_sub(padding.saturating_add(size_of::<Place>())) else {
        return ptr::null_mut();
    };
    // SAFETY: the three parts are aligned, apart from each other and inside `memory`.
    unsafe {
        let place = memory.byte_add(padding).cast::<Place>();
        (&raw mut (*place).events).write(Events::default());
        let arena = slice::from_raw_parts_mut(place.add(1).cast(), spare / WORD);
        (&raw mut (*place).vm).write(SmidgeVm {
            machine: Vm::with_accelerator(arena, Image::Memory(&[]), Default::default()),
            host: Standard::new(Peripherals { board, events: &(*place).events }, Own(board)),
        });
        place.cast()
    }
}

const WORD: usize = if cfg!(target_arch = "avr") { 2 } else { 4 };

/// The start of a VM's memory. The events are outside the VM, since interrupts reach them while it
/// is borrowed.
#[repr(C)]
struct Place {
    vm: SmidgeVm,
    events: Events,
}

/// Checks an image in memory and starts it from its beginning, ending any program that was running.
///
/// # Safety
/// `image` must point to `size` bytes, which must stay as they are while the program runs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smidge_start(
    vm: Option<&mut SmidgeVm>,
    image: *const u8,
    size: usize,
) -> SmidgeStart {
    // SAFETY: the caller vouches for the bytes.
    let bytes = if image.is_null() { &[] } else { unsafe { slice::from_raw_parts(image, size) } };
    vm.map_or(SmidgeStart::NoVm, |vm| vm.start(Image::Memory(bytes)))
}

/// The same for an image in EEPROM, an AVR's flash or the like. `read` is asked only for addresses
/// below `capacity`, which may be more than the image's size.
#[unsafe(no_mangle)]
pub extern "C" fn smidge_start_from(
    vm: Option<&mut SmidgeVm>,
    read: Option<extern "C" fn(address: usize) -> u8>,
    capacity: usize,
) -> SmidgeStart {
    let image = read.map_or(Image::Memory(&[]), |read| Image::Storage(read, capacity));
    vm.map_or(SmidgeStart::NoVm, |vm| vm.start(image))
}

/// Ends the program.
#[unsafe(no_mangle)]
pub extern "C" fn smidge_stop(vm: Option<&mut SmidgeVm>) {
    if let Some(vm) = vm {
        vm.machine.stop();
    }
}

/// Runs the program for `budget` units, each about 32 cycles of an AVR, and returns whether it is
/// still alive. `outcome` may be NULL.
#[unsafe(no_mangle)]
pub extern "C" fn smidge_step(
    vm: Option<&mut SmidgeVm>,
    budget: usize,
    outcome: Option<&mut SmidgeOutcome>,
) -> bool {
    advance(vm, outcome, |vm| vm.machine.step(budget, &mut vm.host))
}

/// The same for a slice of time, or less if the program has nothing to do.
#[unsafe(no_mangle)]
pub extern "C" fn smidge_task(
    vm: Option<&mut SmidgeVm>,
    milliseconds: u32,
    outcome: Option<&mut SmidgeOutcome>,
) -> bool {
    advance(vm, outcome, |vm| vm.machine.run_for(milliseconds, &mut vm.host))
}

/// Has the next steps run the procedure that was exported or kept in `slot`. Returns SMIDGE_BUSY
/// if the program cannot be interrupted just now: step, then try again.
///
/// # Safety
/// `arguments` must point to `count` integers, unless that is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smidge_call(
    vm: Option<&mut SmidgeVm>,
    slot: u8,
    arguments: *const i32,
    count: u8,
) -> SmidgeStatus {
    // SAFETY: the caller vouches for the arguments.
    let arguments =
        if count == 0 { &[] } else { unsafe { slice::from_raw_parts(arguments, count.into()) } };
    vm.map_or(SMIDGE_FAILED, |vm| status(vm.machine.call(slot, arguments)))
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
        // SAFETY: every VM is the first field of a `Place`, and the caller rules out other users.
        unsafe { (*(*vm.cast::<Place>()).events.get()).push(event) }
    }
}
