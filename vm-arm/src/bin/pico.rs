//! The Raspberry Pi Pico's stock firmware.

#![no_std]
#![no_main]
#![allow(unsafe_code)]

use cortex_m_rt::{entry, exception};
use smidge_arm::pico::Pico;
use smidge_vm::stock::Stock;

#[entry]
fn main() -> ! {
    static mut ARENA: [u32; smidge_arm::ARENA_WORDS] = [0; _];
    let Some(board) = Pico::start() else { cortex_m::peripheral::SCB::sys_reset() };
    Stock::<_, _, _, 2048>::new(board, ARENA, ()).run()
}

// SAFETY: the handler shares data with the main loop only inside critical sections.
#[exception]
unsafe fn DefaultHandler(number: i16) {
    Pico::on_interrupt(number);
}
