//! Installs, compiles and lints the TypeScript in this folder. All that happens in a copy of it
//! under `target/tools`, so that npm's packages stay out of the sources.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::{output_folder, process, root};

const SOURCES: &str = "xtask/src/arm/pico";
const LOCK_FILE: &str = "package-lock.json";

/// Brings the copy up to date, which includes checking its types, and gives its folder.
pub fn install() -> Result<PathBuf> {
    let folder = output_folder("tools/pico")?;
    let turn = File::create(folder.join("turn"))?;
    turn.lock()?;
    // Each of these is written last by the work that makes it, so it shows that to be whole.
    let (installed, compiled) = (folder.join("node_modules/.done"), folder.join("built/.done"));
    for entry in fs::read_dir(root().join(SOURCES))? {
        let entry = entry?;
        let (source, copy) = (entry.path(), folder.join(entry.file_name()));
        let is_script = source.is_file() && source.extension().is_none_or(|it| it != "rs");
        if is_script && fs::read(&copy).ok() != Some(fs::read(&source)?) {
            _ = fs::remove_file(&compiled);
            if source.ends_with(LOCK_FILE) {
                _ = fs::remove_file(&installed);
            }
            fs::copy(source, copy)?;
        }
    }
    if !installed.exists() {
        let options = ["ci", "--ignore-scripts", "--no-audit", "--no-fund"];
        process::run(Command::new("npm").args(options).current_dir(&folder))?;
        File::create(installed)?;
    }
    if !compiled.exists() {
        process::run(&mut tool(&folder, "tsc")).context("cannot compile the Pico's emulator")?;
        File::create(compiled)?;
    }
    Ok(folder)
}

/// Checks the types, and runs ESLint with warnings denied.
pub fn lint() -> Result<()> {
    process::run(tool(&install()?, "eslint").args(["--max-warnings", "0", "*.ts"]))
}

fn tool(folder: &Path, name: &str) -> Command {
    let mut command = Command::new(folder.join("node_modules/.bin").join(name));
    command.current_dir(folder);
    command
}
