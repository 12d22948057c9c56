//! The Arduino library, in sketches on an Uno in simavr.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use anyhow::Result;
use smidge_tests::command::{Scratch, command};
use xtask::avr::UNO;
use xtask::avr::emulator::{Emulator, MILLISECOND};
use xtask::{library, process};

use crate::{compile, fixture};

static LIBRARY: LazyLock<PathBuf> = LazyLock::new(|| library::arduino(&[UNO], command()).unwrap());

/// Compiles and links a sketch with Debian's Arduino core, as the IDE does.
fn uno_with(scratch: &Scratch, sketch: &Path) -> Result<Emulator> {
    let arduino = Path::new("/usr/share/arduino/hardware/arduino/avr");
    let core = arduino.join("cores/arduino");
    let mut gcc = Command::new("avr-gcc");
    gcc.args([
        "-mmcu=atmega328p",
        "-Os",
        "-std=gnu++11",
        "-fno-exceptions",
        "-fno-threadsafe-statics",
    ]);
    gcc.args(["-DF_CPU=16000000L", "-ffunction-sections", "-fdata-sections", "-Wl,--gc-sections"]);
    for folder in [&core, &arduino.join("variants/standard"), &LIBRARY.join("src")] {
        gcc.arg("-I").arg(folder);
    }
    let parts = "main.cpp HardwareSerial.cpp HardwareSerial0.cpp Print.cpp abi.cpp hooks.c wiring.c \
        wiring_digital.c wiring_analog.c WInterrupts.c";
    gcc.args(parts.split(' ').map(|part| core.join(part)))
        .arg(LIBRARY.join("src/SmidgeArduino.cpp"));
    gcc.args(["-x", "c++"]).arg(sketch).args(["-x", "none"]);
    process::output(
        gcc.arg(LIBRARY.join("src/atmega328p/libsmidge.a"))
            .arg("-o")
            .arg(scratch.path("sketch.elf")),
    )?;
    Emulator::new(UNO, &scratch.path("sketch.elf"))
}

#[test]
fn the_example_blinks_and_keeps_its_loop_going() -> Result<()> {
    let scratch = Scratch::new();
    let mut uno = uno_with(&scratch, &LIBRARY.join("examples/Blink/Blink.ino"))?;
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
    Ok(())
}

#[test]
fn a_sketch_with_an_svc_starts_the_program_in_the_eeprom() -> Result<()> {
    let scratch = Scratch::new();
    let program = scratch.write("a.scm", "(display (double 21)) (newline)");
    let board = scratch.write("a.toml", "base = 'uno'\n[[svc]]\nname = 'double'\narity = 1");
    compile(&scratch, &program, &board, "--format eeprom -o a.bin");
    let mut uno = uno_with(&scratch, &fixture("eeprom.ino"))?;
    assert_eq!(uno.run_until_lines(500 * MILLISECOND, 1)?, "damaged\n");
    uno.set_eeprom(&scratch.read("a.bin"))?;
    uno.reset()?;
    assert_eq!(uno.run_until_lines(500 * MILLISECOND, 2)?, "damaged\n42\n");
    Ok(())
}
