//! Boards that take their firmware as a file.

use std::fs;
use std::os::unix::fs::PermissionsExt;

use smidge_prebuilt::Memory;
use smidge_tests::command::{Outcome, Scratch, assert_contains};
use smidge_tests::emulated::Desk;
use xtask::arm::{self, emulator::Emulator};

fn memory(scratch: &Scratch, name: &str) -> Memory {
    Memory::from_hex(&String::from_utf8(scratch.read(name)).unwrap()).unwrap()
}

fn drive(model: &str) -> Scratch {
    let page = format!("<meta content=\"0; URL=https://microbit.org/device/?id={model}&v=0249\"/>");
    Scratch::with("drive/MICROBIT.HTM", page)
}

#[test]
fn a_micro_bit_runs_the_program_in_its_file_and_takes_uploads() {
    let scratch = drive("9901");
    scratch.write("main.bas", "Print \"from the file\"");
    scratch.smidge("flash microbit --program main.bas --drive drive").success();
    let flash = scratch.write("flash", memory(&scratch, "drive/smidge-microbit.hex").bytes_from(0));
    let emulator = Emulator::new(arm::MICROBIT, &flash).unwrap();
    let desk = Desk::at(emulator.port());
    assert_eq!(desk.smidge("monitor --restart").success(), "from the file\n");
    assert_eq!(desk.upload("(display 7)", "--monitor").success(), "7");
}

#[test]
fn another_board_s_drive_is_left_alone() {
    let scratch = drive("9904");
    scratch.smidge("flash microbit --drive drive").failure(1, &["not this board's", "version 1"]);
    assert_eq!(fs::read_dir(scratch.path("drive")).unwrap().count(), 1);
}

#[test]
fn a_file_can_be_asked_for_but_never_replaces_a_source() {
    let scratch = Scratch::with("main.scm", "1");
    scratch.smidge("flash uno -o uno.hex").success();
    assert_eq!(memory(&scratch, "uno.hex"), crate::edition("uno", "stock").firmware);
    scratch.smidge("flash microbit --program main.scm -o main.scm").failure(2, &["destroy"]);
    scratch.smidge("flash desktop").failure(2, &["desktop has no firmware", "uno"]);
    scratch.smidge("flash uno --firmware main.scm").failure(1, &["not an Intel HEX file"]);
}

/// Runs `smidge flash stm32f405` with only the folder `tools` on the PATH.
fn flash_stm32(scratch: &Scratch) -> Outcome {
    let mut command = scratch.command();
    Outcome::of(command.args(["flash", "stm32f405"]).env("PATH", scratch.path("tools")), b"")
}

#[test]
fn probe_rs_connects_under_reset() {
    let scratch = Scratch::new();
    let stand_in = scratch.write("tools/probe-rs", "#!/bin/sh\necho \"$@\" >> calls\n");
    fs::set_permissions(stand_in, fs::Permissions::from_mode(0o755)).unwrap();
    flash_stm32(&scratch).success();
    let calls = String::from_utf8(scratch.read("calls")).unwrap();
    let options = "--chip STM32F405RGTx --connect-under-reset";
    assert_contains(
        &calls,
        &[&format!("download {options} --verify"), &format!("\nreset {options}")],
    );
}

#[test]
fn without_probe_rs_the_user_gets_a_file_that_runs_and_spares_the_settings() {
    let scratch = Scratch::new();
    flash_stm32(&scratch).failure(1, &["probe-rs-tools", "smidge-stm32f405.hex", "BOOT0"]);
    let bytes = memory(&scratch, "smidge-stm32f405.hex").bytes_from(0x0800_0000);
    assert!(bytes[0x4000..0xc000].iter().all(|&byte| byte == 0xff));
    let emulator = Emulator::new(arm::STM32F405, &scratch.write("flash", bytes)).unwrap();
    assert_eq!(Desk::at(emulator.port()).upload("(display 7)", "--monitor").success(), "7");
}

#[test]
fn the_feather_takes_uploads_on_its_own_uart() {
    let scratch = Scratch::new();
    scratch.smidge("flash feather-f405 -o feather.hex").success();
    let flash = scratch.write("flash", memory(&scratch, "feather.hex").bytes_from(0x0800_0000));
    let emulator = Emulator::new(arm::FEATHER_F405, &flash).unwrap();
    assert_eq!(Desk::at(emulator.port()).upload("(display d13)", "--monitor").success(), "33");
}
