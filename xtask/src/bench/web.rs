//! The page's size, and its time from an edit to a running simulation in headless Chromium.

use anyhow::{Context, Result};

use super::Report;
use crate::{process, web};

pub(super) fn measure(report: &mut Report) -> Result<()> {
    web::build()?;
    let mut figures = Vec::new();
    for line in process::output(&mut web::script("bench")?)?.lines() {
        let (name, figure) = line.split_once(' ').context("a line has a name and a figure")?;
        figures.push((name.to_owned(), figure.parse::<u64>()?));
    }
    let ((_, bytes), times) = figures.split_first().context("the first figure is the size")?;
    let mut rows = vec![vec![String::new(), "Milliseconds".into()]];
    rows.extend(times.iter().map(|(name, time)| vec![name.clone(), time.to_string()]));
    report.table("The page: from a key to the restarted simulation", &rows);
    report.at_most("Bytes of the page, gzipped", *bytes, 2_000_000);
    let slowest = times.iter().map(|&(_, time)| time).max().context("there are no examples")?;
    report.at_most("Milliseconds from an edit to a run, slowest example", slowest, 300);
    Ok(())
}
