//! Running other programs, with errors that name them.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

/// Runs `command` with its output on stderr, so that a task's stdout holds only its results.
pub fn run(command: &mut Command) -> Result<()> {
    let status = command.stdout(std::io::stderr()).status().with_context(|| missing(command))?;
    ensure!(status.success(), "`{}` failed", describe(command));
    Ok(())
}

/// Runs `command` and gives its stdout. Its stderr is shown only if it fails.
pub fn output(command: &mut Command) -> Result<String> {
    let done = command.stdin(Stdio::null()).output().with_context(|| missing(command))?;
    let errors = String::from_utf8_lossy(&done.stderr);
    ensure!(done.status.success(), "`{}` failed:\n{errors}", describe(command));
    Ok(String::from_utf8_lossy(&done.stdout).into_owned())
}

/// The host's cargo, at the top of the checkout.
pub fn cargo() -> Command {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    command.current_dir(crate::root());
    forget_package(&mut command);
    command
}

/// Where `program` is on the `PATH`.
pub fn find(program: &str) -> Option<PathBuf> {
    let path = std::env::var_os("PATH")?;
    std::env::split_paths(&path).map(|folder| folder.join(program)).find(|file| file.is_file())
}

/// Lets `write` make a file beside `destination`, then moves it there. Tests that run side by side
/// never see half a file.
pub fn replace(destination: &Path, write: impl FnOnce(&Path) -> Result<()>) -> Result<()> {
    let scratch = tempfile::tempdir_in(destination.parent().context("a file has a folder")?)?;
    let draft = scratch.path().join("draft");
    write(&draft)?;
    Ok(std::fs::rename(draft, destination)?)
}

/// Drops what `cargo run` says of this package: build scripts that watch it would run again.
pub(crate) fn forget_package(command: &mut Command) {
    for (name, _) in std::env::vars_os() {
        let text = name.to_string_lossy();
        if text.starts_with("CARGO_PKG_") || text.starts_with("CARGO_MANIFEST_") {
            command.env_remove(name);
        }
    }
}

fn missing(command: &Command) -> String {
    let program = command.get_program().display();
    format!("cannot run `{program}`; `cargo xtask install` installs what is missing")
}

fn describe(command: &Command) -> String {
    let words = std::iter::once(command.get_program()).chain(command.get_args());
    words.map(OsStr::to_string_lossy).collect::<Vec<_>>().join(" ")
}
