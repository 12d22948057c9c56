//! `smidge export`.

use std::fs;
use std::path::PathBuf;

use anyhow::{Context as _, bail};
use smidge_prebuilt::Library;

use crate::exit::note;
use crate::output;

#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// Which library
    #[arg(value_enum, ignore_case = true)]
    library: Kind,
    /// The folder to make [default: Smidge for Arduino, smidge for C]
    #[arg(short, long, value_name = "FOLDER")]
    output: Option<PathBuf>,
    /// Replace files there that differ, as after updating Smidge
    #[arg(long)]
    force: bool,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Kind {
    /// For the Arduino IDE and PlatformIO
    Arduino,
    /// For any C firmware, with a CMake project
    C,
}

pub fn run(Arguments { library, output, force }: Arguments) -> anyhow::Result<()> {
    let (kind, usual, advice) = match library {
        Kind::Arduino => ("arduino", "Smidge", "put it in your sketchbook's folder `libraries`"),
        Kind::C => ("c", "smidge", "add it to your build with CMake's `add_subdirectory`"),
    };
    let folder = output.unwrap_or_else(|| usual.into());
    let Library { files } = Library::carried(kind).context("this build carries no such library")?;
    let files: Vec<_> = files.iter().map(|(name, bytes)| (folder.join(name), bytes)).collect();
    let differs =
        |(path, bytes): &&(PathBuf, &Vec<u8>)| fs::read(path).is_ok_and(|old| old != **bytes);
    if let Some((path, _)) = files.iter().find(differs).filter(|_| !force) {
        bail!("{} is there already, and differs; --force replaces it", path.display());
    }
    for (path, bytes) in files {
        let parent = path.parent().unwrap_or(&folder);
        fs::create_dir_all(parent).with_context(|| format!("cannot make {}", parent.display()))?;
        output::write(&path, bytes)?;
    }
    note(format_args!("wrote {}; {advice}", folder.display()));
    Ok(())
}
