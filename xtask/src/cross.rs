//! Builds and lints a crate for a microcontroller.
//!
//! Every cross build shares `target/cross`, where cargo keeps one copy of each dependency for each
//! set of flags. So `core` builds once a chip, as long as a chip's crates use the same flags and
//! release profile.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::toolchain::Toolchain;
use crate::{output_folder, process, root};

/// These stop LLVM from keeping more values in registers, and from computing both sides of a
/// condition. On an AVR either costs more code than it saves.
const SMALLER_ON_AVR: [&str; 10] = [
    "disable-machine-cse",
    "split-spill-mode=size",
    "greedy-reverse-local-assignment",
    "simplifycfg-hoist-common=false",
    "disable-machine-licm",
    "disable-lsr",
    "enable-pre=false",
    "two-entry-phi-node-folding-threshold=0",
    "phi-node-folding-threshold=0",
    "bonus-inst-threshold=0",
];

/// One release build of one crate.
#[derive(Clone, Debug, Default)]
pub struct Cross {
    /// The crate's folder; if relative, from the top of the checkout.
    pub folder: PathBuf,
    /// The target triple.
    pub target: &'static str,
    /// Arguments for every rustc, one a string.
    pub rustflags: Vec<String>,
    /// Arguments for cargo, such as `--bin` and `--features`.
    pub arguments: Vec<String>,
    /// Arguments for the last rustc alone, which builds one `--bin` or `--lib`.
    pub final_flags: Vec<String>,
    /// More of the build's environment.
    pub environment: Vec<(&'static str, PathBuf)>,
    /// What the build makes, from `target/cross/TARGET/release`.
    pub artifact: String,
}

impl Cross {
    /// The same build with the stock firmware's release profile, whatever the crate's own says.
    #[must_use]
    pub fn with_stock_profile(mut self) -> Self {
        let level = if self.is_for_avr() { "z" } else { "s" };
        let profile = [
            ("CARGO_PROFILE_RELEASE_OPT_LEVEL", level),
            ("CARGO_PROFILE_RELEASE_LTO", "true"),
            ("CARGO_PROFILE_RELEASE_CODEGEN_UNITS", "1"),
            ("CARGO_PROFILE_RELEASE_PANIC", "abort"),
        ];
        self.environment.extend(profile.map(|(name, value)| (name, value.into())));
        self
    }

    pub(crate) fn is_for_avr(&self) -> bool {
        self.target.starts_with("avr")
    }

    /// The flags for the last rustc that write the whole program's assembly to `listing`.
    pub(crate) fn listing_flags(&self, listing: &Path) -> Vec<String> {
        let options = if self.is_for_avr() { &SMALLER_ON_AVR[..] } else { &[] };
        let options = options.iter().map(|option| format!("-Cllvm-args=-{option}"));
        options.chain([format!("--emit=asm={}", listing.display())]).collect()
    }

    /// Builds the artifact and copies it to `destination`.
    pub fn build(&self, destination: &Path) -> Result<()> {
        let _turn = self.compile()?;
        let artifact =
            output_folder("cross")?.join(self.target).join("release").join(&self.artifact);
        process::replace(destination, |draft| {
            let copied = std::fs::copy(&artifact, draft);
            copied.map(drop).with_context(|| format!("cannot copy {}", artifact.display()))
        })
    }

    /// Builds, and gives a lock that keeps other builds waiting: variants give their artifacts one
    /// name.
    pub(crate) fn compile(&self) -> Result<File> {
        let turn = File::create(output_folder("cross")?.join("turn"))?;
        turn.lock()?;
        if self.final_flags.is_empty() {
            process::output(&mut self.cargo("build")?)?;
        } else {
            process::output(self.cargo("rustc")?.arg("--").args(&self.final_flags))?;
        }
        Ok(turn)
    }

    /// Runs clippy with warnings denied.
    pub fn lint(&self) -> Result<()> {
        process::run(self.cargo("clippy")?.args(["--quiet", "--", "--deny", "warnings"]))
    }

    fn cargo(&self, subcommand: &str) -> Result<Command> {
        let mut command = Toolchain::find()?.cargo(subcommand);
        command
            .current_dir(root().join(&self.folder))
            .env("CARGO_ENCODED_RUSTFLAGS", self.rustflags.join("\x1f"))
            .env("CARGO_TARGET_DIR", output_folder("cross")?)
            .envs(self.environment.iter().cloned())
            .args(["--release", "-Zbuild-std=core", "--target", self.target])
            .args(&self.arguments);
        Ok(command)
    }
}

/// `words` as owned strings, for the lists in a [`Cross`].
pub fn strings(words: &[&str]) -> Vec<String> {
    words.iter().map(|&word| word.into()).collect()
}
