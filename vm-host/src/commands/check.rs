//! `smidge check`.

use std::path::{Path, PathBuf};

use smidge_compiler::Options;

use crate::exit::note;
use crate::fitting;
use crate::program::Program;
use crate::target::Target;

#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// A source file or an image
    file: PathBuf,
    #[command(flatten)]
    target: Target,
}

pub fn run(Arguments { file, target }: Arguments) -> anyhow::Result<()> {
    checked(&file, target.options()?, &target).map(drop)
}

/// The program in `file`, if the board can store and run it.
pub fn checked(file: &Path, options: Options, target: &Target) -> anyhow::Result<Program> {
    let fitted = fitting::checked(file, options, target)?;
    if let Some(place) = fitted.place() {
        note(format_args!("note: `smidge upload` stores this program {place}"));
    }
    Ok(fitted.program)
}
