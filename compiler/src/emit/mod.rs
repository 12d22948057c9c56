//! From the lowered IR to an image and its debug file.

mod cheaper;
mod code;
mod data;
mod flow;
mod generate;
mod layout;
mod linker;
mod needs;
mod plan;
mod section;

pub use linker::Linker;

use crate::analysis::Census;
use crate::ir::Program;
use crate::{Compiled, Context, Failed};

/// The image of a whole program.
pub fn image(program: Program, census: Census, context: &mut Context) -> Result<Compiled, Failed> {
    let mut linker = Linker::default();
    linker.add(program, census, context)?;
    Ok(linker.compiled)
}
