//! What the link needs of a serial port.

use std::io;
use std::pin::pin;
use std::task::{Context, Poll, Waker};
use std::time::Duration;

/// An open serial port, and a clock. An error means that the port has gone.
#[expect(async_fn_in_trait, reason = "a browser's futures cannot be sent between threads")]
pub trait Port {
    /// What messages call it.
    fn name(&self) -> &str;

    /// Whether it has modem lines, and so is no emulator's pty.
    fn is_wire(&self) -> bool;

    /// Reads some bytes, and says how many. It gives 0 if none come within `timeout`, or sooner.
    async fn read(&mut self, buffer: &mut [u8], timeout: Duration) -> io::Result<usize>;

    /// Sends bytes. Those that find no room within `timeout` are lost, as on a bad wire.
    async fn write(&mut self, bytes: &[u8], timeout: Duration) -> io::Result<()>;

    /// Changes the speed.
    async fn set_baud(&mut self, baud: u32) -> io::Result<()>;

    /// Asserts or releases DTR. Asserting it resets an Arduino.
    async fn set_dtr(&mut self, asserted: bool) -> io::Result<()>;

    /// Resets an Arduino. Other boards do not notice.
    async fn reset(&mut self) -> io::Result<()> {
        self.set_dtr(false).await?;
        // The line reaches the chip through a capacitor, which must first discharge.
        self.sleep(Duration::from_millis(100)).await;
        self.set_dtr(true).await
    }

    /// The time since 1970 began, as a clock tells it that never goes back.
    fn now(&self) -> Duration;

    /// Lets time pass.
    async fn sleep(&mut self, time: Duration);
}

/// The error when `port` has gone.
pub(crate) fn disconnected(port: &impl Port) -> anyhow::Error {
    let name = port.name();
    anyhow::anyhow!("{name} was disconnected; check that the board is plugged in, and try again")
}

/// Runs `future` to its end, for a port whose methods do their own waiting.
pub fn block_on<T>(future: impl Future<Output = T>) -> T {
    let mut future = pin!(future);
    loop {
        if let Poll::Ready(result) = future.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            return result;
        }
    }
}
