//! The BASIC front end: mcuBASIC's language, from text to tokens to a syntax tree to the IR.
//!
//! The VM does the arithmetic, wrapping at 32 bits. What it has no instruction for is the Scheme
//! library `(smidge internal basic)`, of which a program links only what it can reach.

mod foreign;
mod lower;
mod parse;
mod syntax;
mod token;

use crate::source::FileId;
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
    let text = &context.sources.file(file).text;
    let tree = token::scan(file, text).and_then(parse::program);
    let tree = tree.map_err(|error| context.fail(*error))?;
    lower::program(&tree, context)
}
