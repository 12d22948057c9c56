//! The BASIC front end: from text to tokens to a syntax tree to the IR.
//!
//! The language is mcuBASIC's, with the everyday words of QBasic and MMBasic. The VM does the
//! arithmetic, wrapping at 32 bits. What it has no instruction for is the Scheme library
//! `(smidge internal basic)`, and the built-in functions are `(smidge internal basic-functions)`.
//! A program links only what it can reach.

mod foreign;
mod lower;
mod naming;
mod parse;
mod session;
mod syntax;
mod token;
pub mod vocabulary;

pub use naming::{basic_spelling, letters};
pub(crate) use session::Session;
pub use session::{Entry, classify};

use crate::source::{FileId, Reference};
use crate::{Context, Failed, ir};

/// How deeply blocks, brackets and operators may nest, and how many local variables may be in
/// scope at once. Each deepens the IR, over which every pass recurses.
pub const NESTING_LIMIT: u32 = 2_000;

/// Parses the BASIC program in `file` and lowers it to the IR.
///
/// # Errors
///
/// If the program has an error, which is then among the context's diagnostics.
pub(crate) fn translate(file: FileId, context: &mut Context) -> Result<ir::Program, Failed> {
    survey(file, context, &mut Vec::new())
}

/// The uses of variables, Subs, labels and library procedures in `file`, up to its first error.
pub fn references(file: FileId, context: &mut Context) -> Vec<Reference> {
    let mut references = Vec::new();
    let _ = survey(file, context, &mut references);
    references
}

fn survey(
    file: FileId,
    context: &mut Context,
    references: &mut Vec<Reference>,
) -> Result<ir::Program, Failed> {
    let tree = parse::program(file, std::iter::empty(), context);
    let tree = tree.map_err(|error| context.fail(*error))?;
    lower::program(&tree, context, references)
}
