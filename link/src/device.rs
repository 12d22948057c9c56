//! A board at the other end of a port, and all that its loader can be asked to do.

use std::fmt;
use std::ops::Range;
use std::time::Duration;

use anyhow::{Context as _, anyhow, bail, ensure};
use smidge_bytecode::message::{self, MOST_BYTES, Refusal, Reply, Request, Space, Status};
use smidge_bytecode::{Features, image};

use super::Port;
use super::line::{BOOT_WAIT, Line};

/// Flash is written in words of this many bytes.
const WORD: usize = 4;

/// On a bad line, writes shrink as far as this, so that most frames still get through.
const SMALLEST_CHUNK: usize = 16;

/// What a board says of itself.
#[derive(Clone, Debug, Default)]
pub struct Identity {
    /// Its name.
    pub name: String,
    /// The image format that it runs.
    pub format: u8,
    /// Bytes in the VM's word.
    pub word: usize,
    /// Bytes of arena.
    pub arena: usize,
    /// What it offers.
    pub features: Features,
    /// How many own registers it has.
    pub registers: u8,
    /// How many own SVCs it has.
    pub services: u8,
    /// The length of the longest image that it stores.
    pub limit: usize,
    /// The length of the longest image that fits beside the stored one.
    pub free: usize,
    /// The length of the stored image, or 0.
    pub stored: usize,
    chunk: usize,
}

/// The error when a board says no.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Refused(pub Refusal);

impl fmt::Display for Refused {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self.0 {
            Refusal::Unknown => "the board's firmware is too old for that; flash it again",
            Refusal::TooLarge => "the board has no room for that",
            Refusal::NotBegun => "the board was reset meanwhile; check its power, and try again",
            Refusal::NotStored => {
                "the board's storage did not keep what was written; it may be write-protected or \
                 worn out"
            }
            Refusal::Damaged => "the image arrived damaged; try again",
            Refusal::Forbidden => {
                "the board's firmware does not allow that; it may want a signature, which \
                 --append adds to an upload"
            }
            Refusal::NoProgram => "the board has no program; `smidge upload` stores one",
            Refusal::Incompatible => {
                "the board cannot start the image: it needs more memory for its globals, or was \
                 built for another board"
            }
            Refusal::ReadOnly => {
                "the board's program lies in its flash, where its loader cannot write; `smidge \
                 erase` or `smidge flash BOARD` brings back the stock firmware"
            }
            _ => "the board refused",
        })
    }
}

impl std::error::Error for Refused {}

/// A board at the other end of a port.
pub struct Device<P> {
    line: Line<P>,
    identity: Identity,
}

impl<P: Port> Device<P> {
    /// Asks the board on `port` what it is, without disturbing its program. The port is at `baud`,
    /// the speed that the board's programs are expected to have.
    pub async fn connect(port: P, baud: u32) -> anyhow::Result<Self> {
        let mut device = Self::new(port, baud);
        device.greet(BOOT_WAIT).await?;
        Ok(device)
    }

    /// Whatever is on `port`, which has not been asked anything yet.
    pub fn new(port: P, baud: u32) -> Self {
        Self { line: Line::new(port, baud), identity: Identity::default() }
    }

    /// The rest of [`Device::connect`]: is silent for `boot_wait`, and then asks.
    pub async fn greet(&mut self, boot_wait: Duration) -> anyhow::Result<()> {
        self.line.open(boot_wait).await?;
        self.identify().await.map(drop)
    }

    /// Asks the firmware that a boot loader has just started what it is.
    pub async fn identify_after_flashing(&mut self) -> anyhow::Result<&Identity> {
        self.line.reopen().await?;
        self.identify().await
    }

    /// Its port.
    pub fn port(&mut self) -> &mut P {
        &mut self.line.port
    }

    /// What it last said of itself.
    pub fn identity(&self) -> &Identity {
        &self.identity
    }

