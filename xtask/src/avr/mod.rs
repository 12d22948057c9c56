//! The Arduino Uno and Mega: how their firmware is built, checked, emulated and flashed.

mod compact;
pub mod emulator;
mod fast_path;
mod link;
pub mod measure;

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::cross::{Cross, strings};
use crate::firmware::{Board, OWN_PROGRAM, Variant};
use crate::process;
use emulator::Emulator;

/// An AVR board.
#[derive(Clone, Copy, Debug)]
pub struct Arduino {
    name: &'static str,
    /// The chip, as gcc, avrdude and simavr name it.
    pub chip: &'static str,
    /// The bytes of flash below the board's boot loader.
    flash: u32,
    /// How many interrupt vectors start the flash.
    vectors: u8,
    variants: &'static [Variant],
    /// What avrdude calls the protocol of the board's boot loader.
    programmer: &'static str,
    /// Each pin's port and bit, in the order of the Arduino's numbers.
    pins: &'static str,
}

/// The Arduino Uno.
pub const UNO: Arduino = Arduino {
    name: "uno",
    chip: "atmega328p",
    flash: 32_256,
    vectors: 26,
    variants: &[Variant::Stock, Variant::Probe, Variant::Minimal, Variant::Portable],
    programmer: "arduino",
    pins: "D0 D1 D2 D3 D4 D5 D6 D7 B0 B1 B2 B3 B4 B5 C0 C1 C2 C3 C4 C5",
};

/// The Arduino Mega 2560.
pub const MEGA: Arduino = Arduino {
    name: "mega",
    chip: "atmega2560",
    flash: 253_952,
    vectors: 57,
    variants: &[Variant::Stock],
    programmer: "wiring",
    pins: "E0 E1 E4 E5 G5 E3 H3 H4 H5 H6 B4 B5 B6 B7 J1 J0 H1 H0 D3 D2 D1 D0 \
        A0 A1 A2 A3 A4 A5 A6 A7 C7 C6 C5 C4 C3 C2 C1 C0 D7 G2 G1 G0 L7 L6 L5 L4 L3 L2 L1 L0 \
        B3 B2 B1 B0 F0 F1 F2 F3 F4 F5 F6 F7 K0 K1 K2 K3 K4 K5 K6 K7",
};

impl Arduino {
    /// A build of the crate in `folder` for this board's chip, lacking arguments and artifact.
    pub fn cross(&self, folder: impl Into<PathBuf>) -> Cross {
        let rustflags = vec![format!("-Ctarget-cpu={}", self.chip)];
        Cross { folder: folder.into(), target: "avr-none", rustflags, ..Cross::default() }
    }

    /// Each pin's port letter and bit, in the order of the Arduino's numbers.
    pub fn pins(&self) -> impl Iterator<Item = (u8, u8)> {
        self.pins.split(' ').map(str::as_bytes).map(|name| (name[0], name[1] - b'0'))
    }

    fn port_and_bit(&self, pin: u8) -> Result<(u8, u8)> {
        self.pins().nth(pin.into()).with_context(|| format!("{} has no pin {pin}", self.name))
    }

    fn pin_at(&self, port: u8, bit: u8) -> Result<u8> {
        Ok(self.pins().position(|pin| pin == (port, bit)).context("no such pin")? as u8)
    }
}

impl Board for Arduino {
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
        Cross {
            arguments: strings(&[
                "--bin",
                program,
                "--features",
                &format!("{},{features}", self.name),
            ]),
            ..self.cross("vm-avr")
        }
    }

    fn recipe_for_crate(&self, folder: &Path) -> Cross {
        let features = [self.name, "stock", "fast"].map(|name| format!("smidge-avr/{name}"));
        let arguments = strings(&["--bin", OWN_PROGRAM, "--features", &features.join(",")]);
        Cross { arguments, ..self.cross(folder) }.with_stock_profile()
    }

    fn recipe_with_image(&self, image: &Path) -> Option<Cross> {
        let mut recipe = self.recipe(Variant::Stock);
        recipe.arguments.extend(strings(&["--features", "linked"]));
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

    fn flash(&self, elf: &Path, port: Option<&str>) -> Result<()> {
        let port = port.context("name the board's serial port, such as `--port /dev/ttyACM0`")?;
        process::find("avrdude")
            .context("flashing needs avrdude; `apt install avrdude` gets it")?;
        let write = format!("flash:w:{}:i", elf.with_extension("hex").display());
        let options = ["-p", self.chip, "-c", self.programmer, "-b", "115200", "-D"];
        process::run(Command::new("avrdude").args(options).args(["-P", port, "-U", &write]))
    }
}
