//! The Arduino library, in sketches that Debian's Arduino tools build and simavr runs.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use anyhow::Result;
use smidge_bytecode::Parts;
use smidge_cli::simulator::circuit::View;
use smidge_compiler::board::Board;
use smidge_tests::command::{Scratch, assert_contains, root};
use smidge_tests::emulated::Desk;
use smidge_tests::simavr::Wired;
use xtask::avr::emulator::{Emulator, MILLISECOND};
use xtask::avr::{Arduino, MEGA, UNO};
use xtask::library::assembly::{self, Family};
use xtask::library::{self, arduino};
use xtask::process;

use crate::{PROJECT, compile, exported, fixture};

static LIBRARY: LazyLock<PathBuf> = LazyLock::new(|| exported("arduino").join("Smidge"));

/// Builds a copy of the sketch in `folder`, with `program` compiled for `board_file` if there is one.
fn board_with(
    scratch: &Scratch,
    board: Arduino,
    folder: &Path,
    program: Option<(&Path, &Path)>,
) -> Result<Emulator> {
    let name = folder.file_name().unwrap().to_string_lossy();
    library::copy_folder(folder, &scratch.path(&name))?;
    if let Some((program, board_file)) = program {
        compile(
            scratch,
            program,
            board_file,
            &format!("--in-place --format c --name program -o {name}/program.h"),
        );
    }
    Emulator::new(
        board,
        &arduino::compile(&LIBRARY, &scratch.path(&name), board, &scratch.path("build"))?,
    )
}

#[test]
fn the_example_and_release_1s_blink_and_keep_their_loops_going() -> Result<()> {
    for folder in [LIBRARY.join("examples/Blink"), root().join("tests/release-1/Blink")] {
        let (scratch, program, board) =
            (Scratch::new(), folder.join("blink.scm"), folder.join("sketch.toml"));
        let mut uno = board_with(&scratch, UNO, &folder, Some((&program, &board)))?;
        uno.watch(13)?;
        uno.drive(2, false)?;
        uno.drive_at(700 * MILLISECOND, 2, true);
        let text = uno.run_until_lines(2000 * MILLISECOND, 4)?;
        let [first, "pressed", second, third] = text.lines().collect::<Vec<_>>()[..] else {
            panic!("{text}")
        };
        let rounds: [u32; 3] = [first.parse()?, second.parse()?, third.parse()?];
        assert!(rounds[0] > 500 && rounds.is_sorted(), "{text}");
        let lit: Vec<_> = uno.log().pulses(13).iter().map(|cycles| cycles / MILLISECOND).collect();
        assert!(
            !lit.is_empty() && lit.iter().all(|milliseconds| (500..510).contains(milliseconds)),
            "{lit:?}"
        );
    }
    Ok(())
}

#[test]
fn a_sketch_starts_the_program_that_the_eeproms_marks_name() -> Result<()> {
    let scratch = Scratch::new();
    let board = scratch.write("a.toml", "base = 'uno'\n[[svc]]\nname = 'double'\narity = 1");
    let stored = |name: &str, source: &str| {
        compile(&scratch, &scratch.write(name, source), &board, "--format eeprom -o a.bin");
        scratch.read("a.bin")
    };
    let mut uno = board_with(&scratch, UNO, &fixture("eeprom"), None)?;
    let mut lines = 0;
    let mut last_line = |contents: &[u8]| -> Result<String> {
        uno.set_eeprom(contents)?;
        uno.reset()?;
        lines += 1;
        Ok(uno.run_until_lines(500 * MILLISECOND, lines)?.lines().last().unwrap().into())
    };
    assert_eq!(last_line(&[])?, "damaged");
    let mut contents = stored("a.scm", "(display (double 20000)) (newline)");
    assert_eq!(last_line(&contents)?, "40000");

    // Erasing clears only the mark, and a second upload goes to the store's other end.
    contents[..4].fill(0);
    assert_eq!(last_line(&contents)?, "damaged");
    let newer = stored("a.bas", "Print Double(10 / 4)");
    contents.resize(1008 - newer.len(), 0xff);
    contents.extend([&newer[4..], &newer[..4]].concat());
    assert_eq!(last_line(&contents)?, "6");
    Ok(())
}

