//! Following a board's program: taking its output, giving it input, and seeing how it ends.

use std::collections::VecDeque;
use std::time::Duration;

use anyhow::{Context as _, anyhow};
use smidge_bytecode::codec::read_count;
use smidge_bytecode::image::{CHECKED_FROM, LONGEST_HEADER};
use smidge_bytecode::message::{Refusal, Space, State, Status};
use smidge_compiler::board::Board;
use smidge_simulator::Program;

use crate::{Device, Port, Refused};

/// The pause between two looks at a quiet program. Each costs an Uno about a millisecond.
const PAUSE: Duration = Duration::from_millis(40);

/// The pause while bytes are moving.
const BUSY_PAUSE: Duration = Duration::from_millis(5);

/// What one look at a program has found.
pub struct Glance {
    /// What it has sent since the last look.
    pub output: Vec<u8>,
    /// How it is doing.
    pub status: Status,
}

/// The PC's side of a program's console. Its user takes turns to glance and to pause.
#[derive(Default)]
pub struct Monitor {
    unsent: VecDeque<u8>,
    is_busy: bool,
}

impl Monitor {
    /// Queues input for the program.
    pub fn feed(&mut self, bytes: &[u8]) {
        self.unsent.extend(bytes);
    }

    /// Whether some input still waits for room on the board.
    pub fn has_unsent(&self) -> bool {
        !self.unsent.is_empty()
    }

    /// Takes the program's output, and sends it as much input as it has room for.
    pub async fn glance(&mut self, device: &mut Device<impl Port>) -> anyhow::Result<Glance> {
        let status = device.status().await?;
        let output = device.take_output(&status);
        self.is_busy = !output.is_empty();
        if status.reset {
            device.identify().await?;
        } else if status.state == State::Running {
            let count = self.unsent.len().min(status.room.into());
            device.send_input(&self.unsent.drain(..count).collect::<Vec<_>>()).await?;
            self.is_busy |= count > 0;
        }
        Ok(Glance { output, status })
    }

    /// Waits until the next look is due.
    pub async fn pause(&self, device: &mut Device<impl Port>) {
        device.port().sleep(if self.is_busy { BUSY_PAUSE } else { PAUSE }).await;
    }
}

impl<P: Port> Device<P> {
    /// Reads the stored program back, or the one that is on trial in its place.
    pub async fn stored_program(&mut self) -> anyhow::Result<Program> {
        let mut length = self.identity().stored;
        if self.description().await?.is_some_and(|said| said.on_trial) {
            // An image's length is the count after its checksum.
            let mut header =
                self.read(Space::Image, CHECKED_FROM..LONGEST_HEADER).await?.into_iter();
            length = read_count(|| header.next().unwrap_or(0)).min(self.identity().limit);
        }
        Program::from_image(self.read(Space::Image, 0..length).await?).context("the stored program")
    }

    /// Why no program is running.
    pub async fn why_stopped(&mut self, board: &Board) -> anyhow::Error {
        if self.identity().stored == 0 {
            return Refused(Refusal::NoProgram).into();
        }
        match self.stored_program().await.and_then(|program| program.check_needs(board)) {
            Err(error) => error.context("the firmware refuses the stored program"),
            Ok(()) => anyhow!("the program is stopped; `smidge monitor --restart` starts it"),
        }
    }
}
