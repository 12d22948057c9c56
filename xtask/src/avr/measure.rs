//! Measurements on an emulated Uno that the benchmark prints and the tests assert.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use smidge_bytecode::FaultCode;

use super::UNO;
use super::emulator::{Emulator, MILLISECOND};
use crate::bench::programs;
use crate::firmware::{self, Variant};

/// More cycles than any benchmark takes, even with no fast path.
pub const PATIENCE: u64 = 200_000 * MILLISECOND;

/// The pin that the probe firmware holds high during each step.
pub const PROBE: u8 = 8;

/// Where the Uno's RAM starts.
const RAM: u64 = 0x100;

/// Runs until `program` has printed as much as it should, or has faulted, and checks the text.
pub fn run_to_end(board: &mut Emulator, program: &Path) -> Result<()> {
    let lines = programs::expected_output(program)?.lines().count();
    board.run_until(PATIENCE, |log| log.line_ends().count() >= lines || log.fault().is_some())?;
    programs::check_output(program, &board.log().text())
}

/// The last length that `benchmarks/limits/pairs.scm` prints before it runs out of memory.
pub fn live_pairs(board: &mut Emulator) -> Result<u64> {
    board.run_until(PATIENCE, |log| log.fault().is_some())?;
    ensure!(board.log().fault() == Some(FaultCode::OUT_OF_MEMORY), "it ended in another fault");
    board.log().text().lines().rev().find_map(|line| line.parse().ok()).context("it made no pair")
}

/// The bytes between an Uno firmware's statics and the deepest that its native stack has been.
pub fn spare_stack(uno: &Emulator, variant: Variant) -> Result<u64> {
    let statics = firmware::size(&UNO, &firmware::build(&UNO, variant)?)?.statics;
    // The stack pointer is the next free byte.
    Ok((u64::from(uno.log().lowest_stack) + 1).saturating_sub(RAM + statics))
}

/// What the steps of one run were like.
#[derive(Clone, Copy, Debug)]
pub struct Steps {
    /// The cycles in the longest.
    pub longest: u64,
    /// As [`spare_stack`].
    pub spare_stack: u64,
}

/// Runs a program of `benchmarks/steps` on the probe firmware, which is at reset. Bytes arrive on
/// the UART throughout, so that its interrupt adds to the time and the stack.
pub fn steps(mut uno: Emulator, program: &Path) -> Result<Steps> {
    let longest = longest_step(&mut uno, program)?;
    Ok(Steps { longest, spare_stack: spare_stack(&uno, Variant::Probe)? })
}

/// The first of those figures, on any firmware that has the probe.
pub fn longest_step(uno: &mut Emulator, program: &Path) -> Result<u64> {
    uno.watch(PROBE)?;
    uno.attach_i2c_eeprom(80)?;
    uno.send(&[b' '; 20_000])?;
    run_to_end(uno, program)?;
    uno.log().pulses(PROBE).into_iter().max().context("there was no step")
}
