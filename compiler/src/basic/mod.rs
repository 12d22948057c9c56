//! The BASIC front end.

use crate::diagnostic::Diagnostic;
use crate::source::FileId;
use crate::{Context, Failed, ir};

/// Parses the BASIC program in `file` and lowers it to the IR.
///
/// # Errors
///
/// If the program has errors, which are then among the context's diagnostics.
pub fn translate(file: FileId, context: &mut Context) -> Result<ir::Program, Failed> {
    let name = &context.sources.file(file).name;
    let error = Diagnostic::error(None, format!("{name}: this build cannot compile BASIC"));
    Err(context.fail(error))
}
