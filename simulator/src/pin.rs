//! A simulated pin. It is built like an AVR's: one bit is the level of an output and the pull-up of
//! an input. An input that nothing drives or pulls up reads low.

use std::convert::Infallible;

use embedded_hal::digital::{self, InputPin, OutputPin, StatefulOutputPin};
use embedded_hal::pwm::{self, SetDutyCycle};
use smidge_vm::hal::{Edge, Mode, Pin};

use super::Signal;
use super::circuit::{Drive, MICROSECOND, MILLISECOND, SECOND, Time};
use super::hardware::Hardware;

/// The periods of the timers' pulses. That of PWM is an Uno's usual one.
const PWM_PERIOD: Time = 2040 * MICROSECOND;
const SERVO_PERIOD: Time = 20 * MILLISECOND;

#[derive(Clone, Copy, Debug, Default)]
pub struct PinState {
    output: bool,
    pub latch: bool,
    /// The level that the world drives it to.
    driven: Option<bool>,
    /// The level that devices give it, unless the world drives it.
    held: Option<bool>,
    /// The waveform of a timer that has taken it over.
    timer: Option<Signal>,
}

impl PinState {
    fn level(self) -> bool {
        self.driven.or(self.held).filter(|_| !self.output).unwrap_or(self.latch)
    }

    fn drive(self) -> Drive {
        match self.timer {
            Some(Signal::Duty(duty)) => {
                Drive::Wave { period: PWM_PERIOD, high: PWM_PERIOD / 255 * Time::from(duty) }
            }
            Some(Signal::Pulse(width)) => {
                Drive::Wave { period: SERVO_PERIOD, high: Time::from(width) * MICROSECOND }
            }
            Some(Signal::Tone(hertz)) => {
                let period = SECOND / Time::from(hertz);
                Drive::Wave { period, high: period / 2 }
            }
            _ if !self.output => Drive::Released,
            _ if self.latch => Drive::High,
            _ => Drive::Low,
        }
    }

    fn signal(self) -> Signal {
        self.timer.unwrap_or(Signal::Level(self.level()))
    }
}

/// A pin that exists, and the hardware that hears of its changes.
pub struct Wire<'a> {
    pub hardware: &'a mut Hardware,
    pub number: u8,
    /// When its changes happen.
    pub time: Time,
}

impl Wire<'_> {
    /// Drives the pin from outside, or lets it go.
    pub fn drive(&mut self, driven: Option<bool>) {
        self.change_to(PinState { driven, ..self.state() });
    }

    /// Gives the pin the level that its devices do.
    pub fn hold(&mut self, held: Option<bool>) {
        self.change_to(PinState { held, ..self.state() });
    }

    pub fn pulse(&mut self, microseconds: u16) {
        self.give_to_timer((microseconds > 0).then_some(Signal::Pulse(microseconds)));
    }

    /// Makes the pin an output that has a timer's waveform, or else is low.
    pub fn give_to_timer(&mut self, timer: Option<Signal>) {
        self.change_to(PinState { output: true, latch: false, timer, ..self.state() });
    }

    fn state(&self) -> PinState {
        self.hardware.pins[usize::from(self.number)]
    }

    fn change_to(&mut self, new: PinState) {
        let Hardware { pins, attachments, circuit, board, interrupts, events, signals, .. } =
            self.hardware;
        let old = std::mem::replace(&mut pins[usize::from(self.number)], new);
        if let Some(circuit) = circuit.as_ref().filter(|_| old.drive() != new.drive()) {
            circuit.borrow_mut().chip_drives(self.time, self.number, new.drive());
        }
        if old.signal() != new.signal() {
            for attachment in attachments {
                attachment.pin_changed(self.time / MICROSECOND, self.number, new.signal());
            }
        }
        if old.level() != new.level() {
            let time = (signals.input_time.unwrap_or(self.time) / MICROSECOND) as u32;
            let level = |pin: u8| pins[usize::from(pin)].level();
            signals.listeners.look(time, level, |event| events.push(event));
            let edge = if new.level() { Edge::Rising } else { Edge::Falling };
            for ((event, &pin), interrupt) in (0..).zip(&board.interrupts).zip(interrupts) {
                if pin == self.number && [edge, Edge::Change].contains(&interrupt.edge) {
                    interrupt.edges.record(time);
                    if !interrupt.only_counts {
                        events.push(event);
                    }
                }
            }
        }
    }
}

impl digital::ErrorType for Wire<'_> {
    type Error = Infallible;
}

impl InputPin for Wire<'_> {
    fn is_high(&mut self) -> Result<bool, Infallible> {
        Ok(self.state().level())
    }

    fn is_low(&mut self) -> Result<bool, Infallible> {
        Ok(!self.state().level())
    }
}

impl OutputPin for Wire<'_> {
    fn set_low(&mut self) -> Result<(), Infallible> {
        self.set_state(digital::PinState::Low)
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        self.set_state(digital::PinState::High)
    }

    fn set_state(&mut self, level: digital::PinState) -> Result<(), Infallible> {
        self.change_to(PinState { latch: level.into(), timer: None, ..self.state() });
        Ok(())
    }
}

impl StatefulOutputPin for Wire<'_> {
    fn is_set_high(&mut self) -> Result<bool, Infallible> {
        Ok(self.state().latch)
    }

    fn is_set_low(&mut self) -> Result<bool, Infallible> {
        Ok(!self.state().latch)
    }
}

impl Pin for Wire<'_> {
    fn set_mode(&mut self, mode: Mode) {
        if self.hardware.board.limits.reserved.contains(&self.number) {
            return;
        }
        let output = mode == Mode::Output;
        let latch = if output { self.state().latch } else { mode == Mode::InputPullup };
        self.change_to(PinState { output, latch, timer: None, ..self.state() });
    }
}

impl pwm::ErrorType for Wire<'_> {
    type Error = Infallible;
}

impl SetDutyCycle for Wire<'_> {
    fn max_duty_cycle(&self) -> u16 {
        u8::MAX.into()
    }

    fn set_duty_cycle(&mut self, duty: u16) -> Result<(), Infallible> {
        let duty = u8::try_from(duty).unwrap_or(u8::MAX);
        let timer = (1..u8::MAX).contains(&duty).then_some(Signal::Duty(duty));
        self.change_to(PinState { output: true, latch: duty == u8::MAX, timer, ..self.state() });
        Ok(())
    }
}
