//! Fills `fuzz/corpus` with seeds made from the programs that are named on the command line.

use std::path::Path;
use std::{fs, io};

use smidge_cli::assembly::disassemble;
use smidge_cli::program::Program;
use smidge_cli::simulation::Simulation;
use smidge_cli::simulator::Setup;
use smidge_compiler::board::Board;
use smidge_compiler::{Context, Options, compile};

/// Longer seeds slow the fuzzer more than they teach it.
const LONGEST: usize = 2000;

const DATA: [&str; 4] = [
    "(1 -2 300 70000 . 2.5)",
    "#(#t #f () #\\a #\\λ)",
    "(\"text\" \"é\" name)",
    "#(#u8(1 2 3) #(()))",
];

fn build(name: &str, text: &str, board: &str) -> Option<Simulation> {
    let board = Board::named(board)?;
    let mut context = Context::new(Options::new(board.clone()));
    let file = context.sources.add_text(name, text);
    Some(Simulation { program: Program::try_from(compile(file, &mut context).ok()?).ok()?, board })
}

fn sow(target: &str, number: usize, seed: &[u8]) -> io::Result<()> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus").join(target);
    fs::create_dir_all(&folder)?;
    if seed.len() <= LONGEST {
        fs::write(folder.join(format!("seed-{number}")), seed)
    } else {
        Ok(())
    }
}

/// A boot loader's answers while its flash is written or examined, for each choice of the target.
fn boot_loader_scripts() -> [Vec<u8>; 4] {
    let first = |body: &[u8]| [&[body.len() as u8 + 2, 0x14], body, &[0x10]].concat();
    let second = |command: u8, body: &[u8]| {
        let length = (body.len() as u16 + 2).to_be_bytes();
        let mut frame = [&[0x1b, 1], &length[..], &[0x0e, command, 0], body].concat();
        frame.push(frame.iter().fold(0, |sum, byte| sum ^ byte));
        [vec![if frame.len() > 200 { 255 } else { frame.len() as u8 }], frame].concat()
    };
    let (write, read) = (first(&[]).repeat(2), [first(&[]), first(&[0; 128])].concat());
    let greeting = [first(&[]), first(&[0x1e, 0x95, 0x0f]), first(&[8])].concat();
    let uno = [greeting, read.clone(), write.repeat(3), read.repeat(2)].concat();
    let signature = [0x1e, 0x98, 1].map(|byte| second(0x1b, &[byte])).concat();
    let write = [second(6, &[]), second(0x13, &[])].concat();
    let read = [second(6, &[]), second(0x14, &[0; 256])].concat();
    let mega = [second(1, &[]), signature, second(0x12, &[]), write.repeat(2), read].concat();
    [0, 1, 2, 3].map(|choice| [&[choice], &[&uno, &mega][usize::from(choice % 2)][..]].concat())
}

fn main() -> io::Result<()> {
    for (number, name) in std::env::args().skip(1).enumerate() {
        let text = fs::read_to_string(&name)?;
        if name.ends_with(".toml") {
            sow("project", number, text.as_bytes())?;
            continue;
        }
        if name.ends_with(".wiring") {
            let beside = |other| fs::read_to_string(other).unwrap_or_default();
            let path = Path::new(&name);
            let rest =
                beside(path.with_extension("stim")) + &beside(path.with_file_name("scheme.test"));
            sow("wiring", number, (text + smidge_fuzz::DIVIDER + &rest).as_bytes())?;
            continue;
        }
        let is_basic = name.ends_with(".bas");
        sow(if is_basic { "basic" } else { "scheme" }, number, text.as_bytes())?;
        let padding = if (text.len() % 2 == 1) == is_basic { "" } else { " " };
        sow("language", number, (text.clone() + padding).as_bytes())?;
        let board = if number % 4 == 0 { "desktop" } else { "mega" };
        if let Some(Simulation { program, board }) = build(&name, &text, board)
            && program.image.len() <= LONGEST
        {
            sow("image", number, &program.image)?;
            sow("protocol", number, &smidge_fuzz::upload_script(&program.image))?;
            sow(
                "assembler",
                number,
                disassemble(&Program { debug: None, ..program }, &board).as_bytes(),
            )?;
        }
    }
    for (number, script) in boot_loader_scripts().iter().enumerate() {
        sow("boot_loader", number, script)?;
    }
    sow("card", 0, &[0; 6])?;
    for (number, datum) in DATA.iter().enumerate() {
        let text = format!(
            "(import (smidge pack)) (define bytes (pack '{datum})) (do ((at 0 (+ at 1))) ((= at (bytevector-length bytes))) (serial-write (bytevector-u8-ref bytes at)))"
        );
        let simulation = build("seed.scm", &text, "microbit").expect("the seed's program compiles");
        let mut simulator = simulation.start(Setup::default()).expect("it fits its board");
        simulator.run()?;
        sow("unpack", number, simulator.console().output())?;
    }
    Ok(())
}
