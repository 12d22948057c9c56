//! What a compilation is asked for, and the state that its stages share.

use std::fmt;
use std::path::PathBuf;

use crate::board::Board;
use crate::debug::DebugInfo;
use crate::diagnostic::Diagnostic;
use crate::ir::{Constant, Program};
use crate::source::{Sources, Span};

/// Which numbers a Scheme program has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Numbers {
    /// The VM's own integers and floats. Overflow is a fault and an uneven `/` gives a float.
    Small,
    /// Bignums, ratios and complex numbers too.
    Full,
}

/// How to compile.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The board to compile for.
    pub board: Board,
    /// Which numbers the program has.
    pub numbers: Numbers,
    /// Whether to optimise. Results are the same either way.
    pub optimise: bool,
    /// Whether to forbid copying the code to RAM.
    pub in_place: bool,
    /// Whether an image may be larger than the board stores, up to what its word addresses.
    pub beyond_store: bool,
    /// Whether to keep the program as it is after each pass, in [`Context::dumps`].
    #[doc(hidden)]
    pub dump: bool,
    /// Folders to search for libraries, after the program's own.
    pub library_path: Vec<PathBuf>,
}

impl Options {
    /// The defaults for `board`.
    pub fn new(board: Board) -> Self {
        let numbers = if board.is_desktop() { Numbers::Full } else { Numbers::Small };
        Self {
            board,
            numbers,
            optimise: true,
            in_place: false,
            beyond_store: false,
            dump: false,
            library_path: Vec::new(),
        }
    }

    /// The same, with these [`Options::numbers`].
    #[must_use]
    pub fn with_numbers(self, numbers: Numbers) -> Self {
        Self { numbers, ..self }
    }

    /// The same, with this value of [`Options::optimise`].
    #[must_use]
    pub fn with_optimise(self, optimise: bool) -> Self {
        Self { optimise, ..self }
    }

    /// The same, with this value of [`Options::beyond_store`].
    #[must_use]
    pub fn with_beyond_store(self, beyond_store: bool) -> Self {
        Self { beyond_store, ..self }
    }
}

/// One compilation.
#[derive(Debug)]
#[non_exhaustive]
pub struct Context {
    /// What was asked for.
    pub options: Options,
    /// The files read so far.
    pub sources: Sources,
    /// The errors and warnings so far.
    pub diagnostics: Vec<Diagnostic>,
    /// The name of each pass that ran and the program after it, under [`Options::dump`].
    #[doc(hidden)]
    pub dumps: Vec<(&'static str, String)>,
    /// Where the source has named a pin, and the pin's number.
    pub(crate) named_pins: Vec<(Span, u8)>,
    /// What a dump says of the program.
    pub(crate) describe: fn(&Program, &Board) -> String,
    /// Everything after the front end, which needs it to run a macro that is a procedure.
    pub(crate) finish: fn(Program, &mut Self) -> Result<Compiled, Failed>,
}

/// A compiled program.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Compiled {
    /// What the VM runs.
    pub image: Vec<u8>,
    /// What the tools know of it.
    pub debug: DebugInfo,
}

/// A stage gave up; [`Context::diagnostics`] says why.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Failed;

impl fmt::Display for Failed {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("the program does not compile")
    }
}

impl std::error::Error for Failed {}

impl Context {
    /// Another compilation with the same stages.
    pub(crate) fn beside(&self, options: Options) -> Self {
        let (sources, diagnostics, dumps, named_pins) = Default::default();
        Self { options, sources, diagnostics, dumps, named_pins, ..*self }
    }

    /// The number of the board's pin called `name`, which the source has at `span`.
    pub(crate) fn name_pin(&mut self, name: &str, span: Span) -> Option<Constant> {
        let pin = self.options.board.pin_named(name)?;
        self.named_pins.push((span, pin));
        Some(Constant::Integer(pin.into()))
    }

    /// Records an error that ends the compilation.
    #[doc(hidden)]
    pub fn fail(&mut self, error: Diagnostic) -> Failed {
        self.diagnostics.push(error);
        Failed
    }
}
