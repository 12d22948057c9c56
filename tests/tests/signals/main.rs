//! Signals and the drivers above them, in the simulator and on the Arduinos' firmware.

mod accuracy;
mod examples;
mod failures;
mod services;

use std::path::Path;

use smidge_bytecode::Parts;
use smidge_compiler::board::Board;
use smidge_link::{Contents, Edition};
use smidge_prebuilt::Firmware;
use smidge_tests::command::{Outcome, Scratch};
use smidge_tests::simavr::{self, Arduino, Emulator, MEGA, MILLISECOND, UNO, Variant, Wired};
use xtask::firmware::Target as _;

const BOARDS: [Arduino; 2] = [UNO, MEGA];

/// The bytes of an Uno's flash that its boot loader leaves.
const UNO_ROOM: usize = 32_256;

const MICROSECOND: u64 = MILLISECOND / 1000;

/// A board at reset that starts at once with what `flash` holds.
fn holding(board: Arduino, flash: &[u8]) -> Emulator {
    let mut chip = simavr::boot(board, Variant::Stock, &[]);
    chip.set_flash(0, flash).unwrap();
    chip
}

/// A board at reset, with the program in that file and the first edition of the firmware that suits
/// it.
#[track_caller]
fn uploaded(board: Arduino, file: &Path) -> Emulator {
    let editions = xtask::editions::of(board.name()).unwrap();
    let scratch = Scratch::with("all.toml", widest(board.name()));
    let mut build = scratch.command();
    build.args(["build", "--board", "all.toml", "-o", "-"]).arg(file);
    let image = Outcome::of(&mut build, b"").failure(0, &[]).bytes;
    let needs = smidge_bytecode::image::parts(&image).unwrap();
    let stock = Board::named(board.name()).unwrap();
    if editions[0].parts.has(needs) && image.len() <= stock.image {
        let eeprom: Vec<_> = smidge_vm::store::contents(&image).collect();
        return simavr::boot(board, Variant::Stock, &eeprom);
    }
    let mut suitable = editions.iter().filter(|it| it.in_flash && it.parts.has(needs));
    let contents = suitable.find_map(|edition| {
        let firmware = Firmware::carried(board.name(), &edition.name).unwrap().memory;
        let edition =
            Edition { name: edition.name.clone(), board: stock.clone(), in_flash: true, firmware };
        let contents = Contents::stock(&edition, Some(&image)).unwrap();
        (board.name() != "uno" || contents.bytes().len() <= UNO_ROOM).then_some(contents)
    });
    holding(board, contents.expect("an edition suits the program").bytes())
}

/// A board file that has the parts of all the board's editions, but for those that some lack and no
/// program asks for.
fn widest(board: &str) -> String {
    let editions = xtask::editions::of(board).unwrap();
    let all = editions.iter().fold(Parts::NONE, |all, edition| all.with(edition.parts));
    let parts: Vec<_> = all.without(Parts::FUSED.with(Parts::INT64)).names().collect();
    let limits = if board == "mega" { "uarts = 3" } else { "" };
    format!("base = '{board}'\nimage = 16000\nparts = {parts:?}\n[limits]\n{limits}")
}

/// The same for a Scheme program's text.
#[track_caller]
fn running(board: Arduino, source: &str) -> Emulator {
    uploaded(board, &Scratch::new().write("a.scm", source))
}

/// The first `lines` that a program prints among those devices, none of which may complain.
#[track_caller]
fn emulate(board: Arduino, source: &str, wiring: &str, stimulus: &str, lines: usize) -> String {
    let mut chip = running(board, source);
    let wired = Wired::new(&mut chip, board, wiring, stimulus);
    let text = chip.run_until_lines((lines as u64 + 1) * 2500 * MILLISECOND, lines).unwrap();
    assert_eq!(wired.complaints(), [""; 0], "{text}");
    text
}

/// What it does in the simulator.
fn simulate(board: &str, source: &str, wiring: &str, stimulus: &str) -> Outcome {
    let scratch = Scratch::with("a.scm", source);
    scratch.write("a.wiring", wiring);
    scratch.write("a.stim", stimulus);
    let board = if board == "uno" {
        scratch.write("a.toml", widest(board));
        "a.toml"
    } else {
        board
    };
    scratch
        .smidge(&format!("run a.scm --board {board} --wiring a.wiring --stimulus a.stim --for 20s"))
}

/// Checks that a program prints `expected` in the simulator and on both Arduinos.
#[track_caller]
fn assert_prints(source: &str, wiring: &str, stimulus: &str, expected: &str) {
    let outcome = simulate("uno", source, wiring, stimulus).failure(0, &[]);
    assert_eq!(outcome.stdout, expected);
    assert!(!outcome.stderr.contains("warning"), "{}", outcome.stderr);
    for board in BOARDS {
        let printed = emulate(board, source, wiring, stimulus, expected.lines().count());
        assert_eq!(printed, expected, "on the {}", board.name());
    }
}
