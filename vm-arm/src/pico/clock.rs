//! The chip's count of microseconds, which goes on whatever the processor does, and its alarm 0.

#![allow(unsafe_code)]

use super::registers;

#[inline(always)]
pub fn microseconds() -> u32 {
    registers().TIMER.timerawl().read().bits()
}

/// Sleeps until an interrupt, or for a millisecond. `prepare` runs when none can be missed.
pub fn sleep(prepare: impl FnOnce()) {
    let timer = registers().TIMER;
    cortex_m::interrupt::free(|_| {
        prepare();
        timer.inte().modify(|_, it| it.alarm_0().set_bit());
        // SAFETY: any number is a time.
        timer.alarm0().write(|it| unsafe { it.bits(microseconds().wrapping_add(1000)) });
        cortex_m::asm::wfi();
    });
}

pub fn on_interrupt() {
    registers().TIMER.intr().write(|it| it.alarm_0().clear_bit_by_one());
}
