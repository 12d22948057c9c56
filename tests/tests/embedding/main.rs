//! The embedding examples, built as their users would build them, and run.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;
use smidge_tests::command::{Outcome, PATIENCE, Scratch, assert_contains, command, root};
use xtask::avr::emulator::MILLISECOND;
use xtask::{arm, avr, library, process};

const OVEN: &str = "mean while heating: 30\nto go from 35: 15\n";
const STRICT: [&str; 5] = ["-Os", "-Wall", "-Wextra", "-Werror", "-std=gnu11"];

fn example(name: &str) -> PathBuf {
    root().join("examples/embedding").join(name)
}

fn compile(scratch: &Scratch, program: &Path, board: &Path, more: &str) {
    let mut build = scratch.command();
    build.arg("build").arg(program).arg("--board").arg(board).args(more.split(' '));
    Outcome::of(&mut build, b"").success();
}

/// The C example with `program` built for `board`, as the file `oven` in `scratch`.
fn c_example(
    scratch: &Scratch,
    mut compiler: Command,
    target: &str,
    program: &Path,
    board: &Path,
) -> Result<PathBuf> {
    compile(scratch, program, board, "--format c --name program -o program.h");
    compiler.args(STRICT).arg("-I").arg(library::header()?).arg("-I").arg(scratch.path(""));
    compiler.arg(example("c/oven.c")).arg(library::archive(target)?).args([
        "-lgcc",
        "-Wl,--gc-sections",
        "-o",
    ]);
    process::output(compiler.arg(scratch.path("oven")))?;
    Ok(scratch.path("oven"))
}

fn c_on_the_host(scratch: &Scratch, program: &Path, board: &Path) -> Result<Outcome> {
    let mut compiler = Command::new("cc");
    compiler.arg(example("c/posix.c"));
    Ok(Outcome::of(&mut Command::new(c_example(scratch, compiler, "host", program, board)?), b""))
}

#[test]
fn rust_runs_a_program_and_calls_it_back() -> Result<()> {
    let scratch = Scratch::new();
    compile(&scratch, &example("oven.scm"), &example("oven.toml"), "-o oven.smg");
    let cargo = |subcommand| library::host_cargo(subcommand, "examples/embedding/rust");
    assert_eq!(process::output(cargo("run")?.arg(scratch.path("oven.smg")))?, OVEN);
    assert_contains(&process::output(&mut cargo("test")?)?, &["1 passed"]);
    Ok(())
}

#[test]
fn c_runs_the_same_program_on_the_host() -> Result<()> {
    assert_eq!(
        c_on_the_host(&Scratch::new(), &example("oven.scm"), &example("oven.toml"))?.success(),
        OVEN
    );
    Ok(())
}

#[test]
fn c_refuses_images_for_other_boards_and_reports_faults() -> Result<()> {
    let scratch = Scratch::new();
    let description = std::fs::read_to_string(example("oven.toml"))?;
    for (program, board, report) in [
        ("(record 1 2)", description.replace("arity = 1", "arity = 2"), "refused: 4\n"),
        ("(set! $led #t)", "base = \"microbit\"".into(), "refused: 3\n"),
        ("(record (vector))", description.clone(), "fault 6\n"),
        ("(record (vector 1.5))", description.clone(), "fault 12\n"),
    ] {
        let outcome = c_on_the_host(
            &scratch,
            &scratch.write("a.scm", program),
            &scratch.write("a.toml", board),
        )?;
        assert_eq!((outcome.status, outcome.stdout.as_str()), (Some(1), report), "{program}");
    }
    Ok(())
}

#[test]
fn c_runs_the_same_program_on_a_cortex_m0() -> Result<()> {
    let scratch = Scratch::new();
    let mut compiler = Command::new("arm-none-eabi-gcc");
    compiler.args(["-mcpu=cortex-m0", "-mthumb", "-ffreestanding", "-nostdlib", "-T"]);
    compiler.arg(example("c/microbit.ld")).arg(example("c/microbit.c"));
    let elf =
        c_example(&scratch, compiler, "microbit", &example("oven.scm"), &example("oven.toml"))?;

    let uart = scratch.write("uart", "");
    let mut qemu = arm::qemu::command()?;
    qemu.args(["-machine", arm::MICROBIT.machine, "-serial"])
        .arg(format!("file:{}", uart.display()));
    let mut qemu = qemu.arg("-kernel").arg(elf).spawn()?;
    let start = std::time::Instant::now();
    while scratch.read("uart").len() < OVEN.len()
        && start.elapsed() < PATIENCE
        && qemu.try_wait()?.is_none()
    {
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
    qemu.kill()?;
    qemu.wait()?;
    assert_eq!(String::from_utf8(scratch.read("uart"))?, OVEN);
    Ok(())
}

/// Compiles and links the library's example with Debian's Arduino core, as the IDE does.
fn build_sketch(scratch: &Scratch) -> Result<PathBuf> {
    let arduino = Path::new("/usr/share/arduino/hardware/arduino/avr");
    let (core, library) =
        (arduino.join("cores/arduino"), library::arduino(&[("uno", avr::UNO)], command())?);
    let mut gcc = Command::new("avr-gcc");
    gcc.args([
        "-mmcu=atmega328p",
        "-Os",
        "-std=gnu++11",
        "-fno-exceptions",
        "-fno-threadsafe-statics",
    ]);
    gcc.args(["-DF_CPU=16000000L", "-ffunction-sections", "-fdata-sections", "-Wl,--gc-sections"]);
    for folder in [&core, &arduino.join("variants/standard"), &library.join("src")] {
        gcc.arg("-I").arg(folder);
    }
    let parts = "main.cpp HardwareSerial.cpp HardwareSerial0.cpp Print.cpp abi.cpp hooks.c wiring.c \
        wiring_digital.c wiring_analog.c WInterrupts.c";
    gcc.args(parts.split(' ').map(|part| core.join(part)))
        .arg(library.join("src/SmidgeArduino.cpp"));
    gcc.args(["-x", "c++"]).arg(library.join("examples/Blink/Blink.ino")).args(["-x", "none"]);
    process::output(
        gcc.arg(library.join("src/atmega328p/libsmidge.a"))
            .arg("-o")
            .arg(scratch.path("sketch.elf")),
    )?;
    Ok(scratch.path("sketch.elf"))
}

#[test]
fn the_arduino_sketch_blinks_and_keeps_its_loop_going() -> Result<()> {
    let scratch = Scratch::new();
    let mut uno = avr::emulator::Emulator::new(avr::UNO, &build_sketch(&scratch)?)?;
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
