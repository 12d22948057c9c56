//! Where a VM's state lies, and how each function gets at it.
//!
//! On most chips it starts the memory that the user gave. On an AVR, code that knows its state's
//! address is a quarter smaller and much faster, so it works only on a static. The first VM lives
//! there. Any further one changes places with it for the time of each call.

use core::ffi::c_void;
use core::slice;

use smidge_vm::Vm;
use smidge_vm::hal::Standard;

use crate::board::SmidgeBoard;
use crate::chip::{Events, Peripherals};
use crate::image::Image;
use crate::tables::Own;

/// The most bytes that the VM's own state takes of the memory given to `smidge_init`.
#[cfg(target_arch = "avr")]
pub const SMIDGE_OVERHEAD: usize = 16;
/// The most bytes that the VM's own state takes of the memory given to `smidge_init`.
#[cfg(not(target_arch = "avr"))]
pub const SMIDGE_OVERHEAD: usize = 512;

/// The same for each VM after the first. On an AVR the first keeps most of its state in a static.
#[cfg(target_arch = "avr")]
pub const SMIDGE_FURTHER_OVERHEAD: usize = 256;
/// The same for each VM after the first. On an AVR the first keeps most of its state in a static.
#[cfg(not(target_arch = "avr"))]
pub const SMIDGE_FURTHER_OVERHEAD: usize = 512;

const _: () = {
    let (handle, slack) = (size_of::<SmidgeVm>(), align_of::<State>() - 1);
    assert!(handle + slack + size_of::<State>() <= SMIDGE_FURTHER_OVERHEAD);
    assert!(handle + slack <= SMIDGE_OVERHEAD);
};

#[cfg(target_arch = "avr")]
mod chosen {
    pub type Word = u16;
    pub type Accelerator = smidge_avr::FastPath;

    /// The current VM's arena. As a slice, it would be passed to every function that uses it.
    pub struct Arena;

    impl AsRef<[Word]> for Arena {
        #[inline(always)]
        fn as_ref(&self) -> &[Word] {
            // SAFETY: only the current VM has this, and nothing else borrows that field.
            unsafe { &*(*(&raw const super::CURRENT).cast::<super::State>()).arena }
        }
    }

    impl AsMut<[Word]> for Arena {
        #[inline(always)]
        fn as_mut(&mut self) -> &mut [Word] {
            // SAFETY: likewise.
            unsafe { &mut *(*(&raw const super::CURRENT).cast::<super::State>()).arena }
        }
    }
}
#[cfg(not(target_arch = "avr"))]
mod chosen {
    pub type Word = u32;
    pub type Accelerator = smidge_vm::Portable;
    pub type Arena = &'static mut [Word];
}
pub(crate) use chosen::{Accelerator, Arena, Word};

pub(crate) type Machine = Vm<Word, Arena, Image, Accelerator>;
pub(crate) type Host = Standard<Peripherals, Own>;

#[repr(C)]
pub(crate) struct State {
    pub machine: Machine,
    pub host: Host,
    #[cfg(target_arch = "avr")]
    arena: *mut [Word],
}

/// A virtual machine. It lives in the memory given to `smidge_init`. Every function takes NULL for
/// one that is stopped and cannot be started.
// Interrupts reach the events while the state is borrowed, so the two are kept apart.
#[cfg_attr(not(target_arch = "avr"), repr(align(8)))]
pub struct SmidgeVm {
    pub(crate) events: Events,
    /// Its state follows this.
    #[cfg_attr(not(target_arch = "avr"), expect(dead_code, reason = "there it always does"))]
    holds_state: bool,
}

#[cfg(target_arch = "avr")]
static mut CURRENT: core::mem::MaybeUninit<State> = core::mem::MaybeUninit::zeroed();

// The header's inline functions for AVR use these two words of the state.
#[cfg(target_arch = "avr")]
core::arch::global_asm!(
    ".globl smidge_answer_word, smidge_culprit_word",
    "smidge_answer_word = {state} + {answer}",
    "smidge_culprit_word = {state} + {culprit}",
    state = sym CURRENT,
    answer = const smidge_vm::Arguments::<Word, Arena, Image, Host>::OFFSETS[0],
    culprit = const smidge_vm::Arguments::<Word, Arena, Image, Host>::OFFSETS[1],
);

