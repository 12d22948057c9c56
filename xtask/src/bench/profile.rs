//! Where the Uno's cycles go: which opcodes run, and which of the firmware's routines take the time.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::path::PathBuf;

use anyhow::{Context, Result};
use smidge_bytecode::Op;

use super::{Report, avr, grouped, programs};
use crate::avr::emulator::Sample;
use crate::avr::{UNO, measure};
use crate::firmware::{self, Symbol, Variant};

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
    let landmarks = Landmarks::among(&symbols)?;
    let (mut opcodes, mut routines) = (Shares::default(), Shares::default());
    for file in &files {
        let mut uno =
            avr::boot(Variant::Stock, file, if in_place { &["--in-place"] } else { &[] })?;
        uno.run_until_lines(measure::PATIENCE, 1)?;
        uno.start_profile()?;
        uno.run_until_lines(measure::PATIENCE, 2)?;
        let samples = uno.profile()?;
        opcodes.add(samples.iter().filter_map(|sample| {
            Some((Op::of(landmarks.opcode_at(sample.address)?)?.0.row().name, sample.visits))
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

/// The places in an AVR's firmware at which instructions can be counted.
pub struct Landmarks {
    /// Every instruction passes through one of the fast path's two tables of 256 jumps.
    tables: u32,
    /// Where the fast path gives an instruction to vm-core.
    leave: u32,
}

impl Landmarks {
    /// Finds them.
    pub fn among(symbols: &[Symbol]) -> Result<Self> {
        let find = |name| {
            let symbol = symbols.iter().find(|symbol| symbol.name == name);
            symbol.map(|symbol| symbol.address).context("the firmware has no fast path")
        };
        Ok(Self { tables: find("smidge_copied_table")?, leave: find("smidge_leave")? })
    }

    /// The addresses of the first table, which serves code that has been copied to RAM.
    pub fn first_table(&self) -> std::ops::Range<u32> {
        self.tables..self.tables + 512
    }

    /// The opcode whose jump is at `address`.
    pub fn opcode_at(&self, address: u32) -> Option<u8> {
        Some((address.checked_sub(self.tables).filter(|&offset| offset < 1024)? / 2) as u8)
    }

    /// How many in a hundred of a run's instructions left the fast path.
    pub(super) fn percent_left(&self, samples: &[Sample]) -> f64 {
        let visits = |is_counted: &dyn Fn(u32) -> bool| -> u64 {
            samples.iter().filter(|it| is_counted(it.address)).map(|it| it.visits).sum()
        };
        let all = visits(&|address| self.opcode_at(address).is_some());
        100.0 * visits(&|address| address == self.leave) as f64 / all as f64
    }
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
