//! Smidge on Cortex-M: what the boards share, and a folder of drivers for each chip.
//!
//! Programs pick pins by number while they run, and no wait in a step may be endless. The HALs of
//! the nRF51 and the STM32F4 allow neither, so those drivers use the chips' register crates (PACs).
//! The RP2040's use its HAL where that does allow both. With no feature chosen, this is a library
//! for any Cortex-M firmware: the fast path, and [`FlashCode`].

#![no_std]
#![cfg_attr(
    any(feature = "stock", feature = "minimal"),
    expect(deprecated, reason = "the drivers keep the invariant of `memory`")
)]

#[cfg(feature = "stock")]
mod board;
#[cfg(feature = "stock")]
mod chip;
#[cfg(feature = "stock")]
mod events;
pub mod fast_path;
#[cfg(any(feature = "microbit", feature = "stm32f405"))]
mod flash;
mod flash_code;
#[cfg(feature = "stock")]
mod i2c;
#[cfg(feature = "stock")]
mod mailbox;
#[cfg(any(feature = "stock", feature = "minimal"))]
pub mod memory;
#[cfg(feature = "microbit")]
pub mod microbit;
#[cfg(any(feature = "microbit", feature = "pico"))]
mod milliseconds;
#[cfg(any(feature = "microbit", feature = "minimal"))]
pub mod nrf_uart;
#[cfg(feature = "pico")]
pub mod pico;
#[cfg(feature = "stock")]
mod pin;
#[cfg(any(feature = "microbit", feature = "stm32f405"))]
mod received;
#[cfg(feature = "stock")]
mod record;
#[cfg(feature = "stock")]
mod settings;
#[cfg(feature = "stock")]
mod signals;
#[cfg(feature = "stm32f405")]
pub mod stm32f405;

#[cfg(feature = "stock")]
pub use board::ARENA_WORDS;
pub use flash_code::FlashCode;

/// The language demands this. Only the Pico's HAL and USB crates can call it.
#[cfg(any(feature = "stock", feature = "minimal"))]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    cortex_m::peripheral::SCB::sys_reset()
}
