//! What signals need of the RP2040: the timer's alarm 1, and the interrupt that every pin has.

#![allow(unsafe_code)]

use smidge_vm::hal::Edge;

use super::pins::Bank;
use super::{clock, edges, registers};
use crate::events;
use crate::signals::{self, Timing};

impl Timing for Bank {
    const CALL_TIME: u16 = 3;

    fn alarm_clock() -> u32 {
        clock::microseconds()
    }

    fn set_alarm(count: u32) {
        let timer = registers().TIMER;
        timer.inte().modify(|_, it| it.alarm_1().set_bit());
        // SAFETY: any number is a time.
        timer.alarm1().write(|it| unsafe { it.bits(count) });
    }

    fn sense(pin: u8, is_on: bool) -> bool {
        edges::choose(pin, if is_on { Edge::Change } else { events::edge_of(pin) });
        true
    }

    fn switch(pin: u8, high: bool) -> (*mut u32, u32) {
        let sio = registers().SIO;
        (if high { sio.gpio_out_set().as_ptr() } else { sio.gpio_out_clr().as_ptr() }, 1 << pin)
    }
}

pub fn on_interrupt() {
    registers().TIMER.intr().write(|it| it.alarm_1().clear_bit_by_one());
    signals::on_alarm::<Bank>();
}
