//! A user's board, with its own registers and SVCs: on a pty, and in the emulators.

use std::cell::RefCell;
use std::io::{Read, Write};

use serialport::SerialPort;
use smidge_tests::command::{Outcome, assert_contains, root};
use smidge_tests::emulated::Desk;
use smidge_vm::tables::Named;
use smidge_vm::{Call, Failure, Tables};
use xtask::firmware::{self, EXAMPLE};
use xtask::{arm, avr};

use crate::bad_ports::pty;
use crate::firmware::reset;
use crate::storage::Chip;
use crate::store::{UNO, eeprom};

const PROGRAM: &str = "(display (double $heat))";

struct Oven;

/// The oven's next firmware, which has renamed an entry and appended two.
struct LaterOven;

fn heat<T>(_: &mut T, degrees: i32) -> i32 {
    degrees
}

fn double<T>(_: &mut T, call: &mut impl Call) -> Result<i32, Failure> {
    Ok(2 * call.integer(0)?)
}

smidge_vm::tables! { Oven;
    register "$heat" { cookie: 90, get: heat };
    svc "double" { arity: 1, run: double }
}

smidge_vm::tables! { LaterOven;
    register "$temperature" { cookie: 100, get: heat }
    register "$limit" { cookie: 250, get: heat, id: 1 };
    svc "double" { arity: 1, run: double }
    svc "double-first" { arity: 2, run: double }
}

fn description(tables: &impl Named) -> String {
    let mut text = String::from("base = \"uno\"\n");
    tables.describe(&mut text).unwrap();
    text
}

/// Runs the firmware with `tables` while `work` is done at a desk that has `oven.toml`. It hears
/// nothing that is sent at the wrong speed.
fn with_firmware(tables: impl Tables, work: impl FnOnce(&Desk) + Send) {
    let ((mut wire, _pc, name), medium) = (pty(), RefCell::new(eeprom(&Chip::blank(UNO))));
    let (mut firmware, mut buffer) = (reset(&medium, tables), [0; 64]);
    let desk = Desk::at(name);
    desk.scratch.write("oven.toml", description(&Oven));
    std::thread::scope(|scope| {
        let user = scope.spawn(|| work(&desk));
        while !user.is_finished() {
            let count = wire.read(&mut buffer).unwrap_or(0);
            if wire.baud_rate().unwrap() == firmware.board().baud {
                firmware.board().received.extend(&buffer[..count]);
            }
            firmware.turn();
            wire.write_all(&std::mem::take(&mut firmware.board().sent)).unwrap();
        }
    });
}

#[test]
fn its_description_gives_programs_its_names() {
    with_firmware(Oven, |desk| {
        assert_eq!(desk.upload(PROGRAM, "--board oven.toml --monitor").success(), "180");
        desk.scratch.smidge("run program.scm --board oven.toml").success();
        desk.upload(PROGRAM, "").failure(1, &["give --board a file", "double"]);
        assert_eq!(desk.upload("(display 1)", "--monitor").success(), "1");
        assert_contains(&desk.smidge("info").success(), &["gadget", "1 own registers, 1 own SVCs"]);
    });
}

#[test]
fn appended_bytes_reach_the_store_and_are_not_run() {
    with_firmware(Oven, |desk| {
        desk.scratch.write("program.sig", "signature");
        let upload = desk.upload("(display 1)", "--append program.sig --monitor");
        assert_eq!(upload.success(), "1");
        let build = |line| desk.scratch.smidge(line).failure(0, &[]).bytes;
        let plain = build("build program.scm --board uno -o -");
        let signed = build("build program.scm --board uno --append program.sig -o -");
        assert_eq!(signed[..signed.len() - 2], [&plain[..], b"signature"].concat());

        let stored = |bytes: &[u8]| format!("stored {} of", bytes.len());
        desk.scratch.write("signed.smg", &signed);
        desk.smidge("upload signed.smg").failure(0, &[&stored(&signed)]);
        desk.scratch.write("joined.smg", &signed[..signed.len() - 2]);
        desk.smidge("upload joined.smg").failure(0, &["--append", &stored(&plain)]);
        desk.scratch.write("program.sig", [0; 1000]);
        desk.upload("1", "--append program.sig").failure(1, &["with what is appended"]);
    });
}

#[test]
fn a_description_that_has_drifted_is_refused() {
    with_firmware(Oven, |desk| {
        let drifted = |from, to| {
            desk.scratch.write("drifted.toml", description(&Oven).replace(from, to));
            desk.upload("1", "--board drifted.toml")
        };
        drifted("arity = 1", "arity = 2").failure(1, &["SVC double, of arity 2", "is of arity 1"]);
        drifted("write = false", "write = true").failure(1, &["$heat, readable and", "read-only"]);
        drifted("arity = 1", "arity = 1\nid = 5").failure(1, &["with id 5"]);
        desk.scratch.write("later.toml", description(&LaterOven));
        desk.upload("1", "--board later.toml").failure(1, &["$limit", "no own register number 1"]);
    });
}

#[test]
fn firmware_that_appended_and_renamed_runs_old_images() {
    with_firmware(LaterOven, |desk| {
        desk.scratch.write("old.scm", PROGRAM);
        desk.scratch.smidge("build old.scm --board oven.toml").success();
        assert_eq!(desk.smidge("upload old.smg --monitor").success(), "200");
    });
}

#[test]
fn an_image_for_other_tables_is_refused() {
    with_firmware(Oven, |desk| {
        desk.scratch.write("later.toml", description(&LaterOven));
        desk.scratch.write("new.scm", "(display $limit)");
        desk.scratch.smidge("build new.scm --board later.toml").success();
        desk.smidge("upload new.smg").failure(1, &["other tables", "2 registers", "gadget has 1"]);
    });
}

#[test]
fn a_program_that_changed_the_speed_is_found_and_replaced() {
    with_firmware((), |desk| {
        let slow = "(serial-begin 9600) (display \"slow\")";
        assert_eq!(desk.upload(slow, "--monitor").success(), "slow");
        desk.upload("(serial-begin 12345)", "").success();
        desk.smidge("erase --baud 12345").success();
    });
}

/// Runs the example's program, and then one that its SVC refuses, on the board at `desk`.
fn fills_the_tank(desk: &Desk) {
    let example = root().join(EXAMPLE);
    let upload = |program| {
        let mut command = desk.command("upload --monitor");
        Outcome::of(command.arg(program).arg("--board").arg(example.join("tank.toml")), b"")
    };
    assert_eq!(upload(example.join("tank.scm")).success(), "40\n80\n120\n");
    let overflow = desk.scratch.write("overflow.bas", "Print $LEVEL\nFill 200");
    assert_eq!(upload(overflow).failure(1, &["overflow.bas:2:", "out of range"]).stdout, "120\n");
}

#[test]
fn the_example_firmware_runs_on_an_uno() -> anyhow::Result<()> {
    let elf = firmware::build_crate(&avr::UNO, &root().join(EXAMPLE))?;
    let mut uno = avr::emulator::Emulator::new(avr::UNO, &elf)?;
    fills_the_tank(&Desk::at(uno.serve()?));
    Ok(())
}

#[test]
fn the_example_firmware_runs_on_a_microbit() -> anyhow::Result<()> {
    let elf = firmware::build_crate(&arm::MICROBIT, &root().join(EXAMPLE))?;
    let microbit = arm::emulator::Emulator::new(arm::MICROBIT, &elf)?;
    fills_the_tank(&Desk::at(microbit.port()));
    Ok(())
}
