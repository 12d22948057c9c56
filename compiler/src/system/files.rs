//! A program's open files. Those that it leaves open are flushed when the table is dropped.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, BufReader, BufWriter, ErrorKind, Read, Write};

/// An open file's number. None is used twice, so a stale one cannot reach another file.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Handle(pub i64);

enum Stream {
    Input(BufReader<File>),
    Output(BufWriter<File>),
}

#[derive(Default)]
pub struct Files {
    streams: HashMap<Handle, Stream>,
    opened: i64,
}

impl Files {
    pub fn open(&mut self, path: &str, output: bool) -> io::Result<Handle> {
        let file = if output { File::create(path)? } else { File::open(path)? };
        if file.metadata()?.is_dir() {
            return Err(ErrorKind::IsADirectory.into());
        }
        let stream = if output {
            Stream::Output(BufWriter::new(file))
        } else {
            Stream::Input(BufReader::new(file))
        };
        self.opened += 1;
        self.streams.insert(Handle(self.opened), stream);
        Ok(Handle(self.opened))
    }

    pub fn close(&mut self, handle: Handle) -> io::Result<()> {
        match self.streams.remove(&handle) {
            Some(Stream::Output(mut output)) => output.flush(),
            _ => Ok(()),
        }
    }

    /// The next byte, unless the file has ended.
    pub fn read(&mut self, handle: Handle) -> io::Result<Option<u8>> {
        match self.streams.get_mut(&handle) {
            Some(Stream::Input(input)) => input.bytes().next().transpose(),
            _ => Err(io::Error::other("the file is not open for input")),
        }
    }

    pub fn write(&mut self, handle: Handle, byte: u8) -> io::Result<()> {
        self.output(handle)?.write_all(&[byte])
    }

    pub fn flush(&mut self, handle: Handle) -> io::Result<()> {
        self.output(handle)?.flush()
    }

    fn output(&mut self, handle: Handle) -> io::Result<&mut BufWriter<File>> {
        match self.streams.get_mut(&handle) {
            Some(Stream::Output(output)) => Ok(output),
            _ => Err(io::Error::other("the file is not open for output")),
        }
    }
}

/// The system's words for `error`, without its number.
pub fn describe(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().to_owned()
}
