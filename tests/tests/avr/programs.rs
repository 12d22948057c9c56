//! The workloads and the test programs give on the emulated boards what they give on a PC.

use std::sync::atomic::{AtomicUsize, Ordering};

use smidge_tests::command::Scratch;
use smidge_tests::program::{self, Ending};
use smidge_tests::simavr::{self, Arduino, Emulator, MEGA, SECOND, UNO, Variant};
use xtask::avr::measure;
use xtask::bench::programs::{WORKLOADS, path};
use xtask::firmware::{self, Target};

use crate::{finish, in_parallel, output};

fn run_workloads(board: Arduino, variant: Variant, flags: &[&str]) {
    in_parallel(&WORKLOADS, |name| {
        let file = path(&format!("workloads/{name}.scm"));
        let mut emulator = simavr::boot(board, variant, &simavr::compile_file(board, &file, flags));
        measure::run_to_end(&mut emulator, &file).unwrap();
    });
}

#[test]
fn workloads_run_on_the_uno() {
    run_workloads(UNO, Variant::Stock, &[]);
}

#[test]
fn workloads_run_in_place() {
    run_workloads(UNO, Variant::Stock, &["--in-place"]);
}

#[test]
fn workloads_run_on_the_mega() {
    run_workloads(MEGA, Variant::Stock, &[]);
}

#[test]
fn workloads_run_with_the_fast_path_off() {
    run_workloads(UNO, Variant::Portable, &[]);
}

#[test]
fn workloads_run_on_the_minimal_firmware() {
    run_workloads(UNO, Variant::Minimal, &[]);
}

/// Runs every test program that suits `board` and fits it, and gives how many that was.
fn run_test_programs(board: Arduino) -> usize {
    let count = AtomicUsize::new(0);
    in_parallel(&program::all(), |program| {
        if !program.suits(board.name()) {
            return;
        }
        let Some(eeprom) = program.build(board.name(), "eeprom") else { return };
        let mut emulator = simavr::boot(board, Variant::Stock, &eeprom);
        emulator.run_for(SECOND / 20).unwrap();
        emulator.send(program.input.as_bytes()).unwrap();
        let faults = program.ending == Ending::Fault;
        let text = finish(&mut emulator, program.expected_output.len().saturating_sub(1), faults);
        let printed = text.rsplit_once("\nfault ").filter(|_| faults).map_or(&*text, |it| it.0);
        assert!(program.accepts(printed), "{} printed:\n{text}", program.name);
        assert_eq!(emulator.log().fault().is_some(), faults, "{}", program.name);
        count.fetch_add(1, Ordering::Relaxed);
    });
    count.into_inner()
}

#[test]
fn test_programs_run_on_the_uno() {
    let count = run_test_programs(UNO);
    println!("{count} programs");
    assert!(count >= 50 || std::env::var_os("PROGRAMS").is_some(), "only {count} fit");
}

#[test]
fn test_programs_run_on_the_mega() {
    let count = run_test_programs(MEGA);
    println!("{count} programs");
    assert!(count >= 50 || std::env::var_os("PROGRAMS").is_some(), "only {count} fit");
}

#[test]
fn a_program_too_large_for_the_eeprom_runs_from_flash() {
    let items: Vec<_> = (0..3000).map(|index| (index % 7).to_string()).collect();
    let source = format!(
        "(define table '#({}))
         (do ((i 0 (+ i 1)) (sum 100000 (+ sum (vector-ref table i))))
             ((= i 3000) (display sum) (newline)))",
        items.join(" ")
    );
    let scratch = Scratch::new();
    scratch.write("large.scm", source);
    scratch.smidge("build large.scm --board mega --linked -o large.smg").success();
    assert!(scratch.read("large.smg").len() > 4096);
    let elf = firmware::build_with_image(&MEGA, &scratch.path("large.smg")).unwrap();
    assert_eq!(output(&mut Emulator::new(MEGA, &elf).unwrap(), 1), "108994\n");
}