    /// Asks it again, which also clears [`Status::reset`].
    pub async fn identify(&mut self) -> anyhow::Result<&Identity> {
        let bytes = self.line.ask(&Request::Identify).await?;
        if let [_, protocol, ..] = bytes[..] {
            ensure!(
                protocol == message::VERSION,
                "the board speaks protocol version {protocol}, but this Smidge speaks {}; update \
                 the older of the two",
                message::VERSION
            );
        }
        let Reply::Identity(said) = decode(&bytes)? else { bail!(nonsense()) };
        ensure!(matches!(said.word, 2 | 4) && usize::from(said.chunk) >= WORD, nonsense());
        self.identity = Identity {
            name: said.name.replace(char::is_control, "?"),
            format: said.format,
            word: said.word.into(),
            arena: usize::from(said.arena) * usize::from(said.word),
            features: Features(said.features),
            registers: said.registers,
            services: said.services,
            limit: said.limit.into(),
            free: said.free.into(),
            stored: said.stored.into(),
            chunk: usize::from(said.chunk).min(MOST_BYTES) / WORD * WORD,
        };
        Ok(&self.identity)
    }

    /// Its parts, its slots for callbacks and its trial, unless its firmware is too old to say.
    pub async fn description(&mut self) -> anyhow::Result<Option<message::Description>> {
        match decode(&self.line.ask(&Request::Describe).await?) {
            Ok(Reply::Description(description)) => Ok(Some(description)),
            Ok(_) => bail!(nonsense()),
            Err(error) if error.downcast_ref() == Some(&Refused(Refusal::Unknown)) => Ok(None),
            Err(error) => Err(error),
        }
    }

    /// The fault that last ended the stored program, if the firmware remembers one.
    pub async fn last_fault(&mut self) -> anyhow::Result<Option<message::LastFault>> {
        match decode(&self.line.ask(&Request::Recall).await?) {
            Ok(Reply::LastFault(fault)) => Ok(Some(fault).filter(|fault| fault.code != 0)),
            Ok(_) => bail!(nonsense()),
            Err(error) if error.downcast_ref() == Some(&Refused(Refusal::Unknown)) => Ok(None),
            Err(error) => Err(error),
        }
    }

    /// How the program is doing. [`Device::take_output`] then has all that it had sent by now.
    pub async fn status(&mut self) -> anyhow::Result<Status> {
        let bytes = self.line.ask(&Request::Status).await?;
        if let Reply::Status(status) = decode(&bytes)? { Ok(status) } else { bail!(nonsense()) }
    }

    /// Takes what the program has sent, without the firmware's line about the fault in `status`.
    pub fn take_output(&mut self, status: &Status) -> Vec<u8> {
        let mut output = std::mem::take(&mut self.line.replies.output);
        let line = String::from_utf8_lossy(message::FAULT_LINE);
        let line = line.replacen('#', &status.code.to_string(), 1);
        let line = line.replacen('#', &status.address.to_string(), 1);
        if status.state == message::State::Faulted && output.ends_with(line.as_bytes()) {
            output.truncate(output.len() - line.len());
        }
        output
    }

    /// Sends input to the program. More than [`Status::room`] bytes may be lost.
    pub async fn send_input(&mut self, bytes: &[u8]) -> anyhow::Result<()> {
        self.line.send(bytes).await
    }

