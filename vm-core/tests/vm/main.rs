//! The VM on hand-assembled images, without the compiler.

mod any_bytes;
mod collector;
mod harness;
mod numbers;
mod steps;
