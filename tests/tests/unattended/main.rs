//! A device that is left alone: faults, floods of input, wrapping clocks. Most tests run one program
//! both in the simulator and on the firmware in simavr.

mod faults;
mod input;
mod logger;
mod peripherals;
mod time;

use std::path::Path;

use smidge_tests::command::{Outcome, Scratch};
use smidge_tests::simavr::{self, Arduino, Emulator, MILLISECOND, Variant};

/// Simulates the Scheme `source` with a stimulus file.
fn simulate(source: &str, stimulus: &str, flags: &str) -> Outcome {
    let scratch = Scratch::with("a.scm", source);
    scratch.write("a.stim", stimulus);
    scratch.smidge(&format!("run a.scm --stimulus a.stim {flags}"))
}

/// A stock board at reset with the Scheme `source` stored.
fn chip(board: Arduino, source: &str) -> Emulator {
    simavr::boot(board, Variant::Stock, &simavr::compile(board, "a.scm", source, &[]))
}

/// What `chip` has printed after more `milliseconds`.
fn printed(chip: &mut Emulator, milliseconds: u64) -> String {
    chip.run_for(milliseconds * MILLISECOND).unwrap();
    chip.log().text()
}

/// Lets an Uno with the firmware `elf` come out of reset, and sets its clock before its program starts.
fn set_clock(uno: &mut Emulator, elf: &Path, milliseconds: u32) {
    let symbols = xtask::firmware::symbols(&simavr::UNO, elf).unwrap();
    let clock = symbols.iter().find(|symbol| symbol.name.ends_with("::SHARED")).unwrap();
    printed(uno, 1);
    uno.set_memory(clock.address as u16, &milliseconds.to_le_bytes()).unwrap();
}

/// Checks that `source` prints `expected` within `milliseconds` on an Uno, simulated and emulated.
#[track_caller]
fn assert_prints(source: &str, milliseconds: u64, expected: &str) {
    let flags = format!("--board uno --for {milliseconds}ms");
    assert_eq!(simulate(source, "", &flags).success(), expected, "in the simulator");
    assert_eq!(printed(&mut chip(simavr::UNO, source), milliseconds), expected, "in simavr");
}