#[test]
fn a_sketch_takes_uploads_and_gives_up_one_that_faults_on_trial() -> Result<()> {
    let (scratch, folder) = (Scratch::new(), LIBRARY.join("examples/Updates"));
    let mut uno = board_with(&scratch, UNO, &folder, None)?;
    let desk = Desk::at(uno.serve()?);
    let options = format!("--board {} --monitor", folder.join("sketch.toml").display());
    let printing = |number| format!("(display (twice {number})) (newline)");
    assert_eq!(desk.upload(&printing(1), &options).success(), "2\n");
    assert_eq!(desk.upload(&printing(2), &options).success(), "4\n");
    uno.run_for(2100 * MILLISECOND)?;
    uno.serve()?;

    let faulted = desk.upload("(display (quotient 1 (twice 0)))", &options);
    assert_contains(&faulted.stderr, &["division by zero", "program.scm:1"]);
    assert_contains(&desk.upload("(display (cons 1 (twice 1)))", &options).stderr, &["lacks"]);
    uno.run_for(1200 * MILLISECOND)?;
    assert_contains(&desk_status(&mut uno)?, &["finished"]);

    let mut again = Emulator::new(UNO, &scratch.path("build/Updates.ino.elf"))?;
    again.set_eeprom(&uno.eeprom()?)?;
    assert_eq!(again.run_until_lines(600 * MILLISECOND, 1)?, "4\n");
    Ok(())
}

#[test]
fn a_sketch_describes_itself_whole_and_takes_a_program_for_its_own_entries() -> Result<()> {
    let (scratch, folder) = (Scratch::new(), LIBRARY.join("examples/Tank"));
    let describing = "Serial.begin(115200); Smidge.describe(\"uno\"); Smidge.acceptUploads();";
    let sketch = std::fs::read_to_string(folder.join("Tank.ino"))?;
    scratch.write("own/Tank/Tank.ino", sketch.replace("Smidge.acceptUploads();", describing));
    let mut uno = board_with(&scratch, UNO, &scratch.path("own/Tank"), None)?;
    uno.run_for(500 * MILLISECOND)?;
    let described = Board::parse("sketch", &uno.log().text())?;
    assert_eq!((described.own_services[0].arity, described.callback_slots()), (1, 0));

    let desk = Desk::at(uno.serve()?);
    let upload = format!("upload {0}/fill.bas --board {0}/sketch.toml --monitor", folder.display());
    assert_eq!(desk.smidge(&upload).success(), "filled to 100\n");
    assert_contains(&desk.smidge("info").success(), &["callbacks 0"]);
    Ok(())
}

fn desk_status(uno: &mut Emulator) -> Result<String> {
    Ok(Desk::at(uno.serve()?).smidge("info").success())
}

#[test]
fn a_mega_has_buses_servos_and_settings_on_request_and_describes_itself() -> Result<()> {
    let scratch = Scratch::new();
    let source = "(import (scheme base) (scheme write) (smidge board) (smidge primitives))
        (define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))
        (define reply (make-bytevector 1 0))
        (i2c-transfer 80 (bytevector 0 0) reply)
        (setting-set! 63 (modulo (+ (setting-ref 63) 2) 256))
        (spi-transfer 1)
        (display (+ (fib 15) (bytevector-u8-ref reply 0) (setting-ref 63))) (newline)
        (%servo-pulse 7 1500)";
    let (program, board) =
        (scratch.write("a.scm", source), scratch.write("a.toml", "base = 'mega'"));
    let mut mega = board_with(&scratch, MEGA, &fixture("everything"), Some((&program, &board)))?;
    mega.attach_i2c_eeprom(80)?;
    mega.run_until(3000 * MILLISECOND, |log| log.text().ends_with("# end\n"))?;
    let text = mega.log().text();
    let description =
        text.strip_prefix("866\n71500\r\n868\n71500\r\n").unwrap_or_else(|| panic!("{text}"));
    let described = Board::parse("sketch", description)?;
    let expected = Family::Avr.usual_parts().without(Parts::MEMORY);
    assert_eq!(
        (described.parts(), described.arena, described.callback_slots()),
        (expected, 2000, 4)
    );
    Ok(())
}

