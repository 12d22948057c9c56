//! Making, starting and stepping a VM.

use core::ffi::c_void;
use core::slice;

use smidge_vm::bytecode::image::{Damage, Header};
use smidge_vm::hal::{Standard, Timers};
use smidge_vm::{Code, Outcome, Refusal, Vm};

use crate::board::SmidgeBoard;
use crate::call::{SmidgeStatus, status};
use crate::chip::{Events, Peripherals};
use crate::tables::Own;

/// How many procedures the firmware can keep.
pub const SMIDGE_CALLBACKS: u8 = 4;

#[cfg(target_arch = "avr")]
type Machine = Vm<u16, &'static mut [u16], Image, smidge_vm::NoAccelerator>;
#[cfg(not(target_arch = "avr"))]
type Machine = Vm<u32, &'static mut [u32], Image, smidge_vm::Portable>;

/// A virtual machine. It lives in the memory given to `smidge_init`.
pub struct SmidgeVm {
    machine: Machine,
    host: Standard<Peripherals, Own>,
}

enum Image {
    Memory(&'static [u8]),
    Storage(extern "C" fn(address: usize) -> u8, usize),
}

impl Code for Image {
    fn capacity(&self) -> usize {
        match *self {
            Self::Memory(bytes) => bytes.len(),
            Self::Storage(_, capacity) => capacity,
        }
    }

    fn byte(&self, address: usize) -> u8 {
        match *self {
            Self::Memory(bytes) => bytes.byte(address),
            Self::Storage(read, _) => read(address),
        }
    }

    fn as_slice(&self) -> Option<&[u8]> {
        if let Self::Memory(bytes) = self { Some(bytes) } else { None }
    }
}

/// Whether an image was started, or why not.
#[repr(u8)]
pub enum SmidgeStart {
    /// It is ready to be stepped.
    Ok,
    /// The bytes are blank, cut short or changed.
    Damaged,
    /// It has another format version.
    Version,
    /// It needs a feature that the board lacks, or was built for `desktop`.
    Features,
    /// It was built for other registers or SVCs.
    Tables,
    /// The memory cannot hold its globals.
    Memory,
}

/// Why a step ended.
#[repr(u8)]
#[derive(Clone, Copy)]
pub enum SmidgeState {
    /// The budget is spent. Step again soon.
    Running,
    /// There is nothing to do until the clock reads `value`, or input or an event arrives.
    Sleeping,
    /// There is nothing to do until input or an event arrives.
    Waiting,
    /// The procedure of a `smidge_call` returned `value`, or 0 if that was not an integer.
    Returned,
    /// The program ended with the status `code`.
    Finished,
    /// The program ended with the fault `code` at the address `value`.
    Faulted,
    /// No program has been started, or it was stopped.
    Stopped,
}

/// How a step ended.
#[repr(C)]
pub struct SmidgeOutcome {
    /// Why.
    pub state: SmidgeState,
    /// An exit status or a fault's code.
    pub code: u8,
    /// A time, a result or an address.
    pub value: i32,
}

impl SmidgeVm {
    fn start(&mut self, image: Image) -> SmidgeStart {
        let header =
            Header::read(
                image.capacity(),
                |at| if at < image.capacity() { image.byte(at) } else { 0 },
            );
        self.machine.stop();
        if header.is_ok_and(|(header, _)| !self.host.chip.offered().has(header.needs)) {
            return SmidgeStart::Features;
        }
        *self.machine.code_mut() = image;
        self.host.timers = Timers::default();
        match self.machine.start(&self.host) {
            Ok(()) => SmidgeStart::Ok,
            Err(Refusal::Damaged(Damage::Version(_))) => SmidgeStart::Version,
            Err(Refusal::Damaged(_)) => SmidgeStart::Damaged,
            Err(Refusal::Lacks(_) | Refusal::Word) => SmidgeStart::Features,
            Err(Refusal::Tables) => SmidgeStart::Tables,
            Err(Refusal::Arena) => SmidgeStart::Memory,
        }
    }

    fn report(&mut self, outcome: Outcome, out: Option<&mut SmidgeOutcome>) -> bool {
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
        if let Some(out) = out {
            *out = SmidgeOutcome { state, code, value };
        }
        outcome.is_alive()
    }
}

/// Makes a stopped VM, or returns NULL if `size` bytes are too few. What the VM's own state leaves
/// of them is the program's arena.
///
/// # Safety
/// `memory` and `board`, with its tables, must last as long as the VM is used, and nothing else may
/// touch `memory`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smidge_init(
    memory: *mut c_void,
    size: usize,
    board: &'static SmidgeBoard,
) -> *mut SmidgeVm {
    let padding = memory.align_offset(align_of::<Place>());
    let Some(spare) = size.checked_sub(padding.saturating_add(size_of::<Place>())) else {
        return core::ptr::null_mut();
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
    vm: &mut SmidgeVm,
    image: *const u8,
    size: usize,
) -> SmidgeStart {
    // SAFETY: the caller vouches for the bytes.
    vm.start(Image::Memory(if image.is_null() {
        &[]
    } else {
        unsafe { slice::from_raw_parts(image, size) }
    }))
}

/// The same for an image in EEPROM, an AVR's flash or the like. `read` is asked only for addresses
/// below `capacity`, which may be more than the image's size.
#[unsafe(no_mangle)]
pub extern "C" fn smidge_start_from(
    vm: &mut SmidgeVm,
    read: extern "C" fn(address: usize) -> u8,
    capacity: usize,
) -> SmidgeStart {
    vm.start(Image::Storage(read, capacity))
}

/// Ends the program.
#[unsafe(no_mangle)]
pub extern "C" fn smidge_stop(vm: &mut SmidgeVm) {
    vm.machine.stop();
}

/// Runs the program for `budget` units, each about 32 cycles of an AVR, and returns whether it is
/// still alive. `outcome` may be NULL.
#[unsafe(no_mangle)]
pub extern "C" fn smidge_step(
    vm: &mut SmidgeVm,
    budget: usize,
    outcome: Option<&mut SmidgeOutcome>,
) -> bool {
    let ended = vm.machine.step(budget, &mut vm.host);
    vm.report(ended, outcome)
}

/// The same for a slice of time, or less if the program has nothing to do.
#[unsafe(no_mangle)]
pub extern "C" fn smidge_task(
    vm: &mut SmidgeVm,
    milliseconds: u32,
    outcome: Option<&mut SmidgeOutcome>,
) -> bool {
    let ended = vm.machine.run_for(milliseconds, &mut vm.host);
    vm.report(ended, outcome)
}

/// Has the next steps run the procedure that was exported or kept in `slot`. Returns SMIDGE_BUSY
/// if the program cannot be interrupted just now: step, then try again.
///
/// # Safety
/// `arguments` must point to `count` integers, unless that is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smidge_call(
    vm: &mut SmidgeVm,
    slot: u8,
    arguments: *const i32,
    count: u8,
) -> SmidgeStatus {
    // SAFETY: the caller vouches for the arguments.
    let arguments =
        if count == 0 { &[] } else { unsafe { slice::from_raw_parts(arguments, count.into()) } };
    status(vm.machine.call(slot, arguments))
}

/// Queues an event for the program's `attach-int` handler of that number. A full queue counts it
/// in `$lost-events`.
///
/// # Safety
/// Call it between steps, or from an interrupt that the board's `lock` holds off; and never from
/// two places at once.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smidge_queue_event(vm: *mut SmidgeVm, event: u8) {
    // SAFETY: every VM is the first field of a `Place`, and the caller rules out other users.
    unsafe { (*(*vm.cast::<Place>()).events.get()).push(event) }
}
