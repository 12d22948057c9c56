//! The simulated UART's two ends. Nothing touches stdin until the program asks for input.

use std::collections::VecDeque;
use std::io::{self, IsTerminal, Read};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use crate::output;

/// Output is held back until there is this much, or for [`FLUSH_AFTER`].
const FLUSH_BYTES: usize = 1 << 14;
const FLUSH_AFTER: Duration = Duration::from_millis(10);

/// How long a file or a pipe gets to deliver before it counts as silent. Virtual time stands still
/// meanwhile, so input that was ready all along arrives at the same virtual time in every run.
const GRACE: Duration = Duration::from_millis(500);

/// Where the UART's input comes from.
#[derive(Debug, Default)]
enum Source {
    /// Stdin, which has not been read yet.
    Unopened,
    Open(Receiver<Vec<u8>>),
    /// A tool that asks its user when the program waits.
    Prompted,
    #[default]
    Ended,
}

/// The other end of the UART. The default has no input, and keeps the output.
#[derive(Debug, Default)]
pub struct Console {
    source: Source,
    received: VecDeque<u8>,
    /// The source has let [`GRACE`] pass, or a person types it.
    silent: bool,
    /// The program has found no input since [`Console::take_hunger`].
    hungry: bool,
    to_stdout: bool,
    sent: Vec<u8>,
    sent_since: Option<Instant>,
    /// The output so far does not end in a line feed.
    mid_line: bool,
}

impl Console {
    /// Stdin and stdout.
    pub(crate) fn standard() -> Self {
        Self { source: Source::Unopened, ..Self::stdout_only() }
    }

    /// Stdout, with no input but what [`Console::feed`] gives.
    pub(crate) fn stdout_only() -> Self {
        Self { to_stdout: true, ..Self::default() }
    }

    /// Stdout, for a tool that has stdin for itself. When the program waits for input the run ends
    /// with [`super::Ending::NeedsInput`], and can go on after [`Console::feed`] or [`Console::close`].
    pub(crate) fn prompted() -> Self {
        Self { source: Source::Prompted, ..Self::stdout_only() }
    }

    /// Ends the input.
    pub(crate) fn close(&mut self) {
        self.source = Source::Ended;
    }

    /// Queues input.
    pub fn feed(&mut self, bytes: &[u8]) {
        self.received.extend(bytes);
    }

    /// The output that has been kept.
    pub fn output(&self) -> &[u8] {
        &self.sent
    }

    /// Writes out what was held back.
    pub(crate) fn flush(&mut self) -> io::Result<()> {
        if self.to_stdout && !self.sent.is_empty() {
            self.sent_since = None;
            output::print(&self.sent)?;
            self.sent.clear();
        }
        Ok(())
    }

    /// Writes everything out, and ends the line if the output stopped in the middle of one.
    pub(crate) fn end_line(&mut self) -> io::Result<()> {
        if self.mid_line {
            self.send(b'\n');
        }
        self.flush()
    }

    pub(crate) fn send(&mut self, byte: u8) {
        self.sent.push(byte);
        self.mid_line = byte != b'\n';
    }

    pub(super) fn flush_if_due(&mut self) -> io::Result<()> {
        if !self.to_stdout || self.sent.is_empty() {
            return Ok(());
        }
        let waited = self.sent_since.get_or_insert_with(Instant::now).elapsed();
        if self.sent.len() >= FLUSH_BYTES || waited >= FLUSH_AFTER { self.flush() } else { Ok(()) }
    }

    /// The next byte, if one has come.
    pub(super) fn take(&mut self) -> Option<u8> {
        if let Source::Unopened = self.source {
            self.source = Source::Open(read_stdin());
            self.silent = io::stdin().is_terminal();
        }
        if self.received.is_empty() && !self.wait(if self.silent { Duration::ZERO } else { GRACE })
        {
            (self.silent, self.hungry) = (true, true);
        }
        self.received.pop_front()
    }

    pub(super) fn has_ended(&self) -> bool {
        self.received.is_empty() && matches!(self.source, Source::Ended)
    }

    /// Whether the program has asked in vain for input that may yet come from stdin.
    pub(super) fn take_hunger(&mut self) -> bool {
        std::mem::take(&mut self.hungry) && !matches!(self.source, Source::Ended)
    }

    pub(super) fn is_prompted(&self) -> bool {
        matches!(self.source, Source::Prompted)
    }

    /// Waits up to `time` for stdin to deliver or to end, and says whether it did.
    pub(super) fn wait(&mut self, time: Duration) -> bool {
        if !time.is_zero() && matches!(self.source, Source::Open(_)) {
            // Whoever is to answer must see the question. A failure recurs at the next flush.
            let _ = self.flush();
        }
        let Source::Open(chunks) = &self.source else { return false };
        match chunks.recv_timeout(time) {
            Ok(chunk) => self.feed(&chunk),
            Err(RecvTimeoutError::Disconnected) => self.source = Source::Ended,
            Err(RecvTimeoutError::Timeout) => return false,
        }
        true
    }
}

/// The pieces of stdin as they come, read on another thread. The channel closes at its end.
pub fn read_stdin() -> Receiver<Vec<u8>> {
    let (sender, receiver) = mpsc::sync_channel(4);
    std::thread::spawn(move || {
        let mut buffer = [0; 1 << 14];
        while let Ok(count @ 1..) = io::stdin().read(&mut buffer) {
            if sender.send(buffer[..count].to_vec()).is_err() {
                break;
            }
        }
    });
    receiver
}
