//! One request at a time over a serial port, sent again until it is answered.

use std::io;
use std::time::Duration;

use anyhow::{anyhow, bail};
use smidge_bytecode::message::frame::{self, REQUEST};
use smidge_bytecode::message::{BAUD, Request};

use super::Port;
use super::replies::Replies;

/// How long a reply may take before the request is sent again, besides the board's work on it.
const RETRY: Duration = Duration::from_millis(80);

/// Writing a byte of an AVR's EEPROM takes this long.
const BYTE_WRITE: Duration = Duration::from_micros(3400);

/// Opening the port resets an Arduino, which may then take 3 s to listen.
const PATIENCE: Duration = Duration::from_secs(5);

/// Erasing two sectors of an STM32F4 may take 4 s more.
const PATIENCE_FOR_ERASING: Duration = Duration::from_secs(10);

/// An Arduino's boot loader listens for a second after a reset, and a Mega's stays for as long as
/// bytes keep coming.
const BOOT_LOADER: Duration = Duration::from_millis(1100);

/// After this long, every other attempt is at another speed: the program may have changed it.
const SEARCH_AFTER: Duration = Duration::from_secs(1);
const SPEEDS: [u32; 8] = [9600, BAUD, 57_600, 19_200, 38_400, 230_400, 4800, 250_000];

/// The first byte of an identity, in every version of the protocol.
const IDENTITY: u8 = 2;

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

    /// Sends `request` until it is answered, and gives the reply's bytes.
    pub async fn ask(&mut self, request: &Request<'_>) -> anyhow::Result<Vec<u8>> {
        self.sequence = self.sequence.wrapping_add(1);
        let message = postcard::to_stdvec(request)?;
        let bytes: Vec<_> = frame::enclose(REQUEST, self.sequence, &message).collect();
        let (work, patience) = match request {
            Request::Write { bytes, .. } => (BYTE_WRITE * bytes.len().min(32) as u32, PATIENCE),
            Request::Begin { .. } => (Duration::ZERO, PATIENCE_FOR_ERASING),
            _ => (Duration::ZERO, PATIENCE),
        };
        // What follows the reply to a start is left in the port, for whoever reads it next.
        let at_once = if *request == Request::Start { 1 } else { 4096 };
        // Only waiting counts, so a busy PC that is held up does not blame the board.
        let (mut waited, home) = (Duration::ZERO, self.baud);
        for attempt in 0.. {
            if waited > SEARCH_AFTER {
                self.set_baud(if attempt % 2 == 0 {
                    home
                } else {
                    SPEEDS[attempt / 2 % SPEEDS.len()]
                })
                .await?;
            }
            self.send(&bytes).await?;
            let travel = Duration::from_secs(10) * (bytes.len() as u32 + 32) / self.baud;
            // Only 200 ms of silence make a board give up a false start of a frame.
            let keeps_silence = self.has_answered && attempt % 4 == 2;
            let work = if keeps_silence { work.max(RETRY * 3) } else { work };
            let waits_for_boot = self.port.is_wire() && !self.has_answered && attempt == 0;
            let wait = if waits_for_boot { BOOT_LOADER } else { RETRY + work + travel };
            if let Some(reply) = self.await_reply(self.port.now() + wait, at_once).await? {
                self.has_answered = true;
                return Ok(reply);
            }
            self.repeats += 1;
            waited += wait;
            if waited > patience {
                break;
            }
        }
        let name = self.port.name();
        if self.has_answered {
            bail!(
                "the board on {name} has stopped answering; check its cable and power, and try again"
            );
        }
        bail!(
            "nothing on {name} answers; check that this is the board's port and that it has \
             Smidge's firmware (`cargo xtask flash BOARD`), or try again while you reset it"
        )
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

    async fn await_reply(
        &mut self,
        deadline: Duration,
        at_once: usize,
    ) -> anyhow::Result<Option<Vec<u8>>> {
        let mut buffer = vec![0; at_once];
        while let Some(left) = deadline.checked_sub(self.port.now()).filter(|left| !left.is_zero())
        {
            let read = self.port.read(&mut buffer, left).await;
            let count = self.survive(read)?;
            self.replies.unsorted.extend(&buffer[..count]);
            while let Some(reply) = self.replies.take(self.sequence) {
                // The first request is `Identify`; any other reply to it is left from before.
                if self.has_answered || reply.first() == Some(&IDENTITY) {
                    return Ok(Some(reply));
                }
            }
        }
        Ok(None)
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
        let name = self.port.name();
        result.map_err(|_| {
            anyhow!("{name} was disconnected; check that the board is plugged in, and try again")
        })
    }
}
