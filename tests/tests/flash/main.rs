//! From a blank board to a running program, with the files that the command carries.

mod boot_loaders;
mod cable;
mod editions;
mod export;
mod files;
mod pins;
mod projects;
mod real_ports;

use smidge_compiler::board::Board;
use smidge_compiler::{Context, Options, compile_file};
use smidge_link::Edition;
use smidge_tests::command::Scratch;

/// The carried edition of `board` that is called `name`.
fn edition(board: &str, name: &str) -> Edition {
    Edition::all(&Board::named(board).unwrap()).into_iter().find(|it| it.name == name).unwrap()
}

/// The image of a Scheme program.
fn image(source: &str, board: &Board) -> Vec<u8> {
    let scratch = Scratch::with("program.scm", source);
    let mut context = Context::new(Options::new(board.clone()));
    let compiled = compile_file(&scratch.path("program.scm"), &mut context);
    compiled.unwrap_or_else(|_| panic!("{:?}", context.diagnostics)).image
}
