//! What the compiler, the VM and the tools must agree on: instructions, images, fault codes and
//! the standard hardware tables.

#![no_std]

pub mod codec;
pub mod constant;
pub mod fault;
pub mod feature;
pub mod image;
pub mod instruction;
pub mod message;
pub mod need;
pub mod part;
pub mod request;
pub mod standard;
pub mod symbols;
pub mod table;
mod types;

pub use constant::{Kind, Special};
pub use fault::FaultCode;
pub use feature::Features;
pub use part::Parts;
pub use table::Op;
pub use types::Type;
