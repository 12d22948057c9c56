//! A tone on any pin, which timer 2's interrupt toggles. That timer's PWM stops meanwhile.
//!
//! The timer counts half microseconds and has eight bits. So half a period is some *laps* of 128
//! counts, a last stretch of up to 256, and a fraction that now and then adds one more.

use core::mem::offset_of;

use smidge_vm::Parts;
use smidge_vm::hal::signals::Tone;
use smidge_vm::hal::{Attempt, Mode, Trouble};

use crate::io::Register;
use crate::pins::Pin;
use crate::{HERTZ, board};

const CONTROL: Register = Register(board::TIMERS[2]);
const COUNT: Register = CONTROL.plus(2);
const TOP: Register = CONTROL.plus(3);
const MASK: Register = Register(0x70);
const FLAGS: Register = Register(0x37);

const CLEAR_AT_TOP: u8 = 2;
const AN_EIGHTH: u8 = 2;
const AT_TOP: u8 = 1 << 1;
const LAP: u8 = 128;

/// The handler has this to itself while its interrupt is on.
#[repr(C)]
struct Sounding {
    /// The edges that are left, and 1 if they are counted down at all.
    edges: [u8; 3],
    step: u8,
    fraction: u8,
    owed: u8,
    last_top: u8,
    laps: u8,
    laps_left: u8,
    place: (Register, u8),
    /// The pin's number plus one, or 0.
    pin: u8,
}

// SAFETY: any bytes will do.
static mut SOUNDING: Sounding = unsafe { core::mem::zeroed() };

assemble!(
    include_str!("tone.s"),
    has = const board::PARTS.has(Parts::TONE) as u8,
    vector = const board::TONE_VECTOR,
    state = sym SOUNDING,
    step = const offset_of!(Sounding, step),
    fraction = const offset_of!(Sounding, fraction),
    owed = const offset_of!(Sounding, owed),
    last_top = const offset_of!(Sounding, last_top),
    laps = const offset_of!(Sounding, laps),
    laps_left = const offset_of!(Sounding, laps_left),
    input = const offset_of!(Sounding, place.0),
    mask = const offset_of!(Sounding, place.1),
    lap_top = const LAP - 1,
    top_register = const TOP.0,
    mask_register = const MASK.0,
);

/// Stops any tone at once, and leaves its pin as it is.
#[inline(always)]
pub fn release() {
    MASK.write(0);
}

/// Stops any tone, since the timer with this control register may be about to make PWM.
#[inline(always)]
pub fn yield_to(control: Register) {
    if board::PARTS.has(Parts::TONE) && control == CONTROL {
        release();
    }
}

#[inline(always)]
pub fn start(number: u8, hertz: u16, milliseconds: u16) -> Attempt {
    let place = Pin::numbered(number).ok_or(Trouble::NO_SUCH_PIN)?.place();
    let sounding = &raw mut SOUNDING;
    // SAFETY: the handler leaves this field alone.
    let old = unsafe { (*sounding).pin }.wrapping_sub(1);
    if hertz == 0 && old != number {
        return Ok(());
    }
    // A new pitch on the same pin keeps the wave's phase, so that a sweep has no clicks.
    let was_sounding = MASK.read() != 0;
    let goes_on = was_sounding && old == number && milliseconds == 0 && hertz != 0;
    release();
    if was_sounding && !goes_on {
        super::lowered(old, Mode::Output);
    }
    let Some(half) = (HERTZ / 16 * 256).checked_div(hertz.into()) else { return Ok(()) };
    let counts = (half >> 8) as u16;
    let laps = ((counts / u16::from(LAP)) as u8).saturating_sub(1);
    let [low, middle, high, _] = (Tone::cycles(hertz, milliseconds) * 2).to_le_bytes();
    let step = u8::from(milliseconds != 0);
    // SAFETY: the interrupt is off.
    let sounding = unsafe { &mut *sounding };
    (sounding.edges, sounding.step) = ([low | step ^ 1, middle, high], step);
    (sounding.fraction, sounding.laps) = (half as u8, laps);
    sounding.last_top = (counts as u8).wrapping_sub(laps.wrapping_mul(LAP)).wrapping_sub(1);
    (sounding.place, sounding.pin) = (place, number + 1);
    if !goes_on {
        sounding.laps_left = 0;
        super::lowered(number, Mode::Output);
        CONTROL.write(CLEAR_AT_TOP);
        TOP.write(LAP - 1);
        CONTROL.plus(1).write(AN_EIGHTH);
        COUNT.write(0);
        FLAGS.write(AT_TOP);
    }
    core::sync::atomic::compiler_fence(core::sync::atomic::Ordering::SeqCst);
    MASK.write(AT_TOP);
    Ok(())
}
