//! The clock, on TIMER0. It counts microseconds, and goes on while flash stalls the processor.

use nrf_pac::TIMER0;
use nrf_pac::timer::vals::Bitmode;

use crate::nrf_uart::take;

/// A timer counts microseconds if it divides 16 MHz by two to this power.
pub const MICROSECONDS: u8 = 4;

/// The comparator that the count is read through, and the one that ends a sleep.
const READING: usize = 0;
const ALARM: usize = 1;

pub fn start() {
    TIMER0.bitmode().write(|it| it.set_bitmode(Bitmode::_32bit));
    TIMER0.prescaler().write(|it| it.set_prescaler(MICROSECONDS));
    TIMER0.intenset().write(|it| it.set_compare(ALARM, true));
    TIMER0.tasks_start().write_value(1);
}

pub fn microseconds() -> u32 {
    TIMER0.tasks_capture(READING).write_value(1);
    TIMER0.cc(READING).read()
}

/// Runs `sleep` with an interrupt due in a millisecond.
pub fn with_alarm(sleep: impl FnOnce()) {
    cortex_m::interrupt::free(|_| {
        let before = microseconds();
        TIMER0.cc(ALARM).write_value(before.wrapping_add(1000));
        // An emulator can be held up for longer than that, and the match would then be missed.
        if microseconds().wrapping_sub(before) < 1000 {
            sleep();
        }
    });
}

pub fn on_interrupt() {
    take(TIMER0.events_compare(ALARM));
    super::timing::on_timer();
}
