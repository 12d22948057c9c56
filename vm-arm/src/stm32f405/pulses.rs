//! PWM on TIM3, at 980 Hz, and servo pulses on TIM5. The board's lists are in the order of each
//! timer's channels.

#![allow(unsafe_code)]

use stm32_metapac::timer::TimGp16;
use stm32_metapac::timer::vals::Ocm;
use stm32_metapac::{TIM3, TIM5};

use super::clock::BUS_MEGAHERTZ;
use super::pins::{Ports, hand_over};
use crate::board;

/// The alternate function that gives a pin to either timer.
const FUNCTION: u8 = 2;

struct Pulser {
    timer: TimGp16,
    pins: &'static [u8],
    microseconds_a_count: u16,
    period: u16,
}

const PWM: Pulser = Pulser { timer: TIM3, pins: &board::PWM, microseconds_a_count: 4, period: 255 };

const SERVO: Pulser = Pulser {
    // SAFETY: TIM5 has the same registers, but for the high halves of its counts.
    timer: unsafe { TimGp16::from_ptr(TIM5.as_ptr()) },
    pins: &board::SERVO,
    microseconds_a_count: 1,
    period: 20_000,
};

impl Ports {
    pub fn set_duty(&mut self, pin: u8, duty: u16) {
        self.pulse(&PWM, pin, duty);
    }

    pub fn set_width(&mut self, pin: u8, microseconds: u16) {
        self.pulse(&SERVO, pin, microseconds);
    }

    /// Holds `pin` high for that many counts of each period. The width changes between periods.
    fn pulse(&mut self, pulser: &Pulser, pin: u8, counts: u16) {
        let Some(channel) = pulser.pins.iter().position(|&known| known == pin) else { return };
        let (timer, channel) = (pulser.timer, channel % 4);
        timer.ccr(channel).write(|it| it.set_ccr(counts));
        timer.ccmr_output(channel / 2).modify(|it| {
            it.set_ocm(channel % 2, Ocm::PWM_MODE1);
            it.set_ocpe(channel % 2, true);
        });
        timer.ccer().modify(|it| it.set_cce(channel, true));
        if !timer.cr1().read().cen() {
            timer.psc().write_value(BUS_MEGAHERTZ as u16 * pulser.microseconds_a_count - 1);
            timer.arr().write(|it| it.set_arr(pulser.period - 1));
            timer.egr().write(|it| it.set_ug(true));
            timer.cr1().write(|it| it.set_cen(true));
        }
        hand_over(pin, FUNCTION);
        self.pulsing.put(pin, true);
    }
}
