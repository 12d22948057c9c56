//! The Arduino Uno and Mega: how their firmware is built, checked, emulated and flashed.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};

use crate::cross::{Cross, strings};
use crate::firmware::{Board, Variant};
use crate::process;

/// avr-libc's and libgcc's arithmetic, which is a quarter the size of Rust's own. Naming the
/// routines before any Rust is linked makes the linker take these.
const SMALL_ARITHMETIC: &str = "-Wl,-u,__addsf3,-u,__subsf3,-u,__mulsf3,-u,__divsf3,\
    -u,__floatsisf,-u,__fixsfsi,-u,__udivmodsi4,-u,__mulsi3";

/// An AVR board.
#[derive(Clone, Copy, Debug)]
pub struct Arduino {
    name: &'static str,
    /// The chip, as gcc, avrdude and simavr name it.
    pub chip: &'static str,
    variants: &'static [Variant],
    /// What avrdude calls the protocol of the board's boot loader.
    programmer: &'static str,
}

/// The Arduino Uno.
pub const UNO: Arduino = Arduino {
    name: "uno",
    chip: "atmega328p",
    variants: &[Variant::Stock, Variant::Probe, Variant::Minimal, Variant::Portable],
    programmer: "arduino",
};

/// The Arduino Mega 2560.
pub const MEGA: Arduino =
    Arduino { name: "mega", chip: "atmega2560", variants: &[Variant::Stock], programmer: "wiring" };

impl Arduino {
    /// A build of the crate in `folder` for this board's chip, lacking arguments and artifact.
    pub fn cross(&self, folder: &'static str) -> Cross {
        let mut rustflags = vec![format!("-Ctarget-cpu={}", self.chip)];
        rustflags.push("-Clink-arg=-mrelax".into());
        let first = [SMALL_ARITHMETIC, "-lm", "-lgcc"];
        rustflags.extend(first.map(|argument| format!("-Zpre-link-arg={argument}")));
        Cross { folder, target: "avr-none", rustflags, ..Cross::default() }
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
            artifact: format!("{program}.elf"),
            ..self.cross("vm-avr")
        }
    }

    fn binutils(&self) -> &'static str {
        "avr-"
    }

    fn emulate(&self, elf: &Path) -> Result<()> {
        process::run(Command::new("simavr").args(["-m", self.chip, "-f", "16000000"]).arg(elf))
    }

    fn flash(&self, elf: &Path, port: Option<&str>) -> Result<()> {
        let port = port.context("name the board's serial port, such as `--port /dev/ttyACM0`")?;
        process::find("avrdude").context("flashing needs avrdude, which is not installed")?;
        let write = format!("flash:w:{}:i", elf.with_extension("hex").display());
        let options = ["-p", self.chip, "-c", self.programmer, "-b", "115200", "-D"];
        process::run(Command::new("avrdude").args(options).args(["-P", port, "-U", &write]))
    }
}
