//! The VM in other people's firmware on an Uno: a sketch, and the Rust example with its own loop.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use super::avr::{boot, row};
use super::programs::{self, file_name};
use super::{Report, geometric_mean, grouped};
use crate::avr::emulator::{Emulator, MILLISECOND};
use crate::avr::{UNO, measure};
use crate::firmware::{self, Variant};
use crate::library::{self, arduino};
use crate::{output_folder, process, root};

/// The board file of both firmwares.
const BOARD: &str = "examples/avr/gauge.toml";

/// Each sketch that is weighed, what it has, a program that it must run, and the goal for its size.
const SKETCHES: [(&str, &str, &str, Option<u64>); 4] = [
    ("release1", "release 1's features and the fast path", "workloads/lists.scm", Some(27_000)),
    ("mcubasic", "what mcuBASIC has and the fast path", "wider/pid.bas", Some(18_000)),
    ("printing", "small integers and printing", "sketches/printing/count.scm", None),
    ("smallest", "no part at all", "sketches/smallest/light.scm", Some(10_000)),
];

/// How many rounds the loop around an own call makes.
const ROUNDS: u64 = 2000;

pub(super) fn all(report: &mut Report) -> Result<()> {
    let smidge = programs::compiler()?;
    let library = arduino::build(|| Command::new(&smidge))?;
    let mut rows = vec![row("Parts", ["Flash, bytes"])];
    for (name, contents, program, goal) in SKETCHES {
        let program = programs::path(program);
        let (elf, image) = sketch(&library, name, Some(&program))?;
        try_out(&elf, &program)?;
        let flash =
            report.cost(format!("flash {name}.ino"), firmware::size(&UNO, &elf)?.flash - image);
        rows.push(row(contents, [grouped(flash)]));
        if let Some(goal) = goal {
            report.at_most(&format!("Bytes in a sketch with {contents}"), flash, goal);
        }
    }
    report.table("Uno: whole sketches, without their programs", &rows);
    let firmwares =
        [("sketch", sketch(&library, "gauge", None)?.0), ("Rust", library::build_avr_example()?)];
    calls(report, &firmwares)?;
    against_stock(report, &firmwares)
}

/// Checks that `program` prints what it should, or lights the LED if it has nothing to print.
fn try_out(elf: &Path, program: &Path) -> Result<()> {
    const LED: u8 = 13;
    let mut uno = Emulator::new(UNO, elf)?;
    if program.with_extension("out").exists() {
        return measure::run_to_end(&mut uno, program).map(drop);
    }
    uno.watch(LED)?;
    uno.run_until(measure::PATIENCE, |log| log.edges_of(LED).any(|edge| edge.high))
}

/// Compiles a sketch of `benchmarks/sketches`, with `program` in it, and gives that image's length too.
fn sketch(library: &Path, name: &str, program: Option<&Path>) -> Result<(PathBuf, u64)> {
    let folder = output_folder(&format!("sketches/{name}"))?;
    library::copy_folder(&programs::path("sketches").join(name), &folder)?;
    let mut length = 0;
    if let Some(program) = program {
        let board = folder.join("sketch.toml");
        length = programs::build(program, &board.to_string_lossy(), &[])?.len() as u64;
        let mut build = Command::new(programs::compiler()?);
        build.arg("build").arg(program).arg("--board").arg(board).args(["--format", "c"]);
        process::output(build.args(["--name", "program", "-o"]).arg(folder.join("program.h")))?;
    }
    Ok((arduino::compile(library, &folder, UNO, &folder.with_extension("build"))?, length))
}

/// One of the firmwares at reset, with `contents` in its EEPROM.
fn own(elf: &Path, contents: &[u8]) -> Result<Emulator> {
    let mut uno = Emulator::new(UNO, elf)?;
    uno.set_eeprom(contents)?;
    Ok(uno)
}

fn stored(program: &Path) -> Result<Vec<u8>> {
    programs::build(program, &root().join(BOARD).to_string_lossy(), &["--format", "eeprom"])
}

