//! PWM at 980 Hz and servo pulses, on the chip's eight slices.
//!
//! A slice is a counter with two outputs, for an even pin and the next. While either has a servo,
//! the slice has the servo's period, and PWM on the other keeps its duty at that slower rate.

#![allow(unsafe_code)]

use rp2040_hal::pac::io_bank0::gpio::gpio_ctrl::FUNCSEL_A as Function;

use super::pins::{Bank, hand_over};
use super::{HERTZ, registers};
use crate::board;

const OUTPUTS: u8 = 16;
const _: () = assert!(board::differ_modulo(&board::PWM, OUTPUTS), "two pins share a PWM output");

/// Microseconds in a period.
const PWM_PERIOD: u32 = 4 * 255;
const SERVO_PERIOD: u32 = 20_000;

#[derive(Clone, Copy)]
enum Pulse {
    /// High for this part in 255.
    Duty(u16),
    /// High for this many microseconds.
    Width(u16),
}

/// The pin and the pulse of each output that is in use.
#[derive(Default)]
pub struct Pulses([Option<(u8, Pulse)>; OUTPUTS as usize]);

impl Pulses {
    pub fn has(&self, pin: u8) -> bool {
        self.0[usize::from(pin % OUTPUTS)].is_some_and(|(user, _)| user == pin)
    }

    pub fn stop(&mut self, pin: u8) {
        if self.has(pin) {
            self.change(pin, None);
        }
    }

    fn start(&mut self, pin: u8, pulse: Pulse) {
        self.change(pin, Some(pulse));
        hand_over(pin, Function::PWM, false);
    }

    /// The chip takes the new widths and period when the current period ends.
    fn change(&mut self, pin: u8, pulse: Option<Pulse>) {
        let output = usize::from(pin % OUTPUTS);
        self.0[output] = pulse.map(|pulse| (pin, pulse));
        let pair = [output & !1, output | 1].map(|output| self.0[output].map(|(_, pulse)| pulse));
        let has_servo = pair.iter().any(|pulse| matches!(pulse, Some(Pulse::Width(1..))));
        let period = if has_servo { SERVO_PERIOD } else { PWM_PERIOD };
        let [even, odd] = pair.map(|pulse| match pulse {
            None => 0,
            Some(Pulse::Duty(duty)) => (u32::from(duty) * period / 255) as u16,
            Some(Pulse::Width(microseconds)) => microseconds,
        });
        let pwm = registers().PWM;
        let slice = pwm.ch(output / 2);
        // SAFETY: any number is a width or a period, and the divisor is not 0.
        unsafe {
            slice.div().write(|it| it.int().bits((HERTZ / 1_000_000) as u8).frac().bits(0));
            slice.top().write(|it| it.top().bits(period as u16 - 1));
            slice.cc().write(|it| it.a().bits(even).b().bits(odd));
        }
        slice.csr().write(|it| it.en().bit(pair.iter().any(Option::is_some)));
    }
}

impl Bank {
    pub fn set_duty(&mut self, pin: u8, duty: u16) {
        self.pulses.start(pin, Pulse::Duty(duty));
    }

    pub fn set_width(&mut self, pin: u8, microseconds: u16) {
        self.pulses.start(pin, Pulse::Width(microseconds));
    }
}
