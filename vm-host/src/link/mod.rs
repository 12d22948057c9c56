//! The link to a board's loader as the command has it: over a serial port of the PC, and waiting
//! for each answer. The protocol itself is in `smidge-link`.

mod blocking;
mod history;
mod monitor;
mod port;
mod progress;
mod serial;

pub use blocking::Device;
pub(crate) use history::remember;
pub(crate) use monitor::{Ending, Known, Monitor};
pub use port::Port;
pub(crate) use progress::progress;
pub use smidge_link::Replies;
pub(crate) use smidge_link::{Identity, Refused};
