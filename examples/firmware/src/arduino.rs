//! The start on an Uno or a Mega.

use core::mem::MaybeUninit;

use smidge_avr::{Arduino, Arena};
use smidge_vm::stock::Stock;

use crate::Tank;

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    // As a static it takes much less flash than on the stack.
    static mut FIRMWARE: MaybeUninit<Stock<Arduino, Arena, Tank, 32>> = MaybeUninit::uninit();
    let place = &raw mut FIRMWARE;
    // SAFETY: `main` runs once.
    let (place, arena) = unsafe { (&mut *place, Arena::take()) };
    place.write(Stock::new(Arduino::begin(), arena, Tank::default())).run()
}
