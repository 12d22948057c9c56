//! The file that is copied to the board's drive, and its serial port.

use std::io::Read;

use smidge_tests::command::{PATIENCE, Scratch, assert_contains};
use smidge_tests::emulated::Desk;
use xtask::arm::pico::{Emulator, Pico};
use xtask::firmware::{self, Variant};

use super::Bench;

#[test]
fn it_boots_the_file_that_flash_writes_and_heeds_the_skip_pin() {
    let scratch =
        Scratch::with("drive/INFO_UF2.TXT", "Model: Raspberry Pi RP2\nBoard-ID: RPI-RP2\n");
    let elf = firmware::build(&Pico, Variant::Stock).unwrap();
    scratch.write("stock.hex", std::fs::read(elf.with_extension("hex")).unwrap());
    scratch.smidge("flash pico --firmware stock.hex --drive drive").success();
    let mut board = Emulator::from_uf2(&scratch.path("drive/smidge-pico.uf2")).unwrap();
    let desk = Desk::at(board.port());
    desk.upload("(let loop () (sleep-ms 9) (loop))", "").success();
    board.ask("drive 22 0").and_then(|_| board.ask("reset")).unwrap();
    assert_contains(&desk.smidge("info").success(), &["pico", "stopped"]);
    assert_eq!(desk.upload("(display 7)", "--monitor").success(), "7");
}

#[test]
fn a_program_runs_on_with_no_pc_and_the_next_gets_its_latest_output() {
    let mut pico = Bench::new();
    let source = r#"(let wait () (unless (digital-read 10) (sleep-ms 5) (wait)))
        (do ((n 1000 (+ n 1))) ((= n 2000)) (display n))
        (set! $led #t)"#;
    pico.desk.upload(source, "").success();
    pico.wait(50);
    pico.ask("open 0");
    pico.wait(20);
    pico.ask("drive 10 1");
    pico.wait(300);
    assert_eq!(pico.ask("pin 25"), "High");

    let port = serialport::new(pico.desk.port.to_str().unwrap(), 115_200).timeout(PATIENCE);
    let (mut port, mut shown) = (port.open().unwrap(), Vec::new());
    pico.ask("open 1");
    while !shown.ends_with(b"19981999") {
        let mut byte = [0];
        port.read_exact(&mut byte).unwrap();
        shown.extend(byte);
    }
    // A late reply to the upload may come first.
    let shown = String::from_utf8_lossy(&shown);
    let latest: String = (2000 - 256..2000).map(|number| number.to_string()).collect();
    assert!(shown.strip_suffix(&latest).is_some_and(|rest| !rest.contains("1743")), "{shown}");
}
