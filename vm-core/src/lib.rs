//! Smidge's virtual machine: runs an image a bounded slice at a time, in an arena that you supply.
//!
//! Make a [`Vm`] from an arena and some [`Code`], [`Vm::start`] it, and call [`Vm::step`] from your
//! loop with a [`Host`], which is the program's whole view of the hardware.
//!
//! No bytes make the VM panic or reach outside the arena and the image. That does not rest on the
//! image being well formed: every access is total, so nonsense computes nonsense and no more.
//!
//! Later versions keep everything that is documented here, but for what only a fast path needs: the
//! contents of [`accelerator`], and the methods of [`Word`] and [`Value`].

#![no_std]
#![cfg_attr(target_arch = "avr", feature(asm_experimental_arch))]

pub mod accelerator;
mod call;
mod code;
mod collector;
mod decode;
mod execute;
#[cfg(feature = "hal")]
pub mod hal;
mod host;
mod inspect;
#[cfg(feature = "loader")]
pub mod loader;
mod long;
mod machine;
mod memory;
mod number;
mod object;
#[doc(hidden)]
pub mod parts;
pub mod rom;
#[cfg(feature = "loader")]
pub mod stock;
#[cfg(feature = "store")]
pub mod store;
pub mod tables;
mod vm;
pub mod word;

pub use accelerator::{Accelerator, NoAccelerator, Portable};
#[doc(hidden)]
pub use call::{Arguments, keep_quick};
pub use code::Code;
pub use decode::SERVICE_COST;
pub use host::{Call, Failure, Host};
pub use inspect::{Inspector, SNAPSHOT, View};
pub use memory::Arena;
pub use smidge_bytecode as bytecode;
pub use smidge_bytecode::{FaultCode, Features, Kind, Parts};
pub use tables::Tables;
pub use vm::{Datum, Fault, Outcome, Refusal, Vm};
pub use word::{Value, Word};
