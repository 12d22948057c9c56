//! The loader, which lets a PC replace the program of any firmware, over any link.
//!
//! The firmware keeps a [`Loader`] beside its VM, its host and its medium, and implements
//! [`Firmware`] to say where they are. That gives it the methods of [`Load`]. It calls
//! [`Load::start_stored`] once, and [`Load::serve`] between steps.
//!
//! Whatever changes the store or the VM's code stops the program first. A request that arrives
//! twice, because its reply was lost, is carried out once.

mod changes;
mod firmware;
mod inbox;
mod looks;
mod reply;
mod requests;
mod trial;

pub use firmware::{Change, Firmware, Notice, VmOf};
use inbox::Inbox;
pub use smidge_bytecode::message::{Refusal, State};

use crate::Host;
use crate::hal::{Chip, Input};
use crate::store::{self, Slot, Store};

/// What the loader remembers, and its buffer of `N` bytes, at least 16. A longer buffer makes
/// uploads faster, up to 133 bytes.
///
/// Bytes that are no request stay in the buffer as the program's input. So a loader that shares the
/// console is also the [`Input`] of the [`crate::hal::Standard`] host.
// The order is fixed because an AVR reaches the first 64 bytes of a structure most cheaply.
#[derive(Debug)]
#[repr(C)]
pub struct Loader<const N: usize> {
    /// The image that was last begun or started.
    slot: Slot,
    phase: Phase,
    /// What came of the last request.
    result: Result<(), Refusal>,
    /// Whether the board has been reset since the PC last identified or changed it. Requests that
    /// only look, `Status` and `Read`, leave this set.
    fresh: bool,
    /// The number of the last request.
    sequence: u8,
    /// The checksum of the reply so far.
    sum: u16,
    patience: trial::Patience,
    inbox: Inbox<N>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Phase {
    /// The slot may be written.
    Begun,
    /// The slot may be written, and the VM's heap and globals are those of its image.
    Session,
    /// The slot is committed, or holds nothing.
    Closed,
    /// The slot holds a checked image that has no mark, and that the next start puts on trial.
    Accepted,
    /// That image has been started.
    Trial,
    /// It has faulted.
    Failed,
}

impl Phase {
    fn check_writable(self) -> Result<(), Refusal> {
        if self < Self::Closed { Ok(()) } else { Err(Refusal::NotBegun) }
    }
}

impl<const N: usize> Loader<N> {
    /// A loader just after a reset.
    #[inline(always)]
    pub const fn new() -> Self {
        const { assert!(N >= 16, "a loader needs a buffer of at least 16 bytes") };
        Self {
            slot: Slot { start: 0, length: 0 },
            phase: Phase::Closed,
            result: Ok(()),
            fresh: true,
            sequence: 0,
            sum: 0,
            patience: trial::Patience::new(),
            inbox: Inbox::new(),
        }
    }

    /// Where the image lies that was last begun or started.
    pub fn slot(&self) -> Slot {
        self.slot
    }

    /// Whether the program was started on trial, and has neither faulted nor been confirmed.
    pub fn is_on_trial(&self) -> bool {
        self.phase == Phase::Trial
    }

    /// Whether the program is the stored one, and not a session's or one on trial.
    pub fn runs_stored(&self) -> bool {
        self.phase == Phase::Closed
    }

    /// Whether the program is a REPL's session.
    pub fn runs_session(&self) -> bool {
        self.phase == Phase::Session
    }

    /// The next byte of the program's input, which stays where it is.
    pub fn input(&self) -> Option<u8> {
        self.inbox.first_input()
    }
}

impl<const N: usize> Default for Loader<N> {
    #[inline(always)]
    fn default() -> Self {
        Self::new()
    }
}

impl<const N: usize> Input for Loader<N> {
    /// Long enough for a PC that keeps asking to stop the program first.
    const GRACE: u32 = 250;

    fn peek(&mut self, _chip: &mut impl Chip) -> Option<u8> {
        self.input()
    }

    fn advance(&mut self) {
        self.inbox.drop_input();
    }

    fn lost(&self) -> u16 {
        self.inbox.lost
    }
}

/// The loader's operations, which every [`Firmware`] has. Call them between steps. They wait for
/// the medium and the link, so unlike a step they can take many milliseconds.
pub trait Load<const N: usize>: Firmware<N> {
    /// Starts the stored program afresh, as a reset does. That ends any upload or trial.
    ///
    /// # Errors
    /// If there is none, or it is for another board.
    #[inline(always)]
    fn start_stored(&mut self) -> Result<(), Refusal> {
        changes::start_stored(self)
    }

