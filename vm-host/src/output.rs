//! Writes what a command makes: to stdout, or to a file that is either whole or as it was before.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use anyhow::Context as _;

use crate::exit::Exit;

/// The extensions of the files that people write and no command makes.
const SOURCES: [&str; 5] = ["scm", "sld", "ms", "bas", "toml"];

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

/// Refuses an `output` that is one of the `inputs`, or a source or board file by its extension.
pub fn check_spares<'a>(
    output: &Path,
    inputs: impl IntoIterator<Item = &'a Path>,
) -> anyhow::Result<()> {
    let Some(real) = output.canonicalize().ok().filter(|_| !is_stream(output)) else {
        return Ok(());
    };
    let is_source = |path: &Path| {
        path.extension().is_some_and(|own| SOURCES.iter().any(|it| own.eq_ignore_ascii_case(it)))
    };
    let victim = if inputs.into_iter().any(|input| input.canonicalize().is_ok_and(|it| it == real))
    {
        "the input"
    } else if is_source(output) || is_source(&real) {
        "a source file"
    } else {
        return Ok(());
    };
    Err(Exit::usage(format_args!("writing {} would destroy {victim}", output.display())))
}

/// Whether two outputs, which need not exist yet, are one file.
pub fn is_same(first: &Path, second: &Path) -> bool {
    let place = |path: &Path| {
        let path = path.canonicalize().or_else(|_| std::path::absolute(path)).ok()?;
        Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?))
    };
    first == second || place(first).is_some_and(|first| place(second) == Some(first))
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
