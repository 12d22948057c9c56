//! The command's own streams, clock and Ctrl-C, as the simulator's terminal.

use std::io::{self, IsTerminal, Read};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use smidge_simulator::{Console, Received, Source, Terminal};

use crate::{exit, interrupt, output};

struct Streams {
    /// Stdin is left alone until the program asks for input.
    stdin: Option<Receiver<Vec<u8>>>,
    is_typed: bool,
    opened: Instant,
}

/// A console that writes to stdout, and has its input from `source`.
pub fn console(source: Source) -> Console {
    let is_typed = io::stdin().is_terminal();
    Console::new(Streams { stdin: None, is_typed, opened: Instant::now() }, source)
}

impl Terminal for Streams {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        output::print(bytes)
    }

    fn note(&mut self, text: &str) {
        exit::note(text);
    }

    fn read(&mut self, patience: Duration) -> Received {
        match self.stdin.get_or_insert_with(read_stdin).recv_timeout(patience) {
            Ok(bytes) => Received::Bytes(bytes),
            Err(RecvTimeoutError::Disconnected) => Received::End,
            Err(RecvTimeoutError::Timeout) => Received::Nothing,
        }
    }

    fn is_typed(&self) -> bool {
        self.is_typed
    }

    fn now(&self) -> Duration {
        self.opened.elapsed()
    }

    fn sleep(&mut self, time: Duration) {
        std::thread::sleep(time);
    }

    fn take_interrupt(&mut self) -> bool {
        interrupt::take()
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
