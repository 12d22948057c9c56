//! A serial port of the PC as the link's port. Each method waits until it is done.

use std::io::{self, ErrorKind};
use std::time::{Duration, Instant, SystemTime};

use serialport::SerialPort;

/// An open port.
pub struct Serial {
    name: String,
    port: Box<dyn SerialPort>,
    is_wire: bool,
    /// When it was opened, by the steady clock and by the calendar.
    opened: (Instant, Duration),
}

impl Serial {
    pub fn new(name: String, mut port: Box<dyn SerialPort>) -> Self {
        let opened = (Instant::now(), SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default());
        Self { name, is_wire: port.read_clear_to_send().is_ok(), port, opened }
    }
}

impl smidge_link::Port for Serial {
    fn name(&self) -> &str {
        &self.name
    }

    fn is_wire(&self) -> bool {
        self.is_wire
    }

    async fn read(&mut self, buffer: &mut [u8], timeout: Duration) -> io::Result<usize> {
        self.port.set_timeout(timeout)?;
        match self.port.read(buffer) {
            Ok(0) => Err(ErrorKind::UnexpectedEof.into()),
            read => unless_timed_out(read),
        }
    }

    async fn write(&mut self, bytes: &[u8], timeout: Duration) -> io::Result<()> {
        self.port.set_timeout(timeout)?;
        unless_timed_out(self.port.write_all(bytes))
    }

    async fn set_baud(&mut self, baud: u32) -> io::Result<()> {
        unless_timed_out(self.port.set_baud_rate(baud).map_err(io::Error::from))
    }

    async fn set_dtr(&mut self, asserted: bool) -> io::Result<()> {
        if self.is_wire { Ok(self.port.write_data_terminal_ready(asserted)?) } else { Ok(()) }
    }

    fn now(&self) -> Duration {
        self.opened.1 + self.opened.0.elapsed()
    }

    async fn sleep(&mut self, time: Duration) {
        std::thread::sleep(time);
    }
}

fn unless_timed_out<T: Default>(result: io::Result<T>) -> io::Result<T> {
    result.or_else(|error| match error.kind() {
        ErrorKind::TimedOut | ErrorKind::Interrupted | ErrorKind::WouldBlock => Ok(T::default()),
        _ => Err(error),
    })
}
