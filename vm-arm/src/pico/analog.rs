//! The RP2040's ADC. The HAL would wait for it without end.

#![allow(unsafe_code)]

use smidge_vm::hal::{Attempt, Trouble};

use super::registers;
use crate::memory::patiently;

/// Takes 2 µs. The top ten of its twelve bits are given.
pub fn read(channel: u8) -> Attempt<u16> {
    let adc = registers().ADC;
    // SAFETY: the board's file lists only channels that the chip has.
    adc.cs().modify(|_, it| unsafe { it.ainsel().bits(channel) }.start_once().set_bit());
    let is_done = patiently(|| adc.cs().read().ready().bit());
    is_done.then(|| adc.result().read().result().bits() >> 2).ok_or(Trouble::NO_ANSWER)
}
