//! Firmware that has its own main loop, and the processors for which the VM is only checked.

use std::path::PathBuf;

use anyhow::Result;

use super::MICROBIT;
use crate::cross::{Cross, strings};
use crate::output_folder;

/// The async example for the micro:bit, which needs nothing but `cargo build`.
pub fn embassy() -> Cross {
    Cross { artifact: "embassy-example".into(), ..MICROBIT.cross("examples/embassy") }
}

/// `Vm::new` and little else, on the micro:bit.
pub fn plain() -> Cross {
    let arguments = strings(&["--bin", "plain", "--features", "microbit"]);
    Cross { arguments, artifact: "plain".into(), ..MICROBIT.cross("vm-arm") }
}

/// Builds one of those into `target/firmware`, and gives its path.
pub fn build(recipe: &Cross) -> Result<PathBuf> {
    let elf = output_folder("firmware")?.join(&recipe.artifact).with_extension("elf");
    recipe.build(&elf).map(|()| elf)
}

/// Runs clippy on both, and on all of the VM's crate for a RISC-V processor that has no atomics.
pub fn lint() -> Result<()> {
    let risc_v = Cross {
        folder: "vm-core".into(),
        target: "riscv32imc-unknown-none-elf",
        arguments: strings(&["--lib", "--features", "loader"]),
        ..Cross::default()
    };
    [embassy(), plain(), risc_v].iter().try_for_each(Cross::lint)
}
