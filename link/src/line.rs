//! One request at a time over a serial port, sent again until it is answered.
//!
//! Opening the port resets an Arduino, whose boot loader then listens for about a second. Any byte
//! keeps the Mega's listening for nine seconds more. So the line is silent at first, and a request
//! that gets no answer goes through rounds of these stages:
//!
//! 1. It is repeated at the speed that the board last had.
//! 2. Every other repeat is at another speed, since the program may have changed it.
//! 3. The board is reset and its boot loader dismissed. The request then arrives in the 250 ms
//!    during which no program can deafen the UART.
//! 4. The line is silent again, for a boot loader that someone has started by hand.

use std::fmt;
use std::io;
use std::time::Duration;

use anyhow::bail;
use smidge_bytecode::message::frame::{self, REQUEST};
use smidge_bytecode::message::{BAUD, Request, Space};

use crate::port::disconnected;
use crate::replies::Replies;
use crate::{Port, boot};

/// How long to be silent after opening a port, so that any boot loader gives up. Optiboot takes
/// longest, at 1.45 s.
pub const BOOT_WAIT: Duration = Duration::from_millis(1600);

/// How long to be silent between rounds, which is enough for the Mega's. Much longer, and the
/// firmware's first 250 ms could pass unused.
const PAUSE: Duration = Duration::from_millis(900);

/// The extra silence when the port is not at the firmware's first speed. It lets the program change
/// to that speed.
const SPEED_WAIT: Duration = Duration::from_millis(250);

/// How long a reply may take before the request is sent again, besides the board's work on it.
const RETRY: Duration = Duration::from_millis(80);

/// Writing a byte of an AVR's EEPROM takes this long.
const BYTE_WRITE: Duration = Duration::from_micros(3400);

/// How long a request is repeated at one speed.
const STAGE: Duration = Duration::from_secs(1);

/// The time between requests after a reset. One of them must arrive in the firmware's first 250 ms.
/// The others go to a boot loader, and an emulator would keep too many of them for the next one.
const AFTER_RESET: Duration = Duration::from_millis(190);

const ROUNDS: usize = 2;

/// Erasing two sectors of an STM32F4 may take 4 s, which calls for one more.
const ROUNDS_FOR_ERASING: usize = 3;

const SPEEDS: [u32; 8] = [9600, BAUD, 57_600, 19_200, 38_400, 230_400, 4800, 250_000];

/// The first byte of an identity, in every version of the protocol.
const IDENTITY: u8 = 2;

/// Optiboot erases a page if the first byte that it hears after a reset is this one.
const ERASES: u8 = b'd';

/// The error when nothing on the port with this name has ever answered.
#[derive(Debug)]
pub struct Silent(String);

impl fmt::Display for Silent {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(
            out,
            "nothing on {} answers; check that this is the board's port and that it has Smidge's \
             firmware (`smidge flash BOARD`), or try again while you reset it",
            self.0
        )
    }
}

impl std::error::Error for Silent {}

/// An open port.
pub struct Line<P> {
    pub port: P,
    chosen_baud: u32,
    baud: u32,
    sequence: u8,
    has_answered: bool,
    /// What has been received.
    pub replies: Replies,
    /// How many requests had to be sent again.
    pub repeats: usize,
}

/// A request on its way.
struct Question {
    bytes: Vec<u8>,
    /// How long the board needs to carry it out.
    work: Duration,
    /// The most bytes to take from the port at once.
    at_once: usize,
    /// How often it has been sent.
    attempts: usize,
}

type Answer = anyhow::Result<Option<Vec<u8>>>;

impl<P: Port> Line<P> {
    /// A line over `port`, which has been opened at `baud`.
    pub fn new(port: P, baud: u32) -> Self {
        Self {
            // Replies to the last command that had the port may still be on their way.
            sequence: (port.now().as_micros() % 251) as u8,
            port,
            chosen_baud: baud,
            baud,
            has_answered: false,
            replies: Replies::default(),
            repeats: 0,
        }
    }

    /// Asserts DTR, since opening the port on Windows does not, and waits for a boot loader to give up.
    pub async fn open(&mut self, wait: Duration) -> anyhow::Result<()> {
        let asserted = self.port.set_dtr(true).await;
        self.survive(asserted)?;
        let is_other_speed = self.baud != BAUD && !wait.is_zero();
        self.keep_silent(if is_other_speed { wait + SPEED_WAIT } else { wait }).await
    }

    /// Starts afresh with a firmware that a boot loader has just been told to start.
    pub async fn reopen(&mut self) -> anyhow::Result<()> {
        self.port.sleep(RETRY).await;
        (self.baud, self.has_answered, self.replies) = (0, false, Replies::default());
        self.set_baud(BAUD).await
    }

    /// Sends `request` until it is answered, and gives the reply's bytes.
    pub async fn ask(&mut self, request: &Request<'_>) -> anyhow::Result<Vec<u8>> {
        let mut question = self.question(request)?;
        let is_begin = matches!(request, Request::Begin { .. });
        for round in 0..if is_begin { ROUNDS_FOR_ERASING } else { ROUNDS } {
            if round > 0 {
                self.keep_silent(PAUSE).await?;
            }
            if let Some(reply) = self.round(&mut question, survives_reset(request)).await? {
                self.has_answered = true;
                return Ok(reply);
            }
        }
        let name = self.port.name();
        if !self.has_answered {
            bail!(Silent(name.into()));
        }
        bail!("the board on {name} has stopped answering; check its cable and power, and try again")
    }

