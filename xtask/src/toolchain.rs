//! Finds a Rust that can build `core` for other targets: the user's own if it has `rust-src`,
//! else Debian's.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::process;

/// Debian's rustc, which rustup's proxy hides on the `PATH`.
const DEBIAN_RUSTC: &str = "/usr/bin/rustc";

/// Settings meant for the host build, which must not reach a cross build.
const HOST_SETTINGS: [&str; 5] = [
    "RUSTFLAGS",
    "RUSTC_WRAPPER",
    "RUSTC_WORKSPACE_WRAPPER",
    "CARGO_INCREMENTAL",
    "LD_LIBRARY_PATH",
];

/// A matched cargo, rustc and clippy, with the source of `core`.
#[derive(Clone, Debug)]
pub struct Toolchain {
    programs: PathBuf,
}

impl Toolchain {
    /// The first toolchain that can cross-build. The error says what to install.
    pub fn find() -> Result<Self> {
        ["rustc", DEBIAN_RUSTC].into_iter().find_map(Self::of).context(
            "no Rust here has the source of `core`: run `rustup component add rust-src`, \
             or `cargo xtask install` on Debian",
        )
    }

    fn of(rustc: &str) -> Option<Self> {
        let sysroot = process::output(Command::new(rustc).args(["--print", "sysroot"])).ok()?;
        let sysroot = Path::new(sysroot.trim());
        let programs = sysroot.join("bin");
        let has_source = sysroot.join("lib/rustlib/src/rust/library/core").is_dir();
        (has_source && programs.join("cargo").is_file()).then_some(Self { programs })
    }

    /// This toolchain's `cargo SUBCOMMAND`, with unstable options allowed.
    pub fn cargo(&self, subcommand: &str) -> Command {
        // cargo would look for `cargo-clippy` among rustup's proxies first.
        let program = if subcommand == "clippy" { "cargo-clippy" } else { "cargo" };
        let mut command = Command::new(self.programs.join(program));
        process::forget_package(&mut command);
        for setting in HOST_SETTINGS {
            command.env_remove(setting);
        }
        command
            .env("CARGO", self.programs.join("cargo"))
            .env("RUSTC", self.programs.join("rustc"))
            .env("RUSTC_BOOTSTRAP", "1")
            .arg(subcommand);
        command
    }
}
