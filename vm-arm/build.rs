//! Gives the linker the memory map of the chosen chip.

use std::path::PathBuf;
use std::{env, fs};

fn main() {
    let is_stm32 = env::var_os("CARGO_FEATURE_STM32F405").is_some();
    let map = if is_stm32 { "memory/stm32f405.x" } else { "memory/microbit.x" };
    let folder = PathBuf::from(env::var_os("OUT_DIR").expect("cargo names an output folder"));
    fs::copy(map, folder.join("memory.x")).expect("the memory map can be copied");
    println!("cargo::rerun-if-changed={map}");
    println!("cargo::rustc-link-search={}", folder.display());
    println!("cargo::rustc-link-arg=-Tlink.x");
}
