//! `cargo xtask prebuilt`: the built files that the command carries, and whether they are current.
//!
//! Two compilers need not make the same bytes, and a checkout keeps no times. So the folder records
//! a digest of each source, and is current while those still match.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use smidge_prebuilt::{Firmware, Library, Memory, pack};

use crate::{editions, firmware, library, root};

const FOLDER: &str = "prebuilt/files";
const RECORD: &str = "sources.txt";

/// Each library that `smidge export` writes, what `cargo xtask library` calls it, and its folder
/// under `target/c`.
const LIBRARIES: [(&str, &str, &str); 2] =
    [("arduino", "arduino", "arduino/Smidge"), ("c", "cmake", "")];

/// The files and folders that the built files are made from.
const SOURCES: &[&str] = &[
    "bytecode-spec/src",
    "compactor/src",
    "compiler/boards",
    "vm-arm",
    "vm-avr",
    "vm-c",
    "vm-core/src",
    "xtask/src/arm/mod.rs",
    "xtask/src/arm/pico/recipe.rs",
    "xtask/src/avr/link.rs",
    "xtask/src/avr/mod.rs",
    "xtask/src/cross.rs",
    "xtask/src/editions.rs",
    "xtask/src/firmware.rs",
    "xtask/src/library",
];

/// Builds every file afresh, and replaces the folder's with them. If `only` names boards or
/// libraries, the others are left as they are, and so is the record.
pub fn refresh(only: &[String]) -> Result<()> {
    let known =
        || firmware::BOARDS.iter().map(|board| board.name()).chain(LIBRARIES.map(|it| it.0));
    for name in only {
        ensure!(
            known().any(|it| it == name),
            "there are {}",
            known().collect::<Vec<_>>().join(", ")
        );
    }
    let is_wanted = |name: &str| only.is_empty() || only.iter().any(|it| it == name);
    let (folder, mut written) = (root().join(FOLDER), Vec::new());
    let mut write = |name: String, contents: Vec<u8>| {
        eprintln!("{:7} bytes in {FOLDER}/{name}.pack", contents.len());
        written.push(folder.join(format!("{name}.pack")));
        fs::write(folder.join(format!("{name}.pack")), contents)
    };
    for &board in firmware::BOARDS.iter().filter(|board| is_wanted(board.name())) {
        for edition in editions::of(board.name())? {
            let elf = firmware::build_edition(board, &edition);
            let hex = elf
                .with_context(|| format!("{} {}", board.name(), edition.name))?
                .with_extension("hex");
            let memory = Memory::from_hex(&fs::read_to_string(hex)?)?;
            let firmware = Firmware { parts: edition.parts.0, memory };
            write(Firmware::name(board.name(), &edition.name), pack(&firmware)?)?;
        }
    }
    for (kind, part, place) in LIBRARIES.into_iter().filter(|(kind, ..)| is_wanted(kind)) {
        write(Library::name(kind), pack(&gather(&library::build(&[part])?.join(place))?)?)?;
    }
    if only.is_empty() {
        let obsolete = files_in(&folder)?.into_iter().filter(|file| !written.contains(file));
        obsolete.into_iter().try_for_each(fs::remove_file)?;
        fs::write(folder.join(RECORD), record()?)?;
    }
    Ok(())
}

/// The files in `folder`, but for the other libraries that lie inside it.
fn gather(folder: &Path) -> Result<Library> {
    let read = |file: PathBuf| Ok((name_within(folder, &file)?, fs::read(file)?));
    let is_own =
        |file: &PathBuf| !library::PARTS.iter().any(|it| file.starts_with(folder.join(it)));
    Ok(Library {
        files: files_in(folder)?.into_iter().filter(is_own).map(read).collect::<Result<_>>()?,
    })
}

fn name_within(folder: &Path, file: &Path) -> Result<String> {
    Ok(file.strip_prefix(folder)?.to_string_lossy().replace('\\', "/"))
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
        let name = name_within(path, &file)?;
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