/// The state of the VM whose function is running.
///
/// # Safety
/// There must be such a function, and the caller must have its borrow of the state.
#[cfg(target_arch = "avr")]
#[inline(always)]
pub(crate) unsafe fn current() -> &'static mut State {
    let place = &raw mut CURRENT;
    // SAFETY: the caller's.
    unsafe { (*place).assume_init_mut() }
}

/// Changes the places of the static and of the state that `vm` holds, if it holds one.
#[cfg(target_arch = "avr")]
#[inline(never)]
unsafe fn exchange(vm: *mut SmidgeVm) {
    // SAFETY: the state follows the handle, and nothing borrows either meanwhile.
    unsafe {
        if (*vm).holds_state {
            let held = vm.add(1).cast::<core::mem::MaybeUninit<u8>>();
            let current = (&raw mut CURRENT).cast::<core::mem::MaybeUninit<u8>>();
            (0..size_of::<State>() as u8)
                .for_each(|at| held.add(at.into()).swap(current.add(at.into())));
        }
    }
}

/// Does `work` on the state of `vm`, unless that is NULL.
#[inline(always)]
pub(crate) fn with<T>(vm: *mut SmidgeVm, work: impl FnOnce(&mut State) -> T) -> Option<T> {
    // SAFETY: a VM that is not NULL came from `make`, and only one function uses it at a time.
    (!vm.is_null()).then(|| unsafe {
        #[cfg(target_arch = "avr")]
        {
            exchange(vm);
            let result = work(current());
            exchange(vm);
            result
        }
        #[cfg(not(target_arch = "avr"))]
        work(&mut *vm.add(1).cast())
    })
}

/// Makes a VM in `memory`, unless that is too small.
///
/// # Safety
/// As for `smidge_init_for`.
#[inline(always)]
pub(crate) unsafe fn make(
    memory: *mut c_void,
    size: usize,
    board: &'static SmidgeBoard,
    tables: Own,
) -> Option<*mut SmidgeVm> {
    let padding = memory.align_offset(align_of::<SmidgeVm>());
    let vm = memory.wrapping_byte_add(padding).cast::<SmidgeVm>();
    #[cfg(target_arch = "avr")]
    static mut FIRST: *mut SmidgeVm = core::ptr::null_mut();
    #[cfg(target_arch = "avr")]
    // SAFETY: no interrupt makes a VM.
    let holds_state = unsafe { !FIRST.is_null() && FIRST != vm };
    #[cfg(not(target_arch = "avr"))]
    let holds_state = true;
    let own = size_of::<SmidgeVm>() + if holds_state { size_of::<State>() } else { 0 };
    let words = size.checked_sub(padding.saturating_add(own))? / size_of::<Word>();
    #[allow(clippy::unnecessary_min_or_max, reason = "only an AVR has a limit")]
    let words = words.min(<Accelerator as smidge_vm::Accelerator<Word, Image>>::MOST_WORDS);
    // SAFETY: the handle, the state and the arena are aligned, apart and inside `memory`.
    unsafe {
        vm.write(SmidgeVm { events: Events::default(), holds_state });
        let arena = slice::from_raw_parts_mut(vm.byte_add(own).cast(), words);
        #[cfg(target_arch = "avr")]
        let place = {
            if !holds_state {
                FIRST = vm;
            }
            exchange(vm);
            (&raw mut CURRENT).cast::<State>()
        };
        #[cfg(not(target_arch = "avr"))]
        let place = vm.add(1).cast::<State>();
        // Each field is made in its place, since a whole state would be copied there from the stack.
        #[cfg(target_arch = "avr")]
        {
            // Zeros are a stopped machine, and take much less code than `Vm::with_accelerator`.
            const _: Machine = unsafe { core::mem::zeroed() };
            (&raw mut (*place).machine).write_bytes(0, 1);
            (&raw mut (*place).arena).write(arena);
        }
        #[cfg(not(target_arch = "avr"))]
        (&raw mut (*place).machine).write(Vm::new(arena, Image::default()));
        let chip = Peripherals { board, events: &(*vm).events, input: None, extras: None };
        (&raw mut (*place).host).write(Standard::new(chip, tables));
        #[cfg(target_arch = "avr")]
        exchange(vm);
    }
    Some(vm)
}
