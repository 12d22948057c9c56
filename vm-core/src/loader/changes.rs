//! What changes the program or the store.

use smidge_bytecode::message::Refusal;

use super::{Change, Firmware, Notice, Phase, loader, medium, trial, vm};
use crate::store::{CLOSING, Medium, Place, Slot, Store, refusal_for};

#[inline(always)]
fn ask<const N: usize>(firmware: &mut impl Firmware<N>, change: Change) -> Result<(), Refusal> {
    if firmware.permits(change) { Ok(()) } else { Err(Refusal::Forbidden) }
}

#[inline(always)]
pub fn stop<const N: usize>(firmware: &mut impl Firmware<N>) -> Result<(), Refusal> {
    ask(firmware, Change::Stop)?;
    vm(firmware).stop();
    Ok(())
}

/// Stops the program and whatever it left running.
#[inline(never)]
pub fn close<const N: usize>(firmware: &mut impl Firmware<N>) {
    vm(firmware).stop();
    loader(firmware).phase = Phase::Closed;
    firmware.release();
}

#[inline(never)]
pub fn start_stored<const N: usize>(firmware: &mut impl Firmware<N>) -> Result<(), Refusal> {
    close(firmware);
    loader(firmware).slot = medium(firmware).program().ok_or(Refusal::NoProgram)?;
    start(firmware)
}

/// Starts the image in the loader's slot.
#[inline(always)]
pub fn start<const N: usize>(firmware: &mut impl Firmware<N>) -> Result<(), Refusal> {
    load(firmware).inspect(|()| firmware.notice(Notice::Started))
}

#[inline(never)]
fn load<const N: usize>(firmware: &mut impl Firmware<N>) -> Result<(), Refusal> {
    let slot = loader(firmware).slot;
    let code = firmware.code(slot);
    let (vm, host) = firmware.vm_and_host();
    *vm.code_mut() = code;
    vm.start(host).map_err(refusal_for)?;
    loader(firmware).inbox.clear();
    Ok(())
}

#[inline(always)]
pub fn erase<F: Firmware<N>, const N: usize>(firmware: &mut F) -> Result<(), Refusal> {
    if !F::Medium::WRITABLE {
        return Err(Refusal::ReadOnly);
    }
    ask(firmware, Change::Erase)?;
    close(firmware);
    medium(firmware).erase()
}

#[inline(always)]
pub fn begin<const N: usize>(
    firmware: &mut impl Firmware<N>,
    length: usize,
) -> Result<(), Refusal> {
    let place = Place::find(medium(firmware), length)?;
    ask(firmware, Change::Begin { length, displaces: place.displaces })?;
    close(firmware);
    let (loader, medium) = firmware.loader_and_medium();
    loader.slot = place.clear(medium, length)?;
    loader.phase = Phase::Begun;
    trial::wait_afresh(firmware);
    Ok(())
}

/// An image that could not start never replaces one that can.
#[inline(always)]
pub fn commit<const N: usize>(firmware: &mut impl Firmware<N>) -> Result<(), Refusal> {
    let accepted = accept(firmware);
    trial::after_upload(firmware, accepted)
}

#[inline(always)]
fn accept<const N: usize>(firmware: &mut impl Firmware<N>) -> Result<(), Refusal> {
    loader(firmware).phase = Phase::Closed;
    load(firmware)?;
    vm(firmware).stop();
    let slot = loader(firmware).slot;
    let length = vm(firmware).inspect().registers().length;
    let appended = Slot {
        start: slot.start.wrapping_add(length),
        length: slot.length.wrapping_sub(length).saturating_sub(CLOSING),
    };
    ask(firmware, Change::Accept { image: Slot { length, ..slot }, appended })?;
    if firmware.has_trials() && medium(firmware).program().is_some() {
        return trial::accept(firmware);
    }
    medium(firmware).commit(slot).inspect(|()| firmware.notice(Notice::Replaced))
}

#[inline(always)]
pub fn run_session<const N: usize>(
    firmware: &mut impl Firmware<N>,
    address: usize,
) -> Result<(), Refusal> {
    ask(firmware, Change::Session)?;
    let (phase, length) = (loader(firmware).phase, loader(firmware).slot.length);
    if address == 0 {
        loader(firmware).phase = Phase::Begun;
        start(firmware)?;
        loader(firmware).phase = Phase::Session;
    } else if phase == Phase::Session && vm(firmware).inspect().registers().floor == 0 {
        vm(firmware).continue_at(address, length);
    } else {
        return Err(Refusal::NotBegun);
    }
    Ok(())
}
