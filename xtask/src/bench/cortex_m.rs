//! Instructions on a Cortex-M0, counted by QEMU, against the same algorithms in C.

use anyhow::Result;
use smidge_vm::store;

use super::programs::{self, WORKLOADS};
use super::{Report, geometric_mean, grouped};
use crate::arm::{MICROBIT, counter};
use crate::firmware::{self, Variant};

pub(super) fn workloads(report: &mut Report) -> Result<()> {
    let stock = firmware::build(&MICROBIT, Variant::Stock)?;
    let mut rows = vec![["", "Smidge", "C, -Os", "Ratio"].map(String::from).to_vec()];
    let mut ratios = Vec::new();
    for name in WORKLOADS {
        let file = programs::path(&format!("workloads/{name}.scm"));
        let stored: Vec<_> = store::contents(&programs::build(&file, "microbit", &[])?).collect();
        let (ours, native) = (counter::count(&stock, &stored)?, counter::count_native(name)?);
        programs::check_output(&file, &ours.output)?;
        programs::check_output(&file, &native.output)?;
        let ours = report.cost(format!("microbit instructions {name}.scm"), ours.instructions);
        let ratio = ours as f64 / native.instructions as f64;
        rows.push(vec![
            name.into(),
            grouped(ours),
            grouped(native.instructions),
            format!("{ratio:.1}"),
        ]);
        ratios.push(ratio);
    }
    report.table("micro:bit: instructions", &rows);
    report.ratio("Cortex-M0 against C, geometric mean", geometric_mean(&ratios), 15.0);
    let flash = firmware::size(&MICROBIT, &firmware::build(&MICROBIT, Variant::Minimal)?)?.flash;
    let flash = report.cost("flash microbit-minimal.elf", flash);
    report.at_most("Bytes of flash, microbit-minimal.elf", flash, 8_000);
    Ok(())
}
