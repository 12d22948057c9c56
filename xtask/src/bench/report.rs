//! Tables as Markdown, and the figures that `benchmarks/recorded.txt` holds from one run to the next.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fmt::Display;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};

use super::{Section, page};
use crate::root;

/// How much worse than its record a figure may be, in percent.
const TOLERANCE: u64 = 2;

const PREFACE: &str =
    "# Written by `cargo xtask bench --record`, and checked by `cargo xtask test`.\n";

/// The title of the one table that is not for the manual.
const TARGETS: &str = "Targets";

/// What a run has measured.
#[derive(Default)]
pub struct Report {
    /// Each figure's value, and whether more is better.
    figures: BTreeMap<String, (u64, bool)>,
    targets: Vec<Vec<String>>,
    /// The title and the text of each table that was printed.
    tables: RefCell<Vec<(String, String)>>,
    /// What the names of the programs to measure start with; if it is empty, all are wanted.
    programs: Vec<String>,
}

impl Report {
    /// An empty report on the programs whose names start with one of `programs`, or on all.
    pub fn of(programs: &[String]) -> Self {
        Self { programs: programs.to_vec(), ..Self::default() }
    }

    /// Whether the program in the file `name` is to be measured.
    pub fn wants(&self, name: &str) -> bool {
        self.programs.is_empty() || self.programs.iter().any(|start| name.starts_with(start))
    }

    /// Notes a deterministic figure of which less is better, and gives it back.
    pub fn cost(&mut self, name: impl Into<String>, value: u64) -> u64 {
        self.figures.insert(name.into(), (value, false));
        value
    }

    /// The same for one of which more is better.
    pub fn room(&mut self, name: impl Into<String>, value: u64) -> u64 {
        self.figures.insert(name.into(), (value, true));
        value
    }

    /// Adds a row to the closing table of targets.
    pub fn target(&mut self, measure: &str, value: impl Display, goal: impl Display, is_met: bool) {
        let verdict = if is_met { "yes" } else { "no" };
        self.targets.push(vec![
            measure.into(),
            value.to_string(),
            goal.to_string(),
            verdict.into(),
        ]);
    }

    /// A [`Report::target`] for a count that should be at most `goal`.
    pub fn at_most(&mut self, measure: &str, value: u64, goal: u64) {
        self.target(measure, grouped(value), format!("at most {}", grouped(goal)), value <= goal);
    }

    /// A [`Report::target`] for a count that should be at least `goal`.
    pub fn at_least(&mut self, measure: &str, value: u64, goal: u64) {
        self.target(measure, grouped(value), format!("at least {}", grouped(goal)), value >= goal);
    }

    /// A [`Report::target`] for a ratio that should be at most `goal`.
    pub fn ratio(&mut self, measure: &str, value: f64, goal: f64) {
        self.target(measure, format!("{value:.2}"), format!("at most {goal}"), value <= goal);
    }

    /// Prints a table whose first row is its heading.
    pub fn table(&self, title: &str, rows: &[Vec<String>]) {
        print!("\n## {title}\n\n{}", page::table(rows));
        self.tables.borrow_mut().push((title.into(), page::table(rows)));
    }

    /// Runs a section. The figures of its targets become a table for the manual.
    pub(super) fn section(&mut self, Section { name, is_apart, run }: &Section) -> Result<()> {
        let (first, checked) = (self.targets.len(), self.figures.clone());
        run(self)?;
        if *is_apart {
            self.figures = checked;
        }
        let mut rows = vec![["Measure", "Figure"].map(String::from).to_vec()];
        rows.extend(self.targets[first..].iter().map(|row| row[..2].to_vec()));
        if rows.len() > 1 {
            self.tables.get_mut().push((format!("Summary of `{name}`"), page::table(&rows)));
        }
        Ok(())
    }

    pub(super) fn print_targets(&self) {
        if !self.targets.is_empty() {
            let heading = ["Measure", "Figure", "Target", "Met"].map(String::from).to_vec();
            self.table(TARGETS, &[&[heading], &self.targets[..]].concat());
        }
    }

    /// Records the figures. Unless they are `complete`, the others keep their records.
    pub(super) fn record(&self, complete: bool) -> Result<()> {
        if self.programs.is_empty() {
            let tables = self.tables.borrow();
            page::update(tables.iter().filter(|table| table.0 != TARGETS), complete)?;
        }
        let mut all = if complete { BTreeMap::new() } else { recorded()? };
        all.extend(self.figures.iter().map(|(name, &(value, _))| (name.clone(), value)));
        let lines: String = all.iter().map(|(name, value)| format!("{name} {value}\n")).collect();
        Ok(std::fs::write(record_file(), PREFACE.to_owned() + &lines)?)
    }

    pub(super) fn check(&self) -> Result<()> {
        let complaints = self.regressions(&recorded()?);
        ensure!(
            complaints.is_empty(),
            "{}\nIf that is intended, run `cargo xtask bench --record`.",
            complaints.join("\n")
        );
        Ok(())
    }

    fn regressions(&self, recorded: &BTreeMap<String, u64>) -> Vec<String> {
        let worse = self.figures.iter().filter_map(|(name, &(value, more_is_better))| {
            let Some(&old) = recorded.get(name) else {
                return Some(format!("{name} has no record"));
            };
            let loss =
                if more_is_better { old.saturating_sub(value) } else { value.saturating_sub(old) };
            (loss * 100 > old * TOLERANCE).then(|| format!("{name} went from {old} to {value}"))
        });
        let lost = recorded.keys().filter(|name| !self.figures.contains_key(*name));
        worse.chain(lost.map(|name| format!("{name} is no longer measured"))).collect()
    }
}

fn record_file() -> PathBuf {
    root().join("benchmarks/recorded.txt")
}

fn recorded() -> Result<BTreeMap<String, u64>> {
    let text =
        std::fs::read_to_string(record_file()).context("cannot read the recorded figures")?;
    let figures = text.lines().filter(|line| !line.starts_with('#')).map(|line| {
        let figure =
            line.rsplit_once(' ').and_then(|(name, it)| Some((name.into(), it.parse().ok()?)));
        figure.with_context(|| format!("`{line}` is not a recorded figure"))
    });
    figures.collect()
}

/// The geometric mean of `ratios`.
pub fn geometric_mean(ratios: &[f64]) -> f64 {
    (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
}

/// `number` with commas between its thousands.
pub fn grouped(number: u64) -> String {
    match number / 1000 {
        0 => number.to_string(),
        thousands => format!("{},{:03}", grouped(thousands), number % 1000),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_loss_above_two_percent_is_a_regression() {
        let names = ["edge", "faster", "gone", "roomier", "slower", "tighter"];
        let recorded = names.map(|name| (name.to_owned(), 1000)).into();
        let mut report = Report::default();
        for (name, value) in [("edge", 1020), ("faster", 500), ("new", 1), ("slower", 1021)] {
            report.cost(name, value);
        }
        report.room("roomier", 2000);
        report.room("tighter", 979);
        let expected = [
            "new has no record",
            "slower went from 1000 to 1021",
            "tighter went from 1000 to 979",
            "gone is no longer measured",
        ];
        assert_eq!(report.regressions(&recorded), expected);
    }
}
