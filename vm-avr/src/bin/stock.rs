//! The stock firmware: runs the stored program, and lets a PC replace it.

#![no_std]
#![no_main]
#![allow(unsafe_code)]

use core::mem::MaybeUninit;

use smidge_avr::{Arduino, Arena};
use smidge_vm::stock::Stock;

/// Bytes for the program's input and the loader's frames.
const INBOX: usize = 64;

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    // At a known address the firmware needs no pointer to itself, which saves much flash.
    static mut FIRMWARE: MaybeUninit<Stock<Arduino, Arena, (), INBOX>> = MaybeUninit::uninit();
    let place = &raw mut FIRMWARE;
    // SAFETY: `main` runs once.
    let (place, arena) = unsafe { (&mut *place, Arena::take()) };
    place.write(Stock::new(Arduino::begin(), arena, ())).run()
}
