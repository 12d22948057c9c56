//! `cargo xtask prebuilt`: the built files that the command carries, and whether they are current.
//!
//! Two compilers need not make the same bytes, and a checkout keeps no times. So the folder records
//! a digest of each source, and is current while those still match.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use smidge_prebuilt::{Firmware, Memory, STOCK, pack};

use crate::firmware::{self, Variant};
use crate::root;

const FOLDER: &str = "prebuilt/files";
const RECORD: &str = "sources.txt";

/// The files and folders that the built files are made from.
const SOURCES: &[&str] = &[
    "bytecode-spec/src",
    "compiler/boards",
    "vm-arm",
    "vm-avr",
    "vm-c",
    "vm-core/src",
    "xtask/src/arm/mod.rs",
    "xtask/src/avr/link.rs",
    "xtask/src/avr/mod.rs",
    "xtask/src/cross.rs",
];

/// Builds every file afresh, and replaces the folder's with them.
pub fn refresh() -> Result<()> {
    let mut files = Vec::new();
    for &board in firmware::BOARDS {
        let hex = firmware::build(board, Variant::Stock)?.with_extension("hex");
        let memory = Memory::from_hex(&fs::read_to_string(hex)?)?;
        let parts = crate::editions::of(board.name())?[0].parts.0;
        files.push((Firmware::name(board.name(), STOCK), pack(&Firmware { parts, memory })?));
    }
    let folder = root().join(FOLDER);
    fs::read_dir(&folder)?.try_for_each(|old| fs::remove_file(old?.path()))?;
    for (name, contents) in files {
        eprintln!("{:7} bytes in {FOLDER}/{name}.pack", contents.len());
        fs::write(folder.join(format!("{name}.pack")), contents)?;
    }
    Ok(fs::write(folder.join(RECORD), record()?)?)
}

/// Fails if a source has changed since [`refresh`].
pub fn check() -> Result<()> {
    let (recorded, now) = (fs::read_to_string(root().join(FOLDER).join(RECORD))?, record()?);
    let changed = now.lines().filter(|line| !recorded.lines().any(|old| old == *line));
    let changed: Vec<_> = changed.filter_map(|line| Some(line.split_once(' ')?.1)).collect();
    ensure!(
        changed.is_empty(),
        "{FOLDER} is older than {}; `cargo xtask prebuilt` refreshes it",
        changed.join(", ")
    );
    Ok(())
}

fn record() -> Result<String> {
    SOURCES.iter().try_fold(String::new(), |mut text, source| {
        let digest =
            digest(&root().join(source)).with_context(|| format!("cannot read {source}"))?;
        writeln!(text, "{digest:016x} {source}")?;
        Ok(text)
    })
}

/// FNV-1a over the names and contents of the files at `path`. Line ends do not count.
fn digest(path: &Path) -> Result<u64> {
    let mut sum = 0xcbf2_9ce4_8422_2325_u64;
    for file in files_in(path)? {
        let name = file.strip_prefix(path)?.to_string_lossy().replace('\\', "/");
        let bytes = name.bytes().chain([0]).chain(fs::read(&file)?).filter(|&byte| byte != b'\r');
        sum = bytes.fold(sum, |sum, byte| (sum ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3));
    }
    Ok(sum)
}

/// The files at or below `path`, in order, without build output, links and hidden files.
fn files_in(path: &Path) -> Result<Vec<PathBuf>> {
    if path.is_file() {
        return Ok(vec![path.into()]);
    }
    let mut files = Vec::new();
    for entry in fs::read_dir(path)? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        if name != "target" && !name.starts_with('.') && !entry.file_type()?.is_symlink() {
            files.extend(files_in(&entry.path())?);
        }
    }
    files.sort();
    Ok(files)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_digest_follows_the_sources_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let after = |name: &str, text: &str| {
            let path = folder.path().join(name);
            fs::create_dir_all(path.parent().unwrap())
                .and_then(|()| fs::write(path, text))
                .unwrap();
            digest(folder.path()).unwrap()
        };
        let first = after("src/a.rs", "one\n");
        assert_eq!(after("src/a.rs", "one\r\n"), first);
        assert_eq!(after("target/a.o", "built"), first);
        let second = after("src/a.rs", "two\n");
        assert_ne!(second, first);
        assert_ne!(after("src/b.rs", ""), second);
    }
}
