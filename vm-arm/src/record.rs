//! The last fault, in RAM that a reset leaves alone.
//!
//! Invariant: no interrupt handler touches it, and nothing borrows it.

#![allow(unsafe_code)]

use core::mem::MaybeUninit;

use smidge_vm::hal::{FaultRecord, LastFault, ResetCause};

#[unsafe(link_section = ".uninit.smidge_record")]
static mut RECORD: MaybeUninit<FaultRecord> = MaybeUninit::uninit();

/// Gives the reset's cause, which is `flagged` unless the RAM shows that the power was off.
pub fn begin(flagged: ResetCause) -> ResetCause {
    let kept = fault().filter(|_| flagged != ResetCause::Power);
    keep(kept.unwrap_or_default());
    if kept.is_some() { flagged } else { ResetCause::Power }
}

pub fn fault() -> Option<LastFault> {
    // SAFETY: by the invariant. RAM always holds some bits, and any are a record.
    unsafe { (&raw const RECORD).cast::<FaultRecord>().read_volatile() }.fault()
}

pub fn keep(fault: LastFault) {
    // SAFETY: by the invariant.
    unsafe { (&raw mut RECORD).cast::<FaultRecord>().write_volatile(FaultRecord::of(fault)) }
}
