//! Images and EEPROM contents that were stored with format version 1 still run.
//!
//! The files under `tests/fixtures` are never rebuilt or changed; `smidge disasm` shows them.

use std::fs;
use std::path::PathBuf;

use smidge_tests::command::{Outcome, command, root};
use smidge_tests::simavr::{MEGA, SECOND, UNO, Variant, boot};

/// Each fixture with this extension, and what it prints.
fn fixtures(extension: &str) -> Vec<(PathBuf, String)> {
    let paths = fs::read_dir(root().join("tests/fixtures/version-1"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let paths = paths.filter(|path| path.extension().is_some_and(|found| found == extension));
    let found: Vec<_> = paths
        .map(|path| (path.clone(), fs::read_to_string(path.with_extension("out")).unwrap()))
        .collect();
    assert!(!found.is_empty());
    found
}

#[test]
fn stored_images_run_in_the_simulator() {
    for (path, expected) in fixtures("smg") {
        let mut run = command();
        run.arg("run").arg(&path);
        if path.with_extension("toml").exists() {
            run.arg("--board").arg(path.with_extension("toml"));
        }
        assert_eq!(Outcome::of(&mut run, b"").success(), expected, "{}", path.display());
    }
}

#[test]
fn stored_eeprom_contents_run_on_the_uno_and_the_mega() {
    for (path, expected) in fixtures("eeprom") {
        for board in [UNO, MEGA] {
            let mut emulator = boot(board, Variant::Stock, &fs::read(&path).unwrap());
            emulator.run_until(5 * SECOND, |log| log.uart.len() >= expected.len()).unwrap();
            assert_eq!(emulator.log().text(), expected, "{}", path.display());
        }
    }
}
