//! Smidge on Cortex-M: what the boards share, and a folder of drivers for each chip.
//!
//! The drivers name registers directly. Programs pick pins by number while they run, and no wait
//! may be endless, neither of which the chips' HAL crates allow. With no feature chosen, this is a
//! library for any Cortex-M firmware: the fast path, and [`FlashCode`].

#![no_std]
#![cfg_attr(
    any(feature = "stock", feature = "minimal"),
    expect(deprecated, reason = "the drivers keep the invariant of `memory`")
)]

#[cfg(feature = "stock")]
mod bus;
#[cfg(feature = "stock")]
mod chip;
pub mod fast_path;
#[cfg(feature = "stock")]
mod flash;
mod flash_code;
#[cfg(feature = "stock")]
mod mailbox;
#[cfg(any(feature = "stock", feature = "minimal"))]
pub mod memory;
#[cfg(feature = "microbit")]
pub mod microbit;
#[cfg(any(feature = "microbit", feature = "minimal"))]
pub mod nrf_uart;
#[cfg(feature = "stock")]
mod pin;
#[cfg(feature = "stock")]
mod settings;
#[cfg(feature = "stm32f405")]
pub mod stm32f405;

pub use flash_code::FlashCode;

/// The language demands this, though nothing that is linked calls it.
#[cfg(any(feature = "stock", feature = "minimal"))]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    cortex_m::peripheral::SCB::sys_reset()
}
