//! The micro:bit and the STM32F405: how their firmware is built and emulated.

pub mod counter;
pub mod embeddings;
pub mod emulator;
pub mod pico;
pub mod qemu;

use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::cross::{Cross, strings};
use crate::firmware::{OWN_PROGRAM, Target, Variant};
use emulator::Emulator;

/// A Cortex-M board.
#[derive(Clone, Copy, Debug)]
pub struct CortexM {
    name: &'static str,
    target: &'static str,
    variants: &'static [Variant],
    /// The board as QEMU names it.
    pub machine: &'static str,
    /// How many of that board's UARTs come before the one that the firmware uses.
    earlier_uarts: usize,
}

/// The BBC micro:bit, first version.
pub const MICROBIT: CortexM = CortexM {
    name: "microbit",
    target: "thumbv6m-none-eabi",
    variants: &[Variant::Stock, Variant::Minimal],
    machine: "microbit",
    earlier_uarts: 0,
};

/// Any board with an STM32F405RG.
pub const STM32F405: CortexM = CortexM {
    name: "stm32f405",
    target: "thumbv7em-none-eabihf",
    variants: &[Variant::Stock],
    machine: "netduinoplus2",
    earlier_uarts: 0,
};

/// The Adafruit Feather with that chip.
pub const FEATHER_F405: CortexM = CortexM { name: "feather-f405", earlier_uarts: 2, ..STM32F405 };

impl CortexM {
    /// A build of the crate in `folder` for this board's chip, lacking arguments and artifact.
    pub fn cross(&self, folder: impl Into<PathBuf>) -> Cross {
        let rustflags = strings(&["-Clinker=arm-none-eabi-ld"]);
        Cross { folder: folder.into(), target: self.target, rustflags, ..Cross::default() }
    }
}

impl Target for CortexM {
    fn name(&self) -> &'static str {
        self.name
    }

    fn variants(&self) -> &'static [Variant] {
        self.variants
    }

    fn recipe(&self, variant: Variant) -> Cross {
        let feature = if variant == Variant::Minimal { "minimal" } else { self.name };
        let program = if feature == FEATHER_F405.name { STM32F405.name } else { feature };
        Cross {
            arguments: strings(&["--bin", program, "--features", feature]),
            final_flags: strings(if variant == Variant::Minimal {
                &["-Copt-level=z"]
            } else {
                &[]
            }),
            artifact: program.into(),
            ..self.cross("vm-arm")
        }
    }

    fn recipe_for_crate(&self, folder: &Path) -> Cross {
        let feature = format!("smidge-arm/{}", self.name);
        let recipe = Cross {
            arguments: strings(&["--bin", OWN_PROGRAM, "--features", &feature]),
            final_flags: strings(&["-Clink-arg=-Tlink.x"]),
            artifact: OWN_PROGRAM.into(),
            ..self.cross(folder)
        };
        recipe.with_stock_profile()
    }

    fn binutils(&self) -> &'static str {
        "arm-none-eabi-"
    }

    fn emulate(&self, elf: &Path) -> Result<()> {
        let mut emulator = Emulator::new(*self, elf)?;
        println!("{}", emulator.port().display());
        emulator.wait()
    }
}
