//! Tones, timed edges, timed bits and 1-Wire slots. What is counted in cycles is in assembly.

#![allow(unsafe_code)]

pub mod listeners;
pub mod tone;

use core::arch::asm;

use smidge_vm::hal::signals::{BitTimes, WireSlot};
use smidge_vm::hal::{Attempt, Mode, Trouble};

use crate::io::{Register, atomically};
use crate::pins::{self, Pin};
use crate::{HERTZ, board};

/// The least time that an SVC which pauses takes besides, in microseconds.
pub const CALL_TIME: u16 = 45;

/// A round of each delay loop takes four cycles.
const ROUNDS_A_MICROSECOND: u16 = (HERTZ / 4_000_000) as u16;
const ROUND_NANOSECONDS: u16 = 1000 / ROUNDS_A_MICROSECOND;

assemble!(include_str!("bits.s"), tick = const board::TICK_VECTOR);

unsafe extern "C" {
    fn smidge_send_bits(
        bytes: *const u8,
        count: usize,
        port: Register,
        mask: u8,
        rounds: &[u16; 4],
    );
}

/// Waits for at least one microsecond.
#[inline(always)]
pub fn spin(microseconds: u16) {
    // SAFETY: it only counts.
    unsafe {
        asm!(
            "1: sbiw {0}, 1", "brne 1b",
            inout(reg_iw) microseconds.wrapping_mul(ROUNDS_A_MICROSECOND) => _,
            options(nomem, nostack),
        );
    }
}

/// The pin with this number, made low and given `mode`.
#[inline(never)]
fn lowered(number: u8, mode: Mode) -> Option<Pin> {
    let pin = Pin::numbered(number)?;
    pin.write(false);
    pins::set_mode(number, mode);
    Some(pin)
}

#[inline(always)]
pub fn send_bits(number: u8, bytes: &[u8], BitTimes { zero, one }: BitTimes) -> Attempt {
    /// The rounds that the rest of the loop adds to a bit's low time.
    const LOOP: u16 = 5;
    let (input, mask) = lowered(number, Mode::Output).ok_or(Trouble::NO_SUCH_PIN)?.place();
    let mut rounds = [zero[0], zero[1], one[0], one[1]];
    let mut spent = 0;
    for time in &mut rounds {
        *time = (*time / ROUND_NANOSECONDS).saturating_sub(spent).max(1);
        spent ^= LOOP;
    }
    // SAFETY: it reads only `bytes` and `rounds`, and writes only the port.
    unsafe { smidge_send_bits(bytes.as_ptr(), bytes.len(), input.plus(2), mask, &rounds) };
    Ok(())
}

/// Interrupts wait for at most 70 µs. A reset may be longer than it need be, so they go on during that.
#[inline(always)]
pub fn one_wire(number: u8, slot: WireSlot) -> Attempt<bool> {
    let pin = lowered(number, Mode::Input).ok_or(Trouble::NO_SUCH_PIN)?;
    let [mut low, wait, rest] = slot.times();
    if slot == WireSlot::Reset {
        pin.drive(true);
        spin(core::mem::replace(&mut low, 1));
    }
    let is_high = atomically(|| {
        pin.drive(true);
        spin(low);
        pin.drive(false);
        spin(wait);
        pin.level()
    });
    spin(rest);
    Ok(is_high)
}
