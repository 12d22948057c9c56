//! Counts the instructions that a micro:bit runs between a program's `go` and its result.
//!
//! QEMU's debugger, on its stdin and stdout, stops the chip at each byte written to the UART and
//! tells the count so far. So the firmware is measured as it is, and the figure is exact.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{ChildStdin, ChildStdout, Command, Stdio};
use std::sync::mpsc;
use std::time::Duration;

use anyhow::{Context, Result, ensure};

use super::{MICROBIT, qemu};
use crate::{output_folder, process, root};

/// The address of the UART's output register.
const OUTPUT: u32 = 0x4000_251c;

/// The address of the program store.
const STORE: u32 = 128 * 1024;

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
pub fn count(elf: &Path, store: &[u8]) -> Result<Counted> {
    let scratch = tempfile::tempdir()?;
    // QEMU starts with zeros where real flash would be blank.
    std::fs::write(scratch.path().join("store"), [store, &[0xff; 1024]].concat())?;
    let mut command = qemu::command()?;
    command.args(["-machine", MICROBIT.machine, "-S", "-gdb", "stdio", "-serial", "null"]);
    // An instruction takes 64 ns, about a cycle. The debugger tells the count only while recording.
    command.args(["-icount", "shift=6,sleep=off,rr=record,rrfile=record"]).arg("-kernel").arg(elf);
    if !store.is_empty() {
        command.args(["-device", &format!("loader,file=store,addr={STORE},force-raw=on")]);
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

    let (mut output, mut counts) = (String::new(), Vec::new());
    while output.matches('\n').count() < 2 {
        output.push(debugger.next_byte()?.into());
        counts.push(debugger.instructions()?);
    }
    let end = output.find('\n').context("there are two lines")?;
    Ok(Counted { instructions: counts[end + 1] - counts[end], output })
}

/// Builds `benchmarks/native/NAME.c` with `-Os` and counts it.
pub fn count_native(name: &str) -> Result<Counted> {
    let sources = root().join("benchmarks/native");
    let elf = output_folder("native")?.join(name).with_extension("elf");
    let mut gcc = Command::new("arm-none-eabi-gcc");
    gcc.args(["-Os", "-mcpu=cortex-m0", "-mthumb", "-ffreestanding", "-nostdlib", "-Werror"]);
    gcc.arg("-Wl,--section-start=.vectors=0,-Ttext=0x100,-Tbss=0x20000000,--entry=reset");
    gcc.arg(sources.join("microbit.c")).arg(sources.join(name).with_extension("c"));
    process::run(gcc.arg("-lgcc").arg("-o").arg(&elf))?;
    count(&elf, &[])
}

/// The client's side of GDB's remote protocol.
struct Debugger {
    commands: ChildStdin,
    answers: BufReader<ChildStdout>,
}

impl Debugger {
    /// Runs until a byte has been written to the UART.
    fn next_byte(&mut self) -> Result<u8> {
        self.run_to(&format!("2,{OUTPUT:x},4"))?;
        // That stops in front of the store, and a single step might take an interrupt instead.
        let registers = self.ask("g")?;
        let counter = u32::from_str_radix(registers.get(15 * 8..16 * 8).unwrap_or_default(), 16)?;
        self.run_to(&format!("1,{:x},2", counter.swap_bytes() + 2))?;
        let word = self.ask(&format!("m{OUTPUT:x},4"))?;
        Ok(u8::from_str_radix(word.get(..2).unwrap_or_default(), 16)?)
    }

    /// Runs to a watchpoint or a breakpoint.
    fn run_to(&mut self, point: &str) -> Result<()> {
        for packet in [&format!("Z{point}"), "c", &format!("z{point}")] {
            self.ask(packet)?;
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
