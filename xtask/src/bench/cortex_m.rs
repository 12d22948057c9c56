//! Instructions on a Cortex-M0 and a Cortex-M4, counted by QEMU.

use anyhow::Result;
use smidge_vm::store;

use super::against_c::{Comparison, Measured};
use super::avr::row;
use super::{Report, grouped, programs, twins};
use crate::arm::{CortexM, MICROBIT, STM32F405, counter};
use crate::firmware::{self, Target, Variant};

/// Other interpreters, and the thousands of instructions that each takes for a program on the
/// Cortex-M4; docs/performance.md says how they were measured.
const PEERS: [&str; 3] = ["Pawn 4.1, checks on", "wasm3", "Lua 5.4"];
const PEER_FIGURES: [(&str, [Option<u64>; 3]); 9] = [
    ("factorial.scm", [Some(2_923), Some(3_584), Some(4_236)]),
    ("fib.scm", [Some(1_850), Some(3_598), Some(4_295)]),
    ("tak.scm", [Some(5_486), Some(10_703), Some(13_299)]),
    ("sieve.scm", [Some(3_447), Some(3_847), Some(3_034)]),
    ("queens.scm", [Some(2_209), Some(2_073), Some(3_582)]),
    ("lists.scm", [Some(4_593), Some(2_980), Some(14_263)]),
    ("pid.scm", [None, Some(397), Some(390)]),
    ("crc.scm", [Some(606), Some(781), Some(802)]),
    ("records.scm", [None, None, Some(4_204)]),
];

fn against_c(
    report: &mut Report,
    board: &CortexM,
    goals: Option<(f64, f64)>,
) -> Result<Vec<(String, Measured)>> {
    let stock = firmware::build(board, Variant::Stock)?;
    Comparison { board: board.name(), unit: "instructions", goals }.run(report, |program| {
        let image = programs::build(program, board.name(), &[])?;
        let counted = counter::count(board, &stock, &store::contents(&image).collect::<Vec<_>>())?;
        programs::check_output(program, &counted.output)?;
        Ok(Measured {
            ours: counted.instructions,
            twin: twins::instructions(board, program)?,
            image_bytes: image.len() as u64,
            percent_left: None,
        })
    })
}

pub(super) fn microbit(report: &mut Report) -> Result<()> {
    against_c(report, &MICROBIT, Some((10.0, 20.0)))?;
    if report.wants("microbit-minimal.elf") {
        let elf = firmware::build(&MICROBIT, Variant::Minimal)?;
        let flash = firmware::size(&MICROBIT, &elf)?.flash;
        let flash = report.cost("flash microbit-minimal.elf", flash);
        report.at_most("Bytes of flash, microbit-minimal.elf", flash, 8_000);
    }
    Ok(())
}

pub(super) fn stm32f405(report: &mut Report) -> Result<()> {
    let measured = against_c(report, &STM32F405, None)?;
    let mut rows = vec![row("", ["Smidge"].into_iter().chain(PEERS))];
    let mut worst = 0.0_f64;
    for (name, figures) in PEER_FIGURES {
        let Some((_, it)) = measured.iter().find(|(file, _)| file == name) else { continue };
        let cells = [Some(it.ours / 1000)].into_iter().chain(figures);
        rows.push(row(name, cells.map(|figure| figure.map(grouped).unwrap_or_default())));
        let ratios = figures.into_iter().flatten().map(|theirs| it.ours as f64 / theirs as f64);
        worst = ratios.fold(worst, |worst, ratio| worst.max(ratio / 1000.0));
    }
    report.table("stm32f405 and other interpreters: thousands of instructions", &rows);
    report.ratio("stm32f405 against the best of Pawn, wasm3 and Lua, worst", worst, 1.0);
    Ok(())
}
