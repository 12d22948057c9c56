//! The targets that read the files beside a program.

use std::path::Path;
use std::sync::LazyLock;

use smidge_cli::project::Project;
use smidge_cli::simulation::Simulation;
use smidge_cli::simulator::Setup;
use smidge_cli::simulator::circuit::{Circuit, no_images};
use smidge_cli::simulator::exam::{Exam, Heading};
use smidge_cli::simulator::mistake::Mistake;
use smidge_cli::simulator::stimulus::Script;
use smidge_compiler::board::Board;
use smidge_compiler::source;

use crate::text::simulation;

/// What parts a wiring file from the test file that follows it.
pub const DIVIDER: &str = "\n---\n";

static SLEEPER: LazyLock<Simulation> = LazyLock::new(|| simulation("uno", "(sleep-ms 9000)"));

/// A wiring file and then a test file, which may hold all that a stimulus file can. They are played.
pub fn wiring(bytes: &[u8]) {
    let Ok(text) = source::decode(bytes) else { return };
    let (wiring, test) = text.split_once(DIVIDER).unwrap_or((&text, ""));
    let (board, mut circuit) = (&SLEEPER.board, Circuit::default());
    let show = |text: &str, mistake: Mistake| {
        assert!(text.get(mistake.range.clone()).is_some(), "the mistake is nowhere");
        mistake.render("fuzz", text, false);
    };
    if let Err(mistake) = circuit.wire(wiring, board, &mut no_images) {
        return show(wiring, mistake);
    }
    Heading::parse(test).err().into_iter().for_each(|mistake| show(test, mistake));
    let mut gallery = |_: &str| Err("there are no pictures".into());
    match Exam::parse(test, board, &mut circuit, Script::default(), &mut gallery) {
        Ok(exam) => _ = exam.take(&SLEEPER, circuit, Some(2_000_000), Setup::default()),
        Err(mistake) => show(test, mistake),
    }
}

/// A project's file, and a board's.
pub fn project(bytes: &[u8]) {
    let Ok(text) = source::decode(bytes) else { return };
    _ = Project::parse(Path::new("smidge.toml"), &text);
    _ = Board::parse("fuzz", &text).map_err(|error| error.to_string());
}
