//! Smidge's virtual machine for C. The header is generated from this crate, comments included.
//!
//! All `unsafe` here rests on one invariant: the caller keeps what each function's comment asks.

#![cfg_attr(target_os = "none", no_std)]
#![cfg_attr(target_arch = "avr", feature(asm_experimental_arch))]
#![allow(
    clippy::not_unsafe_ptr_arg_deref,
    reason = "every function takes a SmidgeVm or a SmidgeCall that this library made"
)]

pub mod board;
pub mod call;
pub mod callback;
mod chip;
pub mod describe;
pub mod extras;
pub mod image;
pub mod loader;
pub mod outcome;
pub mod signals;
pub mod state;
pub mod store;
mod tables;
pub mod value;
pub mod vm;

/// The VM has no path that panics, but a library without `std` must name a handler.
#[cfg(target_os = "none")]
#[panic_handler]
fn halt(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {
        core::hint::spin_loop();
    }
}
