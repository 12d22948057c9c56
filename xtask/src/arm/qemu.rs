//! Finding QEMU, and getting it where apt could install it only by removing another package.

use std::path::PathBuf;
use std::process::{Child, Command};

use anyhow::{Context, Result};

use crate::{install, output_folder, process, root};

/// The program, and the Debian package that holds it.
const QEMU: &str = "qemu-system-arm";

/// A QEMU that is killed when this is dropped.
pub struct Running(pub Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// Where QEMU is: on the `PATH`, or else unpacked under `target/tools`.
pub fn find() -> Option<PathBuf> {
    let unpacked = root().join("target/tools/qemu/usr/bin").join(QEMU);
    process::find(QEMU).or_else(|| unpacked.is_file().then_some(unpacked))
}

/// QEMU with nothing attached, not even a network. Where it can be arranged, it dies with the
/// thread that starts it.
pub fn command() -> Result<Command> {
    let qemu = find().context("QEMU is missing; `cargo xtask install` installs it")?;
    let mut command = match process::find("setpriv") {
        Some(setpriv) => {
            let mut command = Command::new(setpriv);
            command.args(["--pdeathsig", "KILL"]).arg(qemu);
            command
        }
        None => Command::new(qemu),
    };
    command.args(["-nodefaults", "-display", "none", "-nic", "none"]);
    Ok(command)
}

/// Installs QEMU with apt. A newer `qemu-utils` conflicts with it; then only the libraries that it
/// needs are installed, and the package is unpacked under `target/tools`.
pub fn install() -> Result<()> {
    if install::install(&[QEMU]).is_ok() {
        return Ok(());
    }
    eprintln!("unpacking {QEMU} under target/tools instead");
    let needs = process::output(Command::new("apt-cache").args(["depends", "--important", QEMU]))?;
    let needs = needs.lines().filter_map(|line| line.trim().strip_prefix("Depends: "));
    let missing = needs.filter(|name| !name.starts_with("qemu") && !is_installed(name));
    install::install(&missing.collect::<Vec<_>>())?;

    let tools = output_folder("tools")?;
    let download = tempfile::tempdir_in(&tools)?;
    process::run(Command::new("apt-get").args(["download", QEMU]).current_dir(&download))?;
    let package = download.path().read_dir()?.next().context("apt-get downloaded nothing")??;
    process::replace(&tools.join("qemu"), |draft| {
        process::run(Command::new("dpkg").arg("--extract").arg(package.path()).arg(draft))
    })
}

fn is_installed(package: &str) -> bool {
    let query = ["--show", "--showformat=${db:Status-Status}", package];
    process::output(Command::new("dpkg-query").args(query)).is_ok_and(|is| is == "installed")
}
