//! The embedding examples, built as their users would build them, and run.

mod arduino;
mod build_helper;
mod calls;
mod cmake;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use anyhow::Result;
use smidge_tests::command::{Outcome, PATIENCE, Scratch, assert_contains, command, root};
use xtask::{arm, library, process};

const OVEN: &str = "mean while heating: 30\nto go from 35: 15\n";
const STRICT: [&str; 5] = ["-Os", "-Wall", "-Wextra", "-Werror", "-std=gnu11"];

/// The C library, as the command carries it.
static PROJECT: LazyLock<PathBuf> = LazyLock::new(|| exported("c").join("smidge"));

/// A fresh folder in which `smidge export` has written the library of this `kind`.
fn exported(kind: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(kind);
    _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    Outcome::of(command().args(["export", kind]).current_dir(&folder), b"").failure(0, &[]);
    folder
}

fn archive(target: &str) -> Result<PathBuf> {
    library::archive_from(target, |_| Ok(PROJECT.clone()))
}

fn example(name: &str) -> PathBuf {
    root().join("examples/embedding").join(name)
}

fn fixture(name: &str) -> PathBuf {
    root().join("tests/tests/embedding").join(name)
}

fn compile(scratch: &Scratch, program: &Path, board: &Path, more: &str) {
    let mut build = scratch.command();
    build.arg("build").arg(program).arg("--board").arg(board).args(more.split(' '));
    Outcome::of(&mut build, b"").success();
}

/// Links the sources that `compiler` names, with `program` built for `board`, in `scratch`.
fn c_program(
    scratch: &Scratch,
    mut compiler: Command,
    target: &str,
    program: &Path,
    board: &Path,
) -> Result<PathBuf> {
    compile(scratch, program, board, "--format c --name program -o program.h");
    compiler.args(STRICT).arg("-I").arg(library::headers()?).arg("-I").arg(scratch.path(""));
    compiler.arg(archive(target)?).args(["-lgcc", "-Wl,--gc-sections", "-o"]);
    process::output(compiler.arg(scratch.path("oven")))?;
    Ok(scratch.path("oven"))
}

fn c_on_the_host(scratch: &Scratch, program: &Path, board: &Path) -> Result<Outcome> {
    let mut compiler = Command::new("cc");
    compiler.args(["c/posix.c", "c/oven.c"].map(example));
    Ok(Outcome::of(&mut Command::new(c_program(scratch, compiler, "host", program, board)?), b""))
}

#[test]
fn rust_runs_a_program_and_calls_it_back() -> Result<()> {
    let scratch = Scratch::new();
    compile(&scratch, &example("oven.scm"), &example("oven.toml"), "-o oven.smg");
    // The second is the example as release 1 had it, which must never need a change.
    for (folder, has_script) in [("examples/embedding/rust", true), ("tests/release-1/rust", false)]
    {
        let cargo = |subcommand| library::host_cargo(subcommand, folder);
        assert_eq!(process::output(cargo("run")?.arg(scratch.path("oven.smg")))?, OVEN);
        assert_contains(&process::output(&mut cargo("test")?)?, &["1 passed"]);
        if has_script {
            assert_eq!(process::output(&mut cargo("run")?)?, OVEN);
        }
    }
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
    let description = fs::read_to_string(example("oven.toml"))?;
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
fn release_1s_c_example_runs_on_a_cortex_m0() -> Result<()> {
    let scratch = Scratch::new();
    let mut compiler = Command::new("arm-none-eabi-gcc");
    compiler.args(["-mcpu=cortex-m0", "-mthumb", "-ffreestanding", "-nostdlib", "-T"]);
    let release_1 = root().join("tests/release-1/c");
    compiler.args(["microbit.ld", "microbit.c", "oven.c"].map(|file| release_1.join(file)));
    let elf =
        c_program(&scratch, compiler, "microbit", &example("oven.scm"), &example("oven.toml"))?;

    assert_oven_runs_on_the_microbit(&scratch, &elf)
}

fn assert_oven_runs_on_the_microbit(scratch: &Scratch, elf: &Path) -> Result<()> {
    let uart = scratch.write("uart", "");
    let mut qemu = arm::qemu::command()?;
    qemu.args(["-machine", arm::MICROBIT.machine, "-serial"])
        .arg(format!("file:{}", uart.display()));
    let mut qemu = arm::qemu::Running(qemu.arg("-kernel").arg(elf).spawn()?);
    let start = std::time::Instant::now();
    while scratch.read("uart").len() < OVEN.len()
        && start.elapsed() < PATIENCE
        && qemu.0.try_wait()?.is_none()
    {
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
    assert_eq!(String::from_utf8(scratch.read("uart"))?, OVEN);
    Ok(())
}

#[test]
fn c_survives_misuse_and_starts_each_program_afresh() -> Result<()> {
    let scratch = Scratch::new();
    let source = "(display $lost-events) (set! $led #t)";
    let board = scratch.write("a.toml", "base = 'microbit'");
    let mut compiler = Command::new("cc");
    compiler.arg(fixture("misuse.c"));
    let program = c_program(&scratch, compiler, "host", &scratch.write("a.scm", source), &board)?;
    assert_eq!(Outcome::of(&mut Command::new(program), b"").success(), "0");
    Ok(())
}
