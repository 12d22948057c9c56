//! The whole way from a file to an image.

use std::path::Path;

use crate::ir::Program;
use crate::source::FileId;
use crate::{Compiled, Context, Failed, Options, basic, emit, passes, scheme};

/// The front ends limit nesting, and every stage recurses over it. Only what is used is touched.
const STACK_BYTES: usize = 1 << 30;

impl Context {
    /// A compilation that has not begun.
    pub fn new(options: Options) -> Self {
        let (sources, diagnostics, dumps, named_pins) = Default::default();
        Self { options, sources, diagnostics, dumps, named_pins, describe: scheme::dump, finish }
    }
}

/// Compiles the `.scm`, `.ms` or `.bas` file at `path`.
///
/// # Errors
///
/// If it cannot be read or compiled; the context's diagnostics say why.
pub fn compile_file(path: &Path, context: &mut Context) -> Result<Compiled, Failed> {
    let file = context.sources.load(path).map_err(|error| context.fail(error))?;
    compile(file, context)
}

/// Compiles one of the context's sources: as BASIC if its name ends in `.bas`, else as Scheme.
///
/// # Errors
///
/// If the program has errors, which are then among the context's diagnostics.
pub fn compile(file: FileId, context: &mut Context) -> Result<Compiled, Failed> {
    on_large_stack(|| finish(translate(file, context)?, context))
}

/// What the front end for `file` makes of it.
pub(crate) fn translate(file: FileId, context: &mut Context) -> Result<Program, Failed> {
    let is_basic = context.sources.file(file).is_basic();
    let translate = if is_basic { basic::translate } else { scheme::translate };
    let program = translate(file, context);
    context.diagnostics.append(&mut context.sources.doubts);
    program
}

/// Everything after the front end.
pub(crate) fn finish(mut program: Program, context: &mut Context) -> Result<Compiled, Failed> {
    passes::normalise(&mut program, context)?;
    passes::settle(&mut program, context);
    let census = passes::lower(&mut program, context);
    emit::image(program, census, context)
}

/// Does `work` on a stack that is deep enough for the most nested program.
pub fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    // WebAssembly has no threads, and the size of its one stack is set when it is linked.
    if cfg!(target_family = "wasm") {
        return work();
    }
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
        let outcome = thread.expect("a thread can be started").join();
        outcome.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
