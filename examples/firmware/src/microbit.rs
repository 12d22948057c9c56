//! The start on a micro:bit.

use cortex_m_rt::{entry, exception};
use smidge_arm::microbit::Microbit;
use smidge_vm::stock::Stock;

use crate::Tank;

#[entry]
fn main() -> ! {
    static mut ARENA: [u32; 3 * 1024] = [0; _];
    Stock::<_, _, _, 264>::new(Microbit::start(), ARENA, Tank::default()).run()
}

// SAFETY: the board's handlers are made to interrupt its main loop.
#[exception]
unsafe fn DefaultHandler(number: i16) {
    Microbit::on_interrupt(number);
}
