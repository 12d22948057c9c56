//! The Thumb fast path and the loader in firmware that has its own main loop, in QEMU.

use std::collections::BTreeSet;
use std::path::Path;
use std::process::Command;

use smidge_bytecode::image::{Header, seal};
use smidge_bytecode::{Op, Parts, symbols};
use smidge_tests::command::{Scratch, assert_contains, root, smidge};
use smidge_tests::emulated::Desk;
use smidge_vm::accelerator::thumb;
use smidge_vm::store;
use xtask::arm::emulator::Emulator;
use xtask::arm::{MICROBIT, counter, embeddings};
use xtask::firmware;

/// The opcodes whose handlers are in `elf`.
fn handled(elf: &Path) -> BTreeSet<u8> {
    let symbols = firmware::symbols(&MICROBIT, elf).unwrap();
    let opcode = |name: &str| u8::from_str_radix(name.strip_prefix("smidge_thumb_")?, 16).ok();
    symbols.iter().filter_map(|symbol| opcode(&symbol.name)).collect()
}

/// Whether there are handlers for `Add`, `Cons`, a vector's `Ref` and a string's.
fn sample(handled: &BTreeSet<u8>) -> [bool; 4] {
    [Op::Add.first(), Op::Cons.first(), Op::Ref.first(), Op::Ref.first() + 1]
        .map(|opcode| handled.contains(&opcode))
}

#[test]
fn vm_new_runs_an_image_with_no_tail_and_never_runs_past_it() {
    let elf = embeddings::build(&embeddings::plain()).unwrap();
    assert_eq!(sample(&handled(&elf)), [true; 4]);
    for name in ["workloads/tak", "workloads/lists", "wider/parser"] {
        let path = format!("benchmarks/{name}.scm");
        let image = smidge(["build", &path, "--board", "microbit", "-o", "-"]).bytes;
        let counted =
            counter::count(&MICROBIT, &elf, &store::contents(&image).collect::<Vec<_>>()).unwrap();
        println!("{name}: {} instructions", counted.instructions);
        assert_eq!(counted.output, smidge(["run", &path, "--board", "microbit"]).success());
    }

    let mut image = Header { length: 40, ..Header::default() }.encode().to_vec();
    image.resize(40, Op::Small.first());
    seal(&mut image);
    let stored: Vec<_> = store::contents(&image).chain([Op::Small.first(); 100]).collect();
    let output = counter::count(&MICROBIT, &elf, &stored).unwrap().output;
    assert!(output.ends_with(" at 40\n"), "{output}");
}

#[test]
fn the_assembler_keeps_only_the_handlers_of_the_chosen_parts() {
    let scratch = Scratch::new();
    let assemble = |parts: Parts| {
        let mut source = String::new();
        for part in Parts::TABLE {
            symbols::write_part(part.name, &mut source).unwrap();
            source += if parts.has(part.alone) { " = 1\n" } else { " = 0\n" };
        }
        thumb::write_source(&mut source).unwrap();
        scratch.write("thumb.s", source);
        let mut gcc = Command::new("arm-none-eabi-gcc");
        gcc.args(["-mcpu=cortex-m0", "-nostdlib", "-Wl,--entry=0", "thumb.s", "-o", "thumb.elf"]);
        gcc.arg("-lgcc");
        xtask::process::run(gcc.current_dir(scratch.path(""))).unwrap();
        sample(&handled(&scratch.path("thumb.elf")))
    };
    assert_eq!(assemble(Parts::ALL), [true; 4]);
    assert_eq!(assemble(Parts::FAST_PATH.with(Parts::VECTORS)), [true, false, true, false]);
    assert_eq!(assemble(Parts::FAST_PATH), [true, false, false, false]);
    assert_eq!(assemble(Parts::ALL.without(Parts::FAST_PATH)), [false; 4]);
}

#[test]
fn the_embassy_example_takes_uploads_for_its_parts_and_tries_them() {
    let elf = embeddings::build(&embeddings::embassy()).unwrap();
    assert_eq!(sample(&handled(&elf)), [true, false, true, false]);
    let mut emulator = Emulator::new(MICROBIT, &elf).unwrap();
    let desk = Desk::at(emulator.port());
    for name in ["pump.scm", "pump.toml"] {
        let example = root().join("examples/embassy").join(name);
        desk.scratch.write(name, std::fs::read(example).unwrap());
    }
    let upload = |source| desk.upload(source, "--board pump.toml --monitor");
    let stored = || desk.smidge("monitor --restart --board pump.toml").success();
    assert_eq!(upload("(display 1)").success(), "1");
    upload("(display (length (make-list $beats 0)))").failure(1, &["pairs"]);

    assert_eq!(upload("(display 2)").failure(0, &["on trial"]).bytes, b"2");
    assert_contains(&desk.smidge("info").success(), &["pump", "int32", "on trial"]);
    emulator.reset().unwrap();
    assert_eq!(stored(), "1");

    assert_eq!(desk.smidge("upload pump.scm --board pump.toml --monitor").success(), "pumping\n");
    upload("(display (quotient 1 (* 0 $beats)))").failure(1, &["program.scm:1", "zero"]);
    emulator.reset().unwrap();
    assert_eq!(stored(), "pumping\n");
}
