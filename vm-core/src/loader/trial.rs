//! Trials, and whatever else brings the stored program back when an update goes wrong.
//!
//! An image on trial is in the store but has no mark: only the loader, in RAM, knows of it. So a
//! reset finds the old program, and to confirm is to commit. Every function that the loader calls
//! unasked first looks at [`Firmware::has_trials`], so a firmware without them links none of this.

use smidge_bytecode::message::{Refusal, State};

use super::{Firmware, Notice, Phase, changes, loader, now, vm};
use crate::store::{Store, is_whole};

/// Milliseconds for which a faulted trial is kept for a PC that follows it, to read a backtrace.
const AFTER_FAULT: u16 = 1000;

/// Milliseconds of silence after which an upload counts as abandoned.
const AFTER_SILENCE: u16 = 30_000;

/// How long the loader has been waiting for the PC.
#[derive(Debug)]
pub struct Patience {
    /// The clock's low bits when the wait began.
    since: u16,
    /// Whether a PC has started the program on trial, or asked how it is doing.
    is_followed: bool,
}

impl Patience {
    pub const fn new() -> Self {
        Self { since: 0, is_followed: false }
    }
}

#[inline(always)]
pub fn wait_afresh<const N: usize>(firmware: &mut impl Firmware<N>) {
    if firmware.has_trials() {
        loader(firmware).patience.since = now(firmware) as u16;
    }
}

#[inline(always)]
pub fn follow<const N: usize>(firmware: &mut impl Firmware<N>) {
    if firmware.has_trials() {
        loader(firmware).patience.is_followed = true;
    }
}

/// Whether the loader's slot holds an image that is on trial or about to be.
#[inline(always)]
pub fn is_pending<const N: usize>(firmware: &mut impl Firmware<N>) -> bool {
    firmware.has_trials() && matches!(loader(firmware).phase, Phase::Accepted | Phase::Trial)
}

#[inline(always)]
pub fn accept<const N: usize>(firmware: &mut impl Firmware<N>) -> Result<(), Refusal> {
    let (loader, medium) = firmware.loader_and_medium();
    if !is_whole(medium, loader.slot) {
        return Err(Refusal::Damaged);
    }
    loader.phase = Phase::Accepted;
    Ok(())
}

/// Passes on what came of an upload. A refused one gives way to the stored program at once.
#[inline(always)]
pub fn after_upload<const N: usize>(
    firmware: &mut impl Firmware<N>,
    result: Result<(), Refusal>,
) -> Result<(), Refusal> {
    wait_afresh(firmware);
    if firmware.has_trials() && result.is_err() {
        _ = changes::start_stored(firmware);
    }
    result
}

pub fn start<const N: usize>(firmware: &mut impl Firmware<N>) -> Result<(), Refusal> {
    changes::close(firmware);
    changes::start(firmware)?;
    loader(firmware).phase = Phase::Trial;
    loader(firmware).patience.is_followed = false;
    firmware.notice(Notice::OnTrial);
    Ok(())
}

pub fn confirm<const N: usize>(firmware: &mut impl Firmware<N>) -> Result<(), Refusal> {
    if !loader(firmware).is_on_trial() || vm(firmware).state() == State::Faulted {
        return Err(Refusal::NotBegun);
    }
    let (loader, medium) = firmware.loader_and_medium();
    medium.commit(loader.slot)?;
    loader.phase = Phase::Closed;
    firmware.notice(Notice::Replaced);
    Ok(())
}

pub fn revert<const N: usize>(firmware: &mut impl Firmware<N>) -> Result<(), Refusal> {
    if loader(firmware).phase < Phase::Accepted {
        return Err(Refusal::NotBegun);
    }
    firmware.notice(Notice::Reverted);
    changes::start_stored(firmware)
}

/// Goes back to the stored program after a trial's fault or an abandoned upload.
#[inline(always)]
pub fn watch<const N: usize>(firmware: &mut impl Firmware<N>) {
    if !firmware.has_trials() || loader(firmware).phase == Phase::Closed {
        return;
    }
    let waited = (now(firmware) as u16).wrapping_sub(loader(firmware).patience.since);
    let Patience { is_followed, .. } = loader(firmware).patience;
    let phase = loader(firmware).phase;
    match phase {
        Phase::Trial if vm(firmware).state() == State::Faulted => {
            loader(firmware).phase = Phase::Failed;
            wait_afresh(firmware);
        }
        Phase::Failed if !is_followed || waited > AFTER_FAULT => _ = revert(firmware),
        Phase::Begun | Phase::Accepted if waited > AFTER_SILENCE => {
            _ = changes::start_stored(firmware);
        }
        _ => {}
    }
}
