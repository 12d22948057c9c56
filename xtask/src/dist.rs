//! `cargo xtask dist`: everything that a user needs, built and gathered in one folder.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::firmware::{self, Variant};
use crate::{library, output_folder, process, root};

/// What is copied from the checkout as it is.
const TEXTS: [&str; 5] = ["README.md", "LICENSE-APACHE", "LICENSE-MIT", "docs", "examples"];

/// Each shell, with the name that it expects its completion script to have.
const COMPLETIONS: [(&str, &str); 3] =
    [("bash", "smidge.bash"), ("fish", "smidge.fish"), ("zsh", "_smidge")];

/// Makes `target/dist/smidge-VERSION` afresh, and gives that path.
pub fn everything() -> Result<PathBuf> {
    let name = concat!("dist/smidge-", env!("CARGO_PKG_VERSION"));
    fs::remove_dir_all(output_folder(name)?)?;
    let dist = output_folder(name)?;
    let inside = |folder: &str| output_folder(&format!("{name}/{folder}"));

    // `install` leaves the command where it is told to, wherever cargo's own output goes.
    let install = ["install", "--locked", "--no-track", "--path", "vm-host", "--root"];
    process::run(process::cargo().args(install).arg(&dist))?;
    for (shell, file) in COMPLETIONS {
        let script =
            process::output(Command::new(dist.join("bin/smidge")).args(["completions", shell]))?;
        fs::write(inside("completions")?.join(file), script)?;
    }

    for (board, variant) in firmware::all().filter(|(_, variant)| *variant == Variant::Stock) {
        let elf = firmware::build(board, variant)?;
        copy(&elf.with_extension("hex"), &inside("firmware")?)?;
        copy(&elf, &inside("firmware")?)?;
    }
    copy(&library::build(&library::PARTS)?, &dist)?;
    TEXTS.into_iter().try_for_each(|text| copy(&root().join(text), &dist))?;
    Ok(dist)
}

/// Copies a file or a folder into `folder`, without any build output that lies inside it.
fn copy(source: &Path, folder: &Path) -> Result<()> {
    let destination = folder.join(source.file_name().unwrap_or_default());
    if source.is_file() {
        fs::copy(source, destination)?;
    } else if !source.ends_with("target") {
        fs::create_dir_all(&destination)?;
        fs::read_dir(source)?.try_for_each(|entry| copy(&entry?.path(), &destination))?;
    }
    Ok(())
}
