//! From vm-avr's source to an ELF file: rustc's assembly is compacted, then linked with avr-libc,
//! whose arithmetic is a quarter the size of Rust's own.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::SystemTime;

use anyhow::Result;

use super::Arduino;
use crate::cross::Cross;
use crate::{output_folder, process, root};

/// rustc links too. What it makes is not used, and may be too large.
const LINK_ANYWAY: &str =
    "-Clink-arg=-Wl,--unresolved-symbols=ignore-all,--defsym=__TEXT_REGION_LENGTH__=256k";

/// Brings `elf` up to date with what `recipe` builds.
pub(super) fn link(board: &Arduino, mut recipe: Cross, elf: &Path) -> Result<()> {
    let is_probe = recipe.arguments.iter().any(|features| features.ends_with(",probe"));
    // Cargo writes the assembly only when it compiles, so each firmware needs a file of its own.
    let name = elf.strip_prefix(output_folder("firmware")?).unwrap_or(elf).with_extension("s");
    let assembly = output_folder("cross")?.join(name.to_string_lossy().replace(['/', ','], "_"));
    recipe.final_flags = [recipe.listing_flags(&assembly), vec![LINK_ANYWAY.into()]].concat();
    let _turn = recipe.compile()?;

    let mut inputs = vec![assembly.clone()];
    for folder in ["xtask/src/avr", "compactor/src/avr"] {
        inputs.extend(fs::read_dir(root().join(folder))?.flatten().map(|entry| entry.path()));
    }
    if inputs.iter().all(|input| changed(input) < changed(elf)) {
        return Ok(());
    }

    let file = board.file();
    let compacted = assembly.with_extension("compacted.s");
    let text = smidge_compactor::avr::compact(&fs::read_to_string(&assembly)?)?;
    fs::write(
        &compacted,
        format!("SMIDGE_WIDE_RETURN = {}\n{text}", u8::from(file.has_wide_returns())),
    )?;
    // The probe is for measuring, and may take the boot loader's place too.
    let room = if is_probe { file.flashing.room.next_power_of_two() } else { file.flashing.room };
    process::replace(elf, |draft| {
        let mut gcc = Command::new("avr-gcc");
        gcc.arg(format!("-mmcu={}", file.chip)).args(["-mrelax", "-Wl,--gc-sections"]);
        gcc.arg("-Wl,-u,__do_copy_data,-u,__do_clear_bss");
        gcc.arg(format!("-Wl,--defsym=__TEXT_REGION_LENGTH__={room}"));
        process::output(gcc.arg(&compacted).args(["-lm", "-o"]).arg(draft)).map(drop)
    })
}

fn changed(file: &Path) -> Option<SystemTime> {
    file.metadata().and_then(|metadata| metadata.modified()).ok()
}
