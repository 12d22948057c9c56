//! Builds and lints a crate for a microcontroller.
//!
//! Every cross build shares `target/cross`, where cargo keeps one copy of each dependency for each
//! set of flags. So `core` builds once a chip, as long as a chip's crates use the same flags and
//! release profile.

use std::fs::File;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};

use crate::toolchain::Toolchain;
use crate::{output_folder, process, root};

/// One release build of one crate.
#[derive(Clone, Debug, Default)]
pub struct Cross {
    /// The crate's folder, from the top of the checkout.
    pub folder: &'static str,
    /// The target triple.
    pub target: &'static str,
    /// Arguments for every rustc, one a string.
    pub rustflags: Vec<String>,
    /// Arguments for cargo, such as `--bin` and `--features`.
    pub arguments: Vec<String>,
    /// What the build makes, from `target/cross/TARGET/release`.
    pub artifact: String,
}

impl Cross {
    /// Builds the artifact and copies it to `destination`.
    pub fn build(&self, destination: &Path) -> Result<()> {
        let shared = output_folder("cross")?;
        // Variants give their artifacts one name, so nobody else may build until ours is copied.
        let turn = File::create(shared.join("turn"))?;
        turn.lock()?;
        process::output(&mut self.cargo("build")?)?;
        let artifact = shared.join(self.target).join("release").join(&self.artifact);
        process::replace(destination, |draft| {
            let copied = std::fs::copy(&artifact, draft);
            copied.map(drop).with_context(|| format!("cannot copy {}", artifact.display()))
        })
    }

    /// Runs clippy with warnings denied.
    pub fn lint(&self) -> Result<()> {
        process::run(self.cargo("clippy")?.args(["--quiet", "--", "--deny", "warnings"]))
    }

    fn cargo(&self, subcommand: &str) -> Result<Command> {
        let mut command = Toolchain::find()?.cargo(subcommand);
        command
            .current_dir(root().join(self.folder))
            .env("CARGO_ENCODED_RUSTFLAGS", self.rustflags.join("\x1f"))
            .env("CARGO_TARGET_DIR", output_folder("cross")?)
            .args(["--release", "-Zbuild-std=core", "--target", self.target])
            .args(&self.arguments);
        Ok(command)
    }
}

/// `words` as owned strings, for the lists in a [`Cross`].
pub fn strings(words: &[&str]) -> Vec<String> {
    words.iter().map(|&word| word.into()).collect()
}
