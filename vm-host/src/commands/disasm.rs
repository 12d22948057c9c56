//! `smidge disasm`.

use std::path::PathBuf;

use crate::assembly::disassemble;
use crate::output;
use crate::program;
use crate::target::Target;

#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// An image, or a source file to compile first
    file: PathBuf,
    #[command(flatten)]
    target: Target,
}

pub fn run(arguments: Arguments) -> anyhow::Result<()> {
    let (program, board) = program::load_any_size(&arguments.file, &arguments.target)?;
    Ok(output::print(disassemble(&program, &board).as_bytes())?)
}
