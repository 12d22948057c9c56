//! The images that were uploaded lately, with their debug files, in the user's cache folder. That
//! is how `smidge monitor` can name a line without being told which program is running.

use std::fs;
use std::path::PathBuf;

use crate::output;
use crate::program::{self, Program, debug_path};

/// The most files kept: an image and its debug file are two.
const MOST_FILES: usize = 200;

/// An image's first bytes, which hold its checksum and length, name its files.
const NAMING_BYTES: usize = 8;

fn path_of(image: &[u8]) -> Option<PathBuf> {
    let name: String = image.iter().take(NAMING_BYTES).map(|byte| format!("{byte:02x}")).collect();
    Some(dirs::cache_dir()?.join("smidge/uploads").join(name).with_extension("smg"))
}

/// Keeps `program` if it has a debug file and there is somewhere to keep it.
pub fn remember(program: &Program) -> Option<()> {
    let (path, debug) = (path_of(&program.image)?, program.debug.as_ref()?);
    let folder = path.parent()?;
    fs::create_dir_all(folder).ok()?;
    output::write(&debug_path(&path), &debug.to_bytes()).ok()?;
    output::write(&path, &program.image).ok()?;

    let dated = |entry: fs::DirEntry| Some((entry.metadata().ok()?.modified().ok()?, entry.path()));
    let mut files: Vec<_> = fs::read_dir(folder).ok()?.flatten().filter_map(dated).collect();
    files.sort();
    files.iter().rev().skip(MOST_FILES).try_for_each(|(_, old)| fs::remove_file(old).ok())
}

/// The kept program whose image is exactly `image`.
pub fn recall(image: &[u8]) -> Option<Program> {
    program::read(&path_of(image)?).ok().filter(|program| program.image == image)
}
