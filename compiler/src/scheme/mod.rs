//! The Scheme front end: reads, expands and links a program into IR.
//!
//! | Module | Its job |
//! |---|---|
//! | `reader`, `syntax`, `write` | text to data with spans, and back |
//! | `scope`, `world` | what names mean |
//! | `expander`, `forms`, `operation` | expressions |
//! | `limits`, `effort`, `unbound` | what is refused |
//! | `habits` | what is warned of |
//! | `everyday` | the default library's newer names |
//! | `format`, `idioms` | calls that something cheaper stands for |
//! | `body`, `top_level` | definitions |
//! | `macros` | `syntax-rules` and procedural macros |
//! | `library`, `link` | libraries, and the built-in definitions that a program needs |
//! | `runtime`, `session` | the entries for BASIC and for the REPL |
//! | `expansion`, `unparse`, `layout` | what `smidge expand` and `--dump` show |
//! | `survey` | what an editor asks about names |

mod body;
mod effort;
mod everyday;
mod expander;
mod expansion;
mod format;
mod forms;
mod habits;
mod idioms;
mod layout;
mod library;
mod limits;
mod link;
mod macros;
pub mod number;
mod operation;
mod reader;
pub mod record_types;
mod runtime;
mod scope;
mod session;
mod survey;
mod syntax;
mod top_level;
mod unbound;
mod unparse;
mod world;
mod write;

use expander::Expander;
pub(crate) use expansion::dump;
pub use expansion::{expansion, expansion_steps};
pub use library::{Description, describe, descriptions};
pub use reader::complete_forms;
pub(crate) use runtime::{Libraries, Library, Offer, Runtime};
pub(crate) use session::Session;
pub use survey::{Survey, survey};
use world::{Dialect, World};
pub use write::Written;

use crate::diagnostic::Diagnostic;
use crate::ir::Program;
use crate::source::FileId;
use crate::{Context, Failed, Numbers};

/// Reads and expands the program in `file`: Microscheme if its name ends in `.ms`, else Scheme.
///
/// # Errors
///
/// If the program has errors, which are then among the context's diagnostics.
pub(crate) fn translate(file: FileId, context: &mut Context) -> Result<Program, Failed> {
    refuse_other_languages(file, context)?;
    let dialect = Dialect::of(&context.sources.file(file).name);
    let (mut program, mut world) = begin(dialect, context);
    Expander::new(context, &mut program, &mut world).whole_program(file)?;
    Ok(program)
}

/// A file of any name may be Scheme, but one that is named as a sketch is not.
fn refuse_other_languages(file: FileId, context: &mut Context) -> Result<(), Failed> {
    let name = &context.sources.file(file).name;
    let extension = name.rsplit_once('.').map(|(_, extension)| extension.to_ascii_lowercase());
    let language = match extension.as_deref() {
        Some("ino" | "pde") => "an Arduino sketch, in C++",
        Some("c" | "cpp") => "C or C++",
        Some("py") => "Python",
        _ => return Ok(()),
    };
    let error =
        Diagnostic::error(None, format!("{name} is {language}, which Smidge does not compile"));
    Err(context
        .fail(error.with_help("a program is Scheme (.scm), BASIC (.bas) or Microscheme (.ms)")))
}

/// An empty program in `dialect`, and the state to expand it in.
fn begin(dialect: Dialect, context: &mut Context) -> (Program, World) {
    if dialect == Dialect::Microscheme {
        context.options.numbers = Numbers::Small;
    }
    let wide = dialect == Dialect::Scheme
        && context.options.board.features.has(smidge_bytecode::Features::WIDE);
    // The tower's bignums begin where 32 bits end.
    let long = wide
        || context.options.numbers == Numbers::Small
            && context.options.board.parts().has(smidge_bytecode::Parts::INT64);
    (Program { wide, long, ..Program::default() }, World { dialect, ..World::default() })
}
