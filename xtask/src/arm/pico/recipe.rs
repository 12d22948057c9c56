//! How the Pico's firmware is built.

use std::path::Path;

use anyhow::Result;

use super::Emulator;
use crate::arm::{CortexM, MICROBIT};
use crate::cross::Cross;
use crate::firmware::{Target, Variant};

/// It is built as the other Cortex-M0 is, but QEMU has no such machine.
const BUILD: CortexM =
    CortexM { name: "pico", variants: &[Variant::Stock], machine: "", ..MICROBIT };

/// The Raspberry Pi Pico.
#[derive(Clone, Copy, Debug)]
pub struct Pico;

impl Target for Pico {
    fn name(&self) -> &'static str {
        BUILD.name()
    }

    fn variants(&self) -> &'static [Variant] {
        BUILD.variants()
    }

    fn recipe(&self, variant: Variant) -> Cross {
        BUILD.recipe(variant)
    }

    fn recipe_for_crate(&self, folder: &Path) -> Cross {
        BUILD.recipe_for_crate(folder)
    }

    fn binutils(&self) -> &'static str {
        BUILD.binutils()
    }

    fn emulate(&self, elf: &Path) -> Result<()> {
        let mut emulator = Emulator::new(elf)?;
        println!("{}", emulator.port().display());
        emulator.wait()
    }
}
