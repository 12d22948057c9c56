//! Counts the instructions that a Cortex-M board runs between a program's `go` and its result.
//!
//! QEMU's debugger, on its stdin and stdout, stops the chip at each byte written to the UART and
//! tells the count so far. So the firmware is measured as it is, and the figure is exact.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{ChildStdin, ChildStdout, Stdio};
use std::sync::mpsc;
use std::time::Duration;

use anyhow::{Context, Result, ensure};

use super::{CortexM, MICROBIT, qemu};
use crate::firmware;

/// The addresses of the micro:bit's UART output register and of its program store.
const MICROBIT_OUTPUT: u32 = 0x4000_251c;
const MICROBIT_STORE: u32 = 128 * 1024;

/// The addresses of the STM32F405's UART output and control registers.
const STM32_OUTPUT: u32 = 0x4001_1004;
const STM32_CONTROL: u32 = 0x4001_100c;

/// Where the program store starts in the RAM that stands in for the STM32F405's flash.
const STM32_STORE: u32 = 8 * 1024;

/// Far longer than any workload takes.
const PATIENCE: Duration = Duration::from_secs(120);

/// What a workload did.
#[derive(Clone, Debug)]
pub struct Counted {
    /// The two lines that it printed.
    pub output: String,
    /// The instructions from the end of the first to the start of the second.
    pub instructions: u64,
}

/// Runs the firmware `elf`, with `store` as the first bytes of its program store, for two lines.
pub fn count(board: &CortexM, elf: &Path, store: &[u8]) -> Result<Counted> {
    let is_microbit = board.machine == MICROBIT.machine;
    let scratch = tempfile::tempdir()?;
    let mut command = qemu::command()?;
    command.args(["-machine", board.machine, "-S", "-gdb", "stdio", "-serial", "file:output"]);
    // An instruction takes 64 ns, about a cycle. The debugger tells the count only while recording.
    command.args(["-icount", "shift=6,sleep=off,rr=record,rrfile=record"]).arg("-kernel").arg(elf);
    if is_microbit && !store.is_empty() {
        // QEMU starts with zeros where real flash would be blank.
        std::fs::write(scratch.path().join("store"), [store, &[0xff; 1024]].concat())?;
        command.args(["-device", &format!("loader,file=store,addr={MICROBIT_STORE},force-raw=on")]);
    }
    command.current_dir(&scratch).stdin(Stdio::piped()).stdout(Stdio::piped());
    // It warns whenever a chip with no timer running is stopped.
    command.stderr(Stdio::null());
    let mut qemu = qemu::Running(command.spawn()?);
    let mut debugger = Debugger {
        commands: qemu.0.stdin.take().context("QEMU has no stdin")?,
        answers: BufReader::new(qemu.0.stdout.take().context("QEMU has no stdout")?),
    };

    let (_finished, waiting) = mpsc::channel::<()>();
    // Killing QEMU, when this returns or takes too long, ends any wait for an answer.
    std::thread::spawn(move || (waiting.recv_timeout(PATIENCE), drop(qemu)));

    if !is_microbit && !store.is_empty() {
        let symbols = firmware::symbols(board, elf)?;
        let stand_in = symbols.iter().find(|symbol| symbol.name.ends_with("::STAND_IN"));
        // The firmware blanks that RAM before it starts the UART, and reads it after.
        debugger.run_to(&[format!("2,{STM32_CONTROL:x},4")])?;
        debugger
            .write(stand_in.context("no RAM stands in for flash")?.address + STM32_STORE, store)?;
    }
    let (mut output, mut counts) = (String::new(), Vec::new());
    while output.matches('\n').count() < 2 {
        debugger.run_past_store(if is_microbit { MICROBIT_OUTPUT } else { STM32_OUTPUT })?;
        counts.push(debugger.instructions()?);
        output = std::fs::read_to_string(scratch.path().join("output"))?;
    }
    ensure!(counts.len() == output.len(), "QEMU lost some of the output {output:?}");
    let end = output.find('\n').context("there are two lines")?;
    Ok(Counted { instructions: counts[end + 1] - counts[end], output })
}

/// The client's side of GDB's remote protocol.
struct Debugger {
    commands: ChildStdin,
    answers: BufReader<ChildStdout>,
}

impl Debugger {
    /// Runs until something has been stored at `address`.
    fn run_past_store(&mut self, address: u32) -> Result<()> {
        self.run_to(&[format!("2,{address:x},4")])?;
        // That stops in front of the store, and a single step might take an interrupt instead.
        let registers = self.ask("g")?;
        let counter = u32::from_str_radix(registers.get(15 * 8..16 * 8).unwrap_or_default(), 16)?;
        self.run_to(&[2, 4].map(|length| format!("1,{:x},2", counter.swap_bytes() + length)))
    }

    /// Runs to one of some watchpoints or breakpoints.
    fn run_to(&mut self, points: &[String]) -> Result<()> {
        let each = |command| points.iter().map(move |point| format!("{command}{point}"));
        for packet in each('Z').chain(["c".into()]).chain(each('z')) {
            self.ask(&packet)?;
        }
        Ok(())
    }

    fn write(&mut self, address: u32, bytes: &[u8]) -> Result<()> {
        for (chunk, address) in bytes.chunks(512).zip((address..).step_by(512)) {
            let digits: String = chunk.iter().map(|byte| format!("{byte:02x}")).collect();
            let answer = self.ask(&format!("M{address:x},{:x}:{digits}", chunk.len()))?;
            ensure!(answer == "OK", "QEMU did not write its RAM: {answer}");
        }
        Ok(())
    }

    fn instructions(&mut self) -> Result<u64> {
        let command: String = b"info replay".iter().map(|byte| format!("{byte:02x}")).collect();
        let mut packet = self.ask(&format!("qRcmd,{command}"))?;
        let mut text = String::new();
        while packet != "OK" {
            let byte = |at| u8::from_str_radix(packet.get(at..at + 2)?, 16).ok().map(char::from);
            text.extend((1..packet.len()).step_by(2).filter_map(byte));
            packet = self.receive()?;
        }
        let count = text.split_whitespace().last().and_then(|last| last.parse().ok());
        count.with_context(|| format!("QEMU said {text:?}"))
    }

    fn ask(&mut self, packet: &str) -> Result<String> {
        let sum = packet.bytes().fold(0, u8::wrapping_add);
        write!(self.commands, "${packet}#{sum:02x}")?;
        self.receive()
    }

    fn receive(&mut self) -> Result<String> {
        let mut packet = Vec::new();
        self.answers.skip_until(b'$')?;
        self.answers.read_until(b'#', &mut packet)?;
        ensure!(packet.pop() == Some(b'#'), "QEMU ended before the program had printed two lines");
        self.commands.write_all(b"+")?;
        Ok(String::from_utf8(packet)?)
    }
}
