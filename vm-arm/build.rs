//! Gives the linker the memory map of the chosen program, and the drivers their board's constants.

#[cfg(feature = "stock")]
mod generate;

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

/// Each program's feature and linker script. cortex-m-rt's script, link.x, includes memory.x.
const PROGRAMS: [(&str, &str); 4] =
    [("minimal", "memory.x"), ("microbit", "link.x"), ("stm32f405", "link.x"), ("pico", "link.x")];

fn is_chosen(feature: &str) -> bool {
    env::var_os(format!("CARGO_FEATURE_{}", feature.to_uppercase().replace('-', "_"))).is_some()
}

fn main() -> Outcome {
    let folder = PathBuf::from(env::var("OUT_DIR")?);
    #[cfg(feature = "stock")]
    fs::write(folder.join("board.rs"), generate::constants()?)?;

    // Firmware that takes only the fast path has a memory.x of its own, which must not be hidden.
    if let Some((program, script)) = PROGRAMS.into_iter().find(|program| is_chosen(program.0)) {
        let map = format!("memory/{program}.x");
        fs::copy(&map, folder.join("memory.x"))?;
        println!("cargo::rerun-if-changed={map}");
        println!("cargo::rustc-link-search={}", folder.display());
        println!("cargo::rustc-link-arg=-T{script}");
    }
    Ok(())
}
