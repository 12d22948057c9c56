//! Gives the linker the memory map of the chosen program.

use std::path::PathBuf;
use std::{env, fs};

fn main() {
    let is_chosen = |feature| env::var_os(format!("CARGO_FEATURE_{feature}")).is_some();
    // cortex-m-rt's script, link.x, includes memory.x.
    let programs = [
        ("MINIMAL", "memory/minimal.x", "memory.x"),
        ("MICROBIT", "memory/microbit.x", "link.x"),
        ("STM32F405", "memory/stm32f405.x", "link.x"),
    ];
    // Firmware that takes only the fast path has a memory.x of its own, which must not be hidden.
    let Some((_, map, script)) = programs.into_iter().find(|program| is_chosen(program.0)) else {
        return;
    };
    let folder = PathBuf::from(env::var_os("OUT_DIR").expect("cargo names an output folder"));
    fs::copy(map, folder.join("memory.x")).expect("the memory map can be copied");
    println!("cargo::rerun-if-changed={map}");
    println!("cargo::rustc-link-search={}", folder.display());
    println!("cargo::rustc-link-arg=-T{script}");
}