    /// Reads bytes of the image, the arena, the VM's registers or the tables.
    pub async fn read(&mut self, space: Space, range: Range<usize>) -> anyhow::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        for offset in range.clone().step_by(MOST_BYTES) {
            let count = (range.end - offset).min(MOST_BYTES) as u8;
            let offset = offset.try_into().context("the loader reads only the first 64 KB")?;
            match decode(&self.line.ask(&Request::Read { offset, space, count }).await?)? {
                Reply::Bytes(read) if read.len() == count.into() => bytes.extend(read),
                _ => bail!(nonsense()),
            }
        }
        Ok(bytes)
    }

    /// Stores `image` as the board's program, telling `progress` how many bytes have been written.
    pub async fn store(&mut self, image: &[u8], progress: impl FnMut(usize)) -> anyhow::Result<()> {
        let Identity { name, format, .. } = &self.identity;
        ensure!(
            *format == image::VERSION,
            "the image has format version {}, but {name} runs version {format}; update the older \
             of Smidge and its firmware",
            image::VERSION
        );
        self.begin(image.len()).await?;
        self.write_with_progress(0, image, progress).await?;
        if let Err(error) = self.act(&Request::Commit).await {
            if error.is::<Refused>() {
                // The upload has stopped the old program, if there still is one.
                _ = self.start().await;
            }
            return Err(error);
        }
        self.identity.stored = image.len();
        Ok(())
    }

    /// Stops the program and makes room for `length` bytes. Unless that is more than
    /// [`Identity::free`], the stored program stays.
    pub async fn begin(&mut self, length: usize) -> anyhow::Result<()> {
        let length = length.try_into().map_err(|_| Refused(Refusal::TooLarge))?;
        self.act(&Request::Begin { length }).await
    }

    /// Writes into that room, at a multiple of four, and only where nothing has been written yet.
    pub async fn write(&mut self, offset: usize, bytes: &[u8]) -> anyhow::Result<()> {
        self.write_with_progress(offset, bytes, |_| {}).await
    }

    async fn write_with_progress(
        &mut self,
        start: usize,
        bytes: &[u8],
        mut progress: impl FnMut(usize),
    ) -> anyhow::Result<()> {
        let (mut done, mut chunk) = (0, self.identity.chunk);
        while done < bytes.len() {
            let offset = (start + done).try_into().map_err(|_| Refused(Refusal::TooLarge))?;
            let (part, repeats) = (&bytes[done..bytes.len().min(done + chunk)], self.line.repeats);
            self.act(&Request::Write { offset, bytes: part }).await?;
            done += part.len();
            progress(done);
            let next = match self.line.repeats - repeats {
                0 => chunk + WORD,
                _ => (chunk / 2 / WORD * WORD).max(SMALLEST_CHUNK),
            };
            chunk = next.min(self.identity.chunk);
        }
        Ok(())
    }

    /// Runs what has been written without storing it: afresh if `address` is 0, and otherwise from
    /// there, with the heap and globals as they are.
    pub async fn run(&mut self, address: usize) -> anyhow::Result<()> {
        self.line.replies.output.clear();
        let address = address.try_into().map_err(|_| Refused(Refusal::TooLarge))?;
        self.act(&Request::Run { address }).await
    }

    /// Starts the stored program afresh. Earlier output is dropped.
    pub async fn start(&mut self) -> anyhow::Result<()> {
        self.line.replies.output.clear();
        self.act(&Request::Start).await?;
        self.line.expect_new_program().await
    }

    /// Stops the program, keeping its heap and globals.
    pub async fn stop(&mut self) -> anyhow::Result<()> {
        self.act(&Request::Stop).await
    }

    /// Stops the program and removes it. The settings stay.
    pub async fn erase(&mut self) -> anyhow::Result<()> {
        self.act(&Request::Erase).await
    }

    async fn act(&mut self, request: &Request<'_>) -> anyhow::Result<()> {
        let bytes = self.line.ask(request).await?;
        if decode(&bytes)? == Reply::Done { Ok(()) } else { bail!(nonsense()) }
    }
}

fn decode(bytes: &[u8]) -> anyhow::Result<Reply<'_>> {
    match postcard::from_bytes(bytes).map_err(|_| nonsense())? {
        Reply::Refused(refusal) => Err(Refused(refusal).into()),
        reply => Ok(reply),
    }
}

fn nonsense() -> anyhow::Error {
    anyhow!("the board's answer makes no sense; flash its firmware again")
}
