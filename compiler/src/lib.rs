//! Smidge's compiler: Scheme and BASIC source to an image.

mod allocator;
mod analysis;
pub mod basic;
pub mod board;
pub mod debug;
pub mod diagnostic;
mod emit;
#[doc(hidden)]
pub mod ir;
mod options;
mod passes;
mod pipeline;
pub mod scheme;
mod session;
pub mod source;
pub mod system;

#[doc(hidden)]
pub use allocator::Allocator;
pub use options::{Context, Failed, Numbers, Options};
pub use pipeline::{Compiled, compile, compile_file, on_large_stack};
pub use session::{Increment, Session};
