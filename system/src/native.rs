//! The PC's own files, environment and clock. Files that a program leaves open are flushed when
//! this is dropped, but only [`Platform::close_all`] tells if that fails.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, ErrorKind, Read, Write};
use std::time::{Duration, Instant, SystemTime};

use crate::{Handle, Platform};

enum Stream {
    Input(BufReader<File>),
    /// With its path.
    Output(BufWriter<File>, String),
}

pub struct Native {
    streams: HashMap<Handle, Stream>,
    opened: i64,
    started: Instant,
}

impl Native {
    pub fn new() -> Self {
        Self { streams: HashMap::new(), opened: 0, started: Instant::now() }
    }

    fn input(&mut self, handle: Handle) -> io::Result<&mut BufReader<File>> {
        match self.streams.get_mut(&handle) {
            Some(Stream::Input(input)) => Ok(input),
            _ => Err(io::Error::other("the file is not open for input")),
        }
    }

    fn output(&mut self, handle: Handle) -> io::Result<&mut BufWriter<File>> {
        match self.streams.get_mut(&handle) {
            Some(Stream::Output(output, _)) => Ok(output),
            _ => Err(io::Error::other("the file is not open for output")),
        }
    }
}

impl Platform for Native {
    fn open(&mut self, path: &str, output: bool) -> io::Result<Handle> {
        let file = if output { File::create(path)? } else { File::open(path)? };
        if file.metadata()?.is_dir() {
            return Err(ErrorKind::IsADirectory.into());
        }
        let stream = if output {
            Stream::Output(BufWriter::new(file), path.into())
        } else {
            Stream::Input(BufReader::new(file))
        };
        self.opened += 1;
        self.streams.insert(Handle(self.opened), stream);
        Ok(Handle(self.opened))
    }

    fn close(&mut self, handle: Handle) -> io::Result<()> {
        match self.streams.remove(&handle) {
            Some(Stream::Output(mut output, _)) => output.flush(),
            _ => Ok(()),
        }
    }

    fn close_all(&mut self) -> io::Result<()> {
        let mut outcome = Ok(());
        for (_, stream) in self.streams.drain() {
            if let Stream::Output(mut output, path) = stream
                && let Err(error) = output.flush()
            {
                let message = format!("cannot write {path}: {}", crate::describe(&error));
                outcome = Err(io::Error::new(error.kind(), message));
            }
        }
        outcome
    }

    fn read(&mut self, handle: Handle) -> io::Result<Option<u8>> {
        self.input(handle)?.bytes().next().transpose()
    }

    fn peek(&mut self, handle: Handle) -> io::Result<&[u8]> {
        self.input(handle)?.fill_buf()
    }

    fn skip(&mut self, handle: Handle, count: usize) {
        if let Ok(input) = self.input(handle) {
            input.consume(count);
        }
    }

    fn write_text(&mut self, handle: Handle, text: &str) -> io::Result<()> {
        self.output(handle)?.write_all(text.as_bytes())
    }

    fn write(&mut self, handle: Handle, byte: u8) -> io::Result<()> {
        self.output(handle)?.write_all(&[byte])
    }

    fn flush(&mut self, handle: Handle) -> io::Result<()> {
        self.output(handle)?.flush()
    }

    fn remove(&mut self, path: &str) -> io::Result<()> {
        std::fs::remove_file(path)
    }

    fn exists(&mut self, path: &str) -> io::Result<bool> {
        std::fs::exists(path)
    }

    fn write_error(&mut self, character: char) -> io::Result<()> {
        write!(io::stderr(), "{character}")
    }

    fn environment(&self) -> Vec<(String, String)> {
        let lossy = |text: std::ffi::OsString| text.to_string_lossy().into_owned();
        std::env::vars_os().map(|(name, value)| (lossy(name), lossy(value))).collect()
    }

    fn since_epoch(&self) -> Duration {
        SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default()
    }

    fn since_start(&self) -> Duration {
        self.started.elapsed()
    }
}
