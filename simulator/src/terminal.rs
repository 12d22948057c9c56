//! The person or program at the other end of a simulation, and the real time that they live in.

use std::io;
use std::time::Duration;

/// What a look for input has found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Received {
    /// These bytes.
    Bytes(Vec<u8>),
    /// Nothing so far.
    Nothing,
    /// There will be no more.
    End,
}

/// All that a simulation knows of the world outside it.
pub trait Terminal {
    /// Shows the program's output.
    fn write(&mut self, bytes: &[u8]) -> io::Result<()>;

    /// Shows a line of the simulator's own, apart from that output.
    fn note(&mut self, text: &str);

    /// Looks for input. It may wait up to `patience` for some.
    fn read(&mut self, patience: Duration) -> Received;

    /// Whether a person types the input, so that none is ready beforehand.
    fn is_typed(&self) -> bool;

    /// The real time since some moment that does not change.
    fn now(&self) -> Duration;

    /// Lets real time pass.
    fn sleep(&mut self, time: Duration);

    /// Whether the user has asked to interrupt the program since this last said so.
    fn take_interrupt(&mut self) -> bool;
}
