//! The VM's arena, at an address that the compiler knows. That saves flash in every access.
//!
//! Invariant: at most one [`Arena`] is ever made, so the words are borrowed only through it.

#![allow(unsafe_code)]

use crate::board::ARENA_BYTES;

#[unsafe(export_name = "smidge_arena")]
static mut WORDS: [u16; ARENA_BYTES / 2] = [0; _];

/// The one arena.
pub struct Arena(());

impl Arena {
    /// The arena.
    ///
    /// # Safety
    /// This must be called only once.
    pub unsafe fn take() -> Self {
        Self(())
    }
}

impl AsRef<[u16]> for Arena {
    #[inline(always)]
    fn as_ref(&self) -> &[u16] {
        let words = &raw const WORDS;
        // SAFETY: by the invariant.
        unsafe { &*words }
    }
}

impl AsMut<[u16]> for Arena {
    #[inline(always)]
    fn as_mut(&mut self) -> &mut [u16] {
        let words = &raw mut WORDS;
        // SAFETY: by the invariant.
        unsafe { &mut *words }
    }
}