    fn question(&mut self, request: &Request<'_>) -> anyhow::Result<Question> {
        let message = postcard::to_stdvec(request)?;
        let bytes = loop {
            self.sequence = self.sequence.wrapping_add(1);
            let bytes: Vec<_> = frame::enclose(REQUEST, self.sequence, &message).collect();
            // Someone may press the reset button in the middle of the first request.
            if *request != Request::Identify || !bytes.contains(&ERASES) {
                break bytes;
            }
        };
        let written = if let Request::Write { bytes, .. } = request { bytes.len() } else { 0 };
        // What follows the reply to a start is left in the port, for whoever reads it next.
        let at_once = if *request == Request::Start { 1 } else { 4096 };
        Ok(Question { bytes, work: BYTE_WRITE * written.min(32) as u32, at_once, attempts: 0 })
    }

    async fn round(&mut self, question: &mut Question, may_reset: bool) -> Answer {
        let home = self.baud;
        if let reply @ Some(_) = self.repeat(question, home).await? {
            return Ok(reply);
        }
        for baud in SPEEDS.into_iter().filter(|&other| other != home).flat_map(|it| [it, home]) {
            if let reply @ Some(_) = self.attempt(question, baud).await? {
                return Ok(reply);
            }
        }
        if !may_reset {
            return Ok(None);
        }
        let [farewell, answer] = boot::farewell();
        self.set_baud(BAUD).await?;
        let reset = self.port.reset().await;
        self.survive(reset)?;
        self.port.sleep(boot::START).await;
        self.send(&farewell).await?;
        let mut reply = None;
        for _ in 0..BOOT_WAIT.div_duration_f32(AFTER_RESET) as usize {
            self.send(&question.bytes).await?;
            reply = self.await_reply(AFTER_RESET, question.at_once).await?;
            if reply.is_some() {
                break;
            }
        }
        // Only what follows the boot loader's answer is this run's output.
        let output = &mut self.replies.output;
        if let Some(at) = output.windows(answer.len()).rposition(|bytes| bytes == answer) {
            output.drain(..at + answer.len());
        }
        if reply.is_none() {
            self.set_baud(home).await?;
        }
        Ok(reply)
    }

    /// Sends the question at one speed for a stage. Only waiting counts, so a busy PC that is held
    /// up does not blame the board.
    async fn repeat(&mut self, question: &mut Question, baud: u32) -> Answer {
        for _ in 0..STAGE.div_duration_f32(RETRY + question.work) as usize {
            if let reply @ Some(_) = self.attempt(question, baud).await? {
                return Ok(reply);
            }
        }
        Ok(None)
    }

    async fn attempt(&mut self, question: &mut Question, baud: u32) -> Answer {
        self.set_baud(baud).await?;
        self.send(&question.bytes).await?;
        question.attempts += 1;
        let travel = Duration::from_secs(10) * (question.bytes.len() as u32 + 32) / baud;
        // Only 200 ms of silence make a board give up a false start of a frame.
        let keeps_silence = self.has_answered && question.attempts % 4 == 3;
        let work = if keeps_silence { question.work.max(RETRY * 3) } else { question.work };
        self.await_reply(RETRY + work + travel, question.at_once).await
    }

    async fn await_reply(&mut self, time: Duration, at_once: usize) -> Answer {
        let deadline = self.port.now() + time;
        while self.port.now() < deadline {
            self.listen(deadline, at_once).await?;
            while let Some(reply) = self.replies.take(self.sequence) {
                // The first request is `Identify`; any other reply to it is left from before.
                if self.has_answered || reply.first() == Some(&IDENTITY) {
                    return Ok(Some(reply));
                }
            }
        }
        self.repeats += 1;
        Ok(None)
    }

    /// Sends nothing for some `time`, or until the firmware is heard: no boot loader speaks first.
    async fn keep_silent(&mut self, time: Duration) -> anyhow::Result<()> {
        let start = self.port.now();
        while self.port.now() < start + time {
            let count = self.listen(start + time, 4096).await?;
            // The first bytes may be from before the reset.
            if count > 0 && self.baud == BAUD && self.port.now() > start + 2 * boot::START {
                break;
            }
        }
        Ok(())
    }

    /// Takes up to `most` bytes from the port, and says how many came.
    async fn listen(&mut self, deadline: Duration, most: usize) -> anyhow::Result<usize> {
        let mut buffer = vec![0; most];
        let read = self.port.read(&mut buffer, deadline.saturating_sub(self.port.now())).await;
        let count = self.survive(read)?;
        self.replies.unsorted.extend(&buffer[..count]);
        Ok(count)
    }

    /// Sends bytes as they are. Those that find no room are lost, as on a bad wire.
    pub async fn send(&mut self, bytes: &[u8]) -> anyhow::Result<()> {
        let sent = self.port.write(bytes, RETRY).await;
        self.survive(sent)
    }

    /// Goes to the speed that a program has when it starts, or that the user says it sets.
    pub async fn expect_new_program(&mut self) -> anyhow::Result<()> {
        self.set_baud(self.chosen_baud).await
    }

    async fn set_baud(&mut self, baud: u32) -> anyhow::Result<()> {
        if std::mem::replace(&mut self.baud, baud) != baud {
            if self.port.is_wire() {
                // What came at the wrong speed is noise.
                self.replies = Replies::default();
            }
            let changed = self.port.set_baud(baud).await;
            self.survive(changed)?;
        }
        Ok(())
    }

    /// Any error means that the port has gone.
    fn survive<T>(&self, result: io::Result<T>) -> anyhow::Result<T> {
        result.map_err(|_| disconnected(&self.port))
    }
}

/// Whether `request` means the same to a board that has just been reset.
fn survives_reset(request: &Request) -> bool {
    !matches!(
        request,
        Request::Status
            | Request::Read { space: Space::Image | Space::Arena | Space::Machine, .. }
            | Request::Write { .. }
            | Request::Commit
            | Request::Run { .. }
    )
}
