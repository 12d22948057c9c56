//! Smidge on an AVR: the assembly fast path, and places for the VM, its arena and its programs.
//! With the feature `stock`, also the drivers and the board of the stock firmware.
//!
//! The Uno's and the Mega's chips keep the registers used here at the same addresses, so one set of
//! drivers serves both. All that differs comes from the board's file.

#![no_std]
#![feature(asm_experimental_arch)]
#![cfg_attr(feature = "stock", feature(abi_avr_interrupt))]

mod arena;
mod board;
mod code;
mod eeprom;
mod fast_path;
mod io;
mod pins;
#[cfg(feature = "stock")]
mod stock;
pub mod uart;

pub use arena::{Arena, Fixed};
pub use code::{Elsewhere, FlashCode, Location, Stored, Uncopied};
pub use eeprom::{EepromCode, EepromStore};
pub use fast_path::{ALL_PINS, FastPath};
pub use pins::pin;
#[cfg(feature = "stock")]
pub use stock::Arduino;

/// Cycles in a second.
const HERTZ: u32 = 16_000_000;

/// Nothing calls this: the firmware's tests make sure that it is not even linked.
#[cfg(feature = "panic-handler")]
#[panic_handler]
fn halt(_: &core::panic::PanicInfo) -> ! {
    loop {
        io::sleep();
    }
}
