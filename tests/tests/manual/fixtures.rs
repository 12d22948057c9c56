//! What was stored with an earlier release still opens, and its firmware takes today's programs.
//!
//! The files under `tests/fixtures` are never rebuilt or changed; `smidge disasm` shows them.

use std::fs;
use std::path::PathBuf;

use smidge_prebuilt::{Firmware, Memory, STOCK};
use smidge_tests::command::{Outcome, Scratch, assert_contains, command, root};
use smidge_tests::emulated::Desk;
use smidge_tests::simavr::{Emulator, MEGA, SECOND, UNO, Variant, boot};
use xtask::arm::{self, MICROBIT};

fn fixture(name: &str) -> PathBuf {
    root().join("tests/fixtures").join(name)
}

/// Each fixture with this extension that says what it prints, and that text. There must be `count`.
fn fixtures(extension: &str, count: usize) -> Vec<(PathBuf, String)> {
    let entries = ["version-1", "release-2"].map(|it| fs::read_dir(fixture(it)).unwrap());
    let paths = entries.into_iter().flatten().map(|entry| entry.unwrap().path());
    let paths = paths.filter(|path| path.extension().is_some_and(|found| found == extension));
    let found: Vec<_> = paths
        .filter_map(|path| {
            Some((path.clone(), fs::read_to_string(path.with_extension("out")).ok()?))
        })
        .collect();
    assert_eq!(found.len(), count);
    found
}

#[test]
fn stored_images_run_in_the_simulator() {
    for (path, expected) in fixtures("smg", 19) {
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
    for (path, expected) in fixtures("eeprom", 4) {
        for board in [UNO, MEGA] {
            let mut emulator = boot(board, Variant::Stock, &fs::read(&path).unwrap());
            emulator.run_until(5 * SECOND, |log| log.uart.len() >= expected.len()).unwrap();
            assert_eq!(emulator.log().text(), expected, "{}", path.display());
        }
    }
}

#[test]
fn debug_files_still_give_lines() {
    for release in ["release-1", "release-2"] {
        let mut run = command();
        run.args(["run", "--board", "uno"]).arg(fixture(release).join("fault.smg"));
        Outcome::of(&mut run, b"").failure(1, &["fault.scm:1:24", "not a pair", "fault.scm:2:15"]);
    }
}

#[test]
fn a_project_and_its_wiring_stimulus_and_test_files_still_open() {
    let run = |line: &[&str]| {
        let mut smidge = command();
        Outcome::of(smidge.current_dir(fixture("release-2/project")).args(line), b"")
    };
    run(&["check"]).failure(0, &[]);
    assert_contains(&run(&["test", "scheme.test"]).success(), &["1 passed"]);
}

/// Each memory is as release 1 left it after two uploads, of which the second, starts.scm, ran once.
#[test]
fn release_1s_stored_programs_find_their_saved_settings() {
    let eeprom = fs::read(fixture("release-1/starts-mega.eeprom")).unwrap();
    let mut mega = boot(MEGA, Variant::Stock, &eeprom);
    assert_eq!(mega.run_until_lines(2 * SECOND, 1).unwrap(), "1oven\n");

    let stored = fs::read_to_string(fixture("release-1/starts-microbit.hex")).unwrap();
    let mut flash = Firmware::carried("microbit", STOCK).unwrap().memory;
    let start = flash.end();
    flash.append(start, &Memory::from_hex(&stored).unwrap().bytes_from(start)).unwrap();
    let scratch = Scratch::with("flash.bin", flash.bytes_from(0));
    let microbit = arm::emulator::Emulator::new(MICROBIT, &scratch.path("flash.bin")).unwrap();
    // It has run once more by itself, before any PC listened.
    let restarted = Desk::at(microbit.port()).smidge("monitor --restart");
    assert_contains(&restarted.failure(0, &[]).stdout, &["2oven\n"]);
}

#[test]
fn release_1s_firmware_takes_programs_from_todays_command() {
    let mut uno = Emulator::new(UNO, &fixture("release-1/uno.elf")).unwrap();
    let microbit = arm::emulator::Emulator::new(MICROBIT, &fixture("release-1/microbit.elf"));
    let microbit = microbit.unwrap();
    for desk in [Desk::at(uno.serve().unwrap()), Desk::at(microbit.port())] {
        for name in ["pid.scm", "records.bas"] {
            let path = root().join("benchmarks/wider").join(name);
            let uploaded = Outcome::of(desk.command("upload --monitor").arg(&path), b"");
            assert_eq!(uploaded.success(), fs::read_to_string(path.with_extension("out")).unwrap());
        }
        desk.upload("(vector-ref (vector) $led)", "--monitor").failure(1, &["program.scm:1"]);
        desk.smidge("info").success();
    }
}
