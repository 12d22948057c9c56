//! `cargo xtask web`: the page, and the editors' extension, which are TypeScript.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::toolchain::Toolchain;
use crate::{install, process, root};

const PAGE: &str = "web";
const EXTENSION: &str = "editors/vscode";

/// Debian's linker for WebAssembly, for a Rust that comes without its own.
pub(crate) const DEBIAN_LINKER: (&str, &str) = ("lld-19", "wasm-ld-19");

/// The compiler recurses over a program's nesting, and a module's stack cannot grow.
const STACK_BYTES: usize = 16 << 20;

/// Writes the page, and gives its folder.
pub fn build() -> Result<PathBuf> {
    let linker =
        linker().context("there is no linker for WebAssembly; run `cargo xtask install`")?;
    let mut cargo = Toolchain::find()?.cargo("rustc");
    cargo.current_dir(root()).env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", linker);
    cargo.args(["--package", "smidge-web", "--profile", "web", "--target-dir", "target/wasm"]);
    cargo.args(["--target", "wasm32-unknown-unknown", "-Zbuild-std=std,panic_abort", "--"]);
    process::run(cargo.arg(format!("-Clink-arg=-zstack-size={STACK_BYTES}")))?;
    process::run(&mut script("build")?)?;
    Ok(root().join("target/web"))
}

/// Runs the page's tests. They are apart from the others because a cold build takes minutes.
pub fn test() -> Result<()> {
    install::everything()?;
    if std::env::var_os("CHROMIUM").is_none() && process::find("chromium").is_none() {
        install::install(&["chromium"])?;
    }
    let options = ["test", "--package", "smidge-tests", "--test", "page", "--", "--ignored"];
    process::run(process::cargo().args(options))
}

/// The command for one of the scripts in the page's `package.json`.
pub fn script(name: &str) -> Result<Command> {
    npm_run(PAGE, name)
}

/// Type-checks and lints all the TypeScript, and packages the extension as `target/smidge.vsix`.
pub fn check() -> Result<()> {
    [(PAGE, "check"), (EXTENSION, "check"), (EXTENSION, "package")]
        .into_iter()
        .try_for_each(|(folder, name)| process::run(&mut npm_run(folder, name)?))
}

/// Installs the npm packages that are missing.
pub(crate) fn install() -> Result<()> {
    [PAGE, EXTENSION].into_iter().try_for_each(|folder| npm(folder).map(drop))
}

/// The linker that comes with rustup's Rust, or else Debian's.
pub(crate) fn linker() -> Option<PathBuf> {
    let libraries = process::output(Command::new("rustc").args(["--print", "target-libdir"]));
    let own = libraries.map(|folder| Path::new(folder.trim()).with_file_name("bin/rust-lld"));
    own.ok().filter(|linker| linker.is_file()).or_else(|| process::find(DEBIAN_LINKER.1))
}

fn npm_run(folder: &str, name: &str) -> Result<Command> {
    let mut command = npm(folder)?;
    command.args(["run", "--silent", name]);
    Ok(command)
}

/// npm in `folder`, which is first given the packages that its lock file lists.
fn npm(folder: &str) -> Result<Command> {
    let folder = root().join(folder);
    let npm = || {
        let mut command = Command::new("npm");
        command.current_dir(&folder);
        command
    };
    let changed = |name| folder.join(name).metadata().and_then(|file| file.modified()).ok();
    if changed("node_modules/.package-lock.json") < changed("package-lock.json") {
        process::run(npm().args(["ci", "--ignore-scripts", "--no-audit", "--no-fund"]))?;
    }
    Ok(npm())
}
