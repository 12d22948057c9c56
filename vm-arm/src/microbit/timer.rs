//! The nRF51's timers: TIMER0 is the clock, and TIMER1 makes pulses, since the chip has no PWM.

use core::sync::atomic::{AtomicU32, Ordering};

use super::pins::{CLEAR, SET};
use crate::memory::Register;

const CLOCK: Register = Register(0x4000_8000);
const PULSER: Register = Register(0x4000_9000);

const START: u32 = 0x000;
const STOP: u32 = 0x004;
const CAPTURE: u32 = 0x040;
const MATCHED: u32 = 0x140;
const SHORTCUTS: u32 = 0x200;
const ENABLE_INTERRUPTS: u32 = 0x304;
const WIDTH: u32 = 0x508;
const PRESCALER: u32 = 0x510;
const COMPARE: u32 = 0x540;

/// Divides 16 MHz by two to this power.
const MICROSECONDS: u32 = 4;

/// Microseconds from one pulse to the next.
pub const PERIOD: u32 = 20_000;

/// The pins that can pulse, one for each comparator but the last: the pads marked 2, 1 and 0.
pub const PULSE_PINS: [u8; 3] = [1, 2, 3];

/// A bit for each pin that is pulsing.
static PULSING: AtomicU32 = AtomicU32::new(0);

pub struct Clock {
    milliseconds: u32,
    /// The reading in microseconds at which that many had passed.
    counted: u32,
}

impl Clock {
    pub fn start() -> Self {
        CLOCK.at(WIDTH).write(3);
        CLOCK.at(PRESCALER).write(MICROSECONDS);
        CLOCK.at(ENABLE_INTERRUPTS).write(1 << 17);
        CLOCK.at(START).write(1);
        Self { milliseconds: 0, counted: 0 }
    }

    pub fn microseconds() -> u32 {
        CLOCK.at(CAPTURE).write(1);
        CLOCK.at(COMPARE).read()
    }

    /// Must be asked at least once an hour, as the main loop does.
    pub fn milliseconds(&mut self) -> u32 {
        let elapsed = Self::microseconds().wrapping_sub(self.counted);
        if elapsed >= 1000 {
            self.milliseconds = self.milliseconds.wrapping_add(elapsed / 1000);
            self.counted = self.counted.wrapping_add(elapsed / 1000 * 1000);
        }
        self.milliseconds
    }

    /// Runs `sleep` with an interrupt due in a millisecond.
    pub fn with_alarm(sleep: impl FnOnce()) {
        cortex_m::interrupt::free(|_| {
            let before = Self::microseconds();
            CLOCK.at(COMPARE + 4).write(before.wrapping_add(1000));
            // An emulator can be held up for longer than that, and the match would then be missed.
            if Self::microseconds().wrapping_sub(before) < 1000 {
                sleep();
            }
        });
    }

    pub fn on_interrupt() {
        CLOCK.at(MATCHED + 4).take();
    }
}

/// Holds `pin`, if it is one of [`PULSE_PINS`], high for `width` microseconds of every [`PERIOD`].
pub fn pulse(pin: u8, width: u32) {
    stop_pulse(pin);
    let bit = 1 << pin;
    match (PULSE_PINS.iter().zip(0..).find(|(known, _)| **known == pin), width) {
        (None, _) => {}
        (_, 0) => CLEAR.write(bit),
        (_, PERIOD..) => SET.write(bit),
        (Some((_, channel)), _) => {
            PULSER.at(PRESCALER).write(MICROSECONDS);
            PULSER.at(COMPARE + 4 * channel).write(width);
            PULSER.at(COMPARE + 12).write(PERIOD);
            // The last comparator restarts the count.
            PULSER.at(SHORTCUTS).write(1 << 3);
            PULSER.at(ENABLE_INTERRUPTS).write(0xf << 16);
            PULSING.store(PULSING.load(Ordering::Relaxed) | bit, Ordering::Relaxed);
            PULSER.at(START).write(1);
        }
    }
}

pub fn stop_pulse(pin: u8) {
    let pulsing = PULSING.load(Ordering::Relaxed) & !(1 << pin);
    PULSING.store(pulsing, Ordering::Relaxed);
    if pulsing == 0 {
        PULSER.at(STOP).write(1);
    }
}

pub fn on_pulse_interrupt() {
    let pulsing = PULSING.load(Ordering::Relaxed);
    if PULSER.at(MATCHED + 12).take() {
        SET.write(pulsing);
    }
    for (pin, channel) in PULSE_PINS.into_iter().zip(0..) {
        if PULSER.at(MATCHED + 4 * channel).take() {
            CLEAR.write(pulsing & 1 << pin);
        }
    }
}
