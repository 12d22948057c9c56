//! The STM32F405's stock firmware.

#![no_std]
#![no_main]
#![allow(unsafe_code)]

use cortex_m_rt::{entry, exception};
use smidge_arm::stm32f405;
use smidge_vm::stock::{Stock, StockBoard};

type Arena = [u32; smidge_arm::ARENA_WORDS];

#[entry]
fn main() -> ! {
    static mut ARENA: Arena = [0; _];
    static mut STAND_IN: [u32; stm32f405::STAND_IN] = [0; _];
    match stm32f405::start() {
        Some(board) => run(board, ARENA),
        None => run(stm32f405::start_without_flash(STAND_IN), ARENA),
    }
}

#[inline(never)]
fn run(board: impl StockBoard<Word = u32>, arena: &mut Arena) -> ! {
    Stock::<_, _, _, 2048>::new(board, arena, ()).run()
}

// SAFETY: the handler shares data with the main loop only inside critical sections or as atomics.
#[exception]
unsafe fn DefaultHandler(number: i16) {
    stm32f405::on_interrupt(number);
}