#[test]
fn a_sketch_has_signals_on_request() -> Result<()> {
    let scratch = Scratch::new();
    let source = "(import (smidge drivers dht22) (smidge drivers ds18b20) (smidge drivers hc-sr04)
                (smidge drivers ws2812))
        (define (show x) (display (exact (round x))) (display \" \"))
        (tone 7 440 50)
        (show (hc-sr04-distance (make-hc-sr04 8 11)))
        (show (ds18b20-temperature (make-ds18b20 4)))
        (show (dht22-humidity (make-dht22 10)))
        (let ((strip (make-ws2812 6 2))) (ws2812-set! strip 1 1 2 3) (ws2812-show! strip))
        (attach-pin 12 (lambda () (show 1)) rising)
        (uart-begin 2 9600) (uart-write 2 65) (sleep-until 2600) (show (uart-read 2))
        (spi-settings 1000000 3) (spi-write #u8(1 2))
        (newline)";
    let (program, board) =
        (scratch.write("a.scm", source), scratch.write("a.toml", "base = 'mega'"));
    let mut mega = board_with(&scratch, MEGA, &fixture("signals"), Some((&program, &board)))?;
    let wiring = "hc-sr04 trigger 8 echo 11\nds18b20 data 4\ndht22 data 10\nws2812 data 6 count 2";
    let stimulus = "0 hc-sr04 distance 50\n0 ds18b20 temperature -7\n0 dht22 humidity 61";
    let wired = Wired::new(&mut mega, MEGA, wiring, stimulus);
    mega.watch(7).and_then(|()| mega.loop_back(2)).and_then(|()| mega.drive(12, false))?;
    mega.drive_at(2500 * MILLISECOND, 12, true);
    assert_eq!(mega.run_until_lines(4000 * MILLISECOND, 1)?, "50 -7 61 1 65 \n");
    assert_eq!(wired.complaints(), [""; 0]);
    assert_eq!(wired.view("ws2812"), View::Colours(vec![[0; 3], [1, 2, 3]]));
    assert!((21..=22).contains(&mega.log().pulses(7).len()));
    Ok(())
}

/// The handlers must be in reach of their tables whatever is left out, on the smallest and the
/// largest table of interrupts.
#[test]
fn each_part_links_alone_and_can_be_left_out() -> Result<()> {
    let scratch = Scratch::new();
    let main =
        scratch.write("main.c", "int smidge_step(); int main(void) { return smidge_step(); }");
    let size = |chip: &str, parts: Parts| -> Result<u64> {
        let names: Vec<_> = parts.names().map(assembly::identifier).collect();
        let mut gcc = Command::new("avr-gcc");
        gcc.args([format!("-mmcu={chip}"), format!("-DSMIDGE_PARTS={}", names.join(","))]);
        gcc.args(["-mrelax", "-Wl,--gc-sections", "-Wa,--fatal-warnings", "-o"])
            .arg(scratch.path("a.elf"));
        process::output(gcc.arg(&main).arg(PROJECT.join("src/smidge.S")))?;
        Ok(xtask::firmware::size(&UNO, &scratch.path("a.elf"))?.flash)
    };
    let (least, all) = (size("atmega328p", Parts::FAST_PATH)?, assembly::choosable());
    for part in all.without(Parts::LARGE).without(Parts::FAST_PATH).rows() {
        assert!(size("atmega328p", Parts::FAST_PATH.with(part.alone))? > least, "{}", part.name);
    }
    assert!(
        size("atmega2560", all)?
            > size("atmega2560", all.without(Parts::FAST_PATH.with(Parts::FAST_NUMBERS)))?
    );
    Ok(())
}