/// What a call adds to a loop, the firmware's own function included.
fn calls(report: &mut Report, firmwares: &[(&str, PathBuf)]) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let cycles = |elf: &Path, body: &str| -> Result<u64> {
        let file = folder.path().join("loop.scm");
        let rounds = format!("(do ((i 0 (+ i 1))) ((= i {ROUNDS})) {body})");
        std::fs::write(&file, format!("(display \"go\\n\") {rounds} (display \"done\\n\")"))?;
        let mut uno = own(elf, &stored(&file)?)?;
        anyhow::ensure!(
            uno.run_until_lines(measure::PATIENCE, 2)? == "go\ndone\n",
            "{body} failed"
        );
        uno.log().work()
    };
    let mut rows = vec![row("", ["Reading a register", "Setting one", "An SVC"])];
    for (name, elf) in firmwares {
        // Each loop makes the call once more than the other, so the loop itself cancels out.
        let mut costs = Vec::new();
        for (what, call) in
            [("get", "$level"), ("set", "(set! $level i)"), ("svc", "(add-level i)")]
        {
            let extra = cycles(elf, &format!("{call} {call}"))? - cycles(elf, call)?;
            costs.push(report.cost(format!("{name} cycles {what}"), extra / ROUNDS));
        }
        let most = costs.iter().copied().max().unwrap_or(0);
        report.at_most(&format!("Cycles for an own register or SVC, {name}"), most, 300);
        rows.push(row(name, costs));
    }
    report.table("Uno: cycles for a firmware's own entries", &rows);
    Ok(())
}

fn against_stock(report: &mut Report, firmwares: &[(&str, PathBuf)]) -> Result<()> {
    let mut files = [programs::all_in("workloads")?, programs::all_in("wider")?].concat();
    files.retain(|file| report.wants(&file_name(file)));
    let mut runs = vec![Vec::new(); firmwares.len()];
    for file in &files {
        let mut stock = boot(Variant::Stock, file, &[])?;
        measure::run_to_end(&mut stock, file)?;
        let contents = stored(file)?;
        for ((_, elf), runs) in firmwares.iter().zip(&mut runs) {
            let mut uno = own(elf, &contents)?;
            uno.watch(measure::PROBE)?;
            measure::run_to_end(&mut uno, file)?;
            // The loop toggles the pin after each step. The first edge may be its setting up.
            let edges: Vec<_> =
                uno.log().edges_of(measure::PROBE).map(|edge| edge.cycle).skip(1).collect();
            let longest =
                edges.windows(2).map(|pair| pair[1] - pair[0]).max().context("no step")?;
            runs.push((
                uno.log().work()? as f64 / stock.log().work()? as f64,
                longest,
                file_name(file),
            ));
        }
    }
    let mut rows =
        vec![row("", ["Flash, bytes", "Mean", "Worst", "Which", "Longest step, cycles"])];
    for ((name, elf), runs) in firmwares.iter().zip(runs) {
        let mean = geometric_mean(&runs.iter().map(|run| run.0).collect::<Vec<_>>());
        let (worst, _, which) =
            runs.iter().max_by(|a, b| a.0.total_cmp(&b.0)).context("no program")?;
        let longest = report
            .cost(format!("{name} longest step"), runs.iter().map(|run| run.1).max().unwrap_or(0));
        let flash = report.cost(format!("{name} flash"), firmware::size(&UNO, elf)?.flash);
        report.cost(format!("{name} thousandths of stock"), (mean * 1000.0) as u64);
        report.ratio(&format!("Against the stock firmware, {name}, worst"), *worst, 1.2);
        report.at_most(&format!("Cycles in the longest step, {name}"), longest, MILLISECOND);
        rows.push(row(
            name,
            [
                grouped(flash),
                format!("{mean:.2}"),
                format!("{worst:.2}"),
                which.clone(),
                grouped(longest),
            ],
        ));
    }
    report.table("Uno: own firmware's cycles as a multiple of the stock firmware's", &rows);
    Ok(())
}
