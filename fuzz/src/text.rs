//! The targets that read text.

use std::time::Duration;

use smidge_bytecode::FaultCode;
use smidge_cli::assembly::{assemble, disassemble};
use smidge_cli::program::Program;
use smidge_cli::simulation::Simulation;
use smidge_cli::simulator::{Ending, Setup};
use smidge_compiler::board::Board;
use smidge_compiler::{Context, Numbers, Options, compile, source};

/// The Scheme reader and expander, and whatever follows them if they accept the text.
pub fn scheme(bytes: &[u8]) {
    // The length picks the dialect and the numbers, so that a seed stays an ordinary file.
    let (name, numbers) = match bytes.len() % 8 {
        0 => ("fuzz.ms", Numbers::Small),
        1 => ("fuzz.scm", Numbers::Full),
        _ => ("fuzz.scm", Numbers::Small),
    };
    compile_and_run(name, numbers, bytes);
}

/// The BASIC parser, and whatever follows it if it accepts the text.
pub fn basic(bytes: &[u8]) {
    compile_and_run("fuzz.bas", Numbers::Small, bytes);
}

fn compile_and_run(name: &str, numbers: Numbers, bytes: &[u8]) {
    let Ok(text) = source::decode(bytes) else { return };
    let board = Board::named("microbit").expect("a built-in board");
    let mut context = Context::new(Options::new(board.clone()).with_numbers(numbers));
    let file = context.sources.add_text(name, text);
    let compiled = compile(file, &mut context);
    for diagnostic in &context.diagnostics {
        diagnostic.render(&context.sources, false);
    }
    let Ok(compiled) = compiled else {
        return assert!(!context.diagnostics.is_empty(), "the compiler failed without a word");
    };
    let program = Program::try_from(compiled).expect("the compiler's image is intact");
    let simulation = Simulation { program, board };
    let setup = Setup { duration: Some(Duration::from_millis(20)), ..Setup::default() };
    let Ok(mut simulator) = simulation.start(setup) else { return };
    let ending = simulator.run().expect("the output is only kept");
    assert_ne!(ending, Ending::Fault(FaultCode::BAD_CODE));
    simulation.explain(&simulator, ending, false);
}

/// The assembler. What it accepts must be an intact image that comes back through a listing.
pub fn assembler(bytes: &[u8]) {
    let Ok(text) = source::decode(bytes) else { return };
    match assemble(&text) {
        Ok(image) => assert_round_trip(Program::from_image(image).expect("an intact image")),
        Err(mistake) => assert!(text.get(mistake.range).is_some(), "the mistake is nowhere"),
    }
}

pub fn assert_round_trip(program: Program) {
    assert_eq!(assemble(&disassemble(&program, &Board::default())), Ok(program.image));
}

/// One of the targets' own Scheme programs, on a built-in board.
pub fn simulation(board: &str, source: &str) -> Simulation {
    let board = Board::named(board).expect("a built-in board");
    let mut context = Context::new(Options::new(board.clone()).with_beyond_store(true));
    let file = context.sources.add_text("target.scm", source);
    let compiled =
        compile(file, &mut context).unwrap_or_else(|_| panic!("{:?}", context.diagnostics));
    Simulation { program: Program::try_from(compiled).expect("an intact image"), board }
}
