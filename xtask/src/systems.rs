//! Type-checks the command and xtask for the systems that CI does not run on.

use anyhow::Result;

use crate::toolchain::Toolchain;
use crate::{output_folder, process, root};

const TARGETS: [&str; 2] = ["x86_64-pc-windows-msvc", "aarch64-apple-darwin"];

/// Checks both for Windows and macOS. That needs only the source of `std`, and no linker.
pub fn check() -> Result<()> {
    let mut cargo = Toolchain::find()?.cargo("check");
    cargo.current_dir(root()).env("CARGO_TARGET_DIR", output_folder("systems")?);
    // cargo builds `std` even to check, but none of its code is wanted.
    cargo.env("CARGO_INCREMENTAL", "0").env("RUSTFLAGS", "-Zno-codegen");
    cargo.args(["--locked", "--quiet", "-Zbuild-std=std", "-p", "smidge-cli", "-p", "xtask"]);
    process::run(cargo.args(TARGETS.into_iter().flat_map(|target| ["--target", target])))
}
