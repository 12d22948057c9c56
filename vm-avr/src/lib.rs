//! Smidge on the Arduino Uno and Mega: drivers, the assembly fast path and the stock board.
//!
//! The two chips keep the registers used here at the same addresses, so one set of drivers serves
//! both, and `board` holds all that differs.

#![no_std]
#![feature(asm_experimental_arch)]
#![cfg_attr(feature = "stock", feature(abi_avr_interrupt))]

mod arena;
#[cfg_attr(feature = "uno", path = "board/uno.rs")]
#[cfg_attr(feature = "mega", path = "board/mega.rs")]
mod board;
mod eeprom;
#[cfg(feature = "fast")]
mod fast_path;
mod io;
#[cfg(feature = "stock")]
mod stock;
pub mod uart;

pub use arena::Arena;
pub use eeprom::EepromCode;
#[cfg(feature = "stock")]
pub use stock::Arduino;

/// Cycles in a second.
const HERTZ: u32 = 16_000_000;

/// Nothing calls this: the firmware's tests make sure that it is not even linked.
#[panic_handler]
fn halt(_: &core::panic::PanicInfo) -> ! {
    loop {
        io::sleep();
    }
}
