//! Bytes that are stored after an image, such as a signature, for the firmware to check.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context as _, ensure};
use smidge_vm::store::{CLOSING, with_appended};

use crate::exit::note;
use crate::program::Program;

/// The flag of the commands that write or send an image.
#[derive(Debug, clap::Args)]
pub struct Appendix {
    /// Store this file's bytes after the image, such as a signature for the firmware to check
    #[arg(long, value_name = "FILE")]
    pub append: Option<PathBuf>,
}

impl Appendix {
    /// Adds the flag's file to the bytes of `program`, which came from `file`. Without the flag, an
    /// image keeps what had been appended to it. All of it must fit in `room`, if that is given.
    pub fn add_to(
        &self,
        mut program: Program,
        file: &Path,
        room: Option<usize>,
    ) -> anyhow::Result<Program> {
        let appended = match &self.append {
            Some(path) => {
                fs::read(path).with_context(|| format!("cannot read {}", path.display()))?
            }
            None => match appended_in(file, &program.image) {
                Some(appended) => appended,
                None => return Ok(program),
            },
        };
        program.image = with_appended(&program.image, &appended).collect();
        let (length, room) = (program.image.len(), room.unwrap_or(usize::MAX));
        ensure!(
            length <= room,
            "with what is appended the image has {length} bytes, and the board stores {room}"
        );
        Ok(program)
    }
}

/// What `--append` put after `image` in `file`, if that is the image's file.
fn appended_in(file: &Path, image: &[u8]) -> Option<Vec<u8>> {
    // A pipe cannot be read again.
    let bytes = file.is_file().then(|| fs::read(file))?.ok()?;
    let rest = bytes.strip_prefix(image).filter(|rest| !rest.is_empty())?;
    let appended = &rest[..rest.len().saturating_sub(CLOSING)];
    if with_appended(image, appended).eq(bytes.iter().copied()) {
        return Some(appended.into());
    }
    note(format_args!(
        "warning: the {} bytes after the image in {} are left out: they are damaged, or were not \
         added with --append",
        rest.len(),
        file.display()
    ));
    None
}
