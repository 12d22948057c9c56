//! Programs in an Uno's flash: their room in each edition, and their cycles against those in RAM.
//! The workloads are small, so they are forbidden the copy in RAM that a large program cannot have.

use std::path::Path;

use anyhow::{Context, Result};
use smidge_prebuilt::{Firmware, STORE_ALIGNMENT};
use smidge_vm::store::{MARK, contents};

use super::avr::{boot, row};
use super::programs::{self, file_name};
use super::{Report, geometric_mean, grouped};
use crate::avr::emulator::Emulator;
use crate::avr::{UNO, measure};
use crate::editions;
use crate::firmware::{self, Variant};

/// The address of the store that follows a firmware of this length.
fn store_after(length: u64) -> usize {
    (length as usize).next_multiple_of(STORE_ALIGNMENT)
}

fn work(mut uno: Emulator, program: &Path) -> Result<u64> {
    measure::run_to_end(&mut uno, program)?;
    uno.log().work()
}

pub(super) fn run(report: &mut Report) -> Result<()> {
    let editions = editions::of("uno")?;
    let mut rows = vec![row("", ["Firmware", "Room for an image"])];
    for edition in editions.iter().filter(|edition| edition.in_flash) {
        let carried = Firmware::carried("uno", &edition.name).context("it is not built yet")?;
        let length = carried.memory.end().into();
        let room = UNO.file().flashing.room as usize - store_after(length) - MARK;
        let room = report.room(format!("uno image bytes, edition {}", edition.name), room as u64);
        rows.push(row(&edition.name, [length, room].map(grouped)));
    }
    report.table("Uno, editions with the program in flash: bytes", &rows);

    let edition = editions.iter().find(|edition| edition.in_flash).context("none is in flash")?;
    let elf = firmware::build_edition(&UNO, edition)?;
    let store = store_after(firmware::size(&UNO, &elf)?.flash);
    let (mut rows, mut ratios) = (vec![row("", ["In RAM", "In flash", "Ratio"])], Vec::new());
    for program in programs::WORKLOADS.map(|name| programs::path(&format!("workloads/{name}.scm")))
    {
        let (mut uno, name) = (Emulator::new(UNO, &elf)?, file_name(&program));
        uno.set_flash(
            store,
            &contents(&programs::build(&program, "uno", &["--in-place"])?).collect::<Vec<_>>(),
        )?;
        let in_flash = report.cost(format!("uno cycles {name} in flash"), work(uno, &program)?);
        let in_ram = work(boot(Variant::Stock, &program, &[])?, &program)?;
        let ratio = in_flash as f64 / in_ram as f64;
        rows.push(row(&name, [grouped(in_ram), grouped(in_flash), format!("{ratio:.2}")]));
        ratios.push(ratio);
    }
    report.table("Uno, code in flash: cycles", &rows);
    report.ratio("Code in flash against RAM, geometric mean", geometric_mean(&ratios), 1.25);
    report.ratio("The same, worst workload", ratios.into_iter().fold(0.0, f64::max), 1.25);
    Ok(())
}
