//! Smidge's compiler: Scheme and BASIC source to an image.

pub mod basic;
pub mod board;
pub mod diagnostic;
pub mod ir;
pub mod options;
pub mod scheme;
pub mod source;

pub use options::{Context, Failed, Numbers, Options};
