//! Boards that are written through a debug probe, by probe-rs.

use std::io::{self, ErrorKind};
use std::process::{Command, Stdio};

use anyhow::{Context as _, bail};

use super::File;
use crate::exit::note;

/// Writes `file` to the chip that probe-rs calls `target`, and starts it. If that cannot be done, it
/// leaves the file and gives the `advice`.
pub fn download(file: &File, target: &str, advice: &str) -> anyhow::Result<()> {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join(&file.name);
    std::fs::write(&path, &file.contents)?;
    let probe_rs = |action: &str| {
        let mut command = Command::new("probe-rs");
        // The firmware sleeps when idle, and a sleeping chip does not answer a probe.
        command.args([action, "--chip", target, "--connect-under-reset"]);
        command.stdin(Stdio::null()).stdout(io::stderr());
        command
    };
    let options = ["--verify", "--binary-format", "hex"];
    let trouble = match probe_rs("download").args(options).arg(&path).status() {
        Ok(status) if status.success() => {
            let has_started = probe_rs("reset").status().is_ok_and(|status| status.success());
            let advice = if has_started { "" } else { "; reset the board to start it" };
            note(format_args!("wrote and verified the firmware{advice}"));
            return Ok(());
        }
        Ok(_) => "probe-rs failed; check the probe and its wires, the reset line among them",
        Err(error) if error.kind() == ErrorKind::NotFound => {
            "this needs a debug probe and probe-rs, which `cargo install probe-rs-tools` installs"
        }
        Err(error) => return Err(error).context("cannot run probe-rs"),
    };
    super::leave(file)?;
    bail!("{trouble}\nhelp: the firmware is in {}; without a probe, {advice}", file.name)
}
