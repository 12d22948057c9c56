//! Project tasks: cross builds, emulators, checks and benchmarks. The tests use them too.
//!
//! This crate builds with nothing installed but Rust, so that it can install the rest.

pub mod arm;
pub mod avr;
pub mod bench;
pub mod check;
pub mod cross;
pub mod dist;
pub mod editions;
pub mod firmware;
pub mod install;
pub mod library;
pub mod prebuilt;
pub mod process;
pub mod systems;
pub mod toolchain;
pub mod web;

use std::path::{Path, PathBuf};

/// The top of the checkout.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask is inside the checkout")
}

/// The folder `target/NAME`, which is made if it is missing.
pub fn output_folder(name: &str) -> anyhow::Result<PathBuf> {
    let folder = root().join("target").join(name);
    std::fs::create_dir_all(&folder)?;
    Ok(folder)
}
