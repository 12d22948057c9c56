//! The chip's watchdog, why it was reset, and the fault that outlasts a reset.
//!
//! Invariant: no interrupt handler touches the statics here, and nothing borrows them.

#![allow(unsafe_code)]

use core::arch::asm;
use core::mem::MaybeUninit;

use smidge_vm::hal::{FaultRecord, LastFault, ResetCause};

use crate::io::{Register, atomically};

const FLAGS: Register = Register(0x54);
const POWER: u8 = 1;
const LOW_VOLTAGE: u8 = 1 << 2;
const BY_WATCHDOG: u8 = 1 << 3;

const WATCHDOG: Register = Register(0x60);
const RESETS: u8 = 1 << 3;
/// Allows a change within the next four cycles.
const UNLOCK: u8 = 1 << 4;
const EIGHT_SECONDS: u8 = 1 << 5 | 1;

#[unsafe(link_section = ".noinit")]
static mut RECORD: MaybeUninit<FaultRecord> = MaybeUninit::uninit();

static mut CAUSE: ResetCause = ResetCause::Unknown;

#[inline(always)]
fn recorded() -> Option<LastFault> {
    // SAFETY: by the invariant. RAM always holds some bits, and any are a record.
    unsafe { (&raw const RECORD).cast::<FaultRecord>().read_volatile() }.fault()
}

#[inline(never)]
pub fn last_fault() -> LastFault {
    recorded().unwrap_or_default()
}

#[inline(never)]
pub fn keep_fault(fault: LastFault) {
    // SAFETY: by the invariant.
    unsafe { (&raw mut RECORD).cast::<FaultRecord>().write_volatile(FaultRecord::of(fault)) }
}

/// Finds out why the chip was reset, and stops the watchdog, which runs on after a reset of its own.
#[inline(always)]
pub fn begin() {
    let flags = FLAGS.read();
    FLAGS.write(0);
    set_watchdog(0);
    // An Uno's boot loader clears the flags. Then only the RAM shows whether the power was off.
    let cause = match recorded() {
        None => ResetCause::Power,
        _ if flags & POWER != 0 => ResetCause::Power,
        _ if flags & LOW_VOLTAGE != 0 => ResetCause::LowVoltage,
        _ if flags == BY_WATCHDOG => ResetCause::Watchdog,
        _ => ResetCause::Reset,
    };
    keep_fault(last_fault());
    // SAFETY: by the invariant.
    unsafe { CAUSE = cause };
}

#[inline(always)]
pub fn cause() -> ResetCause {
    // SAFETY: by the invariant.
    unsafe { CAUSE }
}

#[inline(always)]
pub fn feed_watchdog() {
    set_watchdog(RESETS | EIGHT_SECONDS);
}

#[inline(never)]
fn set_watchdog(setting: u8) {
    // SAFETY: it only restarts the watchdog's count and sets its register, within the four cycles.
    atomically(|| unsafe {
        asm!(
            "wdr",
            "sts {register}, {unlock}",
            "sts {register}, {setting}",
            register = const WATCHDOG.0,
            unlock = in(reg) UNLOCK | RESETS,
            setting = in(reg) setting,
            options(nostack),
        );
    });
}
