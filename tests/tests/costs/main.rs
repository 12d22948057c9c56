//! The simulator's clock against the emulators. `cargo xtask costs` runs these, `measure` first.
//!
//! The costs come from kernels alone, so the benchmarks are programs that the fit has never seen.

mod fit;
mod handlers;
mod kernels;
mod runs;

use std::fmt::Write;

use fit::Observation;
use kernels::Kernel;
use runs::{Ends, Target};
use smidge_cli::simulator::timing::{PACE, SCALE, Term};
use smidge_tests::command::{Scratch, root};
use xtask::bench::programs;

/// The most by which simulated time may differ from an emulator's.
const TOLERANCE: f64 = 0.2;

/// Each further edition of a firmware runs only a share of the kernels.
const KERNELS_TO_ONE_IN_AN_EDITION: usize = 9;

/// The boards that `BOARDS` names, or else all that have costs.
fn targets() -> Vec<Target> {
    let names = std::env::var("BOARDS").unwrap_or("uno mega microbit stm32f405".into());
    names.split_whitespace().map(Target::named).collect()
}

#[test]
#[ignore = "it rewrites simulator/costs"]
fn measure() {
    let scratch = Scratch::new();
    let compile = |target: &Target, kernel: &Kernel| {
        target.compile(&scratch.write("kernel.scm", &kernel.source), kernel.in_place)
    };
    let observe = |target: &Target, kernel: &Kernel| {
        let image = compile(target, kernel)?;
        let time = target.emulate(&image, Ends::AtFullStop);
        Some(Observation { tally: target.tally(&image), time })
    };
    let (uno, mut copied) = (Target::named("uno"), kernels::all(true));
    copied.retain(|kernel| !kernel.in_place);
    let shortest = handlers::shortest(copied.iter().filter_map(|kernel| compile(&uno, kernel)));
    for target in targets() {
        let name = &target.board.name;
        let mut observations: Vec<_> =
            kernels::all(target.is_avr()).iter().filter_map(|it| observe(&target, it)).collect();
        for (index, edition) in target.editions().enumerate() {
            let some = copied.iter().skip(index).step_by(KERNELS_TO_ONE_IN_AN_EDITION);
            observations.extend(some.filter_map(|kernel| observe(&edition, kernel)));
        }
        // A Cortex-M does with one instruction what takes an AVR two or three cycles.
        let scale = if target.is_avr() { 1.0 } else { 0.4 };
        let guess = |term: Term| match term {
            Term::Plain(op) if shortest.contains_key(&op) => shortest[&op] as f64,
            _ => term.guess(),
        };
        let guesses: Vec<_> = Term::all().map(|term| guess(term) * scale).collect();
        let costs = fit::costs(&observations, &guesses);

        let mut file = format!("# Written by `cargo xtask costs`.\n{} {PACE}\n", target.pace);
        for (term, cost) in Term::all().zip(&costs) {
            if observations.iter().any(|it| it.tally[term.index()] > 0) {
                writeln!(file, "{cost:.1} {term}").unwrap();
            }
        }
        writeln!(file, "{scale:.3} {SCALE}").unwrap();
        std::fs::write(root().join(format!("simulator/costs/{name}.txt")), file).unwrap();
        let errors: Vec<_> = observations.iter().map(|it| it.error(&costs)).collect();
        println!("{name}, {} kernels: {}", errors.len(), summary(&errors));
    }
}

fn summary(errors: &[f64]) -> String {
    let mean = errors.iter().map(|error| error.abs()).sum::<f64>() / errors.len() as f64;
    let worst = errors.iter().map(|error| error.abs()).fold(0.0, f64::max);
    format!("{:.1}% off on average, {:.1}% at worst", 100.0 * mean, 100.0 * worst)
}

/// Compares every `nth` benchmark, and fails if any is too far off.
fn compare(target: &Target, in_place: bool, nth: usize) {
    let folders = ["workloads", "wider", "later"].into_iter();
    let folders = folders.filter(|folder| programs::path(folder).is_dir());
    let (mut errors, mut failures) = (Vec::new(), String::new());
    for file in folders.flat_map(|folder| programs::all_in(folder).unwrap()).step_by(nth) {
        let image = target.compile(&file, in_place).unwrap();
        let error = target.simulate(&image) / target.emulate(&image, Ends::AtNextByte) - 1.0;
        let line = format!("{} {:+.1}%", programs::file_name(&file), 100.0 * error);
        println!("{line}");
        if error.abs() > TOLERANCE {
            writeln!(failures, "{line}").unwrap();
        }
        errors.push(error);
    }
    let place = if in_place { " in place" } else { "" };
    println!("{}{place}, {} programs: {}", target.title(), errors.len(), summary(&errors));
    assert!(failures.is_empty(), "run `cargo xtask costs`; simulated time is off for\n{failures}");
}

#[test]
fn uno_keeps_time_on_every_benchmark() {
    compare(&Target::named("uno"), false, 1);
}

#[test]
fn uno_keeps_time_in_place() {
    compare(&Target::named("uno"), true, 7);
}

#[test]
fn uno_keeps_time_from_flash() {
    let uno = Target::named("uno");
    let flash = uno.editions().find(|edition| edition.title() == "uno `quick`").unwrap();
    compare(&flash, false, 11);
}

#[test]
fn mega_keeps_time() {
    compare(&Target::named("mega"), false, 13);
}

#[test]
fn microbit_keeps_time() {
    compare(&Target::named("microbit"), false, 9);
}

#[test]
fn stm32f405_keeps_time() {
    compare(&Target::named("stm32f405"), false, 9);
}
