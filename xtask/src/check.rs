//! `cargo xtask test`: everything that CI checks, the quickest first.

use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result};

use crate::{bench, firmware, install, library, process, root};

/// A stage's name and its work.
type Stage = (&'static str, fn() -> Result<()>);

const STAGES: &[Stage] = &[
    ("install", install::everything),
    ("format", format),
    ("lint", lint),
    ("firmware", build_firmware),
    ("tests", test),
    ("benchmarks", bench::check),
];

/// Runs every stage, and stops at the first that fails.
pub fn everything() -> Result<()> {
    for (name, stage) in STAGES {
        eprintln!("== {name}");
        let start = Instant::now();
        stage().with_context(|| format!("the {name} stage failed"))?;
        eprintln!("== {name}: passed in {} s", start.elapsed().as_secs());
    }
    Ok(())
}

/// Runs clippy with warnings denied on the workspace and on every firmware.
pub fn lint() -> Result<()> {
    let options = ["clippy", "--workspace", "--all-targets", "--", "--deny", "warnings"];
    process::run(process::cargo().args(options))?;
    firmware::all().try_for_each(|(board, variant)| board.recipe(variant).lint())?;
    library::lint()
}

/// Checks the format of the workspace and of each crate outside it.
fn format() -> Result<()> {
    let mut find = Command::new("find");
    find.arg(root()).args(["-name", "target", "-prune", "-o", "-name", "Cargo.toml", "-print"]);
    process::output(&mut find)?.lines().try_for_each(|manifest| {
        process::run(process::cargo().args([
            "fmt",
            "--all",
            "--check",
            "--manifest-path",
            manifest,
        ]))
    })
}

fn build_firmware() -> Result<()> {
    firmware::all().try_for_each(|(board, variant)| firmware::build(board, variant).map(drop))
}

fn test() -> Result<()> {
    process::run(process::cargo().args(["test", "--workspace", "--no-fail-fast"]))
}
