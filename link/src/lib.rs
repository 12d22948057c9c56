//! The PC's side of the link to a board's loader: asking it things, and following its program.
//! It also writes an Arduino's firmware, through the boot loader.
//!
//! Everything is an `async fn` over a [`Port`], because a browser may not wait for one. The command's
//! port does wait, so there [`block_on`] runs each to its end. This crate serves the `smidge` command
//! and the page. It is no promised interface, and may change in any release.

mod boot;
mod description;
mod device;
mod edition;
mod file;
mod flashing;
mod line;
mod monitor;
mod port;
mod replies;
mod snapshot;
mod upload;

pub use boot::Contents;
pub use description::{Described, parts};
pub use device::{Device, Identity, Refused};
pub use edition::{Attempt, Choice, Edition};
pub use file::File;
pub use line::{BOOT_WAIT, Silent};
pub use monitor::{Glance, Monitor};
pub use port::{Port, block_on};
pub use replies::Replies;
pub use upload::{Found, Transfer, Uploader};
