//! Cycles and bytes on the Uno, in simavr, beside other systems' figures for the same programs.

use std::path::Path;

use anyhow::Result;

use super::programs::{self, WORKLOADS, file_name};
use super::{Report, geometric_mean, grouped};
use crate::avr::emulator::{Emulator, MILLISECOND};
use crate::avr::{UNO, measure};
use crate::firmware::{self, Variant};
use crate::root;

/// Millions of cycles for each workload; docs/performance.md says how they were measured.
const MICROSCHEME: [f64; 6] = [7.508, 3.005, 9.653, 7.858, 3.597, 4.774];
const OTHER_PEERS: [(&str, [f64; 6]); 3] = [
    ("C, avr-gcc 5.4 -Os", [0.781, 0.504, 3.069, 0.443, 0.407, 0.639]),
    ("PICOBIT", [201.0, 92.0, 341.0, 183.0, 125.0, 127.0]),
    ("uLisp 4.8g, on a Mega", [267.0, 187.0, 769.0, 223.0, 158.0, 119.0]),
];
/// The first four workloads in BASIC.
const MCUBASIC: [f64; 4] = [210.0, 126.0, 365.0, 183.0];

/// Bytes for each workload.
const PEER_SIZES: [(&str, [u64; 6]); 2] = [
    ("PICOBIT", [752, 551, 536, 635, 627, 643]),
    ("Microscheme, flash", [2552, 1866, 2044, 2798, 2612, 2988]),
];

/// A firmware at reset, with `program` stored.
pub(super) fn boot(variant: Variant, program: &Path, flags: &[&str]) -> Result<Emulator> {
    let mut uno = Emulator::new(UNO, &firmware::build(&UNO, variant)?)?;
    uno.set_eeprom(&programs::build(program, "uno", &[&["--format", "eeprom"], flags].concat())?)?;
    Ok(uno)
}

/// Millions of cycles from a program's `go` to its result.
fn work(report: &mut Report, program: &Path, flags: &[&str]) -> Result<f64> {
    let mut uno = boot(Variant::Stock, program, flags)?;
    measure::run_to_end(&mut uno, program)?;
    let cycles = uno.log().work()?;
    let name = format!("uno cycles {}{}", file_name(program), flags.concat());
    Ok(report.cost(name, cycles) as f64 / 1e6)
}

fn bytes(report: &mut Report, program: &Path) -> Result<u64> {
    let length = programs::build(program, "uno", &[])?.len() as u64;
    Ok(report.cost(format!("image bytes {}", file_name(program)), length))
}

pub(super) fn row<T: ToString>(name: &str, cells: impl IntoIterator<Item = T>) -> Vec<String> {
    [name.into()].into_iter().chain(cells.into_iter().map(|cell| cell.to_string())).collect()
}

fn decimals(number: f64) -> String {
    format!("{number:.*}", if number < 50.0 { 3 } else { 0 })
}

pub(super) fn workloads(report: &mut Report) -> Result<()> {
    let files = WORKLOADS.map(|name| programs::path(&format!("workloads/{name}.scm")));
    let mut cycles = |flags| -> Result<Vec<f64>> {
        files.iter().map(|file| work(report, file, flags)).collect()
    };
    let (copied, in_place) = (cycles(&[])?, cycles(&["--in-place"])?);
    let ratios = |millions: &[f64]| -> Vec<f64> {
        millions.iter().zip(MICROSCHEME).map(|(ours, theirs)| ours / theirs).collect()
    };
    let ours = [("Smidge", &copied[..]), ("Smidge, --in-place", &in_place)];
    let peers = OTHER_PEERS.iter().map(|(name, millions)| (*name, &millions[..]));
    let mut rows = vec![row("", WORKLOADS.into_iter().chain(["Against Microscheme"]))];
    for (name, millions) in
        ours.into_iter().chain([("Microscheme 0.9.4", &MICROSCHEME[..])]).chain(peers)
    {
        let mean = format!("{:.2}", geometric_mean(&ratios(millions)));
        rows.push(row(name, millions.iter().copied().map(decimals).chain([mean])));
    }
    report.table("Uno: millions of cycles", &rows);
    let worst = ratios(&copied).into_iter().fold(0.0, f64::max);
    report.ratio("Uno against Microscheme, geometric mean", geometric_mean(&ratios(&copied)), 0.75);
    report.ratio("Uno against Microscheme, worst workload", worst, 1.5);
    report.ratio("The same mean, in place", geometric_mean(&ratios(&in_place)), 2.0);

    let sizes = files.iter().map(|file| bytes(report, file)).collect::<Result<Vec<_>>>()?;
    let mut rows = vec![row("", WORKLOADS.into_iter().chain(["Together"]))];
    let peers = PEER_SIZES.iter().map(|(name, sizes)| (*name, &sizes[..]));
    for (name, sizes) in [("Smidge", &sizes[..])].into_iter().chain(peers) {
        rows.push(row(name, sizes.iter().copied().chain([sizes.iter().sum()]).map(grouped)));
    }
    report.table("Bytes of program", &rows);
    report.at_most("Bytes in the six images", sizes.iter().sum(), 700);
    Ok(())
}

