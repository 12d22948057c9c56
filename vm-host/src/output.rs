//! Writes what a command makes: to stdout, or to a file that is either whole or as it was before.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use anyhow::Context as _;

use crate::exit::Exit;

/// Writes `bytes` to stdout at once. Unlike `print!`, it gives the error of a closed stream.
pub fn print(bytes: &[u8]) -> io::Result<()> {
    let mut stdout = io::stdout().lock();
    stdout.write_all(bytes).and_then(|()| stdout.flush())
}

/// Replaces the file at `path` by `contents` in one step. `-` is stdout.
pub fn write(path: &Path, contents: &[u8]) -> anyhow::Result<()> {
    if path == Path::new("-") {
        return Ok(print(contents)?);
    }
    let written = if is_stream(path) { fs::write(path, contents) } else { replace(path, contents) };
    written.with_context(|| format!("cannot write {}", path.display()))
}

/// Whether `path` is stdout, a device or a pipe, which can be written to but not replaced.
pub fn is_stream(path: &Path) -> bool {
    path == Path::new("-") || fs::metadata(path).is_ok_and(|found| !found.is_file())
}

/// Refuses an `output` that is the very file being read.
pub fn check_differs(output: &Path, input: &Path) -> anyhow::Result<()> {
    let same = output.canonicalize().is_ok_and(|output| input.canonicalize().ok() == Some(output));
    if same && !is_stream(output) {
        return Err(Exit::usage(format_args!(
            "writing {} would destroy the input",
            output.display()
        )));
    }
    Ok(())
}

fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    // A symbolic link stays, and the file it names is replaced.
    let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().unwrap_or(&path);
    fs::metadata(folder)?;
    let mut file = tempfile::Builder::new().make_in(folder, |name| fs::File::create_new(name))?;
    if let Ok(old) = fs::metadata(&path) {
        file.as_file().set_permissions(old.permissions())?;
    }
    file.write_all(contents)?;
    file.persist(&path)?;
    Ok(())
}
