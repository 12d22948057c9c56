//! Programs in flash, and changing between editions of the firmware.

use smidge_compiler::board::Board;
use smidge_link::{Contents, Device, Edition, Port, block_on};
use smidge_tests::command::{Outcome, Scratch, assert_contains};
use smidge_tests::emulated::Desk;
use xtask::avr::emulator::{Emulator, MILLISECOND};

use crate::cable::{Cable, MEGA, Model, OLD_NANO, UNO};
use crate::{edition, image};

/// Floats, both buses and threads. It prints `2.5 254 9 `.
const RICH: &str = "(define done #f)
    (spawn (lambda () (sleep-ms 2) (set! done (* 1.25 (+ 2 (quotient $tick 100000))))))
    (sleep-ms 100) (display done) (display \" \")
    (display (spi-transfer 1)) (display \" \")
    (i2c-write 80 (bytevector 0 0 9)) (sleep-ms 10)
    (display (bytevector-u8-ref (i2c-read 80 1 (bytevector 0 0)) 0)) (display \" \")";

/// A program that has `count` bytes of constants, and the line that it prints.
fn ballast(count: usize) -> (String, String) {
    let bytes = (0..count).map(|index| index * index % 251);
    let text: Vec<_> = bytes.clone().map(|byte| byte.to_string()).collect();
    let source = format!(
        "(define table #u8({}))
         (do ((i 0 (+ i 1)) (sum 0 (+ sum (bytevector-u8-ref table i))))
             ((= i {count}) (display sum) (newline)))",
        text.join(" ")
    );
    (source, format!("{}\n", bytes.sum::<usize>()))
}

/// Runs the command as a user with no other tools would.
fn smidge(desk: &Desk, line: &str) -> Outcome {
    Outcome::of(desk.command(line).env("PATH", "").env_remove("SMIDGE_BOOT_WAIT"), b"")
}

fn upload(desk: &Desk, source: &str) -> Outcome {
    desk.scratch.write("program.scm", source);
    smidge(desk, "upload program.scm --monitor")
}

fn from_blank_to_large_and_back(model: Model) {
    let mut chip = model.blank();
    let desk = Desk::at(chip.serve().unwrap());
    smidge(&desk, &format!("flash {}", model.name)).success();
    assert_eq!(upload(&desk, "(setting-set! 3 77) (display 1)").success(), "1");
    let (large, sum) = ballast(4500);
    assert_eq!(upload(&desk, &large).failure(0, &["edition", "in flash"]).stdout, sum);
    let small = upload(&desk, "(display (setting-ref 3))");
    assert_eq!(small.failure(0, &["the `stock` edition"]).stdout, "77");
}

#[test]
fn an_uno_goes_from_blank_to_a_large_program_and_back() {
    from_blank_to_large_and_back(UNO);
}

#[test]
fn an_old_nano_does() {
    from_blank_to_large_and_back(OLD_NANO);
}

#[test]
fn a_mega_does() {
    from_blank_to_large_and_back(MEGA);
}

/// What the chip prints in the eight seconds after a reset, up to the end of a line.
fn printed_after_reset(chip: &mut Emulator) -> String {
    chip.run_for(20 * MILLISECOND).and_then(|()| chip.reset()).unwrap();
    let before = chip.log().uart.len();
    _ = chip.run_until(8000 * MILLISECOND, |log| log.bytes()[before..].contains(&b'\n'));
    String::from_utf8_lossy(&chip.log().bytes()[before..]).into()
}

#[test]
fn each_board_takes_the_promised_sizes() {
    let cases = [(UNO, RICH, 2500), (UNO, "", 8000), (MEGA, "", 16_000)];
    for (model, opening, size) in cases {
        let scratch = Scratch::new();
        let build = |count| {
            let (source, sum) = ballast(count);
            scratch.write("a.scm", format!("{opening} {source}"));
            let built = scratch.smidge(&format!("build a.scm -o - --board {}", model.name));
            (built.failure(0, &[]), sum)
        };
        let (built, sum) = build(size + 100 - build(100).0.bytes.len().min(size));
        assert!(built.bytes.len() >= size, "{}", built.bytes.len());
        let expected = if opening.is_empty() { sum } else { format!("2.5 254 9 {sum}") };

        let editions = Edition::all(&Board::named(model.name).unwrap());
        let chosen = editions.iter().find(|it| built.stderr.contains(&format!("`{}`", it.name)));
        let chosen = chosen.unwrap();
        assert!(!chosen.is_slow());
        let mut chip = model.with(chosen, Some(&built.bytes));
        chip.attach_i2c_eeprom(80).unwrap();
        assert_eq!(printed_after_reset(&mut chip), expected);
        let size = scratch.smidge(&format!("size a.scm --board {}", model.name)).success();
        assert_contains(&size, &[&format!("of the {} that", chosen.board.image), "in flash"]);
    }
}

#[test]
fn what_no_edition_takes_is_too_large_for_the_best() {
    let scratch = Scratch::with("a.scm", ballast(15_000).0);
    let most = Edition::all(&Board::named("uno").unwrap()).iter().map(|it| it.board.image).max();
    let most = most.unwrap().to_string();
    scratch.smidge("check a.scm --board uno").failure(1, &["too large", &most, "(constants)"]);
    scratch.smidge("run a.scm --board uno").failure(0, &["warning", "too large", &most]);
    scratch.write("b.scm", ballast(1500).0);
    assert_eq!(scratch.smidge("run b.scm --board uno").failure(0, &[]).stderr, "");
    scratch.smidge("build b.scm --board uno --format eeprom").failure(1, &["limit is 1000"]);
}

#[test]
fn each_edition_has_the_parts_and_the_room_that_the_command_expects() {
    for model in [UNO, OLD_NANO, MEGA] {
        for edition in Edition::all(&Board::named(model.name).unwrap()) {
            let mut device = Cable::to(model.with(&edition, None)).connect();
            let said = block_on(device.describe(None)).unwrap().board;
            let facts = |board: &Board| (board.name.clone(), board.image, board.parts());
            assert_eq!(facts(&said), facts(&edition.board));
            assert_eq!(block_on(device.is_read_only()).unwrap(), edition.in_flash);
        }
    }
}

#[test]
fn an_upload_leaves_a_sketch_and_an_own_build_alone() {
    let mut own_build = edition("uno", "stock").firmware.bytes_from(0);
    // The last vector, which nothing uses.
    own_build[102] ^= 1;
    let sketch = [0, 0, 0xff, 0xcf].into();
    for (flash, complaint) in [(own_build, "left alone"), (sketch, "nothing on")] {
        let mut chip = UNO.blank();
        chip.set_flash(0, &flash).unwrap();
        let desk = Desk::at(chip.serve().unwrap());
        upload(&desk, &ballast(1500).0).failure(1, &[complaint, "smidge flash"]);
        assert_eq!(chip.flash(0..flash.len()).unwrap(), flash);
    }
}

/// Starts giving the board `image`, and pulls the cable out after `life` bytes.
fn cut(device: &mut Device<Cable>, edition: &Edition, image: &[u8], life: usize) {
    device.port().life = life;
    let error = block_on(device.change_edition(edition, Some(image), |_, _| {})).unwrap_err();
    assert!(error.to_string().contains("disconnected"), "{error}");
    device.port().life = usize::MAX;
    block_on(device.port().set_dtr(true)).unwrap();
}

#[test]
fn after_a_cut_in_the_firmware_nothing_runs_and_the_same_command_repairs_it() {
    let (stock, flash) = (edition("uno", "stock"), edition("uno", "flash"));
    let (source, sum) = ballast(1500);
    // As another tool leaves it, with no label.
    let mut chip = UNO.blank();
    chip.set_flash(0, &stock.firmware.bytes_from(0)).unwrap();
    let mut eeprom: Vec<_> =
        smidge_vm::store::contents(&image("(display 1)", &stock.board)).collect();
    eeprom.resize(1024, 77);
    chip.set_eeprom(&eeprom).unwrap();

    let mut device = Cable::to(chip).connect();
    cut(&mut device, &flash, &image(&source, &flash.board), 6000);
    let chip = &mut device.port().chip;
    assert_eq!(printed_after_reset(chip), "");
    let desk = Desk::at(chip.serve().unwrap());
    assert_eq!(upload(&desk, &source).failure(0, &["cut short"]).stdout, sum);
    assert_eq!(chip.eeprom().unwrap()[1008..], [77; 16]);
}

#[test]
fn after_a_cut_in_the_program_nothing_runs_and_the_firmware_is_not_written_again() {
    let flash = edition("uno", "flash");
    let ((old, _), (new, sum)) = (ballast(1400), ballast(1500));
    let (old, new) = (image(&old, &flash.board), image(&new, &flash.board));
    let mut device = Cable::to(UNO.with(&flash, Some(&old))).connect();
    cut(&mut device, &flash, &new, 800);
    assert_eq!(printed_after_reset(&mut device.port().chip), "");

    device.port().life = 2 * new.len();
    block_on(device.change_edition(&flash, Some(&new), |_, _| {})).unwrap();
    let (chip, whole) = (&mut device.port().chip, Contents::stock(&flash, Some(&new)).unwrap());
    assert_eq!(chip.flash(0..whole.bytes().len()).unwrap(), whole.bytes());
    assert_eq!(printed_after_reset(chip), sum);
}
