//! `cargo xtask test`: every check and test.

use std::panic::resume_unwind;
use std::path::Path;
use std::process::Command;
use std::thread;
use std::time::Instant;

use anyhow::{Context, Result};

use crate::{bench, firmware, install, library, prebuilt, process, root, systems, web};

/// A stage's name and its work.
type Stage = (&'static str, fn() -> Result<()>);

/// Stages that run one after another.
type Lane = &'static [Stage];

/// The two lanes of a round run side by side, since an installation, a cross build or an emulator
/// seldom keeps every core busy.
const ROUNDS: [[Lane; 2]; 2] = [
    [
        &[("workspace build", build_workspace)],
        &[
            ("install", install::everything),
            ("format", format),
            ("prebuilt files", prebuilt::check),
            ("TypeScript", web::check),
            ("firmware build", build_firmware),
            ("workspace lint", lint_workspace),
        ],
    ],
    [
        &[("tests", test), ("benchmarks", bench::check)],
        &[("firmware lint", lint_firmware_in_spare_time), ("Windows and macOS", systems::check)],
    ],
];

/// Runs every stage, and stops after the first round in which one fails.
pub fn everything() -> Result<()> {
    ROUNDS.iter().try_for_each(|lanes| {
        thread::scope(|scope| {
            let running = lanes.map(|lane| scope.spawn(|| lane.iter().try_for_each(run)));
            running
                .into_iter()
                .try_for_each(|lane| lane.join().unwrap_or_else(|panic| resume_unwind(panic)))
        })
    })
}

fn run((name, stage): &Stage) -> Result<()> {
    eprintln!("== {name}");
    let start = Instant::now();
    let result = stage();
    let verdict = if result.is_ok() { "passed" } else { "FAILED" };
    eprintln!("== {name}: {verdict} in {} s", start.elapsed().as_secs());
    result.with_context(|| format!("the stage `{name}` failed"))
}

/// Runs clippy with warnings denied on the workspace and on every firmware.
pub fn lint() -> Result<()> {
    lint_workspace()?;
    lint_firmware()
}

fn lint_workspace() -> Result<()> {
    let options = ["clippy", "--workspace", "--all-targets", "--", "--deny", "warnings"];
    process::run(process::cargo().args(options))
}

fn lint_firmware() -> Result<()> {
    firmware::lint()?;
    crate::arm::pico::harness::lint()?;
    library::lint()
}

/// Checks the format of each crate, in the workspace or outside it.
fn format() -> Result<()> {
    let mut find = Command::new("find");
    find.arg(root()).args(["(", "-name", "target", "-o", "-name", "node_modules", ")", "-prune"]);
    find.args(["-o", "-name", "Cargo.toml", "-print"]);
    let (manifests, workspace) = (process::output(&mut find)?, root().join("Cargo.toml"));
    manifests.lines().filter(|&manifest| workspace != Path::new(manifest)).try_for_each(
        |manifest| {
            process::run(process::cargo().args(["fmt", "--check", "--manifest-path", manifest]))
        },
    )
}

fn build_workspace() -> Result<()> {
    process::run(process::cargo().args(["test", "--workspace", "--no-run"]))
}

fn build_firmware() -> Result<()> {
    firmware::all().try_for_each(|(board, variant)| firmware::build(board, variant).map(drop))
}

/// The tests often wait for an emulator that runs in real time, which the rest of this lane must not
/// hold up.
#[allow(unsafe_code)]
fn lint_firmware_in_spare_time() -> Result<()> {
    #[cfg(target_os = "linux")]
    // SAFETY: it only lowers the priority of this thread, and so of the programs that it starts.
    unsafe {
        libc::nice(19);
    }
    lint_firmware()
}

fn test() -> Result<()> {
    process::run(process::cargo().args(["test", "--workspace", "--no-fail-fast"]))
}
