//! PWM and servo pulses, which the timers make with no help from the processor.
//!
//! PWM is 8 bits at 976 Hz. Servo pulses come from timer 1, whose two pins share one period:
//! whichever use came last sets it.

use core::convert::Infallible;

use embedded_hal::pwm::{ErrorType, SetDutyCycle};
use smidge_vm::hal::{Attempt, Trouble};
use smidge_vm::rom;

use crate::board;
use crate::io::Register;
use crate::pins::{self, change};

/// A timer's first control register. The second follows it.
const fn control(timer: usize) -> Register {
    Register(board::TIMERS[timer])
}

/// The bits of the first control register that belong to the timer's mode.
const MODE: u8 = 3;
/// The bits of the second that pick its clock.
const CLOCK: u8 = 7;

/// The two control registers for fast 8-bit PWM at a 64th of the clock.
const fn pwm_setting(timer: usize) -> [u8; 2] {
    match timer {
        0 => [3, 3],
        2 => [3, 4],
        _ => [1, 1 << 3 | 3],
    }
}

/// The same for counting half microseconds up to [`SERVO_TOP`].
const SERVO_SETTING: [u8; 2] = [2, 3 << 3 | 2];
const SERVO_TOP: Register = Register(0x86);
const SERVO_PERIOD: u16 = 40_000;

/// A timer's output.
#[derive(Clone, Copy)]
pub struct Channel {
    pin: u8,
    control: Register,
    /// The bit in `control` that gives the pin to the timer.
    connection: u8,
    /// How far the compare register is from `control`; 8 or more if it has 16 bits.
    compare: u8,
    setting: [u8; 2],
}

rom! { static CHANNELS: [Channel; board::CHANNELS.len()] = board::CHANNELS; }

rom! {
    /// The channels' pins by themselves, which are far quicker to search.
    static PINS: [u8; board::CHANNELS.len()] = {
        let mut pins = [0; board::CHANNELS.len()];
        let mut row = 0;
        while row < pins.len() {
            pins[row] = board::CHANNELS[row].pin;
            row += 1;
        }
        pins
    };
}

impl Channel {
    pub const fn new(pin: u8, timer: usize, index: u8) -> Self {
        let compare = if matches!(timer, 0 | 2) { 3 + index } else { 8 + 2 * index };
        let (control, setting) = (control(timer), pwm_setting(timer));
        Self { pin, control, connection: 0x80 >> (2 * index), compare, setting }
    }
}

/// The PWM output of a pin that has one, by its row in [`CHANNELS`].
#[derive(Clone, Copy)]
pub struct Pwm(u8);

impl Pwm {
    #[inline(never)]
    pub fn of(pin: u8) -> Option<Self> {
        let mut row = 0;
        while PINS.get(usize::from(row))? != pin {
            row += 1;
        }
        Some(Self(row))
    }

    #[inline(always)]
    fn channel(self) -> Option<Channel> {
        CHANNELS.get(self.0.into())
    }

    /// Makes pulses `width` counts long. A timer cannot make none, so then the port holds the pin.
    #[inline(never)]
    fn pulse(self, width: u16, is_servo: bool) {
        let Some(channel) = self.channel() else { return };
        let Channel { control, compare, .. } = channel;
        if width == 0 {
            change(control, channel.connection, false);
        } else {
            super::tone::yield_to(control);
            let [mode, speed] = if is_servo { SERVO_SETTING } else { channel.setting };
            control.write(control.read() & !MODE | mode | channel.connection);
            let [low, high] = width.to_le_bytes();
            if compare >= 8 {
                control.plus(u16::from(compare) + 1).write(high);
            }
            control.plus(compare.into()).write(low);
            control.plus(1).write(speed);
        }
        if let Some(pin) = pins::Pin::numbered(channel.pin) {
            pin.write(false);
            pin.drive(true);
        }
    }
}

impl ErrorType for Pwm {
    type Error = Infallible;
}

impl SetDutyCycle for Pwm {
    fn max_duty_cycle(&self) -> u16 {
        255
    }

    fn set_duty_cycle(&mut self, duty: u16) -> Result<(), Infallible> {
        self.pulse(duty, false);
        Ok(())
    }
}

#[inline(always)]
pub fn servo_pulse(pin: u8, microseconds: u16) -> Attempt {
    let has_timer_1 = |pwm: &Pwm| pwm.channel().is_some_and(|it| it.control == control(1));
    let pwm = Pwm::of(pin).filter(has_timer_1).ok_or(Trouble::NO_SUCH_PIN)?;
    let (speed, [mode, servo_speed]) = (control(1).plus(1), SERVO_SETTING);
    if microseconds != 0 && speed.read() != servo_speed {
        // The top can be written only in a mode that uses it; the timer stands still meanwhile.
        control(1).write(mode);
        speed.write(servo_speed & !CLOCK);
        SERVO_TOP.write_word(SERVO_PERIOD - 1);
    }
    pwm.pulse(microseconds.wrapping_mul(2), true);
    Ok(())
}

/// Takes `pin` back from its timer, if it has one.
#[inline(never)]
pub fn disconnect(pin: u8) {
    if let Some(channel) = Pwm::of(pin).and_then(Pwm::channel) {
        change(channel.control, channel.connection, false);
    }
}

/// Starts timer 0, whose overflows are the clock.
#[inline(always)]
pub fn start_clock_timer() {
    let [mode, speed] = pwm_setting(0);
    control(0).write(mode);
    control(0).plus(1).write(speed);
}
