//! Smidge's virtual machine for C. The header is generated from this crate, comments included.
//!
//! All `unsafe` here rests on one invariant: the caller keeps what each function's comment asks.

#![cfg_attr(target_os = "none", no_std)]

pub mod board;
pub mod call;
mod chip;
pub mod image;
pub mod outcome;
mod tables;
pub mod vm;

/// The VM has no path that panics, but a library without `std` must name a handler.
#[cfg(target_os = "none")]
#[panic_handler]
fn halt(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {
        core::hint::spin_loop();
    }
}
