//! The VM for C: its header, a static library for each target, and the Arduino library.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::cross::Cross;
use crate::firmware::Board;
use crate::{arm, avr, output_folder, process, root};

const FOLDER: &str = "vm-c";
const ARCHIVE: &str = "libsmidge.a";

/// What can be built: a static library for this computer or a board's chip, or the Arduino library.
pub const PARTS: [&str; 6] = ["host", "uno", "mega", "microbit", "stm32f405", "arduino"];

fn recipe(target: &str) -> Option<Cross> {
    let cross = match target {
        "uno" => avr::UNO.cross(FOLDER),
        "mega" => avr::MEGA.cross(FOLDER),
        "microbit" => arm::MICROBIT.cross(FOLDER),
        "stm32f405" => arm::STM32F405.cross(FOLDER),
        _ => return None,
    };
    Some(Cross { artifact: ARCHIVE.into(), ..cross }.with_stock_profile())
}

/// Cargo on a crate outside the workspace, for this computer.
pub fn host_cargo(subcommand: &str, folder: &str) -> Result<Command> {
    let mut command = process::cargo();
    command
        .args([subcommand, "--quiet", "--manifest-path"])
        .arg(root().join(folder).join("Cargo.toml"));
    command.env("CARGO_TARGET_DIR", output_folder("cross")?);
    Ok(command)
}

/// Generates `target/c/include/smidge.h` and gives its folder.
pub fn header() -> Result<PathBuf> {
    let source = root().join(FOLDER);
    let config =
        cbindgen::Config::from_file(source.join("cbindgen.toml")).map_err(anyhow::Error::msg)?;
    let bindings = cbindgen::Builder::new()
        .with_config(config)
        .with_src(source.join("src/lib.rs"))
        .generate()?;
    let folder = output_folder("c/include")?;
    process::replace(&folder.join("smidge.h"), |draft| {
        bindings.write(fs::File::create(draft)?);
        Ok(())
    })?;
    Ok(folder)
}

/// Builds `target/c/TARGET/libsmidge.a` and gives its path.
pub fn archive(target: &str) -> Result<PathBuf> {
    let archive = output_folder(&format!("c/{target}"))?.join(ARCHIVE);
    let Some(cross) = recipe(target) else {
        process::run(host_cargo("build", FOLDER)?.arg("--release"))?;
        copy(&output_folder("cross")?.join("release").join(ARCHIVE), &archive)?;
        return Ok(archive);
    };
    cross.build(&archive)?;
    if cross.is_for_avr() {
        // Without Rust's arithmetic routines the linker takes avr-libc's, a quarter of their size.
        let members = process::output(Command::new("avr-ar").arg("t").arg(&archive))?;
        let builtins = members.lines().filter(|member| !member.starts_with("smidge"));
        process::run(Command::new("avr-ar").arg("d").arg(&archive).args(builtins))?;
    }
    Ok(archive)
}

/// Assembles `target/c/arduino/Smidge` for `boards`, and gives its path. `smidge` is the command
/// that compiles the example's program.
pub fn arduino(boards: &[avr::Arduino], mut smidge: Command) -> Result<PathBuf> {
    let library = output_folder("c/arduino/Smidge")?;
    process::run(
        Command::new("cp").arg("-R").arg(root().join(FOLDER).join("arduino/.")).arg(&library),
    )?;
    copy(&header()?.join("smidge.h"), &library.join("src/smidge.h"))?;
    for board in boards {
        copy(&archive(board.name())?, &library.join("src").join(board.chip()).join(ARCHIVE))?;
    }
    let example = |name: &str| library.join("examples/Blink").join(name);
    smidge.arg("build").arg(example("blink.scm")).arg("--board").arg(example("sketch.toml"));
    process::run(
        smidge.args(["--format", "c", "--name", "program", "-o"]).arg(example("program.h")),
    )?;
    fs::remove_file(example("program.smd"))?;
    Ok(library)
}

/// Builds the header and some of the [`PARTS`] under `target/c`, and gives that path.
pub fn build(parts: &[&str]) -> Result<PathBuf> {
    header()?;
    for &part in parts {
        eprintln!("building the library for {part}");
        if part == "arduino" {
            let mut smidge = process::cargo();
            smidge.args(["run", "--quiet", "--release", "--package", "smidge-cli", "--"]);
            arduino(&[avr::UNO, avr::MEGA], smidge)?;
        } else {
            archive(part)?;
        }
    }
    output_folder("c")
}

/// Runs clippy with warnings denied on the library, for every target, and on the Rust example.
pub fn lint() -> Result<()> {
    for folder in [FOLDER, "examples/embedding/rust"] {
        process::run(host_cargo("clippy", folder)?.args([
            "--all-targets",
            "--",
            "--deny",
            "warnings",
        ]))?;
    }
    PARTS.into_iter().filter_map(recipe).try_for_each(|cross| cross.lint())
}

fn copy(from: &Path, to: &Path) -> Result<()> {
    fs::create_dir_all(to.parent().context("a file has a folder")?)?;
    process::replace(to, |draft| Ok(fs::copy(from, draft).map(drop)?))
}
