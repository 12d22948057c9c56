//! The simulated UART's two ends. Nothing reads the terminal until the program asks for input.

use std::collections::VecDeque;
use std::io;
use std::time::Duration;

use crate::{Received, Terminal};

/// Output is held back until there is this much, or for [`FLUSH_AFTER`].
const FLUSH_BYTES: usize = 1 << 14;
const FLUSH_AFTER: Duration = Duration::from_millis(10);

/// How long a file or a pipe gets to deliver before it counts as silent. Virtual time stands still
/// meanwhile, so input that was ready all along arrives at the same virtual time in every run.
const GRACE: Duration = Duration::from_millis(500);

/// Where the UART's input comes from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Source {
    /// The terminal.
    Terminal,
    /// A tool that asks its user. When the program waits for input the run ends with
    /// [`crate::Ending::NeedsInput`], and can go on after [`Console::feed`] or [`Console::close`].
    Prompted,
    /// Nothing but what [`Console::feed`] gives.
    #[default]
    Ended,
}

/// The other end of the UART. The default has no terminal and no input, and keeps the output.
#[derive(Default)]
pub struct Console {
    terminal: Option<Box<dyn Terminal>>,
    source: Source,
    received: VecDeque<u8>,
    /// The source has let [`GRACE`] pass, or a person types it.
    silent: bool,
    /// The program has found no input since [`Console::take_hunger`].
    hungry: bool,
    /// Output goes to the terminal, and is not kept.
    passes_on: bool,
    sent: Vec<u8>,
    sent_since: Option<Duration>,
    /// The output so far does not end in a line feed.
    mid_line: bool,
}

impl Console {
    /// A console that writes to `terminal`, and has its input from `source`.
    pub fn new(terminal: impl Terminal + 'static, source: Source) -> Self {
        let silent = terminal.is_typed();
        Self {
            terminal: Some(Box::new(terminal)),
            source,
            silent,
            passes_on: true,
            ..Self::default()
        }
    }

    /// The same console, but keeping the output for [`Console::output`].
    pub fn keeping_output(self) -> Self {
        Self { passes_on: false, ..self }
    }

    /// Ends the input.
    pub fn close(&mut self) {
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
    pub fn flush(&mut self) -> io::Result<()> {
        if let Some(terminal) = &mut self.terminal
            && self.passes_on
            && !self.sent.is_empty()
        {
            self.sent_since = None;
            terminal.write(&self.sent)?;
            self.sent.clear();
        }
        Ok(())
    }

    /// Writes everything out, and ends the line if the output stopped in the middle of one.
    pub fn end_line(&mut self) -> io::Result<()> {
        if self.mid_line {
            self.send(b'\n');
        }
        self.flush()
    }

    /// Shows a line of the simulator's own on the terminal, after the output so far.
    pub fn note(&mut self, text: &str) {
        // A failure recurs at the next flush.
        let _ = self.flush();
        self.terminal.iter_mut().for_each(|terminal| terminal.note(text));
    }

    pub(super) fn real_time(&self) -> Option<Duration> {
        self.terminal.as_ref().map(|terminal| terminal.now())
    }

    /// Writes everything out, and lets real time pass.
    pub(super) fn pause(&mut self, time: Duration) -> io::Result<()> {
        self.flush()?;
        self.terminal.iter_mut().for_each(|terminal| terminal.sleep(time));
        Ok(())
    }

    pub(super) fn is_interrupted(&mut self) -> bool {
        self.terminal.as_mut().is_some_and(|terminal| terminal.take_interrupt())
    }

    pub(super) fn is_typed(&self) -> bool {
        self.terminal.as_ref().is_some_and(|terminal| terminal.is_typed())
    }

    /// Adds a byte to the output.
    pub fn send(&mut self, byte: u8) {
        self.sent.push(byte);
        self.mid_line = byte != b'\n';
    }

    pub(super) fn flush_if_due(&mut self) -> io::Result<()> {
        if !self.passes_on || self.sent.is_empty() {
            return Ok(());
        }
        let now = self.real_time().unwrap_or_default();
        let waited = now.saturating_sub(*self.sent_since.get_or_insert(now));
        if self.sent.len() >= FLUSH_BYTES || waited >= FLUSH_AFTER { self.flush() } else { Ok(()) }
    }

    /// The next byte, if one has come.
    pub(super) fn take(&mut self) -> Option<u8> {
        if self.received.is_empty() && !self.wait(if self.silent { Duration::ZERO } else { GRACE })
        {
            (self.silent, self.hungry) = (true, true);
        }
        self.received.pop_front()
    }

    pub(super) fn has_ended(&self) -> bool {
        self.received.is_empty() && matches!(self.source, Source::Ended)
    }

    /// Whether the program has asked in vain for input that may yet come from the terminal.
    pub(super) fn take_hunger(&mut self) -> bool {
        std::mem::take(&mut self.hungry) && !matches!(self.source, Source::Ended)
    }

    pub(super) fn is_prompted(&self) -> bool {
        matches!(self.source, Source::Prompted)
    }

    /// Waits up to `time` for the terminal to deliver or to end, and says whether it did.
    pub(super) fn wait(&mut self, time: Duration) -> bool {
        if !time.is_zero() && self.source == Source::Terminal {
            // Whoever is to answer must see the question. A failure recurs at the next flush.
            let _ = self.flush();
        }
        let terminal = self.terminal.as_mut().filter(|_| self.source == Source::Terminal);
        match terminal.map_or(Received::Nothing, |terminal| terminal.read(time)) {
            Received::Bytes(bytes) => self.feed(&bytes),
            Received::End => self.source = Source::Ended,
            Received::Nothing => return false,
        }
        true
    }
}
