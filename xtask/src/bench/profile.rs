//! Where the Uno's cycles go: which opcodes run, and which of the firmware's routines take the time.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::path::PathBuf;

use anyhow::{Context, Result};
use smidge_bytecode::Op;

use super::{Report, avr, grouped, programs};
use crate::avr::{UNO, measure};
use crate::firmware::{self, Variant};

/// Rows below this share, in percent, are left out.
const LEAST_SHARE: f64 = 0.3;

/// Prints both tables for `files`, or for the workloads and the everyday programs. Each program
/// weighs the same.
pub fn run(files: &[PathBuf], in_place: bool) -> Result<()> {
    let mut files = files.to_vec();
    if files.is_empty() {
        files = [programs::all_in("workloads")?, programs::all_in("wider")?].concat();
    }
    let symbols = firmware::symbols(&UNO, &firmware::build(&UNO, Variant::Stock)?)?;
    let tables = symbols.iter().find(|symbol| symbol.name == "copied_table");
    let tables = tables.context("the firmware has no fast path")?.address;
    let (mut opcodes, mut routines) = (Shares::default(), Shares::default());
    for file in &files {
        let mut uno =
            avr::boot(Variant::Stock, file, if in_place { &["--in-place"] } else { &[] })?;
        uno.run_until_lines(measure::PATIENCE, 1)?;
        uno.start_profile()?;
        uno.run_until_lines(measure::PATIENCE, 2)?;
        let samples = uno.profile()?;
        // Every instruction passes through one of the fast path's two tables of 256 jumps.
        opcodes.add(samples.iter().filter_map(|sample| {
            let entry = sample.address.checked_sub(tables).filter(|&offset| offset < 1024)? / 2;
            Some((Op::of(entry as u8)?.0.row().name, sample.visits))
        }));
        routines.add(samples.iter().filter_map(|sample| {
            let after = symbols.partition_point(|symbol| symbol.address <= sample.address);
            Some((symbols[..after].last()?.short_name(), sample.cycles))
        }));
    }
    opcodes.print("Instructions run", files.len());
    routines.print("Cycles by routine", files.len());
    Ok(())
}

/// For each name, its count in all the programs, and the sum of its shares of each.
#[derive(Default)]
struct Shares(BTreeMap<String, (u64, f64)>);

impl Shares {
    fn add<T: Into<String>>(&mut self, counts: impl Iterator<Item = (T, u64)>) {
        let counts: Vec<_> = counts.collect();
        let total: u64 = counts.iter().map(|(_, count)| count).sum();
        for (name, count) in counts {
            let entry = self.0.entry(name.into()).or_default();
            *entry = (entry.0 + count, entry.1 + count as f64 / total as f64);
        }
    }

    fn print(self, title: &str, programs: usize) {
        let mut entries: Vec<_> = self.0.into_iter().collect();
        entries.sort_by_key(|(_, (_, share))| Reverse(share.to_bits()));
        let mut rows = vec![["", "Share, %", "In all"].map(String::from).to_vec()];
        for (name, (count, share)) in entries {
            let percent = 100.0 * share / programs as f64;
            if percent >= LEAST_SHARE {
                rows.push(vec![name, format!("{percent:.1}"), grouped(count)]);
            }
        }
        Report::default().table(title, &rows);
    }
}
