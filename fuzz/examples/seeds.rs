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

fn main() -> io::Result<()> {
    for (number, name) in std::env::args().skip(1).enumerate() {
        let text = fs::read_to_string(&name)?;
        sow(if name.ends_with(".bas") { "basic" } else { "scheme" }, number, text.as_bytes())?;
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
