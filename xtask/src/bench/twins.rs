//! What a benchmark's twin in C costs. That changes only with its sources and its compiler, so each
//! figure is kept under `target/native`, named by a hash of those.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};

use super::programs;
use crate::arm::{CortexM, MICROBIT, counter};
use crate::avr::emulator::Emulator;
use crate::avr::{UNO, measure};
use crate::firmware::Target;
use crate::{output_folder, process};

/// The cycles that the twin of `program` takes on an Uno.
pub(super) fn cycles(program: &Path) -> Result<u64> {
    cost(&UNO, program, &["-mmcu=atmega328p"], |elf| {
        let mut uno = Emulator::new(UNO, elf)?;
        measure::run_to_end(&mut uno, program)?;
        uno.log().work()
    })
}

/// The instructions that the twin of `program` takes on a Cortex-M board.
pub(super) fn instructions(board: &CortexM, program: &Path) -> Result<u64> {
    let chip: &[&str] = if board.name() == MICROBIT.name() {
        &["-mcpu=cortex-m0"]
    } else {
        &["-mcpu=cortex-m4", "-mfloat-abi=hard", "-mfpu=fpv4-sp-d16", "-ffp-contract=off"]
    };
    let flags = [chip, &["-mthumb", "-ffreestanding", "-nostdlib", "-Tcortex_m.ld", "-lgcc"]];
    cost(board, program, &flags.concat(), |elf| {
        let counted = counter::count(board, elf, &[])?;
        programs::check_output(program, &counted.output).map(|()| counted.instructions)
    })
}

/// What `run` measures of the twin, built with `-Os` and `flags`.
fn cost(
    board: &dyn Target,
    program: &Path,
    flags: &[&str],
    run: impl FnOnce(&Path) -> Result<u64>,
) -> Result<u64> {
    let (support, twin) = (programs::path("native"), program.with_extension("c"));
    let mut sources: Vec<_> = support.read_dir()?.flatten().map(|entry| entry.path()).collect();
    sources.sort();
    let mut hasher = DefaultHasher::new();
    for file in sources.iter().chain([&twin, &program.with_extension("out")]) {
        let text = std::fs::read(file).with_context(|| format!("cannot read {}", file.display()));
        text?.hash(&mut hasher);
    }
    (flags, process::output(board.tool("gcc").arg("-dumpversion"))?).hash(&mut hasher);
    let kept = output_folder("native")?.join(format!("{:016x}", hasher.finish()));
    if let Some(figure) = std::fs::read_to_string(&kept).ok().and_then(|text| text.parse().ok()) {
        return Ok(figure);
    }

    let scratch = tempfile::tempdir()?;
    let elf = scratch.path().join("twin.elf");
    let mut gcc: Command = board.tool("gcc");
    gcc.current_dir(support).args(["-Os", "-std=gnu11", "-Werror", "-I."]);
    gcc.arg(format!("{}.c", board.name())).arg(&twin).args(flags).arg("-o").arg(&elf);
    process::output(&mut gcc)?;
    let figure = run(&elf).with_context(|| format!("{} on {}", twin.display(), board.name()))?;
    process::replace(&kept, |draft| Ok(std::fs::write(draft, figure.to_string())?))?;
    Ok(figure)
}
