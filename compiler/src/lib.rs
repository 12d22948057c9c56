//! Smidge's compiler: Scheme and BASIC source to an image.
//!
//! ```
//! use smidge_compiler::board::Board;
//! use smidge_compiler::{Context, Options, compile, diagnostic};
//!
//! let mut context = Context::new(Options::new(Board::named("uno").unwrap()));
//! let file = context.sources.add_text("hello.bas", "Print \"hello\"\n");
//! let outcome = compile(file, &mut context);
//! diagnostic::report(&context.diagnostics, &context.sources);
//! assert!(!outcome.unwrap().image.is_empty());
//! ```
//!
//! # What is promised
//!
//! What this documentation shows follows semantic versioning. A struct with hidden fields may gain
//! others, so get one from this crate and then set what you need. The wording of diagnostics, and
//! the code that a program is compiled to, may change in any release.
//!
//! Items that are hidden from the documentation are there for the `smidge` command and the tests,
//! and may change in any release.

mod analysis;
#[doc(hidden)]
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
#[cfg(feature = "reference")]
#[doc(hidden)]
pub mod reference;
#[doc(hidden)]
pub mod scheme;
mod session;
pub mod source;

pub use options::{Compiled, Context, Failed, Numbers, Options};
#[doc(hidden)]
pub use pipeline::on_large_stack;
pub use pipeline::{compile, compile_file};
#[doc(inline)]
pub use scheme::{Description, describe, descriptions};
#[doc(hidden)]
pub use session::{Increment, Session};
