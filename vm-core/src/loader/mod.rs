//! The serial loader: answers a PC between steps, whatever the program is doing.
//!
//! Whatever changes the store or the VM's code stops the program first. A request that arrives
//! twice, because its reply was lost, is carried out once.

mod inbox;
mod outbox;

pub(crate) use inbox::{Heard, Inbox};
use outbox::Outbox;
pub(crate) use outbox::send;
use smidge_bytecode::image::{self, Damage};
use smidge_bytecode::message::wire::Sink;
use smidge_bytecode::message::{self, Identity, Refusal, Reply, Request, Space, State, Status};

use crate::hal::{Timers, Trouble};
use crate::stock::{Board, Stock};
use crate::store::{Medium, Slot, Store};
use crate::{Arena, Tables, Word};

/// What the loader remembers.
pub(crate) struct Loader {
    /// The image that was last begun or started.
    slot: Slot,
    phase: Phase,
    /// The number of the last request, and what came of it.
    sequence: u8,
    result: Result<(), Refusal>,
    /// Whether no request but a look has come since the reset.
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
        Self { slot, phase: Phase::Closed, sequence: 0, result: Ok(()), fresh: true }
    }
}

impl<B: Board, A: Arena<B::Word>, T: Tables, const N: usize> Stock<B, A, T, N> {
    /// Answers a request if one has come, and says whether the UART is quiet.
    #[inline(never)]
    pub(crate) fn serve(&mut self) -> bool {
        let now = self.host.chip.milliseconds() as u8;
        let (sequence, request) = match self.host.input.listen(&mut self.host.chip, now) {
            Heard::Nothing => return true,
            Heard::More => return false,
            Heard::Frame(sequence, message) => (sequence, Request::parse(message)),
        };
        let is_new = core::mem::replace(&mut self.loader.sequence, sequence) != sequence;
        let mut restarts = false;
        match request {
            Some(Request::Identify) => self.identify(),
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
                let mut outbox = Outbox::new(&mut self.host.chip, sequence);
                self.loader.result.map_or_else(Reply::Refused, |()| Reply::Done).write(&mut outbox);
                outbox.close();
            }
        }
        self.host.input.drop_frame();
        while restarts && self.host.chip.set_baud(message::BAUD) == Err(Trouble::NOT_YET) {}
        false
    }

    #[inline(always)]
    fn identify(&mut self) {
        self.loader.fresh = false;
        let (tables, medium) = (&self.host.tables, self.host.chip.medium());
        let program = medium.program();
        let identity = Identity {
            protocol: message::VERSION,
            format: image::VERSION,
            word: size_of::<B::Word>() as u8,
            chunk: const { N - message::WRITE_OVERHEAD }.min(message::MOST_BYTES) as u8 & !3,
            registers: (0..u8::MAX).map_while(|index| tables.register(index)).count() as u8,
            services: (0..u8::MAX).map_while(|index| tables.service(index)).count() as u8,
            features: B::FEATURES.0,
            arena: self.vm.inspect().arena().len().min(u16::MAX.into()) as u16,
            limit: medium.limit() as u16,
            free: medium.room_beside(program) as u16,
            stored: program.map_or(0, |slot| slot.length as u16),
            name: B::NAME,
        };
        let mut outbox = Outbox::new(&mut self.host.chip, self.loader.sequence);
        Reply::Identity(identity).write(&mut outbox);
        outbox.close();
    }

    #[inline(always)]
    fn report(&mut self) {
        let status = Status {
            state: self.state,
            code: self.code,
            room: self.host.input.room(),
            reset: self.loader.fresh,
            address: self.vm.inspect().registers().pc as u16,
        };
        let mut outbox = Outbox::new(&mut self.host.chip, self.loader.sequence);
        Reply::Status(status).write(&mut outbox);
        outbox.close();
    }

    #[inline(never)]
    fn read(&mut self, space: Space, mut offset: usize, count: u8) {
        let count = count.min(message::MOST_BYTES as u8);
        let mut outbox = Outbox::new(&mut self.host.chip, self.loader.sequence);
        outbox.open_bytes(count);
        let (inspector, tables) = (self.vm.inspect(), &self.host.tables);
        let snapshot = inspector.snapshot();
        let words = if space == Space::Arena { inspector.arena() } else { &snapshot };
        for _ in 0..count {
            let byte = match space {
                Space::Image => {
                    outbox.chip.medium().read(self.loader.slot.start.wrapping_add(offset))
                }
                Space::Arena | Space::Machine => byte_of(words, offset),
                Space::Tables => {
                    let [index, table, ..] = (offset / 2).to_le_bytes();
                    let shape =
                        if table == 0 { tables.register(index) } else { tables.service(index) };
                    shape.map_or(0, |shape| [shape.code, shape.id][offset % 2])
                }
            };
            outbox.put(byte);
            offset = offset.wrapping_add(1);
        }
        outbox.close();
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

/// The byte at `offset` of `words`, each low byte first.
#[inline(always)]
fn byte_of<W: Word>(words: &[W], offset: usize) -> u8 {
    let word = words.get(offset / size_of::<W>()).copied().unwrap_or_default();
    (word >> (offset % size_of::<W>() * 8)).low() as u8
}
