//! A Cortex-M board in QEMU, in real time, with its UART on a pty.

use std::fs::File;
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{ChildStdin, ChildStdout, Stdio};

use anyhow::{Context, Result, bail, ensure};

use super::{CortexM, qemu};

/// One emulated board, which runs until it is dropped.
pub struct Emulator {
    qemu: qemu::Running,
    commands: ChildStdin,
    answers: BufReader<ChildStdout>,
    port: PathBuf,
    /// QEMU looks for a reader only once a second and drops output while there is none.
    _reader: Option<File>,
}

impl Emulator {
    /// Starts `elf` with no stored program.
    pub fn new(board: CortexM, elf: &Path) -> Result<Self> {
        let mut command = qemu::command()?;
        command.args(["-serial", "null"].repeat(board.earlier_uarts));
        command.args(["-machine", board.machine, "-serial", "pty", "-qmp", "stdio", "-kernel"]);
        command.arg(elf).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut qemu = qemu::Running(command.spawn()?);
        let commands = qemu.0.stdin.take().context("QEMU has no stdin")?;
        let answers = BufReader::new(qemu.0.stdout.take().context("QEMU has no stdout")?);
        let mut emulator = Self { qemu, commands, answers, port: PathBuf::new(), _reader: None };
        emulator.ask("qmp_capabilities", "")?;
        let devices = emulator.ask("query-chardev", "")?;
        let path = devices.split('"').find_map(|text| text.strip_prefix("pty:"));
        emulator.port = path.context("QEMU made no pty")?.into();
        let mut options = File::options();
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::custom_flags(&mut options, libc::O_NOCTTY);
        emulator._reader = Some(options.read(true).open(&emulator.port)?);
        Ok(emulator)
    }

    /// The path of the UART's pty.
    pub fn port(&self) -> &Path {
        &self.port
    }

    /// Resets the chip. Its flash is kept.
    pub fn reset(&mut self) -> Result<()> {
        self.ask("system_reset", "").map(drop)
    }

    /// The word at `address`, which may be a peripheral's register.
    pub fn read_word(&mut self, address: u32) -> Result<u32> {
        let line = format!(r#""command-line": "x /1wx {address:#x}""#);
        let answer = self.ask("human-monitor-command", &line)?;
        let digits = answer.rsplit_once("0x").and_then(|(_, rest)| rest.get(..8));
        Ok(u32::from_str_radix(digits.with_context(|| format!("QEMU said {answer}"))?, 16)?)
    }

    /// Waits for QEMU to end, which it does only if the chip locks up.
    pub fn wait(&mut self) -> Result<()> {
        bail!("QEMU ended with {}", self.qemu.0.wait()?)
    }

    fn ask(&mut self, command: &str, arguments: &str) -> Result<String> {
        writeln!(self.commands, r#"{{"execute": "{command}", "arguments": {{{arguments}}}}}"#)?;
        for line in (&mut self.answers).lines() {
            let line = line?;
            ensure!(!line.starts_with(r#"{"error""#), "QEMU refused {command}: {line}");
            if line.starts_with(r#"{"return""#) {
                return Ok(line);
            }
        }
        bail!("QEMU ended")
    }
}
