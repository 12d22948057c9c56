//! The link to a board's loader: finding its port, asking it things, and following its program.

mod description;
mod device;
mod history;
mod line;
mod monitor;
mod port;
mod replies;
mod snapshot;

pub use device::Device;
pub(crate) use device::{Identity, Refused};
pub(crate) use history::remember;
pub(crate) use monitor::{Ending, Known, Monitor};
pub use port::Port;
pub use replies::Replies;
