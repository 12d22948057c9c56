//! The test programs that fit, uploaded to the Cortex-M boards.

use smidge_tests::command::Outcome;
use smidge_tests::emulated::Emulator;
use smidge_tests::program;

on_boards!(pass: microbit stm32f405 pico);
fn pass(board: &str) {
    let (_emulator, desk) = Emulator::start(board);
    let (mut passed, mut failures) = (0, Vec::new());
    // The Pico has all that a micro:bit has.
    let like = if board == "pico" { "microbit" } else { board };
    // The boards share the VM, so two of them run a sample. `PROGRAMS` picks any others.
    let (stride, fewest) = match board {
        _ if std::env::var_os("PROGRAMS").is_some() => (1, 1),
        "microbit" => (1, 100),
        "stm32f405" => (5, 20),
        _ => (8, 12),
    };
    let all = program::all();
    for program in all.iter().filter(|program| program.suits(like)).step_by(stride) {
        let mut upload = desk.command("upload --monitor");
        upload.arg(&program.path).args(&program.compile_flags);
        let outcome = Outcome::of(&mut upload, program.input.as_bytes());
        if !program.is_excused(board, &outcome) {
            match program.judge(&outcome) {
                Ok(()) => passed += 1,
                Err(why) => failures.push(format!("{}: {why}\n{}", program.name, outcome.stderr)),
            }
        }
    }
    println!("{passed} programs passed on {board}");
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    assert!(passed >= fewest, "only {passed} fit");
}
