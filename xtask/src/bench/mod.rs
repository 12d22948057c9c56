//! `cargo xtask bench`: the speed and size tables, and the check that none has got worse.
//!
//! Each section prints its tables and notes its deterministic figures in a [`Report`].

mod against_c;
pub mod avr;
mod cortex_m;
mod desktop;
mod embedded;
mod flash;
mod page;
pub mod profile;
pub mod programs;
mod report;
mod twins;
mod web;

use anyhow::{Result, ensure};

pub use report::{Report, geometric_mean, grouped};

/// A part of the benchmark.
struct Section {
    name: &'static str,
    /// The check leaves it out, since it measures wall-clock time or takes several minutes.
    is_apart: bool,
    run: fn(&mut Report) -> Result<()>,
}

const SECTIONS: &[Section] = &[
    Section { name: "workloads", is_apart: false, run: avr::workloads },
    Section { name: "basic", is_apart: false, run: avr::basic },
    Section { name: "uno", is_apart: false, run: against_c::uno },
    Section { name: "flash", is_apart: false, run: flash::run },
    Section { name: "limits", is_apart: false, run: avr::limits },
    Section { name: "embedded", is_apart: true, run: embedded::all },
    Section { name: "microbit", is_apart: false, run: cortex_m::microbit },
    Section { name: "stm32f405", is_apart: false, run: cortex_m::stm32f405 },
    Section { name: "desktop", is_apart: true, run: desktop::workloads },
    Section { name: "compiling", is_apart: true, run: desktop::compiling },
    Section { name: "web", is_apart: true, run: web::measure },
];

/// Runs the sections named in `only`, or all. With `record`, their figures become the recorded ones.
/// If there are `programs`, the tables against C have only those whose names start with one of them.
pub fn run(only: &[String], programs: &[String], record: bool) -> Result<()> {
    let names: Vec<_> = SECTIONS.iter().map(|section| section.name).collect();
    for name in only {
        ensure!(names.contains(&name.as_str()), "the sections are {}", names.join(", "));
    }
    let is_wanted = |section: &Section| only.is_empty() || only.iter().any(|it| it == section.name);
    let report = measure(Report::of(programs), is_wanted)?;
    if record { report.record(only.is_empty() && programs.is_empty()) } else { Ok(()) }
}

/// Fails if a deterministic figure is more than 2% worse than the recorded one.
pub fn check() -> Result<()> {
    measure(Report::default(), |section| !section.is_apart)?.check()
}

fn measure(mut report: Report, is_wanted: impl Fn(&Section) -> bool) -> Result<Report> {
    for section in SECTIONS.iter().filter(|section| is_wanted(section)) {
        report.section(section)?;
    }
    report.print_targets();
    Ok(report)
}

/// Rewrites the simulator's costs for `boards`, or for all, and compares its clock with the emulators'.
/// The work is in a test suite, since only that links both.
pub fn costs(boards: &[String]) -> Result<()> {
    let suite = ["test", "--workspace", "--test", "costs", "--", "--nocapture"];
    let mut measure = crate::process::cargo();
    if !boards.is_empty() {
        measure.env("BOARDS", boards.join(" "));
    }
    crate::process::run(measure.args(suite).args(["--ignored", "measure"]))?;
    let comparing = ["--test-threads=1"];
    crate::process::run(crate::process::cargo().args(suite).args(comparing).args(boards))
}
