//! What signals need of the nRF51: TIMER0's third comparator, and the event that any pin can raise.
//!
//! That event comes when the first pin reaches the level that it senses. So each pin that is listened
//! to senses the level that it does not have.

use nrf_pac::gpio::vals::Sense;
use nrf_pac::{GPIO, GPIOTE, TIMER0};

use super::clock;
use super::pins::{Port, index};
use crate::nrf_uart::take;
use crate::signals::{self, Timing};

const ALARM: usize = 2;

fn await_change(pin: u8, levels: u32) {
    let other = if levels >> index(pin) & 1 == 0 { Sense::High } else { Sense::Low };
    GPIO.pin_cnf(index(pin)).modify(|it| it.set_sense(other));
}

impl Timing for Port {
    const CALL_TIME: u16 = 24;

    fn alarm_clock() -> u32 {
        clock::microseconds()
    }

    fn set_alarm(count: u32) {
        TIMER0.cc(ALARM).write_value(count);
        TIMER0.intenset().write(|it| it.set_compare(ALARM, true));
    }

    fn sense(pin: u8, is_on: bool) -> bool {
        if is_on {
            await_change(pin, GPIO.in_().read().0);
            GPIOTE.intenset(0).write(|it| it.set_port(true));
        } else {
            GPIO.pin_cnf(index(pin)).modify(|it| it.set_sense(Sense::Disabled));
        }
        true
    }

    fn switch(pin: u8, high: bool) -> (*mut u32, u32) {
        let register =
            if high { GPIO.outset().as_ptr().cast() } else { GPIO.outclr().as_ptr().cast() };
        (register, 1 << index(pin))
    }
}

pub fn on_timer() {
    if take(TIMER0.events_compare(ALARM)) {
        signals::on_alarm::<Port>();
    }
}

/// A pin that changes while the others are being set would hide their next changes, so this goes on
/// until all are still.
pub fn on_port(mut time: u32) {
    if !take(GPIOTE.events_port(0)) {
        return;
    }
    let mut levels = GPIO.in_().read().0;
    signals::on_change::<Port>(time);
    let listened = signals::listened();
    loop {
        signals::each(listened).for_each(|pin| await_change(pin, levels));
        let before = core::mem::replace(&mut levels, GPIO.in_().read().0);
        time = clock::microseconds();
        if u64::from(before ^ levels) & listened == 0 {
            return;
        }
        signals::on_change::<Port>(time);
    }
}
