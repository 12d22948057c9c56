//! `smidge check`.

use std::path::{Path, PathBuf};

use anyhow::bail;
use smidge_compiler::Options;

use crate::program::{self, Program};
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
    let program = program::load(file, options.clone(), target)?;
    program.check_needs(&options.board)?;
    match program.excess_over(&options.board) {
        Some(excess) if !options.beyond_store => bail!(excess),
        _ => Ok(program),
    }
}
