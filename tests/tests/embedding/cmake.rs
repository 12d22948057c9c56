//! The C example's CMake project, which adds the library's and chooses its parts.

use std::process::Command;

use anyhow::Result;
use smidge_tests::command::{Scratch, command};
use xtask::{arm, firmware, process};

use crate::{PROJECT, archive, assert_oven_runs_on_the_microbit, example};

#[test]
fn the_oven_builds_with_its_own_parts_and_runs() -> Result<()> {
    let scratch = Scratch::new();
    let mut configure = Command::new("cmake");
    configure.arg("-S").arg(example("c")).arg("-B").arg(scratch.path("build"));
    configure.arg("--toolchain").arg(example("c/microbit.cmake"));
    configure.arg(format!("-DSMIDGE={}", PROJECT.display()));
    process::output(
        configure.arg(format!("-DSMIDGE_COMMAND={}", command().get_program().display())),
    )?;
    process::output(Command::new("cmake").arg("--build").arg(scratch.path("build")))?;

    let elf = scratch.path("build/oven");
    let symbols = firmware::symbols(&arm::MICROBIT, &elf)?;
    let has = |name: &str| symbols.iter().any(|symbol| symbol.name.contains(name));
    assert!(has("smidge_thumb_table") && !has("smidge_listen"));
    assert_oven_runs_on_the_microbit(&scratch, &elf)
}

#[test]
fn the_library_assembles_for_a_cortex_m4_with_hard_floats() -> Result<()> {
    let symbols = process::output(Command::new("arm-none-eabi-nm").arg(archive("stm32f405")?))?;
    assert!(symbols.contains(" T smidge_step"));
    Ok(())
}
