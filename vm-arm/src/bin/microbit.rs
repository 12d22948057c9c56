//! The micro:bit's stock firmware.

#![no_std]
#![no_main]
#![allow(unsafe_code)]

use cortex_m_rt::{entry, exception};
use smidge_arm::microbit::Microbit;
use smidge_vm::stock::Stock;

#[entry]
fn main() -> ! {
    static mut ARENA: [u32; smidge_arm::ARENA_WORDS] = [0; _];
    Stock::<_, _, _, 264>::new(Microbit::start(), ARENA, ()).run()
}

// SAFETY: the handler shares data with the main loop only inside critical sections or as atomics.
#[exception]
unsafe fn DefaultHandler(number: i16) {
    Microbit::on_interrupt(number);
}
