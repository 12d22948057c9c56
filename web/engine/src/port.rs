//! A serial port that the page works. Each use leaves an order and waits for its outcome.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::future::poll_fn;
use std::io;
use std::rc::Rc;
use std::task::Poll;
use std::time::Duration;

use serde::{Deserialize, Serialize};

/// What the page is to do with the port. Times are milliseconds.
#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Order {
    Read(u32),
    Write(Vec<u8>),
    Baud(u32),
    Dtr(bool),
    Sleep(u32),
}

/// What came of the last order.
#[derive(Deserialize)]
pub struct Outcome {
    /// The milliseconds since 1970 began.
    pub now: f64,
    /// What has come from the board.
    pub received: Vec<u8>,
    /// What the user has typed for the board's program.
    pub typed: String,
    /// Whether the port has gone.
    pub is_gone: bool,
}

/// What passes between the link and the page.
#[derive(Default)]
pub struct Exchange {
    /// It is taken when the page is told of it.
    pub order: Option<Order>,
    pub received: VecDeque<u8>,
    pub now: Duration,
    pub is_gone: bool,
}

#[derive(Clone, Default)]
pub struct PagePort(pub Rc<RefCell<Exchange>>);

impl PagePort {
    async fn order(&self, order: Order) -> io::Result<()> {
        self.0.borrow_mut().order = Some(order);
        poll_fn(|_| if self.0.borrow().order.is_some() { Poll::Pending } else { Poll::Ready(()) })
            .await;
        if self.0.borrow().is_gone { Err(io::ErrorKind::BrokenPipe.into()) } else { Ok(()) }
    }
}

fn milliseconds(time: Duration) -> u32 {
    time.as_micros().div_ceil(1000).try_into().unwrap_or(u32::MAX)
}

impl smidge_link::Port for PagePort {
    fn name(&self) -> &str {
        "the serial port"
    }

    fn is_wire(&self) -> bool {
        true
    }

    async fn read(&mut self, buffer: &mut [u8], timeout: Duration) -> io::Result<usize> {
        if self.0.borrow().received.is_empty() {
            self.order(Order::Read(milliseconds(timeout))).await?;
        }
        io::Read::read(&mut self.0.borrow_mut().received, buffer)
    }

    async fn write(&mut self, bytes: &[u8], _timeout: Duration) -> io::Result<()> {
        self.order(Order::Write(bytes.into())).await
    }

    async fn set_baud(&mut self, baud: u32) -> io::Result<()> {
        self.order(Order::Baud(baud)).await
    }

    async fn set_dtr(&mut self, asserted: bool) -> io::Result<()> {
        self.order(Order::Dtr(asserted)).await
    }

    fn now(&self) -> Duration {
        self.0.borrow().now
    }

    async fn sleep(&mut self, time: Duration) {
        // The next read or write finds out if the port has gone.
        let _ = self.order(Order::Sleep(milliseconds(time))).await;
    }
}
