//! `smidge asm`.

use std::path::PathBuf;

use crate::assembly::assemble;
use crate::exit::Exit;
use crate::input::read_text;
use crate::output;

#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// Text as `smidge disasm` writes it
    file: PathBuf,
    /// The image to write, or - for stdout
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
}

pub fn run(Arguments { file, output }: Arguments) -> anyhow::Result<()> {
    output::check_spares(&output, [&*file])?;
    let text = read_text(&file)?;
    let image = assemble(&text).map_err(|mistake| Exit::mistake(mistake, &file, &text))?;
    output::write(&output, &image)
}
