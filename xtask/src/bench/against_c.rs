//! Every program on one board, as a multiple of what its twin in C costs there.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::avr::{boot, row};
use super::profile::Landmarks;
use super::programs::{self, file_name};
use super::{Report, geometric_mean, grouped, twins};
use crate::avr::{UNO, measure};
use crate::firmware::{self, Variant};

/// The folders of the programs that the compiler and the fast paths were tuned on.
const TUNED: [&str; 2] = ["workloads", "wider"];

/// The folder of those that were written afterwards, and are reported apart.
const LATER: &str = "later";

/// What one program cost.
pub(super) struct Measured {
    /// In cycles or instructions, as `twin` is.
    pub(super) ours: u64,
    pub(super) twin: u64,
    pub(super) image_bytes: u64,
    /// How many in a hundred of its instructions left the fast path, where that can be counted.
    pub(super) percent_left: Option<f64>,
}

/// A board's table.
pub(super) struct Comparison {
    pub(super) board: &'static str,
    pub(super) unit: &'static str,
    /// The most that the geometric mean and the worst program should be, if there are targets.
    pub(super) goals: Option<(f64, f64)>,
}

impl Comparison {
    /// Measures the wanted programs and prints their tables. It gives what each cost.
    pub(super) fn run(
        &self,
        report: &mut Report,
        measure: impl Fn(&Path) -> Result<Measured> + Sync,
    ) -> Result<Vec<(String, Measured)>> {
        let Self { board, unit, .. } = self;
        let mut all = Vec::new();
        for (set, folders) in [("tuned", &TUNED[..]), ("later", &[LATER])] {
            let mut files = Vec::new();
            for folder in folders.iter().filter(|folder| programs::path(folder).is_dir()) {
                files.extend(programs::all_in(folder)?);
            }
            files.retain(|file| report.wants(&file_name(file)));
            if files.is_empty() {
                continue;
            }
            let measured = side_by_side(&files, &measure)?;
            let mut rows = vec![row("", ["Smidge", "C, -Os", "Times C", "Image bytes"])];
            if measured.iter().any(|(_, it)| it.percent_left.is_some()) {
                rows[0].push("Off the fast path, %".into());
            }
            for (name, it) in &measured {
                report.cost(format!("{board} {unit} {name}"), it.ours);
                report.cost(format!("{board} image bytes {name}"), it.image_bytes);
                let times = format!("{:.1}", it.times());
                let cells = [grouped(it.ours), grouped(it.twin), times, grouped(it.image_bytes)];
                let left = it.percent_left.map(|percent| format!("{percent:.2}"));
                rows.push(row(name, cells.into_iter().chain(left)));
            }
            let bytes = grouped(measured.iter().map(|(_, it)| it.image_bytes).sum());
            rows.push(row("Mean, sum", ["", "", &format!("{:.1}", mean(&measured)), &bytes]));
            report.table(&format!("{board}, {set} programs: {unit}"), &rows);
            if set == LATER {
                self.judge(report, "the later programs", &measured);
            }
            all.extend(measured);
        }
        self.judge(report, "all programs", &all);
        Ok(all)
    }

    fn judge(&self, report: &mut Report, set: &str, measured: &[(String, Measured)]) {
        let Some((mean_goal, worst_goal)) = self.goals else { return };
        let worst = measured.iter().map(|(_, it)| it.times()).fold(0.0, f64::max);
        let measure = format!("{} against C, {set}", self.board);
        report.ratio(&format!("{measure}, geometric mean"), mean(measured), mean_goal);
        report.ratio(&format!("{measure}, worst"), worst, worst_goal);
    }
}

impl Measured {
    fn times(&self) -> f64 {
        self.ours as f64 / self.twin as f64
    }
}

fn mean(measured: &[(String, Measured)]) -> f64 {
    geometric_mean(&measured.iter().map(|(_, it)| it.times()).collect::<Vec<_>>())
}

/// Measures `files` on two threads, since an emulator and its client wait for each other.
fn side_by_side(
    files: &[PathBuf],
    measure: &(impl Fn(&Path) -> Result<Measured> + Sync),
) -> Result<Vec<(String, Measured)>> {
    let each = |files: &[PathBuf]| -> Result<Vec<_>> {
        let named = |file: &PathBuf| Ok((file_name(file), measure(file).context(file_name(file))?));
        files.iter().map(named).collect()
    };
    let (first, second) = files.split_at(files.len() / 2);
    std::thread::scope(|scope| {
        let other = scope.spawn(|| each(second));
        let mut all = each(first)?;
        all.extend(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?);
        Ok(all)
    })
}

pub(super) fn uno(report: &mut Report) -> Result<()> {
    let symbols = firmware::symbols(&UNO, &firmware::build(&UNO, Variant::Stock)?)?;
    let landmarks = Landmarks::among(&symbols)?;
    let comparison = Comparison { board: "uno", unit: "cycles", goals: Some((7.0, 14.0)) };
    comparison.run(report, |program| {
        let mut uno = boot(Variant::Stock, program, &[])?;
        uno.start_profile()?;
        measure::run_to_end(&mut uno, program)?;
        Ok(Measured {
            ours: uno.log().work()?,
            twin: twins::cycles(program)?,
            image_bytes: programs::build(program, "uno", &[])?.len() as u64,
            percent_left: Some(landmarks.percent_left(&uno.profile()?)),
        })
    })?;
    Ok(())
}
