//! A serial port of the PC as the link's port. Each method waits until it is done.

use std::io::{self, ErrorKind};
use std::time::{Duration, Instant, SystemTime};

use serialport::SerialPort;

/// How long DTR is released for a reset, or a pty is closed.
const RELEASE: Duration = Duration::from_millis(100);

/// An open port.
pub struct Serial {
    name: String,
    /// It is missing only if it could not be opened again.
    port: Option<Box<dyn SerialPort>>,
    is_wire: bool,
    /// When it was opened, by the steady clock and by the calendar.
    opened: (Instant, Duration),
}

impl Serial {
    pub fn open(name: &str, baud: u32) -> serialport::Result<Self> {
        let mut port = serialport::new(name, baud).open()?;
        let opened = (Instant::now(), SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default());
        let is_wire = port.read_clear_to_send().is_ok();
        Ok(Self { name: name.into(), is_wire, port: Some(port), opened })
    }

    fn port(&mut self) -> io::Result<&mut Box<dyn SerialPort>> {
        self.port.as_mut().ok_or(ErrorKind::NotConnected.into())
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
        self.port()?.set_timeout(timeout)?;
        match self.port()?.read(buffer) {
            Ok(0) => Err(ErrorKind::UnexpectedEof.into()),
            read => unless_timed_out(read),
        }
    }

    async fn write(&mut self, bytes: &[u8], timeout: Duration) -> io::Result<()> {
        self.port()?.set_timeout(timeout)?;
        unless_timed_out(self.port()?.write_all(bytes))
    }

    async fn set_baud(&mut self, baud: u32) -> io::Result<()> {
        unless_timed_out(self.port()?.set_baud_rate(baud).map_err(io::Error::from))
    }

    async fn set_dtr(&mut self, asserted: bool) -> io::Result<()> {
        if self.is_wire {
            // Some cables have RTS where others have DTR. A port that has neither still works, with
            // the board's reset button.
            let _ = self.port()?.write_data_terminal_ready(asserted);
            let _ = self.port()?.write_request_to_send(asserted);
        }
        Ok(())
    }

    async fn reset(&mut self) -> io::Result<()> {
        if self.is_wire {
            self.set_dtr(false).await?;
            self.sleep(RELEASE).await;
            return self.set_dtr(true).await;
        }
        // A pty has no DTR, but its other end can see it being closed and opened.
        let baud = self.port()?.baud_rate().unwrap_or(smidge_bytecode::message::BAUD);
        self.port = None;
        self.sleep(RELEASE).await;
        self.port = Some(serialport::new(&self.name, baud).open()?);
        Ok(())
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
