//! The Arduino Uno, Nano and Mega: how their firmware is built, checked and emulated.

pub mod emulator;
#[path = "../../../vm-avr/generate/mod.rs"]
pub(crate) mod generate;
mod link;
pub mod measure;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use smidge_bytecode::Parts;

use crate::cross::{Cross, strings};
use crate::firmware::{OWN_PROGRAM, Target, Variant};
use crate::{editions, root};
use emulator::Emulator;
use generate::board::BoardFile;

/// An AVR board.
#[derive(Clone, Copy, Debug)]
pub struct Arduino {
    name: &'static str,
    variants: &'static [Variant],
}

/// The Arduino Uno.
pub const UNO: Arduino = Arduino {
    name: "uno",
    variants: &[Variant::Stock, Variant::Probe, Variant::Minimal, Variant::Portable],
};

/// The Arduino Nano.
pub const NANO: Arduino = Arduino { name: "nano", variants: &[Variant::Stock] };

/// The Arduino Mega 2560.
pub const MEGA: Arduino = Arduino { name: "mega", variants: &[Variant::Stock, Variant::Portable] };

impl Arduino {
    pub(crate) fn file(&self) -> BoardFile {
        let boards = root().join("compiler/boards");
        let path = boards.join(self.name).with_extension("toml");
        BoardFile::read(&path, &boards)
            .unwrap_or_else(|error| panic!("{}: {error}", path.display()))
    }

    /// The chip, as gcc and simavr name it.
    pub fn chip(&self) -> String {
        self.file().chip
    }

    /// A build of the crate in `folder` for this board's chip, lacking arguments and artifact.
    pub fn cross(&self, folder: impl Into<PathBuf>) -> Cross {
        let rustflags = vec![format!("-Ctarget-cpu={}", self.chip())];
        Cross { folder: folder.into(), target: "avr-none", rustflags, ..Cross::default() }
    }

    /// Each pin's port letter and bit, in the order of the Arduino's numbers.
    pub fn pins(&self) -> impl Iterator<Item = (u8, u8)> {
        self.file().ports().collect::<Vec<_>>().into_iter()
    }

    /// A build of `variant` with these `parts`, and these further `features` of the crate.
    fn recipe_with_parts(&self, variant: Variant, parts: Parts, features: &str) -> Cross {
        let mut recipe = self.recipe(variant);
        recipe.arguments.extend(strings(&["--features", features]));
        recipe.environment = vec![choice_of(parts)];
        recipe
    }

    fn port_and_bit(&self, pin: u8) -> Result<(u8, u8)> {
        self.pins().nth(pin.into()).with_context(|| format!("{} has no pin {pin}", self.name))
    }

    fn pin_at(&self, port: u8, bit: u8) -> Result<u8> {
        Ok(self.pins().position(|pin| pin == (port, bit)).context("no such pin")? as u8)
    }
}

/// The setting that gives vm-avr's stock firmware these parts.
fn choice_of(parts: Parts) -> (&'static str, PathBuf) {
    ("SMIDGE_STOCK_PARTS", parts.0.to_string().into())
}

impl Target for Arduino {
    fn name(&self) -> &'static str {
        self.name
    }

    fn variants(&self) -> &'static [Variant] {
        self.variants
    }

    fn recipe(&self, variant: Variant) -> Cross {
        let (program, features) = match variant {
            Variant::Stock => ("stock", "stock,fast"),
            Variant::Probe => ("stock", "stock,fast,probe"),
            Variant::Portable => ("stock", "stock"),
            Variant::Minimal => ("minimal", ""),
        };
        let stock = editions::of(self.name).expect("a built-in board's file is right");
        Cross {
            arguments: strings(&[
                "--bin",
                program,
                "--features",
                &format!("{},{features}", self.name),
            ]),
            environment: vec![choice_of(stock[0].parts)],
            ..self.cross("vm-avr")
        }
    }

    fn recipe_for_crate(&self, folder: &Path) -> Cross {
        let features = [self.name, "stock", "fast"].map(|name| format!("smidge-avr/{name}"));
        let arguments = strings(&["--bin", OWN_PROGRAM, "--features", &features.join(",")]);
        Cross { arguments, ..self.cross(folder) }.with_stock_profile()
    }

    fn recipe_for_edition(&self, edition: &editions::Edition) -> Cross {
        let variant = if edition.is_fast { Variant::Stock } else { Variant::Portable };
        self.recipe_with_parts(
            variant,
            edition.parts,
            if edition.in_flash { "in-flash" } else { "" },
        )
    }

    fn recipe_with_image(&self, image: &Path) -> Option<Cross> {
        let (bytes, stock) = (std::fs::read(image).ok()?, editions::of(self.name).ok()?[0].parts);
        let parts = smidge_bytecode::image::parts(&bytes).ok()?.completed();
        let mut recipe = self.recipe_with_parts(
            Variant::Stock,
            parts.with(stock.among(Parts::FIRMWARE)),
            "linked",
        );
        recipe.environment.push(("SMIDGE_IMAGE", image.into()));
        Some(recipe)
    }

    fn link(&self, recipe: Cross, elf: &Path) -> Result<()> {
        link::link(self, recipe, elf)
    }

    fn binutils(&self) -> &'static str {
        "avr-"
    }

    fn emulate(&self, elf: &Path) -> Result<()> {
        let mut emulator = Emulator::new(*self, elf)?;
        println!("{}", emulator.serve()?.display());
        emulator.wait()
    }
}
