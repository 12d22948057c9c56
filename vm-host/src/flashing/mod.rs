//! Flashing the boards that take their firmware as a file: on a drive, or through a debug probe.

pub mod drive;
pub mod probe;

use std::path::Path;

use smidge_link::File;

use crate::output;

/// Leaves `file` in the working folder, for the user to take further.
fn leave(file: &File) -> anyhow::Result<()> {
    output::write(Path::new(&file.name), &file.contents)
}
