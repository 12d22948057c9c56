//! Taking a request from the link, carrying it out and replying.

use smidge_bytecode::message::{Refusal, Reply, Request};

use super::reply::Replier;
use super::{Firmware, Load, changes, loader, looks, now, trial};
use crate::store::{Medium, Store};

/// Bytes taken from the link between two steps: more than arrive, but not without end.
const MOST_AT_ONCE: u8 = 32;

/// Answers a request if one has come, and says whether the link is quiet. This comes between every
/// two steps, and nearly always finds nothing.
#[inline(always)]
pub fn answer<const N: usize>(firmware: &mut impl Firmware<N>) -> bool {
    let is_quiet = loader(firmware).inbox.is_sorted() && !take_byte(firmware);
    if !is_quiet {
        attend(firmware);
    }
    is_quiet
}

/// Moves a byte from the link to the inbox, and says whether there was one.
#[inline(never)]
fn take_byte<const N: usize>(firmware: &mut impl Firmware<N>) -> bool {
    let Some(byte) = firmware.receive() else { return false };
    let now = now(firmware) as u8;
    loader(firmware).inbox.push(byte, now);
    true
}

#[inline(never)]
fn attend<const N: usize>(firmware: &mut impl Firmware<N>) {
    let mut taken = 0;
    while !loader(firmware).inbox.has_frame() {
        if taken == MOST_AT_ONCE {
            return;
        }
        if take_byte(firmware) {
            taken += 1;
            continue;
        }
        let now = now(firmware) as u8;
        if !loader(firmware).inbox.give_up(now) {
            return;
        }
    }
    let restarts = reply(firmware);
    Replier(firmware).close();
    loader(firmware).inbox.drop_frame();
    if restarts {
        firmware.restore_link();
    }
}

/// Sends the reply to the inbox's frame but for its end, and says whether a program was started.
#[inline(always)]
fn reply<F: Firmware<N>, const N: usize>(firmware: &mut F) -> bool {
    let (state, medium) = firmware.loader_and_medium();
    let (sequence, message) = state.inbox.frame();
    let is_new = core::mem::replace(&mut state.sequence, sequence) != sequence;
    let mut restarts = false;
    if Request::only_looks(message) || core::mem::take(&mut state.fresh) || is_new {
        // Nothing is ever begun in a read-only store. Saying so here leaves out the code to write it.
        let writable = || {
            if F::Medium::WRITABLE { state.phase.check_writable() } else { Err(Refusal::NotBegun) }
        };
        let result = match Request::parse(message) {
            Some(Request::Identify) => {
                state.fresh = false;
                looks::identify(firmware);
                return false;
            }
            Some(Request::Describe) => {
                looks::describe(firmware);
                return false;
            }
            Some(Request::Recall) => {
                Reply::LastFault(firmware.last_fault()).write(&mut Replier(firmware));
                return false;
            }
            Some(Request::Status) => {
                trial::follow(firmware);
                looks::report(firmware);
                return false;
            }
            Some(Request::Read { offset, space, count }) => {
                trial::wait_afresh(firmware);
                looks::read(firmware, space, offset.into(), count);
                return false;
            }
            Some(Request::Write { offset, bytes }) => writable()
                .and_then(|()| medium.append(state.slot, offset.into(), bytes))
                .inspect(|()| trial::wait_afresh(firmware)),
            Some(Request::Stop) => changes::stop(firmware),
            Some(Request::Start) => {
                restarts = true;
                firmware.restart().inspect(|()| trial::follow(firmware))
            }
            Some(Request::Erase) => changes::erase(firmware),
            Some(Request::Begin { length }) => firmware.begin_upload(length.into()),
            Some(Request::Commit) if !F::Medium::WRITABLE => Err(Refusal::NotBegun),
            Some(Request::Commit) => firmware.finish_upload(),
            Some(Request::Run { address }) => {
                writable().and_then(|()| changes::run_session(firmware, address.into()))
            }
            _ => Err(Refusal::Unknown),
        };
        loader(firmware).result = result;
    }
    let reply = loader(firmware).result.map_or_else(Reply::Refused, |()| Reply::Done);
    reply.write(&mut Replier(firmware));
    restarts
}
