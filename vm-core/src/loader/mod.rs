//! The serial loader: answers a PC between steps, whatever the program is doing.
//!
//! Whatever changes the store or the VM's code stops the program first. A request that arrives
//! twice, because its reply was lost, is carried out once.

mod inbox;
mod looks;
mod outbox;

pub(crate) use inbox::{Heard, Inbox};
pub(crate) use outbox::send;
use smidge_bytecode::image::Damage;
use smidge_bytecode::message::{self, Refusal, Reply, Request, State};

use crate::hal::{Timers, Trouble};
use crate::stock::{Board, Stock};
use crate::store::{Medium, Slot, Store};
use crate::{Arena, Tables};

/// What the loader remembers.
pub(crate) struct Loader {
    /// The image that was last begun or started.
    slot: Slot,
    phase: Phase,
    /// What came of the last request.
    result: Result<(), Refusal>,
    /// Whether no request but `Status` and `Read` has come since the reset.
    fresh: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    /// The slot is committed, or holds nothing.
    Closed,
    /// The slot may be written.
    Begun,
    /// The slot may be written, and the VM's heap and globals are those of its image.
    Session,
}

impl Loader {
    pub const fn new() -> Self {
        let slot = Slot { start: 0, length: 0 };
        Self { slot, phase: Phase::Closed, result: Ok(()), fresh: true }
    }
}

impl<B: Board, A: Arena<B::Word>, T: Tables, const N: usize> Stock<B, A, T, N> {
    /// Answers a request if one has come, and says whether the UART is quiet.
    #[inline(never)]
    pub(crate) fn serve(&mut self) -> bool {
        let now = self.host.chip.milliseconds() as u8;
        let (is_new, request) = match self.host.input.listen(&mut self.host.chip, now) {
            Heard::Nothing => return true,
            Heard::More => return false,
            Heard::Frame { is_new, message } => (is_new, Request::parse(message)),
        };
        let mut restarts = false;
        match request {
            Some(Request::Identify) => {
                self.loader.fresh = false;
                self.identify();
            }
            Some(Request::Status) => self.report(),
            Some(Request::Read { offset, space, count }) => self.read(space, offset.into(), count),
            action => {
                if core::mem::take(&mut self.loader.fresh) || is_new {
                    let Loader { slot, phase, .. } = self.loader;
                    restarts = matches!(action, Some(Request::Start));
                    self.loader.result = match action {
                        Some(Request::Write { .. } | Request::Commit | Request::Run { .. })
                            if phase == Phase::Closed =>
                        {
                            Err(Refusal::NotBegun)
                        }
                        Some(Request::Write { offset, bytes }) => {
                            self.host.chip.medium().append(slot, offset.into(), bytes)
                        }
                        Some(Request::Stop) => {
                            self.stop();
                            Ok(())
                        }
                        Some(Request::Start) => self.start_stored(),
                        Some(Request::Erase) => self.erase(),
                        Some(Request::Begin { length }) => self.begin(length.into()),
                        Some(Request::Commit) => self.commit(),
                        Some(Request::Run { address }) => self.run_session(address.into()),
                        _ => Err(Refusal::Unknown),
                    };
                }
                self.loader
                    .result
                    .map_or_else(Reply::Refused, |()| Reply::Done)
                    .write(&mut self.host);
            }
        }
        self.host.close_reply();
        self.host.input.drop_frame();
        while restarts && self.host.chip.set_baud(message::BAUD) == Err(Trouble::NOT_YET) {}
        false
    }

    #[inline(never)]
    pub(crate) fn stop(&mut self) {
        self.vm.stop();
        self.state = State::Stopped;
    }

    /// Stops the program and whatever it left running, such as a motor on a PWM pin.
    #[inline(never)]
    fn close(&mut self) {
        self.stop();
        self.loader.phase = Phase::Closed;
        self.host.timers = Timers::default();
        self.host.chip.release();
    }

    /// Starts the stored program afresh, as a reset does.
    ///
    /// # Errors
    /// If there is none, or it is for another board.
    #[inline(never)]
    pub fn start_stored(&mut self) -> Result<(), Refusal> {
        self.close();
        self.loader.slot = self.host.chip.medium().program().ok_or(Refusal::NoProgram)?;
        self.start()
    }

    #[inline(never)]
    fn start(&mut self) -> Result<(), Refusal> {
        self.stop();
        *self.vm.code_mut() = self.host.chip.code(self.loader.slot);
        self.vm.start(&self.host).map_err(|refusal| match refusal {
            crate::Refusal::Damaged(Damage::Checksum | Damage::Truncated) => Refusal::Damaged,
            _ => Refusal::Incompatible,
        })?;
        self.host.input.clear();
        self.state = State::Running;
        Ok(())
    }

    #[inline(always)]
    fn erase(&mut self) -> Result<(), Refusal> {
        if !B::Medium::WRITABLE {
            return Err(Refusal::ReadOnly);
        }
        self.close();
        self.host.chip.medium().erase()
    }

    #[inline(always)]
    fn begin(&mut self, length: usize) -> Result<(), Refusal> {
        self.loader.slot = self.host.chip.medium().begin(length)?;
        self.close();
        self.loader.phase = Phase::Begun;
        Ok(())
    }

    /// An image that could not start never replaces one that can.
    #[inline(always)]
    fn commit(&mut self) -> Result<(), Refusal> {
        self.loader.phase = Phase::Closed;
        self.start()?;
        self.stop();
        self.host.chip.medium().commit(self.loader.slot)
    }

    #[inline(always)]
    fn run_session(&mut self, address: usize) -> Result<(), Refusal> {
        if address == 0 {
            self.loader.phase = Phase::Begun;
            self.start()?;
            self.loader.phase = Phase::Session;
        } else if self.loader.phase == Phase::Session && self.vm.inspect().registers().floor == 0 {
            self.vm.continue_at(address, self.loader.slot.length);
            self.state = State::Running;
        } else {
            return Err(Refusal::NotBegun);
        }
        Ok(())
    }
}
