//! Builds the C harness, starts it and exchanges lines with it.
//!
//! The harness is another process so that xtask builds before libsimavr is installed, and so that
//! each emulated chip has simavr's global state to itself.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};

use anyhow::{Context, Result, ensure};

use crate::{output_folder, process, root};

const SOURCES: [&str; 6] =
    ["harness.h", "boot.c", "harness.c", "devices.c", "observers.c", "wires.c"];

/// A running harness, which ends when this is dropped.
pub(super) struct Connection {
    child: Child,
    commands: ChildStdin,
    replies: BufReader<ChildStdout>,
}

impl Connection {
    pub(super) fn open(chip: &str, elf: &Path) -> Result<Self> {
        ensure!(elf.is_file(), "there is no firmware at {}", elf.display());
        let mut harness = Command::new(harness()?);
        let mut child =
            harness.arg(chip).arg(elf).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let commands = child.stdin.take().context("stdin is piped")?;
        let replies = BufReader::new(child.stdout.take().context("stdout is piped")?);
        Ok(Self { child, commands, replies })
    }

    pub(super) fn send(&mut self, command: &str) -> Result<()> {
        self.commands.write_all(format!("{command}\n").as_bytes()).context("simavr has ended")
    }

    pub(super) fn receive(&mut self) -> Result<String> {
        let mut line = String::new();
        ensure!(self.replies.read_line(&mut line)? > 0, "simavr has ended");
        Ok(line)
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        // Either fails only if the harness has ended already.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// The harness, named after its sources so that a stale one is never run.
fn harness() -> Result<PathBuf> {
    let sources = SOURCES.map(|name| root().join("xtask/src/avr/emulator").join(name));
    let mut digest = DefaultHasher::new();
    for source in &sources {
        std::fs::read(source)?.hash(&mut digest);
    }
    let program = output_folder("simavr")?.join(format!("harness-{:016x}", digest.finish()));
    if !program.exists() {
        process::replace(&program, |draft| {
            let mut cc = Command::new("cc");
            cc.args(["-O2", "-flto", "-Wall", "-Werror", "-o"]).arg(draft).args(&sources[1..]);
            process::output(cc.args(["-lsimavr", "-lelf"])).map(drop)
        })
        .context("cannot build the simavr harness; `cargo xtask install` installs libsimavr")?;
    }
    Ok(program)
}