    /// Takes what [`Firmware::receive`] has, answers a request if one is complete, and ends a trial
    /// that has failed. Says whether the link is quiet, so that the firmware may sleep.
    #[inline(always)]
    fn serve(&mut self) -> bool {
        trial::watch(self);
        requests::answer(self)
    }

    /// Takes bytes that the link has received, and answers the requests that they complete.
    /// [`Load::serve`] is still needed, for what depends on time.
    fn feed(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            let now = now(self) as u8;
            loader(self).inbox.push(byte, now);
            requests::answer(self);
        }
    }

    /// Replaces the program with an image that is all in memory, and starts it. It is checked and
    /// put on trial just as an upload is.
    ///
    /// # Errors
    /// An image that this firmware could not start changes nothing. After any other refusal, the
    /// stored program is started again if it had been stopped.
    fn install(&mut self, image: &[u8]) -> Result<(), Refusal> {
        let (vm, host) = self.vm_and_host();
        store::check(image, vm, host)?;
        self.begin_upload(image.len())?;
        let stored = self.write_upload(0, image).and_then(|()| self.finish_upload());
        // Where there are trials, a refusal has started the stored program already.
        let is_running = self.vm_and_host().0.state() == State::Running;
        stored.and(if is_running { Ok(()) } else { self.restart() })
    }

    /// Stops the program and makes room for an image of `length` bytes that arrives in pieces, by
    /// a protocol of the firmware's own.
    ///
    /// # Errors
    /// If it is too long or [`Firmware::permits`] says no. The program then runs on.
    #[inline(always)]
    fn begin_upload(&mut self, length: usize) -> Result<(), Refusal> {
        changes::begin(self, length)
    }

    /// Writes a piece of that image. On flash, `offset` must be a multiple of four.
    ///
    /// # Errors
    /// If no upload was begun, or as [`Store::append`].
    fn write_upload(&mut self, offset: usize, bytes: &[u8]) -> Result<(), Refusal> {
        trial::wait_afresh(self);
        let (loader, medium) = self.loader_and_medium();
        loader.phase.check_writable()?;
        medium.append(loader.slot, offset, bytes)
    }

    /// Checks that image, and makes it the one that [`Load::restart`] starts.
    ///
    /// # Errors
    /// If it is damaged, this firmware could not start it, or [`Firmware::permits`] says no.
    #[inline(always)]
    fn finish_upload(&mut self) -> Result<(), Refusal> {
        loader(self).phase.check_writable()?;
        changes::commit(self)
    }

    /// Starts the newest program afresh: the one to be tried if there is one, else the stored one.
    ///
    /// # Errors
    /// As [`Load::start_stored`].
    #[inline(always)]
    fn restart(&mut self) -> Result<(), Refusal> {
        if trial::is_pending(self) { trial::start(self) } else { self.start_stored() }
    }

    /// Makes the program that is on trial the stored one. It keeps running.
    ///
    /// # Errors
    /// [`Refusal::NotBegun`] if none is on trial or it has faulted, or as [`Store::commit`].
    fn confirm(&mut self) -> Result<(), Refusal> {
        trial::confirm(self)
    }

    /// Gives up the program that is on trial, and starts the stored one.
    ///
    /// # Errors
    /// [`Refusal::NotBegun`] if none is on trial, or as [`Load::start_stored`].
    fn revert(&mut self) -> Result<(), Refusal> {
        trial::revert(self)
    }
}

impl<F: Firmware<N>, const N: usize> Load<N> for F {}

#[inline(always)]
fn loader<const N: usize>(firmware: &mut impl Firmware<N>) -> &mut Loader<N> {
    firmware.loader_and_medium().0
}

#[inline(always)]
fn medium<F: Firmware<N>, const N: usize>(firmware: &mut F) -> &mut F::Medium {
    firmware.loader_and_medium().1
}

#[inline(always)]
fn vm<F: Firmware<N>, const N: usize>(firmware: &mut F) -> &mut VmOf<F, N> {
    firmware.vm_and_host().0
}

#[inline(always)]
fn now<const N: usize>(firmware: &mut impl Firmware<N>) -> u32 {
    firmware.vm_and_host().1.now()
}
