//! Homes for the VM and its arena at addresses that the compiler knows.
//!
//! That saves much flash and time, since no pointer has to be passed. It also lets the linker count
//! them: on the native stack they would overflow it unnoticed.
//!
//! Invariant: each static here is handed out at most once, so it is borrowed only through its owner.

#![allow(unsafe_code)]

use core::cell::UnsafeCell;
use core::mem::MaybeUninit;

use crate::board::ARENA_BYTES;

/// Declares a type whose one value is a static arena of that many bytes.
///
/// ```ignore
/// smidge_avr::arena!(struct Memory[1200]);
/// let arena = Memory::first().unwrap();
/// ```
#[macro_export]
macro_rules! arena {
    ($(#[$doc:meta])* $visibility:vis struct $name:ident[$bytes:expr] $(as $symbol:literal)?) => {
        $(#[$doc])*
        $visibility struct $name(());

        #[allow(unsafe_code)]
        const _: () = {
            $(#[unsafe(export_name = $symbol)])?
            static mut WORDS: [u16; $bytes / 2] = [0; _];
            static TAKEN: $crate::Fixed<()> = $crate::Fixed::new();

            impl $name {
                /// The arena, the first time that this is called.
                #[inline(always)]
                pub fn first() -> Option<Self> {
                    TAKEN.fill(|| ()).map(|_| Self(()))
                }
            }

            impl AsRef<[u16]> for $name {
                #[inline(always)]
                fn as_ref(&self) -> &[u16] {
                    let words = &raw const WORDS;
                    // SAFETY: there is only one value of the type.
                    unsafe { &*words }
                }
            }

            impl AsMut<[u16]> for $name {
                #[inline(always)]
                fn as_mut(&mut self) -> &mut [u16] {
                    let words = &raw mut WORDS;
                    // SAFETY: likewise.
                    unsafe { &mut *words }
                }
            }
        };
    };
}

arena!(
    /// The arena of the size that the board's file gives.
    pub struct Arena[ARENA_BYTES] as "smidge_arena"
);

impl Arena {
    /// The arena.
    ///
    /// # Safety
    /// This must be called only once, and [`Arena::first`] not at all.
    pub unsafe fn take() -> Self {
        Self(())
    }
}

/// A static place for one value, such as the VM.
pub struct Fixed<T> {
    value: UnsafeCell<MaybeUninit<T>>,
    is_filled: UnsafeCell<bool>,
}

// SAFETY: only the first caller of `fill` ever reaches the value.
unsafe impl<T> Sync for Fixed<T> {}

impl<T> Fixed<T> {
    /// An empty place.
    #[allow(clippy::new_without_default, reason = "it is only of use in a static")]
    pub const fn new() -> Self {
        Self { value: UnsafeCell::new(MaybeUninit::zeroed()), is_filled: UnsafeCell::new(false) }
    }

    /// Makes the value in its place and lends it for ever, the first time that this is called.
    #[inline(always)]
    #[allow(clippy::mut_from_ref, reason = "it is lent once")]
    pub fn fill(&'static self, make: impl FnOnce() -> T) -> Option<&'static mut T> {
        // SAFETY: no interrupt comes between the test and the change, so one caller alone finds it empty.
        let was_filled = crate::io::atomically(|| unsafe { self.is_filled.get().replace(true) });
        // SAFETY: by the invariant.
        (!was_filled).then(|| unsafe { &mut *self.value.get() }.write(make()))
    }
}
