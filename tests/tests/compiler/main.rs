//! The compiler from its IR to the image: what it emits, and that optimising changes no result.

mod emitted;
mod fused;
mod generated;
mod limits;
mod session;

use smidge_cli::program::Program;
use smidge_cli::simulator::{Ending, Setup, Simulator};
use smidge_compiler::board::Board;
use smidge_compiler::{Compiled, Context, Options};

fn options(board: &str) -> Options {
    Options::new(Board::named(board).expect("a built-in board"))
}

/// The image of `text`, or its diagnostics as they are shown.
fn try_compile(name: &str, text: &str, options: Options) -> Result<Compiled, String> {
    let mut context = Context::new(options);
    let file = context.sources.add_text(name, text);
    smidge_compiler::compile(file, &mut context).map_err(|_| shown(&context))
}

fn shown(context: &Context) -> String {
    context.diagnostics.iter().map(|report| report.render(&context.sources, false)).collect()
}

#[track_caller]
fn compile(name: &str, text: &str, options: Options) -> Compiled {
    try_compile(name, text, options).unwrap_or_else(|errors| panic!("{errors}\n{text}"))
}

fn start(image: &[u8], board: &Board, setup: Setup) -> Simulator {
    Simulator::new(&Program::from_image(image.to_vec()).unwrap(), board, setup).unwrap()
}

/// What the image prints, and how it ends.
fn run(image: &[u8], board: &Board, setup: Setup) -> (String, Ending) {
    let mut simulator = start(image, board, setup);
    let ending = simulator.run().unwrap();
    (String::from_utf8_lossy(simulator.console().output()).into_owned(), ending)
}
