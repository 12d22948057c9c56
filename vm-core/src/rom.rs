//! Constant tables that cost no RAM.
//!
//! An AVR's flash is a separate address space, so an ordinary static is copied to RAM at reset.
//! Invariant: a [`Rom`] lies in flash, which only [`rom!`](crate::rom!) arranges, and so on an AVR
//! nothing but [`Rom::get`] may read it.

#![allow(unsafe_code)]

/// A table in flash, of items of at most twelve bytes.
#[repr(transparent)]
pub struct Rom<T, const N: usize>([T; N]);

/// Declares `static NAME: [T; N] = value;` as a [`Rom`](crate::rom::Rom).
#[macro_export]
macro_rules! rom {
    ($(#[$attribute:meta])* static $name:ident: [$item:ty; $length:expr] = $value:expr;) => {
        $(#[$attribute])*
        #[allow(unsafe_code)]
        // In a section of its own, it is linked only if it is used.
        #[cfg_attr(target_arch = "avr", unsafe(link_section = concat!(".progmem.data.", stringify!($name), line!())))]
        static $name: $crate::rom::Rom<$item, { $length }> = {
            let items = $value;
            // SAFETY: the attribute above puts this static in flash.
            unsafe { $crate::rom::Rom::new(items) }
        };
    };
}

impl<T: Copy, const N: usize> Rom<T, N> {
    /// A table of `items`.
    ///
    /// # Safety
    /// On an AVR the result must be placed in the first 64 KB of flash.
    pub const unsafe fn new(items: [T; N]) -> Self {
        Self(items)
    }

    /// The item at `index`, if there is one.
    #[inline(always)]
    pub fn get(&'static self, index: usize) -> Option<T> {
        self.0.get(index).map(read)
    }
}

#[cfg(not(target_arch = "avr"))]
#[inline(always)]
fn read<T: Copy>(item: &T) -> T {
    *item
}

#[cfg(target_arch = "avr")]
#[inline(always)]
fn read<T: Copy>(item: &T) -> T {
    let mut copy = core::mem::MaybeUninit::<T>::uninit();
    let mut source = core::ptr::from_ref(item).cast::<u8>();
    const { assert!(size_of::<T>() <= 12) };
    // The compiler makes far more code of a loop than of this.
    macro_rules! bytes {
        ($($offset:literal)*) => {$(
            if $offset < size_of::<T>() {
                let byte: u8;
                // SAFETY: `item` is in flash, by the invariant, and the offset is inside `copy`.
                unsafe {
                    core::arch::asm!("lpm {}, Z+", out(reg) byte, inout("Z") source, options(pure, nomem, nostack, preserves_flags));
                    copy.as_mut_ptr().cast::<u8>().add($offset).write(byte);
                }
            }
        )*};
    }
    bytes!(0 1 2 3 4 5 6 7 8 9 10 11);
    let _ = source;
    // SAFETY: every byte of a valid `T` was copied.
    unsafe { copy.assume_init() }
}
