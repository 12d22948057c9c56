//! What lies beneath the system: a PC, or nothing at all.

use std::io;
use std::time::Duration;

/// An open file's number. None is used twice, so a stale one cannot reach another file.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Handle(pub i64);

/// Files, an environment and a clock. By default there are none.
pub trait Platform {
    /// Opens a file for input, or creates it for output.
    fn open(&mut self, _path: &str, _output: bool) -> io::Result<Handle> {
        Err(no_files())
    }

    /// Closes a file, if it is open.
    fn close(&mut self, _handle: Handle) -> io::Result<()> {
        Ok(())
    }

    /// The next byte, unless the file has ended.
    fn read(&mut self, _handle: Handle) -> io::Result<Option<u8>> {
        Err(no_files())
    }

    /// Some of the next bytes, which stay unread. There are none if the file has ended.
    fn peek(&mut self, _handle: Handle) -> io::Result<&[u8]> {
        Ok(&[])
    }

    /// Takes `count` of those.
    fn skip(&mut self, _handle: Handle, _count: usize) {}

    /// Adds text to a file.
    fn write_text(&mut self, handle: Handle, text: &str) -> io::Result<()> {
        text.bytes().try_for_each(|byte| self.write(handle, byte))
    }

    /// Adds a byte to a file.
    fn write(&mut self, _handle: Handle, _byte: u8) -> io::Result<()> {
        Err(no_files())
    }

    /// Writes out what was held back.
    fn flush(&mut self, _handle: Handle) -> io::Result<()> {
        Err(no_files())
    }

    /// Closes the files that are still open. An error names a file whose data was lost.
    fn close_all(&mut self) -> io::Result<()> {
        Ok(())
    }

    /// Deletes a file.
    fn remove(&mut self, _path: &str) -> io::Result<()> {
        Err(no_files())
    }

    /// Whether there is such a file.
    fn exists(&mut self, _path: &str) -> io::Result<bool> {
        Ok(false)
    }

    /// Writes to the program's error port.
    fn write_error(&mut self, _character: char) -> io::Result<()> {
        Ok(())
    }

    /// The names and values of the environment variables.
    fn environment(&self) -> Vec<(String, String)> {
        Vec::new()
    }

    /// The time since 1970 began.
    fn since_epoch(&self) -> Duration {
        Duration::ZERO
    }

    /// The time since the program began.
    fn since_start(&self) -> Duration {
        Duration::ZERO
    }
}

fn no_files() -> io::Error {
    io::Error::other("there are no files here")
}

/// A platform that has nothing.
pub struct Bare;

impl Platform for Bare {}

/// The platform of this process: the PC, or in WebAssembly a bare one.
pub fn local() -> Box<dyn Platform> {
    #[cfg(not(target_family = "wasm"))]
    return Box::new(crate::native::Native::new());
    #[cfg(target_family = "wasm")]
    Box::new(Bare)
}