pub(super) fn basic(report: &mut Report) -> Result<()> {
    let mut rows = vec![row("", ["Smidge", "mcuBASIC, on a Mega", "Times as fast", "Image bytes"])];
    let mut least = f64::MAX;
    for (name, theirs) in WORKLOADS.into_iter().zip(MCUBASIC) {
        let file = programs::path(&format!("workloads/{name}.bas"));
        let (ours, size) = (work(report, &file, &[])?, bytes(report, &file)?);
        least = least.min(theirs / ours);
        let times = format!("{:.1}", theirs / ours);
        rows.push(row(name, [decimals(ours), decimals(theirs), times, grouped(size)]));
    }
    report.table("Uno, BASIC: millions of cycles", &rows);
    let measure = "BASIC, times as fast as mcuBASIC, worst workload";
    report.target(measure, format!("{least:.1}"), "at least 15", least >= 15.0);
    Ok(())
}

pub(super) fn limits(report: &mut Report) -> Result<()> {
    let mut uno = boot(Variant::Stock, &programs::path("limits/pin.scm"), &[])?;
    uno.watch(13)?;
    uno.run_for(100 * MILLISECOND)?;
    let rises: Vec<_> = uno.log().edges_of(13).filter(|edge| edge.high).collect();
    let [first, .., last] = rises[..] else { anyhow::bail!("pin 13 does not toggle") };
    let round = (last.cycle - first.cycle) / (rises.len() as u64 - 1);
    let round = report.cost("uno cycles pin", round);
    report.at_most("Cycles for pin 13 high then low (Microscheme 456)", round, 250);

    for (name, goal) in [("hello", 32), ("blink", 40)] {
        let size = bytes(report, &root().join(format!("examples/{name}.scm")))?;
        report.at_most(&format!("Bytes in the image of examples/{name}.scm"), size, goal);
    }
    for (variant, goal) in [(Variant::Stock, 28_000), (Variant::Minimal, 12_000)] {
        let elf = firmware::build(&UNO, variant)?;
        let flash = firmware::size(&UNO, &elf)?.flash;
        let flash = report.cost(format!("flash {}", file_name(&elf)), flash);
        report.at_most(&format!("Bytes of flash, {}", file_name(&elf)), flash, goal);
    }
    let mut uno = boot(Variant::Stock, &programs::path("limits/pairs.scm"), &[])?;
    let pairs = report.room("uno live pairs", measure::live_pairs(&mut uno)?);
    report.at_least("Live pairs on the Uno", pairs, 320);

    let mut rows = vec![row("", ["Longest step, cycles", "In place", "Native stack spare, bytes"])];
    let (mut longest, mut spare) = (0, u64::MAX);
    for file in programs::all_in("steps")? {
        let copied = measure::steps(boot(Variant::Probe, &file, &[])?, &file)?;
        let in_place = measure::steps(boot(Variant::Probe, &file, &["--in-place"])?, &file)?;
        let left = copied.spare_stack.min(in_place.spare_stack);
        rows.push(row(&file_name(&file), [copied.longest, in_place.longest, left].map(grouped)));
        (longest, spare) = (longest.max(copied.longest).max(in_place.longest), spare.min(left));
    }
    report.table("Uno: steps", &rows);
    report.at_most("Cycles in the longest step on the Uno", longest, MILLISECOND);
    report.at_least("Bytes of native stack never used", spare, 64);
    Ok(())
}
