//! The VM on hand-assembled images, without the compiler.

mod any_bytes;
mod boxes;
#[cfg(feature = "hal")]
mod bulk;
mod calls;
mod collector;
mod harness;
mod numbers;
mod parts;
mod steps;
