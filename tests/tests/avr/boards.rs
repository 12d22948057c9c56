//! The firmware files, and that they agree with the boards' descriptions.

use smidge_compiler::board::Board;
use smidge_tests::simavr::{self, Arduino, MEGA, SECOND, UNO, Variant};
use xtask::firmware::{self, Target};

use crate::output;

fn description(board: Arduino) -> Board {
    Board::built_in().find(|known| known.name == board.name()).unwrap()
}

#[test]
fn the_arena_is_the_described_one() {
    for board in [UNO, MEGA] {
        let elf = firmware::build(&board, Variant::Stock).unwrap();
        let symbols = firmware::symbols(&board, &elf).unwrap();
        let arena = symbols.iter().find(|symbol| symbol.name == "smidge_arena").unwrap();
        assert_eq!(arena.size as usize, description(board).arena);
    }
}

/// simavr's RAM starts as zeros and a chip's does not, so running would not show the second missing.
#[test]
fn statics_are_initialised() {
    for board in [UNO, MEGA] {
        let elf = firmware::build(&board, Variant::Stock).unwrap();
        let symbols = firmware::symbols(&board, &elf).unwrap();
        for routine in ["__do_copy_data", "__do_clear_bss"] {
            assert!(symbols.iter().any(|symbol| symbol.name == routine), "{routine}");
        }
    }
}

/// On the Cortex-M boards too, but for the Pico, whose HAL and USB crates can panic.
#[test]
fn no_panic_machinery_is_linked() {
    for (board, variant) in firmware::all().filter(|(board, _)| board.name() != "pico") {
        let symbols = firmware::symbols(board, &firmware::build(board, variant).unwrap());
        let names: Vec<_> = symbols.unwrap().into_iter().map(|symbol| symbol.name).collect();
        assert!(names.iter().any(|name| name.contains("smidge_vm")));
        let signs = ["panic", "unwind", "_fail", "core::fmt", "smidge_avr::halt"];
        let found = names.iter().find(|name| signs.iter().any(|sign| name.contains(sign)));
        assert_eq!(found, None, "{} {variant:?}", board.name());
    }
}

/// The emulator has its own table of pins, so this also checks the firmware's.
#[test]
fn every_pin_is_where_the_board_has_it() {
    for (board, variant) in
        [(UNO, Variant::Stock), (UNO, Variant::Portable), (MEGA, Variant::Stock)]
    {
        let count = board.pins().count() as u8;
        let source = format!(
            "(do ((pin 2 (+ pin 1))) ((= pin {count}))
               (pin-mode pin output) (digital-write pin 1) (digital-write pin 0))"
        );
        let mut emulator =
            simavr::boot(board, variant, &simavr::compile(board, "p.scm", &source, &[]));
        (2..count).for_each(|pin| emulator.watch(pin).unwrap());
        emulator.run_for(SECOND / 2).unwrap();
        let edges: Vec<_> = emulator.log().edges.iter().map(|edge| (edge.pin, edge.high)).collect();
        assert_eq!(edges, Vec::from_iter((2..count).flat_map(|pin| [(pin, true), (pin, false)])));
    }
}

/// The simulator knows only the description.
#[test]
fn the_firmware_accepts_the_same_numbers_as_the_simulator() {
    let source = "
        (define (accepted use)
          (do ((number 0 (+ number 1))) ((= number 72) (newline))
            (display (guard (error (#t 0)) (use number) 1))))
        (accepted digital-read)
        (accepted analog-read)
        (accepted (lambda (pin) (analog-write pin 0)))
        (accepted (lambda (pin) (%servo-pulse pin 0)))
        (accepted (lambda (number) (%watch-interrupt number 0)))
        (accepted setting-ref)";
    let scratch = smidge_tests::command::Scratch::new();
    let file = scratch.write(
        "numbers.scm",
        format!("(import (scheme base) (scheme write) (smidge primitives)){source}"),
    );
    for board in [UNO, MEGA] {
        let simulated =
            scratch.smidge(&format!("run numbers.scm --board {}", board.name())).success();
        let mut emulator =
            simavr::boot(board, Variant::Stock, &simavr::compile_file(board, &file, &[]));
        assert_eq!(output(&mut emulator, 6), simulated);
    }
}
