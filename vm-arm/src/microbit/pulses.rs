//! PWM and servo pulses, made in TIMER1's interrupt since the chip has no PWM.
//!
//! Each pin has a comparator that ends its pulse, and the last comparator ends the period. A new
//! width waits for the next period: a comparator set below the count would never match, and its
//! pin would stay high for a whole period.

use core::sync::atomic::{AtomicU16, Ordering};

use nrf_pac::TIMER1;
use smidge_vm::hal::Mode;

use super::clock::MICROSECONDS;
use super::pins::Port;
use crate::board::PWM;
use crate::i2c::Lines;
use crate::nrf_uart::take;
use crate::pin::Pins;

/// Microseconds from one pulse to the next.
const PERIOD: u16 = 20_000;

const LAST: usize = 3;
const _: () = assert!(PWM.len() <= LAST, "the timer has comparators for three pins");

/// The microseconds in each pin's pulse, or 0 if it has none.
static WIDTHS: [AtomicU16; PWM.len()] = [const { AtomicU16::new(0) }; _];

fn width_of(pin: u8) -> Option<&'static AtomicU16> {
    PWM.iter().zip(&WIDTHS).find_map(|(&known, width)| (known == pin).then_some(width))
}

fn is_running() -> bool {
    WIDTHS.iter().any(|width| width.load(Ordering::Relaxed) != 0)
}

pub fn is_pulsing(pin: u8) -> bool {
    width_of(pin).is_some_and(|width| width.load(Ordering::Relaxed) != 0)
}

/// Leaves the pin at the level that it has.
pub fn stop(pin: u8) {
    if let Some(width) = width_of(pin) {
        width.store(0, Ordering::Relaxed);
        if !is_running() {
            TIMER1.tasks_stop().write_value(1);
        }
    }
}

impl Port {
    pub fn set_duty(&mut self, pin: u8, duty: u16) {
        self.set_width(pin, (u32::from(duty) * u32::from(PERIOD) / 255) as u16);
    }

    /// Holds `pin` high for that many microseconds of every [`PERIOD`].
    pub fn set_width(&mut self, pin: u8, microseconds: u16) {
        let is_steady = !(1..PERIOD).contains(&microseconds);
        if is_steady || !is_pulsing(pin) {
            self.drive(pin, microseconds >= PERIOD);
            self.set_mode(pin, Mode::Output);
        }
        let Some(width) = width_of(pin).filter(|_| !is_steady) else { return };
        if !is_running() {
            TIMER1.prescaler().write(|it| it.set_prescaler(MICROSECONDS));
            TIMER1.cc(LAST).write_value(PERIOD.into());
            TIMER1.intenset().write(|it| (0..=LAST).for_each(|index| it.set_compare(index, true)));
            TIMER1.tasks_clear().write_value(1);
            TIMER1.tasks_start().write_value(1);
        }
        width.store(microseconds, Ordering::Relaxed);
    }
}

pub fn on_interrupt() {
    let widths = WIDTHS.each_ref().map(|width| width.load(Ordering::Relaxed));
    let channels = || PWM.into_iter().zip(widths).enumerate();
    if take(TIMER1.events_compare(LAST)) {
        // The count starts afresh only now, so this handler's delay does not shorten the pulses.
        for (index, (_, width)) in channels() {
            TIMER1.cc(index).write_value(width.into());
            take(TIMER1.events_compare(index));
        }
        TIMER1.tasks_clear().write_value(1);
        channels()
            .filter(|(_, (_, width))| *width != 0)
            .for_each(|(_, (pin, _))| Port::set(pin, true));
    }
    for (index, (pin, width)) in channels() {
        if take(TIMER1.events_compare(index)) && width != 0 {
            Port::set(pin, false);
        }
    }
}
